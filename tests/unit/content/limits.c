/* Checks that a layout is within its sign's limits, without using the layout's own code. */
#include "tests/unit/content/rig.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SHAPES = 256,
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
    assert_true((cell->flags & CELL_DRAWN) || charset_encode(sign->charset, cell->ch) >= 0);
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

static void put_text(struct frame *frame, const struct scroller *scroller, size_t offset)
{
    assert(scroller->period > 0);
    for (int x = 0; x < scroller->width; x++)
        frame->cells[scroller->row * frame->columns + scroller->column + x] =
            scroller->cells[(offset + x) % scroller->period];
}

/* Moves a screen's scrollers at different speeds, each through every position of its own. */
static void check_scrollers(const struct frame *screen, const struct scroller *first,
                            const struct scroller *end, const struct capabilities *sign)
{
    struct frame *before = frame_clone(screen), *after = frame_clone(screen);
    size_t longest = 0;
    for (const struct scroller *scroller = first; scroller < end; scroller++) {
        assert_false(sign->row_time);
        assert_in_range(scroller->row, 0, sign->rows - 1);
        assert_in_range(scroller->column + scroller->width, 1, sign->columns);
        assert_in_range(scroller->period - scroller->length, 2, 6);
        for (size_t i = 0; i < scroller->period; i++) {
            check_cell(&scroller->cells[i], sign);
            assert_true(i < scroller->length || cell_is_blank(&scroller->cells[i]));
        }
        put_text(before, scroller, 0);
        longest = scroller->period > longest ? scroller->period : longest;
    }
    assert_true(frame_equal(before, screen));

    for (size_t step = 0; step < longest; step++) {
        for (const struct scroller *scroller = first; scroller < end; scroller++) {
            size_t offset = step + step / 2 * (size_t)(scroller - first);
            bool as_row = (sign->features & CAN_EFFECTS) && scroller->width == sign->columns;
            put_text(before, scroller, offset);
            put_text(after, scroller, offset + (as_row ? sign->columns : 1));
        }
        check_glyphs(before, after, sign->user_glyphs);
    }
    free(before);
    free(after);
}

void assert_within_limits(const struct layout *layout, const struct capabilities *sign)
{
    assert_true(layout->screen_count >= 1);
    size_t next = 0;
    for (size_t i = 0; i < layout->screen_count; i++) {
        const struct frame *frame = layout->screens[i];
        assert_int_equal(frame->columns, sign->columns);
        assert_int_equal(frame->rows, sign->rows);
        for (size_t at = 0; at < frame_cell_count(frame); at++)
            check_cell(&frame->cells[at], sign);
        check_glyphs(frame, frame, sign->user_glyphs);

        size_t first = next;
        while (next < layout->scroller_count && layout->scrollers[next].screen == i)
            next++;
        if (next > first)
            check_scrollers(frame, &layout->scrollers[first], &layout->scrollers[next], sign);
    }
    assert_int_equal(next, layout->scroller_count);
}
