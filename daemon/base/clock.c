/* Reads the system's clocks. */
#include "daemon/base/clock.h"

#include <time.h>

static usec read_clock(clockid_t id)
{
    struct timespec now;
    clock_gettime(id, &now);
    return now.tv_sec * SECOND + now.tv_nsec / 1000;
}

usec clock_monotonic(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

struct moment clock_now(void)
{
    return (struct moment){.mono = clock_monotonic(), .wall = read_clock(CLOCK_REALTIME)};
}
