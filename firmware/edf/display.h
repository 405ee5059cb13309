/*
 * From the holding buffer to the display buffer, and from there to dots.
 *
 * A `cell` is an index into a page, and so names a place anywhere on the sign. A `column` counts
 * within this panel.
 */
#pragma once

#include "firmware/edf/state.h"

enum {
    FW_LEFT_DOT = 1 << (FW_CELL_WIDTH - 1),
    FW_ALL_DOTS = (1 << FW_CELL_WIDTH) - 1,
};

/* The cell under one of this panel's own positions. */
uint8_t fw_display_cell(const struct fw *fw, uint8_t column, uint8_t line);
/* The set of planes that an attribute's two colour bits light. */
uint8_t fw_display_planes(uint8_t attribute);

/* Whether the holding buffer has a character or an attribute for a cell. */
bool fw_display_is_due(const struct fw *fw, uint8_t cell);
/* Moves what is not Null from the holding to the display buffer, leaving the dots alone. */
void fw_display_commit(struct fw *fw);
/* The same for one cell, but also paints it if it is on this panel. */
void fw_display_transfer(struct fw *fw, uint8_t sign_column, uint8_t line);
/* Paints every cell from the display buffer. */
void fw_display_repaint(struct fw *fw);

/* Shows flashing cells as if both clocks were inactive, and keeps them so. */
void fw_display_stop_flashing(struct fw *fw);
void fw_display_start_flashing(struct fw *fw);
