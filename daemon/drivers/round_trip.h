/*
 * The round trip is the delay that a port adds to every reply: none on a UART, 16 ms behind an FTDI
 * adapter, or 600 ms over a bad network. A driver measures it on replies that the sign sends at
 * once, and adds it to every deadline.
 */
#pragma once

#include "daemon/base/clock.h"

#define MAX_ROUND_TRIP (2 * SECOND)

/* The new estimate. It rises at once, and falls by a quarter of the way. */
static inline usec round_trip_update(usec estimate, usec measured)
{
    measured = usec_min(usec_max(measured, 0), MAX_ROUND_TRIP);
    return usec_max(measured, estimate - (estimate - measured + 3) / 4);
}
