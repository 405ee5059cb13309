/* Base64 (RFC 4648). None of the libraries that the daemon links offers it. */
#pragma once

#include <stdbool.h>

#include "daemon/base/buffer.h"

/* Both add to `out`. */
void base64_encode(const uint8_t *bytes, size_t count, struct buffer *out);
/* False at a character that is not of the alphabet. The padding may be left out. */
bool base64_decode(const char *text, struct buffer *out);
