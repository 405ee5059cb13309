/*
 * The effects in which nothing moves. The new picture replaces the old one, a cell or a dot at a
 * time.
 *
 * Assumption: those that work in cells change the display buffer as they go, so a resync leaves
 * them part done. Those that work in dots change all of it first and then uncover it, so a resync
 * after a flush shows how they would have ended.
 */
#include <stddef.h>

#include "firmware/edf/display.h"
#include "firmware/edf/effects.h"
#include "firmware/edf/firmware.h"

enum {
    PANEL_CELLS = FW_COLUMNS * FW_LINES,
    CELL_DOTS = FW_CELL_WIDTH * FW_CELL_HEIGHT,
    /* How far each panel is ahead of the last in shuffled_cells. */
    PANEL_STAGGER = 11,
};

/*
 * Assumption: the random orders are fixed tables. Every panel must use the same one, to know what
 * the others show.
 */
static const uint8_t shuffled_cells[PANEL_CELLS] = {
    19, 4,  30, 9, 23, 0,  13, 26, 7,  17, 28, 2,  15, 24, 11, 21,
    6,  31, 8,  3, 18, 29, 14, 25, 20, 1,  12, 27, 22, 5,  16, 10,
};

static const uint8_t shuffled_dots[CELL_DOTS] = {
    17, 3,  30, 11, 24, 0, 28, 9,  21, 13, 32, 6,  19, 25, 2,  15, 34, 8,
    22, 10, 4,  31, 18, 1, 27, 14, 20, 7,  33, 16, 5,  29, 12, 26, 23,
};

static uint16_t start_direct(struct fw *fw, const struct fw_effect *effect)
{
    (void)effect;
    for (uint8_t line = 0; line < FW_LINES; line++) {
        for (uint8_t column = 0; column < fw->run.columns; column++)
            fw_display_transfer(fw, column, line);
    }
    return 0;
}

static uint16_t start_random_cells(struct fw *fw, const struct fw_effect *effect)
{
    (void)fw;
    (void)effect;
    return PANEL_CELLS;
}

static void step_random_cells(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    (void)effect;
    for (uint8_t left = 0; left < fw->run.columns; left += FW_COLUMNS, step += PANEL_STAGGER) {
        uint8_t cell = shuffled_cells[step % PANEL_CELLS];
        /* SDCC 4.5 warns when it drops the sign test of a signed division. */
        fw_display_transfer(fw, left + cell % FW_COLUMNS, cell / (unsigned)FW_COLUMNS);
    }
}

static uint16_t start_cell_wipe(struct fw *fw, const struct fw_effect *effect)
{
    (void)effect;
    return fw->run.columns;
}

static void step_cell_wipe(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    uint8_t motion = effect->settings[0];
    for (uint8_t line = 0; line < FW_LINES; line++)
        fw_display_transfer(fw, fw_motion_place(motion, line, step, fw->run.columns), line);
}

/* Assumption: 32 steps a panel, as the motion implies. The manual says 8. */
static uint16_t start_sequential_wipe(struct fw *fw, const struct fw_effect *effect)
{
    (void)effect;
    return fw->run.columns * FW_LINES;
}

static void step_sequential_wipe(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    uint8_t columns = fw->run.columns;
    uint8_t lines_done = step / columns;
    uint8_t column = fw_motion_place(effect->settings[0], lines_done, step % columns, columns);
    fw_display_transfer(fw, column, fw_motion_place(effect->settings[1], 0, lines_done, FW_LINES));
}

/* Shows the display buffer at the dots `mask` of `count` rows of a cell, from `first` down. */
static void uncover(struct fw *fw, uint8_t column, uint8_t line, uint8_t first, uint8_t count,
                    uint8_t mask)
{
    uint8_t cell = fw_display_cell(fw, column, line);
    if (!fw_display_is_due(fw, cell))
        return;
    const uint8_t *glyph = fw_glyph(fw, fw->display.text[cell]) + first;
    uint8_t planes = fw_display_planes(fw->display.attributes[cell]);
    struct fw_cell *dots = &fw->dots[line][column];
    for (uint8_t plane = 0; plane < FW_PLANES; plane++, planes >>= 1) {
        uint8_t *rows = dots->rows[plane] + first;
        uint8_t lit = planes & 1 ? mask : 0;
        for (uint8_t row = 0; row < count; row++)
            rows[row] = (rows[row] & ~mask) | (glyph[row] & lit);
    }
}

static bool has_two_edges(uint8_t motion)
{
    return motion == FW_INWARD || motion == FW_OUTWARD;
}

static uint16_t start_dot_wipe(struct fw *fw, uint8_t motion, uint8_t length)
{
    fw_display_commit(fw);
    return has_two_edges(motion) ? length / 2U : length;
}

/* Where a wipe's edge is. If it has two, the other mirrors this one. */
static uint8_t edge_place(uint8_t motion, uint8_t lane, uint8_t step, uint8_t length)
{
    if (motion == FW_INWARD)
        return step;
    if (motion == FW_OUTWARD)
        return length / 2U + step;
    return fw_motion_place(motion, lane, step, length);
}

static uint8_t span_width(const struct fw *fw, const struct fw_effect *effect)
{
    if (effect->settings[1] == FW_SPAN_CELL)
        return FW_CELL_WIDTH;
    return effect->settings[1] == FW_SPAN_PANEL ? FW_WIDTH : fw->run.columns * FW_CELL_WIDTH;
}

