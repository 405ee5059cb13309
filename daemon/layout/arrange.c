/* Splits the lines into rows: wrapped, clipped, or left whole for a ticker. */
#include "daemon/layout/arrange.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/layout/cut.h"
#include "daemon/layout/field.h"
#include "daemon/layout/gaps.h"
#include "daemon/layout/scroller.h"

enum {
    BLANKS_BETWEEN_LINES = 3 /* that share the row of a ticker */
};

static void rows_add(struct rows *rows, struct row row)
{
    if (rows->count == rows->room) {
        rows->room = 2 * rows->room + 8;
        rows->items = must_resize(rows->items, rows->room, sizeof row);
    }
    rows->items[rows->count++] = row;
}

size_t row_width(const struct draft *draft, struct row row)
{
    assert(row.from <= row.to && row.to <= draft->count);
    if (row.from == row.to)
        return 0;
    return gap_at_edge(draft, &draft->tokens[row.from]) + (row.to - row.from) +
           gap_at_end(draft, &draft->tokens[row.to - 1]);
}

bool row_is_blank(const struct draft *draft, struct row row)
{
    return draft_is_blank(draft, row.from, row.to);
}

static bool fits(const struct draft *draft, struct row row)
{
    return row_width(draft, row) <= (size_t)draft->sign->columns;
}

static bool is_space(const struct draft *draft, size_t at)
{
    return draft->tokens[at].kind == TOKEN_SPACE;
}

static struct row trim_end(const struct draft *draft, struct row row)
{
    while (row.to > row.from && is_space(draft, row.to - 1))
        row.to--;
    return row;
}

static struct rows split_lines(const struct draft *draft)
{
    struct rows lines = {0};
    for (size_t from = 0, end = 0; end < draft->count; end++) {
        if (draft->tokens[end].kind != TOKEN_LINE_END)
            continue;
        const struct token *token = &draft->tokens[end];
        struct row line = {from, end, token->align, token->is_rigid, token->joins_next};
        rows_add(&lines, trim_end(draft, line));
        from = end + 1;
    }
    return lines;
}

/* Columns lined up with spaces are lost anyway once a line wraps. */
static void collapse_spaces(struct draft *draft, struct row *line)
{
    size_t kept = line->from;
    for (size_t i = line->from; i < line->to; i++) {
        if (!is_space(draft, i) || (kept > line->from && !is_space(draft, kept - 1)))
            draft->tokens[kept++] = draft->tokens[i];
        else if (draft->tokens[i].push && kept > line->from)
            draft->tokens[kept - 1].push = draft->tokens[i].push;
    }
    line->to = kept;
}

/* As much of the line as fits. */
static struct row fill(const struct draft *draft, struct row line)
{
    size_t columns = (size_t)draft->sign->columns;
    if (line.to - line.from > columns)
        line.to = line.from + columns;
    while (line.to > line.from + 1 && !fits(draft, line))
        line.to--;
    return line;
}

/* Takes a row off the front of a line: to the last space, or else not through a field. */
static struct row split_off_row(const struct draft *draft, struct row *line)
{
    struct row row = fill(draft, *line);
    if (row.to < line->to) {
        size_t end = row.to;
        while (end > row.from && !is_space(draft, end))
            end--;
        if (end == row.from) {
            for (end = row.to; end > row.from && draft->tokens[end].bound;)
                end--;
        }
        row.to = end > row.from ? end : row.to;
    }
    for (line->from = row.to; line->from < line->to && is_space(draft, line->from);)
        line->from++;
    for (size_t i = row.from; i < line->from; i++) {
        if (draft->tokens[i].push)
            line->align = draft->tokens[i].push;
    }
    return trim_end(draft, row);
}

/* The space before the row's last span that is aligned by itself; or `row.to`. */
static size_t find_push(const struct draft *draft, struct row row)
{
    for (size_t i = row.to; !row.is_rigid && i > row.from; i--) {
        if (draft->tokens[i - 1].push)
            return i - 1;
    }
    return row.to;
}

static void add_copy(struct draft *draft, size_t from, size_t to)
{
    for (size_t i = from; i < to; i++)
        draft_add(draft, draft->tokens[i]);
}

/* A copy of the row, with `spaces` in place of its tokens from `cut` up to `resume`. */
static struct row splice(struct draft *draft, struct row row, size_t cut, size_t resume,
                         size_t spaces)
{
    size_t from = draft->count;
    add_copy(draft, row.from, cut);
    draft_insert(draft, draft->count, spaces, SPACE_TOKEN);
    add_copy(draft, resume, row.to);
    return (struct row){from, draft->count, ALIGN_LEFT};
}

/* Moves the aligned span of a row that fits to its place. */
static struct row spread(struct draft *draft, struct row row)
{
    size_t push = find_push(draft, row);
    if (push == row.to)
        return row;
    size_t slack = (size_t)draft->sign->columns - row_width(draft, row);
    return splice(draft, row, push, push, align_margin(draft->tokens[push].push, slack));
}

static void warn_if_lost(struct draft *draft, struct row lost)
{
    if (!row_is_blank(draft, lost)) {
        warnings_add(draft->warnings, "Text was clipped to the sign's %d column%s and %d row%s",
                     draft->sign->columns, plural(draft->sign->columns), draft->sign->rows,
                     plural(draft->sign->rows));
    }
}

