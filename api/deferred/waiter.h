/* Answers to writes: given at once, or held until the write is shown, saved or replied to. */
#pragma once

#include "api/route.h"

enum wait_for {
    WAIT_SHOWN,
    WAIT_SAVED,
    WAIT_REPLIED,
};

struct waiters *waiters_create(uv_loop_t *loop, struct api *api);
/* Every hold must have ended. */
void waiters_destroy(struct waiters *waiters);

/* {"id", "state"}, with a "reason" if it waits. */
json_t *delivery_describe(const struct delivery *delivery);
/* The same with "lines" and "warnings". */
json_t *write_describe(const struct write *write);

/* Holds the answer to an accepted write. WAIT_SAVED is only for a service that has a store. */
void waiter_start(struct waiters *waiters, const struct call *call, enum wait_for until,
                  usec timeout);
/* Ends it with no answer, for a client that has left. */
void waiter_cancel(struct waiter *waiter);
/* Answers it now with a 503, and does not call `resume`. `why` ends "The wait ended because". */
void waiter_interrupt(struct waiter *waiter, const char *why);
