/*
 * The effects in which the picture moves.
 *
 * Each step shifts the dots and feeds in one new edge. Panels cannot see one another's dots, so a
 * panel draws that edge from text: first its neighbours' old characters, then the new ones.
 *
 * Assumption: a panel knows its neighbours' text only from transfers that it took part in. After
 * the sign-on screen, or a time outside the configured size, a scroll can carry the wrong
 * characters across a join.
 */
#include "firmware/edf/bytes.h"
#include "firmware/edf/display.h"
#include "firmware/edf/effects.h"
#include "firmware/edf/firmware.h"
#include "firmware/edf/protocol.h"

/*
 * Assumption: what a step costs the real processor, worked back from the manual's speeds. Effects
 * 20 to 22 pay for each line that moves. Effects 28 to 2B pay these amounts when all 32 of a
 * panel's cells move, and less in proportion.
 */
enum {
    LINE_COST_MS = 5,
    PANEL_SCROLL_COST_MS = 40,
    PANEL_LIFT_COST_MS = 20,
};

/* One column of dots about to come into view. */
struct edge {
    const uint8_t *glyph;
    uint8_t dot;    /* which of the glyph's columns */
    uint8_t planes; /* those on which it is lit */
};

static void edge_init(struct edge *edge, const struct fw *fw, const struct fw_page *page,
                      uint8_t cell, uint8_t x)
{
    edge->glyph = fw_glyph(fw, page->text[cell]);
    edge->dot = FW_LEFT_DOT >> x;
    edge->planes = fw_display_planes(page->attributes[cell]);
}

/* `row` is in the first of `count` cells. */
static void shift_row_right(uint8_t *row, uint8_t count, bool lit)
{
    uint8_t carry = lit ? FW_LEFT_DOT : 0;
    for (;;) {
        uint8_t dots = *row;
        *row = (dots >> 1) | carry;
        if (--count == 0)
            return;
        carry = dots & 1 ? FW_LEFT_DOT : 0;
        row += sizeof(struct fw_cell);
    }
}

/* `row` is in the last of `count` cells. */
static void shift_row_left(uint8_t *row, uint8_t count, bool lit)
{
    uint8_t carry = lit;
    for (;;) {
        uint8_t dots = *row;
        *row = ((dots << 1) | carry) & FW_ALL_DOTS;
        if (--count == 0)
            return;
        carry = dots & FW_LEFT_DOT ? 1 : 0;
        row -= sizeof(struct fw_cell);
    }
}

/* Shifts `planes` of `count` adjacent cells by one dot, and lets `edge` in behind them. */
static void shift(struct fw_cell *cells, uint8_t count, bool right, uint8_t planes,
                  const struct edge *edge)
{
    uint8_t *rows = (uint8_t *)(right ? cells : cells + count - 1);
    for (uint8_t plane = 1; plane <= planes; plane <<= 1, rows += FW_CELL_HEIGHT) {
        if (!(planes & plane))
            continue;
        uint8_t dot = edge->planes & plane ? edge->dot : 0;
        for (uint8_t row = 0; row < FW_CELL_HEIGHT; row++) {
            bool lit = (edge->glyph[row] & dot) != 0;
            if (right)
                shift_row_right(rows + row, count, lit);
            else
                shift_row_left(rows + row, count, lit);
        }
    }
}

static uint8_t sign_width(const struct fw *fw)
{
    return fw->run.columns * FW_CELL_WIDTH;
}

static void scroll_line(struct fw *fw, uint8_t line, bool right, uint8_t planes, uint8_t step)
{
    /* Where the dots that now enter this panel stood at first, with the new text off the sign. */
    int16_t left = fw->first_column * FW_CELL_WIDTH;
    int16_t x = right ? left - 1 - step : left + FW_WIDTH + step;
    const struct fw_page *page = &fw->outgoing;
    if (x < 0 || x >= sign_width(fw)) {
        page = &fw->holding;
        x += right ? sign_width(fw) : -sign_width(fw);
    }

    struct edge edge;
    uint8_t cell = line * FW_SIGN_COLUMNS + (uint8_t)x / FW_CELL_WIDTH;
    edge_init(&edge, fw, page, cell, (uint8_t)x % FW_CELL_WIDTH);
    shift(fw->dots[line], FW_COLUMNS, right, planes, &edge);
}

