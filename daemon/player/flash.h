/* Blinking, flashing and toggling by redrawing, for what a sign cannot do by itself. */
#pragma once

#include "daemon/display/capabilities.h"
#include "daemon/display/frame.h"

enum flash_phase {
    PHASE_REST, /* neither clock is active, as during an effect */
    PHASE_A,
    PHASE_B,
};

/*
 * Replaces each flag that the features do not cover with what it looks like in one phase.
 * Returns whether the frame looks different in another.
 */
bool flash_resolve(struct frame *frame, unsigned features, enum flash_phase phase);
