/* Transfer effects drawn in whole characters, for signs that have none of their own. */
#pragma once

#include "daemon/display/frame.h"
#include "proto/effects.h"

struct wipe {
    enum effect_motion motion;
    const struct frame *from, *to; /* of one size */
};

/* At least 1. */
int wipe_steps(const struct wipe *wipe);
/* The picture after `step` steps, into a frame of the same size. The last is `to`. */
void wipe_draw(const struct wipe *wipe, int step, struct frame *picture);

/* Whether the text moves, so that leaving out a step would make it jump. */
bool motion_scrolls(enum effect_motion motion);
