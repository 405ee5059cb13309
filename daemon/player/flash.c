/* Draws blinking and flashing cells as they look in one phase of the flash clock. */
#include "daemon/player/flash.h"

#include <string.h>

enum flash_phase flash_phase_at(const struct flash_clock *clock, usec now)
{
    if (clock->hold != FLASH_RUNNING)
        return clock->hold == FLASH_HELD_ACTIVE ? PHASE_A : PHASE_REST;
    return (now / clock->half_period) % 2 ? PHASE_A : PHASE_B;
}

usec flash_next_change(const struct flash_clock *clock, usec now)
{
    if (clock->hold != FLASH_RUNNING)
        return NEVER;
    return (now / clock->half_period + 1) * clock->half_period;
}

/* The flags that need redrawing on a sign with these features. */
static unsigned flags_beyond(unsigned features)
{
    return (features & CAN_BLINK ? 0 : CELL_BLINK_A | CELL_BLINK_B) |
           (features & CAN_FLASH_COLOR ? 0 : CELL_FLASH) |
           (features & CAN_TOGGLE ? 0 : CELL_TOGGLE) | (features & CAN_REVEAL ? 0 : CELL_REVEAL);
}

static void resolve_cell(struct cell *cell, unsigned flags, enum flash_phase phase)
{
    bool alternate = phase == (cell->flags & CELL_ON_CLOCK_B ? PHASE_B : PHASE_A);
    cell->flags &= ~flags;

    if (flags & CELL_FLASH) {
        cell->color = alternate ? cell->flash_color : cell->color;
        cell->flash_color = 0;
    }
    if (flags & CELL_TOGGLE) {
        if (alternate) {
            memcpy(cell->dots, cell->other_dots, sizeof cell->dots);
            cell->flags |= CELL_DRAWN;
        }
        memset(cell->other_dots, 0, sizeof cell->other_dots);
    }
    if (!(cell->flags & (CELL_FLASH | CELL_TOGGLE)))
        cell->flags &= ~CELL_ON_CLOCK_B;
    if ((flags & CELL_REVEAL) && phase == PHASE_A)
        *cell = (struct cell){.ch = '?', .color = cell->color};
    if (((flags & CELL_BLINK_A) && phase == PHASE_A) ||
        ((flags & CELL_BLINK_B) && phase == PHASE_B))
        *cell = (struct cell){.ch = ' ', .color = cell->color};
}

bool flash_resolve(struct frame *frame, unsigned features, enum flash_phase phase)
{
    unsigned beyond = flags_beyond(features);
    bool one_clock = (features & (CAN_BLINK | CAN_SECOND_CLOCK)) == CAN_BLINK;
    bool flashes = false;

    for (size_t i = 0; i < frame_cell_count(frame); i++) {
        struct cell *cell = &frame->cells[i];
        if (one_clock && (cell->flags & CELL_BLINK_B))
            cell->flags = (cell->flags & ~CELL_BLINK_B) | CELL_BLINK_A;
        if (cell->flags & beyond) {
            flashes = flashes || !cell_is_blank(cell);
            resolve_cell(cell, cell->flags & beyond, phase);
        }
    }
    return flashes;
}