static void scroll_lines(struct fw *fw, uint8_t motion, uint8_t planes, uint8_t step)
{
    for (uint8_t line = 0; line < FW_LINES; line++) {
        if (fw->run.lines & (1 << line))
            scroll_line(fw, line, fw_motion_is_forward(motion, line), planes, step);
    }
}

/*
 * Marks the lines that have a character, and returns how many.
 *
 * Assumption: plane scrolls, like effects 20 to 22, leave a line of Nulls alone, colours included.
 * Only columns within the configured size count.
 */
static uint8_t choose_lines(struct fw *fw)
{
    uint8_t count = 0;
    for (uint8_t line = 0; line < FW_LINES; line++) {
        uint8_t first = line * FW_SIGN_COLUMNS;
        uint8_t nulls = 0;
        while (nulls < fw->run.columns && fw->holding.text[first + nulls] == FW_NULL)
            nulls++;
        if (nulls == fw->run.columns) {
            fw_fill(&fw->holding.attributes[first], FW_NULL, FW_SIGN_COLUMNS);
            continue;
        }
        fw->run.lines |= 1 << line;
        count++;
    }
    return count;
}

/* A line cannot scroll round a Null, so what stood there before comes in again. */
static void prepare_pages(struct fw *fw)
{
    fw_copy(&fw->outgoing, &fw->display, sizeof fw->outgoing);
    for (uint8_t cell = 0; cell < FW_SIGN_CELLS; cell++) {
        if (fw->holding.text[cell] == FW_NULL)
            fw->holding.text[cell] = fw->display.text[cell];
        if (fw->holding.attributes[cell] == FW_NULL)
            fw->holding.attributes[cell] = fw->display.attributes[cell];
    }
}

static uint16_t start_frame_scroll(struct fw *fw, const struct fw_effect *effect)
{
    (void)effect;
    fw->run.cost_ms = choose_lines(fw) * LINE_COST_MS;
    prepare_pages(fw);
    fw_display_commit(fw);
    return sign_width(fw);
}

static void step_frame_scroll(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    scroll_lines(fw, effect->settings[0], FW_ALL_PLANES, step);
}

static uint16_t start_sequential_scroll(struct fw *fw, const struct fw_effect *effect)
{
    (void)effect;
    prepare_pages(fw);
    fw_display_commit(fw);
    return sign_width(fw) * FW_LINES;
}

static void step_sequential_scroll(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    uint8_t line = step / sign_width(fw);
    bool right = fw_motion_is_forward(effect->settings[0], line);
    scroll_line(fw, line, right, FW_ALL_PLANES, step % sign_width(fw));
}

/* Assumption: effects 34 and 35 change the display buffer when their second phase begins. */
static uint16_t start_plane_scroll(struct fw *fw, const struct fw_effect *effect)
{
    choose_lines(fw);
    prepare_pages(fw);
    if (effect->settings[0] != FW_BACK_AND_FORTH)
        fw_display_commit(fw);
    return sign_width(fw) * 2;
}

static void step_plane_scroll(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    uint8_t motion = effect->settings[0];
    uint8_t planes = effect->settings[1];
    bool second_phase = step >= sign_width(fw);
    if (second_phase) {
        step -= sign_width(fw);
        planes ^= FW_ALL_PLANES;
    }
    if (motion == FW_BACK_AND_FORTH) {
        motion = second_phase ? FW_FORWARD : FW_BACKWARD;
        if (second_phase && step == 0)
            fw_display_commit(fw);
    }
    scroll_lines(fw, motion, planes, step);
}

