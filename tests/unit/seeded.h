/* Numbers for property tests: the same on every machine, for the same seed. */
#pragma once

#include <assert.h>
#include <stdint.h>

/* From 0 to `limit` - 1. */
static inline int seeded_below(uint64_t *seed, int limit)
{
    assert(limit > 0);
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (int)((*seed >> 33) % (uint64_t)limit);
}
