/* Paints rows of tokens onto screens, and reads them back as text. */
#include "daemon/layout/layout.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/layout/arrange.h"
#include "daemon/layout/budget.h"
#include "daemon/layout/compose.h"
#include "daemon/layout/gaps.h"
#include "daemon/layout/pen.h"

enum {
    /* In all the screens together: 3 MiB. Only text with very short lines comes near it. */
    MAX_CELLS = 128 * 1024
};

struct painter {
    struct draft *draft;
    struct layout *layout;
    struct budget budget;
    size_t columns, rows;
};

static size_t most_screens(const struct painter *painter)
{
    assert(painter->columns * painter->rows > 0);
    return MAX_CELLS / (painter->columns * painter->rows);
}

static void warn_of_length(const struct painter *painter)
{
    warnings_add(painter->draft->warnings, "Text was clipped after %zu screens",
                 most_screens(painter));
}

static struct frame *add_screen(struct painter *painter)
{
    struct layout *layout = painter->layout;
    return layout->screens[layout->screen_count++] =
               frame_create((int)painter->columns, (int)painter->rows);
}

/* Paints a row that fits. `screen` is its number for the budget. */
static void paint_row(struct painter *painter, struct row row, struct cell *cells, size_t screen)
{
    const struct draft *draft = painter->draft;
    for (size_t i = row.from; i < row.to; i++, cells++) {
        *cells = draft->tokens[i].cell;
        budget_offer(&painter->budget, (struct claim){cells, &draft->tokens[i], screen});
    }
}

static size_t left_margin(const struct painter *painter, struct row row)
{
    const struct draft *draft = painter->draft;
    if (row.from == row.to)
        return 0;
    assert(row_width(draft, row) <= painter->columns);
    size_t slack = painter->columns - row_width(draft, row);
    size_t margin = row.align == ALIGN_RIGHT ? slack : row.align == ALIGN_CENTER ? slack / 2 : 0;
    return margin + gap_at_edge(draft, &draft->tokens[row.from]);
}

static size_t top_margin(const struct painter *painter, size_t used)
{
    /* Where the rows take turns, blank ones before the text would only be a wait. */
    int valign = painter->draft->sign->row_time ? VALIGN_TOP : painter->draft->content->valign;
    assert(used <= painter->rows);
    size_t slack = painter->rows - used;
    return valign == VALIGN_BOTTOM ? slack : valign == VALIGN_MIDDLE ? slack / 2 : 0;
}

static bool moves(const struct painter *painter, struct row row)
{
    return row_width(painter->draft, row) > painter->columns;
}

/* The part of a ticker's strip that falls on one of its screens. */
static struct row piece_of(const struct painter *painter, struct row strip, size_t piece)
{
    size_t from = strip.from + piece * painter->columns, to = from + painter->columns;
    return (struct row){from, to < strip.to ? to : strip.to};
}

static void paint_screen(struct painter *painter, const struct row *rows, size_t count,
                         size_t piece)
{
    struct cell *cells = add_screen(painter)->cells + top_margin(painter, count) * painter->columns;
    for (size_t y = 0; y < count; y++, cells += painter->columns) {
        if (moves(painter, rows[y]))
            paint_row(painter, piece_of(painter, rows[y], piece), cells, piece);
        else
            paint_row(painter, rows[y], cells + left_margin(painter, rows[y]), piece);
    }
}

static bool all_blank(const struct draft *draft, const struct row *rows, size_t count)
{
    for (size_t y = 0; y < count; y++) {
        if (!row_is_blank(draft, rows[y]))
            return false;
    }
    return true;
}

static void paint_pages(struct painter *painter, const struct rows *rows)
{
    struct layout *layout = painter->layout;
    layout->screens = must_resize(NULL, rows->count / painter->rows + 1, sizeof(struct frame *));
    for (size_t first = 0; first < rows->count; first += painter->rows) {
        size_t count = rows->count - first < painter->rows ? rows->count - first : painter->rows;
        if (all_blank(painter->draft, &rows->items[first], count))
            continue;
        if (layout->screen_count == most_screens(painter)) {
            warn_of_length(painter);
            break;
        }
        paint_screen(painter, &rows->items[first], count, 0);
        budget_assign(&painter->budget, 1, painter->draft);
    }
    if (layout->screen_count == 0)
        add_screen(painter);
}

/* The gaps that a blink needs cannot be kept at the edges of a row that moves. */
static void stop_blinking(struct draft *draft, struct row row)
{
    bool blinked = false;
    for (size_t i = row.from; i < row.to; i++) {
        blinked |= cell_blinks(&draft->tokens[i].cell);
        draft->tokens[i].cell.flags &= ~(CELL_BLINK_A | CELL_BLINK_B);
    }
    if (blinked)
        warnings_add(draft->warnings, "This sign cannot blink a part of the text while it scrolls");
}

