/* Answers to /preview, which are held while they are worked out between the loop's other work. */
#pragma once

#include "api/route.h"

struct previews *previews_create(uv_loop_t *loop);
/* Every preview must have ended. */
void previews_destroy(struct previews *previews);

/* Holds the call's answer, or refuses it if too many wait. `over` is as for rehearsal_create. */
bool preview_start(struct previews *previews, struct call *call, json_t *over);
/* Ends it with no answer, for a client that has left. */
void preview_cancel(struct preview *preview);
/* Answers it now with a 503, and does not call `resume`. `why` ends "... ended because". */
void preview_interrupt(struct preview *preview, const char *why);
