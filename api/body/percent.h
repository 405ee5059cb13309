/* Percent-encoding, as in paths, queries and forms. */
#pragma once

#include "api/body/slice.h"

/* Adds `text` to `out` with all but letters and digits escaped. */
void percent_encode(const char *text, struct buffer *out);
/* Whether it starts with an escape, such as %41. */
bool percent_starts_escape(struct slice text);
/* Adds `text` to `out` with each %41 decoded. A '%' that begins no escape stays as it is. */
void percent_decode(struct slice text, bool plus_is_space, struct buffer *out);
