/* Imitates blinking, flashing and two-frame glyphs by redrawing, on signs that lack them. */
#pragma once

#include "daemon/display/appearance.h"
#include "daemon/display/capabilities.h"
#include "daemon/display/frame.h"

enum flash_phase {
    PHASE_REST, /* neither clock is active, as during an effect */
    PHASE_A,
    PHASE_B,
};

/* Stands in for the sign's two flash clocks, which are active in turn. */
struct flash_clock {
    usec half_period;
    enum flash_hold hold;
};

enum flash_phase flash_phase_at(const struct flash_clock *clock, usec now);
/* NEVER while the clock is held. */
usec flash_next_change(const struct flash_clock *clock, usec now);

/*
 * Replaces each flag that the features do not cover with what it looks like in one phase.
 * Returns whether the frame looks different in another.
 */
bool flash_resolve(struct frame *frame, unsigned features, enum flash_phase phase);
