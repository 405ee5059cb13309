/* Defers the answer to /preview while its frames are rendered between the loop's other work. */
#pragma once

#include "api/route.h"

struct recordings *recordings_create(uv_loop_t *loop, struct background *background);
/* Every preview must have ended. */
void recordings_destroy(struct recordings *recordings);

/* Defers the call's answer, or refuses it if too many wait. `over` is as for preview_create. */
bool recording_start(struct recordings *recordings, struct call *call, json_t *over);
