/* Turns the bytes that people send into UTF-8. */
#pragma once

#include <jansson.h>

#include "api/body/slice.h"
#include "daemon/base/problem.h"

/*
 * Adds `bytes` to `out` as valid UTF-8. A byte-order mark outranks `charset`, which is "" if none
 * was declared. Fails if the charset is unknown, or the bytes are not what was declared.
 */
bool encoding_decode(struct slice bytes, const char *charset, struct buffer *out, json_t *warnings,
                     struct problem *problem);
/* The same, but where that would fail, the charset is guessed. */
void encoding_guess(struct slice bytes, const char *charset, struct buffer *out, json_t *warnings);

/* UTF-8 as a JSON string, with each CRLF made a line feed. */
json_t *encoding_text(struct slice text);
