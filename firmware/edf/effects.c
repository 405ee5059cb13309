/* The manual's two tables of effects. */
#include "firmware/edf/effects.h"

#include <stddef.h>

enum {
    /*
     * The planes that are scanned together. Assumption: plane scrolls move these pairs, as the
     * manual's table of colours requires. Its text pairs them the other way.
     */
    PHASE_1 = FW_G1 | FW_R1,
    PHASE_2 = FW_G2 | FW_R2,
    NORMAL_PLANES = FW_G1 | FW_R2,
    REVERSE_PLANES = FW_G2 | FW_R1,

    NORMAL_DOWN = FW_NORMAL,
    NORMAL_UP = FW_NORMAL | FW_UP,
    REVERSE_DOWN = FW_REVERSE,
    REVERSE_UP = FW_REVERSE | FW_UP,
    NORMAL_BUFFER_DOWN = NORMAL_DOWN | FW_BUFFER,
    NORMAL_BUFFER_UP = NORMAL_UP | FW_BUFFER,
    REVERSE_BUFFER_DOWN = REVERSE_DOWN | FW_BUFFER,
    REVERSE_BUFFER_UP = REVERSE_UP | FW_BUFFER,
};

static const struct fw_effect transfer_effects[] = {
    {0x01, &fw_direct},
    {0x02, &fw_random_cells},
    {0x03, &fw_dissolve},

    {0x08, &fw_cell_wipe, {FW_FORWARD}},
    {0x09, &fw_cell_wipe, {FW_BACKWARD}},
    {0x0A, &fw_cell_wipe, {FW_INTERLACED}},
    {0x0B, &fw_cell_wipe, {FW_INTERLACED_BACK}},

    {0x10, &fw_horizontal_wipe, {FW_FORWARD, FW_SPAN_CELL}},
    {0x11, &fw_horizontal_wipe, {FW_BACKWARD, FW_SPAN_CELL}},
    {0x12, &fw_vertical_wipe, {FW_FORWARD, FW_SPAN_CELL}},
    {0x13, &fw_vertical_wipe, {FW_BACKWARD, FW_SPAN_CELL}},

    {0x18, &fw_sequential_wipe, {FW_FORWARD, FW_FORWARD}},
    {0x19, &fw_sequential_wipe, {FW_BACKWARD, FW_FORWARD}},
    {0x1A, &fw_sequential_wipe, {FW_INTERLACED, FW_FORWARD}},
    {0x1B, &fw_sequential_wipe, {FW_FORWARD, FW_BACKWARD}},
    {0x1C, &fw_sequential_wipe, {FW_BACKWARD, FW_BACKWARD}},
    {0x1D, &fw_sequential_wipe, {FW_INTERLACED, FW_BACKWARD}},

    {0x20, &fw_frame_scroll, {FW_FORWARD}},
    {0x21, &fw_frame_scroll, {FW_BACKWARD}},
    {0x22, &fw_frame_scroll, {FW_INTERLACED}},
    {0x23, &fw_sequential_scroll, {FW_FORWARD}},
    {0x24, &fw_sequential_scroll, {FW_BACKWARD}},
    {0x25, &fw_sequential_scroll, {FW_INTERLACED}},

    {0x28, &fw_cell_scroll, {FW_FORWARD}},
    {0x29, &fw_cell_scroll, {FW_BACKWARD}},
    {0x2A, &fw_cell_lift, {FW_FORWARD}},
    {0x2B, &fw_cell_lift, {FW_BACKWARD}},

    {0x30, &fw_plane_scroll, {FW_FORWARD, PHASE_1}},
    {0x31, &fw_plane_scroll, {FW_BACKWARD, PHASE_1}},
    {0x32, &fw_plane_scroll, {FW_FORWARD, PHASE_2}},
    {0x33, &fw_plane_scroll, {FW_BACKWARD, PHASE_2}},
    {0x34, &fw_plane_scroll, {FW_BACK_AND_FORTH, PHASE_1}},
    {0x35, &fw_plane_scroll, {FW_BACK_AND_FORTH, PHASE_2}},
    {0x36, &fw_plane_scroll, {FW_INTERLACED, PHASE_1}},
    {0x37, &fw_plane_scroll, {FW_INTERLACED, PHASE_2}},

    {0x50, &fw_horizontal_wipe, {FW_FORWARD, FW_SPAN_SIGN}},
    {0x51, &fw_horizontal_wipe, {FW_BACKWARD, FW_SPAN_SIGN}},
    {0x52, &fw_horizontal_wipe, {FW_INTERLACED, FW_SPAN_SIGN}},
    {0x54, &fw_horizontal_wipe, {FW_INWARD, FW_SPAN_SIGN}},
    {0x55, &fw_horizontal_wipe, {FW_OUTWARD, FW_SPAN_SIGN}},
    {0x56, &fw_horizontal_wipe, {FW_INWARD, FW_SPAN_PANEL}},
    {0x57, &fw_horizontal_wipe, {FW_OUTWARD, FW_SPAN_PANEL}},

    {0x60, &fw_vertical_wipe, {FW_FORWARD, FW_SPAN_SIGN}},
    {0x61, &fw_vertical_wipe, {FW_BACKWARD, FW_SPAN_SIGN}},
    {0x62, &fw_vertical_wipe, {FW_INTERLACED, FW_SPAN_SIGN}},
    {0x64, &fw_vertical_wipe, {FW_INWARD, FW_SPAN_SIGN}},
    {0x65, &fw_vertical_wipe, {FW_OUTWARD, FW_SPAN_SIGN}},

    {0x70, &fw_column_dissolve, {FW_FORWARD}},
    {0x71, &fw_column_dissolve, {FW_BACKWARD}},
    {0x72, &fw_line_dissolve, {FW_FORWARD}},
    {0x73, &fw_line_dissolve, {FW_BACKWARD}},
    {0},
};

