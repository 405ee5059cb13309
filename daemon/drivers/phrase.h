/* Builds the words that explain traffic in the trace: phrases, with semicolons between them. */
#pragma once

#include "daemon/base/buffer.h"

/* Ends the phrase before, if there is one. */
void phrase_begin(struct buffer *words);
/* Adds characters in quotes, with \xNN for those that are not printable ASCII. */
void phrase_quote(struct buffer *words, const uint8_t *chars, size_t count);
/* Adds "3 stray bytes". */
void phrase_stray(struct buffer *words, size_t count);
