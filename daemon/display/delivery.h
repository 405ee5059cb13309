/* The states of an accepted write, from its arrival to its one final state, such as shown. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "daemon/base/clock.h"

enum delivery_state {
    DELIVERY_QUEUED,
    DELIVERY_WAITING,
    /* The rest are ends. */
    DELIVERY_SHOWN,
    DELIVERY_SENT,
    DELIVERY_SUPERSEDED,
    DELIVERY_EXPIRED,
    DELIVERY_CANCELLED,
    DELIVERY_FAILED,
    DELIVERY_STATE_COUNT,
};

extern const char *const delivery_state_names[DELIVERY_STATE_COUNT];

struct delivery {
    uint64_t id;
    enum delivery_state state;
    const char *reason; /* why it waits, or NULL; a constant */
    usec accepted;
};

static inline bool delivery_has_ended(const struct delivery *delivery)
{
    return delivery->state >= DELIVERY_SHOWN;
}
