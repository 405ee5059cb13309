/* Copies rows of tokens onto screens, and makes scrollers of what does not fit. */
#include "daemon/layout/paint.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/layout/budget.h"
#include "daemon/layout/gaps.h"
#include "daemon/layout/pen.h"
#include "daemon/layout/scroller.h"

enum {
    /* In all the screens and scrollers together: 3 MiB. Only very short lines come near it. */
    MAX_CELLS = 128 * 1024,
    /* Between a scroller's end and its start: a third of its width, within these. */
    SHORTEST_GAP = 2,
    LONGEST_GAP = 6,
};

struct painter {
    struct draft *draft;
    struct layout *layout;
    struct budget budget;
    size_t columns, rows;
    size_t cell_count;
    size_t first_scroller; /* of the screen at hand */
    struct strip *strips;  /* of that screen's scrollers, which its claims point into */
};

static struct frame *add_screen(struct painter *painter)
{
    struct layout *layout = painter->layout;
    painter->cell_count += painter->columns * painter->rows;
    painter->first_scroller = layout->scroller_count;
    return layout->screens[layout->screen_count++] =
               frame_create((int)painter->columns, (int)painter->rows);
}

/* The gaps that a blink needs cannot be kept at the edges of what scrolls. */
static void stop_blinking(struct draft *draft, struct strip strip)
{
    bool blinked = false;
    for (size_t i = 0; i < strip.count; i++) {
        blinked |= cell_blinks(&strip.tokens[i].cell);
        strip.tokens[i].cell.flags &= ~(CELL_BLINK_A | CELL_BLINK_B);
    }
    if (blinked)
        warnings_add(draft->warnings, "This sign cannot blink a part of the text while it scrolls");
}

/* Makes some tokens scroll. `scroller` has its place. */
static void add_scroller(struct painter *painter, struct scroller scroller, struct row tokens,
                         bool has_gaps)
{
    struct layout *layout = painter->layout;
    struct strip strip = strip_of(painter->draft, tokens.from, tokens.to);
    if (painter->draft->needs_gaps && !has_gaps)
        stop_blinking(painter->draft, strip);

    int gap = scroller.width / 3;
    gap = gap < SHORTEST_GAP ? SHORTEST_GAP : gap > LONGEST_GAP ? LONGEST_GAP : gap;
    scroller.screen = layout->screen_count - 1;
    scroller.length = strip.count;
    scroller.period = strip.count + (size_t)gap;
    scroller.wording = strip_wording(strip);
    scroller.cells = must_resize(NULL, scroller.period, sizeof(struct cell));

    size_t number = layout->scroller_count - painter->first_scroller + 1;
    for (size_t i = 0; i < scroller.period; i++) {
        scroller.cells[i] = i < strip.count ? strip.tokens[i].cell : CELL_BLANK;
        if (i < strip.count)
            budget_offer(&painter->budget,
                         (struct claim){&scroller.cells[i], &strip.tokens[i], number});
    }
    painter->cell_count += scroller.period;
    painter->strips = must_resize(painter->strips, number, sizeof strip);
    painter->strips[number - 1] = strip;
    layout->scrollers = must_resize(layout->scrollers, layout->scroller_count + 1, sizeof scroller);
    layout->scrollers[layout->scroller_count++] = scroller;
}

/* Paints a row that fits, from column `x` on. */
static void paint_row(struct painter *painter, struct row row, struct frame *screen, int y, int x)
{
    const struct draft *draft = painter->draft;
    for (size_t i = row.from, end; i < row.to; x += (int)(end - i), i = end) {
        const struct token *token = &draft->tokens[i];
        end = token->strip ? stand_ins_end(draft, i, row.to) : i + 1;
        if (token->strip) {
            add_scroller(painter, (struct scroller){.row = y, .column = x, .width = (int)(end - i)},
                         (struct row){i, end}, token->blinks);
        } else {
            struct cell *cell = &screen->cells[y * screen->columns + x];
            *cell = token->cell;
            budget_offer(&painter->budget, (struct claim){cell, token});
        }
    }
}

/* One that blinks from end to end scrolls between its gaps. */
static void scroll_row(struct painter *painter, struct row row, int y)
{
    struct strip strip = strip_of(painter->draft, row.from, row.to);
    const struct token whole = {.blinks = strip_common_blinks(strip)};
    free(strip.tokens);
    int left = (int)gap_at_edge(painter->draft, &whole);
    int width = (int)(painter->columns - gap_at_end(painter->draft, &whole)) - left;
    add_scroller(painter, (struct scroller){.row = y, .column = left, .width = width}, row,
                 whole.blinks);
}

