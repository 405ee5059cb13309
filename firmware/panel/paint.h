/* Puts dots into a picture, and mixes the light of red and green LEDs. */
#pragma once

#include "firmware/panel/panel.h"

/* Makes a picture that of a sign of 5x7 LED modules, with no dot set yet. */
void paint_led_housing(struct panel_picture *picture, int columns, int rows);

/* The colour of an LED whose two chips are on for these parts of the time, from 0 to 1. */
struct panel_rgb paint_led(float red, float green);

/* The leftmost dot of one row of dots in a cell. The rest of the row follows it. */
struct panel_rgb *paint_row(struct panel_picture *picture, int column, int row, int y);

/* Sets every dot of a cell: to `color` where `dots` has a bit, and otherwise unlit. */
void paint_cell(struct panel_picture *picture, int column, int row, const uint8_t *dots,
                struct panel_rgb color);

/* A character's shape in our own font, which is ASCII and then code page 437. */
void paint_font_glyph(uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT]);

/* Makes a cell a place where no module is fitted. */
void paint_gap(struct panel_picture *picture, int column, int row);

static inline bool paint_same(struct panel_rgb a, struct panel_rgb b)
{
    return a.r == b.r && a.g == b.g && a.b == b.b;
}
