/* Puts EDF traffic into words, for the trace. */
#pragma once

#include <stdbool.h>

#include "daemon/base/buffer.h"

/* Takes the stretch to start between two commands or replies. Any bytes will do. */
void explain_traffic(bool sent, const uint8_t *bytes, size_t count, struct buffer *words);