static size_t left_margin(const struct painter *painter, struct row row)
{
    const struct draft *draft = painter->draft;
    if (row.from == row.to)
        return 0;
    assert(row_width(draft, row) <= painter->columns);
    size_t slack = painter->columns - row_width(draft, row);
    return align_margin(row.align, slack) + gap_at_edge(draft, &draft->tokens[row.from]);
}

static size_t top_margin(const struct painter *painter, size_t used)
{
    /* Where the rows take turns, blank ones before the text would only be a wait. */
    int valign = painter->draft->sign->row_time ? VALIGN_TOP : painter->draft->content->valign;
    assert(used <= painter->rows);
    size_t slack = painter->rows - used;
    return valign == VALIGN_BOTTOM ? slack : valign == VALIGN_MIDDLE ? slack / 2 : 0;
}

/* Shares out the user glyphs, and only then puts the start of each scroller on the screen. */
static void finish_screen(struct painter *painter, struct frame *screen)
{
    size_t count;
    const struct scroller *scrollers =
        layout_scrollers(painter->layout, painter->layout->screen_count - 1, &count);
    budget_assign(&painter->budget, scrollers, count, painter->draft);
    for (size_t i = 0; i < count; i++) {
        scroller_draw(&scrollers[i], 0, screen);
        free(painter->strips[i].tokens);
    }
}

static void paint_screen(struct painter *painter, const struct row *rows, size_t count)
{
    struct frame *screen = add_screen(painter);
    int y = (int)top_margin(painter, count);
    for (const struct row *row = rows; row < rows + count; row++, y++) {
        if (row_width(painter->draft, *row) > painter->columns)
            scroll_row(painter, *row, y);
        else
            paint_row(painter, *row, screen, y, (int)left_margin(painter, *row));
    }
    finish_screen(painter, screen);
}

/* A screenful with nothing on it is left out of the paging. */
static bool all_blank(const struct draft *draft, const struct row *rows, size_t count)
{
    for (size_t y = 0; y < count; y++) {
        if (!row_is_blank(draft, rows[y]))
            return false;
    }
    return true;
}

static void paint_screens(struct painter *painter, const struct rows *rows)
{
    struct layout *layout = painter->layout;
    layout->screens = must_resize(NULL, rows->count / painter->rows + 1, sizeof(struct frame *));
    for (size_t first = 0; first < rows->count; first += painter->rows) {
        size_t count = rows->count - first < painter->rows ? rows->count - first : painter->rows;
        if (all_blank(painter->draft, &rows->items[first], count))
            continue;
        if (painter->cell_count + painter->columns * painter->rows > MAX_CELLS) {
            warnings_add(painter->draft->warnings, "Text was clipped after %zu screens",
                         layout->screen_count);
            break;
        }
        paint_screen(painter, &rows->items[first], count);
    }
    if (layout->screen_count == 0)
        add_screen(painter);
}

static bool uses_missing_corner(const struct capabilities *sign, const struct frame *screen)
{
    for (int y = sign->rows - sign->missing_rows; y < sign->rows; y++) {
        for (int x = sign->columns - sign->missing_columns; x < sign->columns; x++) {
            if (!cell_is_blank(&screen->cells[y * sign->columns + x]))
                return true;
        }
    }
    return false;
}

static void warn_of_missing_corner(const struct draft *draft, const struct layout *layout)
{
    for (size_t i = 0; i < layout->screen_count; i++) {
        if (uses_missing_corner(draft->sign, layout->screens[i])) {
            warnings_add(draft->warnings,
                         "Some text is not seen: this sign's last %d rows have only %d columns",
                         draft->sign->missing_rows,
                         draft->sign->columns - draft->sign->missing_columns);
            return;
        }
    }
}

void paint(struct draft *draft, const struct rows *rows, struct layout *layout)
{
    struct painter painter = {draft, layout, .columns = draft->sign->columns,
                              .rows = draft->sign->rows};
    paint_screens(&painter, rows);
    warn_of_missing_corner(draft, layout);
    budget_finish(&painter.budget);
    free(painter.strips);
}
