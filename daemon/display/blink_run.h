/*
 * Blinking on a sign that starts and ends it with control codes in the text. Each code takes up a
 * cell, so a run of blinking text needs a blank on either side.
 */
#pragma once

#include "daemon/display/capabilities.h"
#include "daemon/display/frame.h"

/* Blinking characters of one row, with nothing but blanks between them. */
struct blink_run {
    int row;
    int first, end; /* columns */
};

/* Finds the run after this one. Start with a zeroed one. */
bool blink_run_next(const struct frame *frame, struct blink_run *run);
/* Whether it has a blank for each code. Where the sign's text ends, no code is needed. */
bool blink_run_has_gaps(const struct frame *frame, const struct blink_run *run,
                        const struct capabilities *sign);

/* Whether all of the frame blinks, and the sign can do that with no codes. */
bool blink_is_whole(const struct frame *frame, const struct capabilities *sign);
/* Whether the sign has room to blink all that blinks in this frame. */
bool blink_has_room(const struct frame *frame, const struct capabilities *sign);
