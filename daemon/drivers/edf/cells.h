/* Translates a frame's cells into EDF's character codes and attributes. */
#pragma once

#include "daemon/display/frame.h"
#include "daemon/drivers/edf/planner.h"
#include "daemon/drivers/slots.h"

enum {
    /* As the first row of a slot's shape: the shape is that of the ROM code in the second row. */
    SHAPE_FROM_ROM = 0xFF
};

/*
 * Fills `picture` with what each cell of the display should hold, as the value of a goal, and
 * finds slots for the shapes. It takes the owner's slots only if it cannot do without them, and
 * shapes that do not fit even then give way to their nearest ROM character.
 */
struct slot_changes cells_translate(const struct frame *frame, struct slots *slots,
                                    uint32_t on_show, struct sheet *picture);
