/* Answers to /preview, which are held while they are worked out between the loop's other work. */
#pragma once

#include "api/route.h"

struct recordings *recordings_create(uv_loop_t *loop);
/* Every preview must have ended. */
void recordings_destroy(struct recordings *recordings);

/* Holds the call's answer, or refuses it if too many wait. `over` is as for preview_create. */
bool recording_start(struct recordings *recordings, struct call *call, json_t *over);
/* Ends it with no answer, for a client that has left. */
void recording_cancel(struct recording *recording);
/* Answers it now with a 503, and does not call `resume`. `why` ends "... ended because". */
void recording_interrupt(struct recording *recording, const char *why);