static void paint_ticker(struct painter *painter, struct rows *rows)
{
    size_t columns = painter->columns, tail = (columns + 2) / 3, longest = 0;
    size_t limit = most_screens(painter) * columns - tail;
    for (size_t y = 0; y < rows->count; y++) {
        struct row *row = &rows->items[y];
        if (!moves(painter, *row))
            continue;
        if (row->to - row->from > limit) {
            row->to = row->from + limit;
            warn_of_length(painter);
        }
        if (painter->draft->needs_gaps)
            stop_blinking(painter->draft, *row);
        longest = row->to - row->from > longest ? row->to - row->from : longest;
        painter->layout->moving_rows |= UINT32_C(1) << (top_margin(painter, rows->count) + y);
    }

    size_t pieces = (longest + tail + columns - 1) / columns;
    painter->layout->screens = must_resize(NULL, pieces, sizeof(struct frame *));
    for (size_t piece = 0; piece < pieces; piece++)
        paint_screen(painter, rows->items, rows->count, piece);
    budget_assign(&painter->budget, pieces, painter->draft);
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

static enum overflow choose_overflow(const struct draft *draft)
{
    if (draft->content->overflow != OVERFLOW_SCROLL || !draft->sign->row_time)
        return draft->content->overflow;
    warnings_add(draft->warnings, "This sign shows its rows in turn, and cannot scroll: it pages");
    return OVERFLOW_PAGE;
}

struct layout *layout_create(const struct content *content, const struct layout_context *context,
                             json_t *warnings)
{
    const struct capabilities *sign = context->capabilities;
    struct draft draft = {content, context, sign, .next_change = NEVER, .warnings = warnings};
    draft.overflow = choose_overflow(&draft);
    compose(&draft);
    struct rows rows = arrange(&draft);

    struct layout *layout = must_alloc(sizeof(*layout));
    struct painter painter = {&draft, layout, .columns = sign->columns, .rows = sign->rows};
    bool is_ticker = false;
    for (size_t y = 0; y < rows.count; y++)
        is_ticker |= moves(&painter, rows.items[y]);
    if (is_ticker)
        paint_ticker(&painter, &rows);
    else
        paint_pages(&painter, &rows);
    warn_of_missing_corner(&draft, layout);
    layout->next_change = draft.next_change;
    assert(layout->screen_count > 0);
    assert(layout->next_change > context->now.mono); /* or the daemon would never sleep */

    budget_finish(&painter.budget);
    free(rows.items);
    draft_finish(&draft);
    return layout;
}

struct layout *layout_of_frame(const struct frame *frame, const struct capabilities *sign)
{
    struct frame *screen = frame_create(sign->columns, sign->rows);
    for (int row = 0; frame && row < frame->rows && row < screen->rows; row++) {
        memcpy(&screen->cells[row * screen->columns], &frame->cells[row * frame->columns],
               usec_min(frame->columns, screen->columns) * sizeof(struct cell));
    }
    struct layout *layout = must_alloc(sizeof *layout);
    *layout = (struct layout){must_alloc(sizeof(struct frame *)), 1, .next_change = NEVER};
    layout->screens[0] = screen;
    return layout;
}

void layout_destroy(struct layout *layout)
{
    if (!layout)
        return;
    for (size_t i = 0; i < layout->screen_count; i++)
        free(layout->screens[i]);
    free(layout->screens);
    free(layout);
}

/* One row as text, carried on over `count` screens. */
static json_t *read_row(struct frame *const *screens, size_t count, int y)
{
    struct buffer text = {0};
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const struct cell *cells = &screens[i]->cells[y * screens[i]->columns];
        for (int x = 0; x < screens[i]->columns; x++) {
            buffer_add_utf8(&text, cells[x].ch);
            length = cells[x].ch == ' ' ? length : text.length;
        }
    }
    json_t *line = json_stringn(buffer_text(&text), length);
    buffer_finish(&text);
    return line;
}

json_t *layout_lines(const struct layout *layout)
{
    json_t *lines = json_array();
    size_t pages = layout->moving_rows ? 1 : layout->screen_count;
    for (size_t page = 0; page < pages; page++) {
        for (int y = 0; y < layout->screens[page]->rows; y++) {
            bool is_strip = layout->moving_rows && layout->moving_rows >> y & 1;
            json_array_append_new(
                lines, read_row(&layout->screens[page], is_strip ? layout->screen_count : 1, y));
        }
    }
    for (size_t count = json_array_size(lines);
         count > 0 && json_string_length(json_array_get(lines, count - 1)) == 0; count--)
        json_array_remove(lines, count - 1);
    return lines;
}

bool layout_check(const struct content *content, const struct layout_context *context,
                  struct problem *problem)
{
    const char *name;
    json_t *path;
    json_object_foreach (content->glyph_uses, name, path) {
        if (!glyphs_find(context->glyphs, name, &(struct glyph){0})) {
            return problem_in_field(
                problem, json_string_value(path), "cannot be \"%s\": %s", name,
                glyphs_suggest(context->glyphs, &(struct suggestion){.word = name}));
        }
    }
    return true;
}
