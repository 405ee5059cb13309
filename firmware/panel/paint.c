/* Puts dots into a picture, and mixes the light of red and green LEDs. */
#include "firmware/panel/paint.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "firmware/edf/font.h"

static const struct panel_rgb led_board = {10, 10, 12};
static const struct panel_rgb led_unlit = {34, 31, 30};
static const struct panel_rgb led_red = {255, 44, 32};
static const struct panel_rgb led_green = {92, 246, 48};

void paint_led_housing(struct panel_picture *picture, int columns, int rows)
{
    picture->columns = columns;
    picture->rows = rows;
    picture->cell_height = 7;
    picture->cell_gap = 1;
    picture->line_gap = 3;
    picture->round = true;
    picture->glows = true;
    picture->background = led_board;
    picture->unlit = led_unlit;
}

static uint8_t mix(uint8_t unlit, uint8_t red, float red_part, uint8_t green, float green_part)
{
    float value = unlit + (red - unlit) * red_part + (green - unlit) * green_part;
    return value < UINT8_MAX ? (uint8_t)lroundf(value) : UINT8_MAX;
}

struct panel_rgb paint_led(float red, float green)
{
    /* Light grows with the time that a chip is on; sRGB values grow with about its root. */
    float r = sqrtf(red);
    float g = sqrtf(green);
    return (struct panel_rgb){
        mix(led_unlit.r, led_red.r, r, led_green.r, g),
        mix(led_unlit.g, led_red.g, r, led_green.g, g),
        mix(led_unlit.b, led_red.b, r, led_green.b, g),
    };
}

struct panel_rgb *paint_row(struct panel_picture *picture, int column, int row, int y)
{
    assert(column < picture->columns && row < picture->rows && y < picture->cell_height);
    int line = row * picture->cell_height + y;
    return &picture->dots[(line * picture->columns + column) * PANEL_CELL_WIDTH];
}

void paint_cell(struct panel_picture *picture, int column, int row, const uint8_t *dots,
                struct panel_rgb color)
{
    for (int y = 0; y < picture->cell_height; y++) {
        struct panel_rgb *line = paint_row(picture, column, row, y);
        for (int x = 0; x < PANEL_CELL_WIDTH; x++)
            line[x] = dots[y] & (0x10 >> x) ? color : picture->unlit;
    }
}

void paint_font_glyph(uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    assert(code >= FW_FIRST_ROM_CODE);
    memset(dots, 0, PANEL_MAX_CELL_HEIGHT);
    memcpy(dots, fw_rom_font.glyphs[code - FW_FIRST_ROM_CODE], FW_CELL_HEIGHT);
}

void paint_gap(struct panel_picture *picture, int column, int row)
{
    static const uint8_t all[PANEL_MAX_CELL_HEIGHT] = {31, 31, 31, 31, 31, 31, 31, 31};
    paint_cell(picture, column, row, all, picture->background);
}
