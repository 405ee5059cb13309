/* How long bytes take on a serial line. */
#pragma once

#include <stddef.h>

#include "daemon/base/clock.h"

enum {
    WIRE_BITS_PER_BYTE = 10 /* with the start and stop bits */
};

/* Rounded up. */
static inline usec wire_time(int baud, size_t bytes)
{
    return ((usec)bytes * WIRE_BITS_PER_BYTE * SECOND + baud - 1) / baud;
}