/* Cuts a line to one row. An aligned span at its end stays, and the text before that gives way. */
static struct row cut_to_fit(struct draft *draft, struct row line)
{
    if (fits(draft, line))
        return spread(draft, line);
    size_t push = find_push(draft, line),
           excess = row_width(draft, line) - (size_t)draft->sign->columns;
    bool keeps_end = push < line.to && push > line.from + excess;
    struct row row = fill(draft, line), lost = {row.to, line.to};
    if (keeps_end)
        lost = (struct row){push - excess, push};
    cut_mask_number(draft, line.from, lost.from, lost.to);
    warn_if_lost(draft, lost);
    return keeps_end ? splice(draft, line, lost.from, lost.to, 0) : row;
}

/*
 * Makes a line one row. If it is too long, an aligned span at its end stays and the text before
 * that scrolls. Failing that the row is left too wide, and scrolls as a whole.
 */
static struct row scroll_to_fit(struct draft *draft, struct row line)
{
    if (fits(draft, line))
        return spread(draft, line);
    size_t push = find_push(draft, line),
           excess = row_width(draft, line) - (size_t)draft->sign->columns;
    if (push == line.to || push < line.from + excess + NARROWEST_STRETCH)
        return line;

    size_t from = draft->count;
    add_copy(draft, line.from, push);
    if (!scroll_field(draft, from, push - line.from - excess))
        return line;
    add_copy(draft, push, line.to);
    return (struct row){from, draft->count, ALIGN_RIGHT};
}

/* Wraps a line into at most `limit` rows, the last of which is filled to the edge. */
static void wrap(struct draft *draft, struct row line, size_t limit, struct rows *rows)
{
    for (; limit > 1 && !line.is_rigid && !fits(draft, line); limit--) {
        struct row row = split_off_row(draft, &line);
        if (row.from < row.to)
            rows_add(rows, spread(draft, row));
    }
    rows_add(rows, cut_to_fit(draft, line));
}

/* How many rows, from this one on, stay on one screen. */
static size_t count_joined(const struct rows *rows, size_t first)
{
    size_t end = first + 1;
    while (end < rows->count && rows->items[end - 1].joins_next)
        end++;
    return end - first;
}

/* A long line wraps only into rows that no later line needs. It stays in line with the others. */
static void clip(struct draft *draft, const struct rows *lines, struct rows *rows)
{
    size_t height = (size_t)draft->sign->rows, i = 0;
    for (; i < lines->count && rows->count + count_joined(lines, i) <= height; i++) {
        struct row line = lines->items[i];
        size_t reserved = rows->count + (lines->count - 1 - i);
        if (lines->count == 1 && !line.is_rigid && !fits(draft, line))
            collapse_spaces(draft, &line);
        wrap(draft, line, reserved < height ? height - reserved : 1, rows);
    }
    for (; i < lines->count; i++)
        warn_if_lost(draft, lines->items[i]);
}

/* Starts each screen after the first with the heading, and keeps joined rows on one screen. */
static void deal_screens(const struct draft *draft, const struct rows *all, size_t heading,
                         struct rows *rows)
{
    size_t height = (size_t)draft->sign->rows;
    for (size_t first = 0, count; first < all->count; first += count) {
        count = count_joined(all, first);
        assert(count <= height);
        while (rows->count % height + count > height)
            rows_add(rows, (struct row){0});
        if (heading > 0 && first > 0 && rows->count % height == 0 && heading + count <= height) {
            if (count == 1 && row_is_blank(draft, all->items[first]))
                continue;
            for (size_t i = 0; i < heading; i++)
                rows_add(rows, all->items[i]);
        }
        for (size_t i = first; i < first + count; i++)
            rows_add(rows, all->items[i]);
    }
}

static void page(struct draft *draft, const struct rows *lines, struct rows *rows)
{
    struct rows all = {0};
    size_t heading_rows = 0, height = (size_t)draft->sign->rows;
    int heading_lines = draft->content->heading;
    for (size_t i = 0; i < lines->count; i++) {
        struct row line = lines->items[i];
        if (draft->scrolls_lines) {
            rows_add(&all, scroll_to_fit(draft, line));
        } else {
            if (!line.is_rigid && !fits(draft, line))
                collapse_spaces(draft, &line);
            wrap(draft, line, SIZE_MAX, &all);
        }
        if (!line.joins_next && heading_lines-- > 0)
            heading_rows = all.count;
    }
    if (heading_rows >= height && all.count > heading_rows)
        warnings_add(
            draft->warnings,
            "The heading fills the whole sign, so it is shown only once: use a shorter heading");
    deal_screens(draft, &all, heading_rows, rows);
    free(all.items);
}

/* The lines that have no row of their own follow one another along the last. */
static void scroll(struct draft *draft, const struct rows *lines, struct rows *rows)
{
    size_t height = (size_t)draft->sign->rows;
    size_t alone = 0;
    for (; alone < lines->count && (lines->count <= height || alone + 1 < height); alone++)
        rows_add(rows, scroll_to_fit(draft, lines->items[alone]));
    if (alone == lines->count)
        return;

    size_t from = draft->count;
    for (const struct row *line = &lines->items[alone]; line < lines->items + lines->count;
         line++) {
        if (draft->count > from && line->to > line->from)
            draft_insert(draft, draft->count, BLANKS_BETWEEN_LINES, (struct token){CELL_BLANK});
        add_copy(draft, line->from, line->to);
    }
    rows_add(rows, (struct row){from, draft->count, lines->items[alone].align});
}

struct rows arrange(struct draft *draft)
{
    assert(draft->count == 0 || draft->tokens[draft->count - 1].kind == TOKEN_LINE_END);
    struct rows lines = split_lines(draft), rows = {0};
    if (draft->overflow == OVERFLOW_SCROLL)
        scroll(draft, &lines, &rows);
    else if (draft->overflow == OVERFLOW_CLIP)
        clip(draft, &lines, &rows);
    else
        page(draft, &lines, &rows);
    free(lines.items);
    return rows;
}
