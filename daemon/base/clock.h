/* Time. The logic never reads a clock: it is handed the time and gives back a deadline. */
#pragma once

#include <stdint.h>

/* Microseconds: a duration, or an instant on the monotonic clock. */
typedef int64_t usec;

#define MILLISECOND ((usec)1000)
#define SECOND      (1000 * MILLISECOND)
#define MINUTE      (60 * SECOND)
#define HOUR        (60 * MINUTE)
#define DAY         (24 * HOUR)
#define NEVER       INT64_MAX

/* One instant on both clocks. A Pi's wall clock jumps after boot, so only calendars use it. */
struct moment {
    usec mono;
    usec wall; /* since 1970 */
};

usec clock_monotonic(void);
struct moment clock_now(void);

static inline usec usec_min(usec a, usec b)
{
    return a < b ? a : b;
}

static inline usec usec_max(usec a, usec b)
{
    return a > b ? a : b;
}
