/* Picks apart a header's value, such as `text/plain; charset="utf-8"`. */
#pragma once

#include "api/body/slice.h"

/* Cut short if it is longer, which no boundary, charset or field name is. */
struct header_word {
    char text[128];
};

/* What comes before the parameters, in lower case. */
struct header_word header_subject(struct slice value);
/* A parameter without its quotes; "" if it is not there. */
struct header_word header_parameter(struct slice value, const char *name);
/* Adds free text to `out` as UTF-8, with RFC 2047's words decoded: "=?UTF-8?Q?Caf=C3=A9?=". */
void header_decode(const char *value, struct buffer *out);

/* Whether a media type, as header_subject gives it, is JSON. */
bool media_type_is_json(const char *type);