static const struct fw_effect non_transfer_effects[] = {
    {0x01, &fw_fade, {NORMAL_PLANES}},
    {0x02, &fw_fade, {REVERSE_PLANES}},
    {0x03, &fw_fade, {FW_ALL_PLANES}},
    {0x04, &fw_fade, {NORMAL_PLANES, REVERSE_PLANES}},
    {0x05, &fw_fade, {FW_G1 | FW_G2, FW_R1 | FW_R2}},

    {0x10, &fw_fade, {FW_R2}},
    {0x11, &fw_fade, {FW_G1}},
    {0x12, &fw_fade, {FW_R1}},
    {0x13, &fw_fade, {FW_G2}},
    {0x14, &fw_fade, {FW_R1 | FW_R2}},
    {0x15, &fw_fade, {FW_G1 | FW_G2}},
    {0x16, &fw_fade, {FW_R2 | FW_G2}},
    {0x17, &fw_fade, {FW_R1 | FW_G1}},
    {0x18, &fw_fade, {FW_R2, FW_R1}},
    {0x19, &fw_fade, {FW_G1, FW_G2}},
    {0x1A, &fw_fade, {FW_R2, FW_G2}},
    {0x1B, &fw_fade, {FW_G1, FW_R1}},

    {0x20, &fw_roll, {NORMAL_DOWN}},
    {0x21, &fw_roll, {REVERSE_DOWN}},
    {0x22, &fw_roll, {NORMAL_UP}},
    {0x23, &fw_roll, {REVERSE_UP}},
    {0x24, &fw_roll, {NORMAL_DOWN, REVERSE_DOWN}},
    {0x25, &fw_roll, {NORMAL_UP, REVERSE_UP}},
    {0x26, &fw_roll, {NORMAL_DOWN, REVERSE_UP}},
    {0x27, &fw_roll, {NORMAL_UP, REVERSE_DOWN}},

    {0x30, &fw_long_roll, {NORMAL_DOWN, REVERSE_DOWN}},
    {0x31, &fw_long_roll, {REVERSE_UP, NORMAL_UP}},
    {0x32, &fw_long_roll, {NORMAL_DOWN, REVERSE_UP}},
    {0x33, &fw_long_roll, {NORMAL_UP, REVERSE_DOWN}},

    {0x40, &fw_roll, {NORMAL_BUFFER_DOWN, NORMAL_DOWN}},
    {0x41, &fw_roll, {REVERSE_BUFFER_DOWN, REVERSE_DOWN}},
    {0x42, &fw_roll, {NORMAL_BUFFER_UP, NORMAL_UP}},
    {0x43, &fw_roll, {REVERSE_BUFFER_UP, REVERSE_UP}},
    {0x44, &fw_roll, {NORMAL_BUFFER_DOWN, NORMAL_DOWN, REVERSE_BUFFER_DOWN, REVERSE_DOWN}},
    {0x45, &fw_roll, {NORMAL_BUFFER_UP, NORMAL_UP, REVERSE_BUFFER_UP, REVERSE_UP}},
    {0x46, &fw_roll, {NORMAL_BUFFER_DOWN, NORMAL_DOWN, REVERSE_BUFFER_UP, REVERSE_UP}},
    {0x47, &fw_roll, {NORMAL_BUFFER_UP, NORMAL_UP, REVERSE_BUFFER_DOWN, REVERSE_DOWN}},

    {0x50, &fw_long_roll, {NORMAL_BUFFER_DOWN, REVERSE_BUFFER_DOWN, NORMAL_DOWN, REVERSE_DOWN}},
    {0x51, &fw_long_roll, {REVERSE_BUFFER_UP, NORMAL_BUFFER_UP, REVERSE_UP, NORMAL_UP}},
    {0x52, &fw_long_roll, {NORMAL_BUFFER_DOWN, REVERSE_BUFFER_UP, NORMAL_DOWN, REVERSE_UP}},
    {0x53, &fw_long_roll, {NORMAL_BUFFER_UP, REVERSE_BUFFER_DOWN, NORMAL_UP, REVERSE_DOWN}},

    {0x60, &fw_transpose, {NORMAL_PLANES}},
    {0x61, &fw_transpose, {REVERSE_PLANES}},
    {0x62, &fw_transpose, {FW_ALL_PLANES}},
    {0},
};

static const struct fw_effect *find(const struct fw_effect *effect, uint8_t number)
{
    for (; effect->algorithm; effect++) {
        if (effect->number == number)
            return effect;
    }
    return NULL;
}

const struct fw_effect *fw_transfer_effect(uint8_t number)
{
    return find(transfer_effects, number);
}

const struct fw_effect *fw_non_transfer_effect(uint8_t number)
{
    return find(non_transfer_effects, number);
}

/*
 * Assumption: an interlaced effect moves its first line rightwards, and effect 62 its first column
 * downwards. That is how we read "right first" (0A). "Left first" (0B) is the opposite.
 */
bool fw_motion_is_forward(uint8_t motion, uint8_t lane)
{
    bool even = (lane & 1) == 0;
    if (motion == FW_INTERLACED)
        return even;
    if (motion == FW_INTERLACED_BACK)
        return !even;
    return motion == FW_FORWARD;
}

uint8_t fw_motion_place(uint8_t motion, uint8_t lane, uint8_t step, uint8_t length)
{
    return fw_motion_is_forward(motion, lane) ? step : length - 1 - step;
}