static bool has_character(const struct fw *fw, uint8_t cell)
{
    return fw->holding.text[cell] != FW_NULL;
}

/* A cell without a character stays as it is, colour and all, and costs no time. */
static void choose_cells(struct fw *fw, uint8_t panel_cost_ms)
{
    for (uint8_t cell = 0; cell < FW_SIGN_CELLS; cell++) {
        if (!has_character(fw, cell))
            fw->holding.attributes[cell] = FW_NULL;
    }
    fw_display_commit(fw);

    uint8_t count = 0;
    for (uint8_t line = 0; line < FW_LINES; line++) {
        for (uint8_t column = 0; column < FW_COLUMNS; column++)
            count += has_character(fw, fw_display_cell(fw, column, line));
    }
    fw->run.cost_ms = count * panel_cost_ms / (FW_COLUMNS * FW_LINES);
}

static uint16_t start_cell_scroll(struct fw *fw, const struct fw_effect *effect)
{
    (void)effect;
    choose_cells(fw, PANEL_SCROLL_COST_MS);
    return FW_CELL_WIDTH;
}

static void step_cell_scroll(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    bool right = effect->settings[0] == FW_FORWARD;
    for (uint8_t line = 0; line < FW_LINES; line++) {
        for (uint8_t column = 0; column < FW_COLUMNS; column++) {
            uint8_t cell = fw_display_cell(fw, column, line);
            if (!has_character(fw, cell))
                continue;
            struct edge edge;
            edge_init(&edge, fw, &fw->display, cell, right ? FW_CELL_WIDTH - 1 - step : step);
            shift(&fw->dots[line][column], 1, right, FW_ALL_PLANES, &edge);
        }
    }
}

static void lift_cell(struct fw *fw, uint8_t column, uint8_t line, bool down, uint8_t step)
{
    const uint8_t *glyph = fw_glyph(fw, fw_text(fw, column, line));
    uint8_t incoming = glyph[down ? FW_CELL_HEIGHT - 1 - step : step];
    uint8_t planes = fw_display_planes(fw_attribute(fw, column, line));
    struct fw_cell *dots = &fw->dots[line][column];
    for (uint8_t plane = 0; plane < FW_PLANES; plane++, planes >>= 1)
        fw_shift(dots->rows[plane], FW_CELL_HEIGHT, down, planes & 1 ? incoming : 0);
}

static uint16_t start_cell_lift(struct fw *fw, const struct fw_effect *effect)
{
    (void)effect;
    choose_cells(fw, PANEL_LIFT_COST_MS);
    return FW_CELL_HEIGHT;
}

static void step_cell_lift(struct fw *fw, const struct fw_effect *effect, uint16_t step)
{
    for (uint8_t line = 0; line < FW_LINES; line++) {
        for (uint8_t column = 0; column < FW_COLUMNS; column++) {
            if (has_character(fw, fw_display_cell(fw, column, line)))
                lift_cell(fw, column, line, effect->settings[0] == FW_FORWARD, step);
        }
    }
}

const struct fw_algorithm fw_frame_scroll = {FW_TAKES_INTERVAL, true, start_frame_scroll,
                                             step_frame_scroll};
const struct fw_algorithm fw_sequential_scroll = {FW_TAKES_INTERVAL, true, start_sequential_scroll,
                                                  step_sequential_scroll};
const struct fw_algorithm fw_plane_scroll = {FW_TAKES_INTERVAL, true, start_plane_scroll,
                                             step_plane_scroll};
const struct fw_algorithm fw_cell_scroll = {FW_TAKES_INTERVAL, true, start_cell_scroll,
                                            step_cell_scroll};
const struct fw_algorithm fw_cell_lift = {FW_TAKES_INTERVAL, true, start_cell_lift, step_cell_lift};
