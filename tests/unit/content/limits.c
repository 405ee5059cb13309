/* Holds a layout against what its sign can do, with none of the layout's own code. */
#include "tests/unit/content/rig.h"

#include <string.h>

enum {
    MOST_SHAPES = 256,
    BLINKS = CELL_BLINK_A | CELL_BLINK_B,
};

static const uint8_t no_dots[CELL_MAX_HEIGHT];

static void check_dots(const uint8_t *dots, bool used, const struct capabilities *sign)
{
    if (!used) {
        assert_true(memcmp(dots, no_dots, CELL_MAX_HEIGHT) == 0);
        return;
    }
    for (int y = 0; y < CELL_MAX_HEIGHT; y++)
        assert_in_range(dots[y], 0, y < sign->cell_height ? 31 : 0);
}

static void check_cell(const struct cell *cell, const struct capabilities *sign)
{
    if (cell_is_blank(cell)) {
        assert_true(memcmp(cell, &CELL_BLANK, sizeof(*cell)) == 0);
        return;
    }
    unsigned colors = sign->colors ? sign->colors : 1;
    assert_true(colors & 1U << cell->color);
    assert_true(cell->flags & CELL_FLASH ? colors & 1U << cell->flash_color : !cell->flash_color);
    assert_true((cell->flags & CELL_DRAWN) || sign->charset->encode(cell->ch) >= 0);
    check_dots(cell->dots, cell->flags & CELL_DRAWN, sign);
    check_dots(cell->other_dots, cell->flags & CELL_TOGGLE, sign);
}

static bool same_shape(const struct cell *a, const struct cell *b)
{
    return !((a->flags ^ b->flags) & (CELL_DRAWN | CELL_TOGGLE)) &&
           !memcmp(a->dots, b->dots, CELL_MAX_HEIGHT) &&
           !memcmp(a->other_dots, b->other_dots, CELL_MAX_HEIGHT);
}

static void check_glyphs(const struct frame *first, const struct frame *second, int allowed)
{
    const struct cell *shapes[MOST_SHAPES];
    size_t count = 0, cells = frame_cell_count(first);
    int used = 0, cursors = 0;
    for (size_t i = 0; i < (first == second ? cells : 2 * cells); i++) {
        const struct cell *cell = &(i < cells ? first : second)->cells[i % cells];
        bool drawn = cell->flags & CELL_DRAWN, toggles = cell->flags & CELL_TOGGLE;
        bool is_new = drawn || toggles;
        for (size_t known = 0; is_new && known < count; known++)
            is_new = !same_shape(shapes[known], cell);
        if (!is_new)
            continue;
        used += drawn + toggles;
        cursors += !drawn;
        assert_in_range(used, 0, allowed);
        assert_in_range(cursors, 0, 1);
        shapes[count++] = cell;
    }
}

static void check_gaps(const struct frame *frame)
{
    bool some_are_steady = false;
    for (size_t i = 0; i < frame_cell_count(frame); i++)
        some_are_steady |= !cell_is_blank(&frame->cells[i]) && !(frame->cells[i].flags & BLINKS);
    for (size_t i = 0; some_are_steady && i < frame_cell_count(frame); i++) {
        const struct cell *cell = &frame->cells[i];
        if (!(cell->flags & BLINKS))
            continue;
        assert_in_range(i % frame->columns, 1, frame->columns - 2);
        assert_true(cell_is_blank(cell - 1) || (cell[-1].flags & BLINKS));
        assert_true(cell_is_blank(cell + 1) || (cell[1].flags & BLINKS));
    }
}

static void check_ticker(const struct layout *layout, int columns, int rows)
{
    const struct frame *last = layout->screens[layout->screen_count - 1];
    for (int y = 0; y < rows; y++) {
        bool moves = layout->moving_rows >> y & 1;
        for (int x = columns - (columns + 2) / 3; moves && x < columns; x++)
            assert_true(cell_is_blank(&last->cells[y * columns + x]));
        for (size_t i = 0; !moves && i < layout->screen_count; i++) {
            assert_true(memcmp(&layout->screens[i]->cells[y * columns], &last->cells[y * columns],
                               columns * sizeof(struct cell)) == 0);
        }
    }
}

void assert_within_limits(const struct layout *layout, const struct capabilities *sign)
{
    assert_true(layout->screen_count >= 1);
    for (size_t i = 0; i < layout->screen_count; i++) {
        const struct frame *frame = layout->screens[i];
        assert_int_equal(frame->columns, sign->columns);
        assert_int_equal(frame->rows, sign->rows);
        for (size_t at = 0; at < frame_cell_count(frame); at++)
            check_cell(&frame->cells[at], sign);
        size_t neighbour = layout->moving_rows ? (i + 1) % layout->screen_count : i;
        check_glyphs(frame, layout->screens[neighbour], sign->user_glyphs);
        if (sign->blink_needs_gaps)
            check_gaps(frame);
    }
    if (layout->moving_rows)
        check_ticker(layout, sign->columns, sign->rows);
}
