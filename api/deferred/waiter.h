/* Answers to writes: given at once, or held until the write is shown, saved or replied to. */
#pragma once

#include "api/route.h"

enum hold_until {
    HOLD_SHOWN,
    HOLD_SAVED,
    HOLD_REPLIED,
};

struct holds *holds_create(uv_loop_t *loop, struct api *api);
/* Every hold must have ended. */
void holds_destroy(struct holds *holds);

/* {"id", "state"}, with a "reason" if it waits. */
json_t *delivery_describe(const struct delivery *delivery);
/* The same with "lines" and "warnings". */
json_t *write_describe(const struct write *write);

/* Holds the answer to an accepted write. HOLD_SAVED is only for a service that has a store. */
void hold_start(struct holds *holds, const struct call *call, enum hold_until until, usec timeout);
/* Ends it with no answer, for a client that has left. */
void hold_cancel(struct hold *hold);
/* Answers it now with a 503, and does not call `resume`. `why` ends "The wait ended because". */
void hold_interrupt(struct hold *hold, const char *why);