/* Uncovers the column of dots at `x` on the sign, and one every `width` dots from there on. */
static void uncover_columns(struct fw *fw, uint8_t line, uint8_t x, uint8_t width)
{
    uint8_t left = fw->first_column * FW_CELL_WIDTH;
    for (; x < left + FW_WIDTH; x += width) {
        if (x < left)
            continue;
        uint8_t own_x = x - left;
        uint8_t dot = FW_LEFT_DOT >> (own_x % FW_CELL_WIDTH);
        uncover(fw, own_x / FW_CELL_WIDTH, line, 0, FW_CELL_HEIGHT, dot);
    }
}

static uint16_t start_horizontal_wipe(struct fw *fw, const struct fw_effect *effect)
{
    return start_dot_wipe(fw, effect->settings[0], span_width(fw, effect));
}

static void step_horizontal_wipe(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    uint8_t motion = effect->settings[0];
    uint8_t width = span_width(fw, effect);
    for (uint8_t line = 0; line < FW_LINES; line++) {
        uint8_t x = edge_place(motion, line, step, width);
        uncover_columns(fw, line, x, width);
        if (has_two_edges(motion))
            uncover_columns(fw, line, width - 1 - x, width);
    }
}

static uint8_t span_height(const struct fw_effect *effect)
{
    return effect->settings[1] == FW_SPAN_CELL ? FW_CELL_HEIGHT : FW_HEIGHT;
}

/* Uncovers the row of dots at `y`, and one every `height` dots from there down. */
static void uncover_rows(struct fw *fw, uint8_t column, uint8_t y, uint8_t height)
{
    for (; y < FW_HEIGHT; y += height)
        uncover(fw, column, y / FW_CELL_HEIGHT, y % FW_CELL_HEIGHT, 1, FW_ALL_DOTS);
}

static uint16_t start_vertical_wipe(struct fw *fw, const struct fw_effect *effect)
{
    return start_dot_wipe(fw, effect->settings[0], span_height(effect));
}

static void step_vertical_wipe(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    uint8_t motion = effect->settings[0];
    uint8_t height = span_height(effect);
    for (uint8_t column = 0; column < FW_COLUMNS; column++) {
        uint8_t y = edge_place(motion, column, step, height);
        uncover_rows(fw, column, y, height);
        if (has_two_edges(motion))
            uncover_rows(fw, column, height - 1 - y, height);
    }
}

/* Each cell of a panel enters shuffled_dots at a place of its own, so no two change the same dot.
 */
static void dissolve_cell(struct fw *fw, uint8_t column, uint8_t line, uint8_t step)
{
    uint8_t place = step + shuffled_cells[line * FW_COLUMNS + column];
    uint8_t dot = shuffled_dots[place % CELL_DOTS];
    uncover(fw, column, line, dot / FW_CELL_WIDTH, 1, FW_LEFT_DOT >> (dot % FW_CELL_WIDTH));
}

static void dissolve_line(struct fw *fw, uint8_t line, uint8_t step)
{
    for (uint8_t column = 0; column < FW_COLUMNS; column++)
        dissolve_cell(fw, column, line, step);
}

/* Assumption: 35 steps, one for each dot of a cell. The manual says 32 x 35. */
static uint16_t start_dissolve(struct fw *fw, const struct fw_effect *effect)
{
    (void)effect;
    fw_display_commit(fw);
    return CELL_DOTS;
}

static void step_dissolve(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    (void)effect;
    for (uint8_t line = 0; line < FW_LINES; line++)
        dissolve_line(fw, line, step);
}

static uint16_t start_column_dissolve(struct fw *fw, const struct fw_effect *effect)
{
    return start_dissolve(fw, effect) * fw->run.columns;
}

static void step_column_dissolve(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    uint8_t column = fw_motion_place(effect->settings[0], 0, step / CELL_DOTS, fw->run.columns);
    column -= fw->first_column; /* wraps round for a panel to our left */
    for (uint8_t line = 0; column < FW_COLUMNS && line < FW_LINES; line++)
        dissolve_cell(fw, column, line, step % CELL_DOTS);
}

static uint16_t start_line_dissolve(struct fw *fw, const struct fw_effect *effect)
{
    return start_dissolve(fw, effect) * FW_LINES;
}

static void step_line_dissolve(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    uint8_t line = fw_motion_place(effect->settings[0], 0, step / CELL_DOTS, FW_LINES);
    dissolve_line(fw, line, step % CELL_DOTS);
}

const struct fw_algorithm fw_direct = {FW_TAKES_CORRELATOR, false, start_direct, NULL};
const struct fw_algorithm fw_random_cells = {FW_TAKES_INTERVAL, true, start_random_cells,
                                             step_random_cells};
const struct fw_algorithm fw_cell_wipe = {FW_TAKES_INTERVAL, false, start_cell_wipe,
                                          step_cell_wipe};
const struct fw_algorithm fw_sequential_wipe = {FW_TAKES_INTERVAL, false, start_sequential_wipe,
                                                step_sequential_wipe};
const struct fw_algorithm fw_horizontal_wipe = {FW_TAKES_INTERVAL, true, start_horizontal_wipe,
                                                step_horizontal_wipe};
const struct fw_algorithm fw_vertical_wipe = {FW_TAKES_INTERVAL, true, start_vertical_wipe,
                                              step_vertical_wipe};
const struct fw_algorithm fw_dissolve = {FW_TAKES_INTERVAL, true, start_dissolve, step_dissolve};
const struct fw_algorithm fw_column_dissolve = {FW_TAKES_INTERVAL, true, start_column_dissolve,
                                                step_column_dissolve};
const struct fw_algorithm fw_line_dissolve = {FW_TAKES_INTERVAL, true, start_line_dissolve,
                                              step_line_dissolve};
