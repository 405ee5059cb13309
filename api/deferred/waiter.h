/* Defers the answer to a write until it is shown, saved or replied to. */
#pragma once

#include "api/route.h"

enum wait_for {
    WAIT_SHOWN,
    WAIT_SAVED,
    WAIT_REPLIED,
};

struct waiters *waiters_create(uv_loop_t *loop, struct api *api);
/* Every exchange that waits must have been finished. */
void waiters_destroy(struct waiters *waiters);

/* Defers the answer to an accepted write. WAIT_SAVED is only for a service that has a store. */
void waiter_start(struct waiters *waiters, const struct call *call, enum wait_for until,
                  usec timeout);
