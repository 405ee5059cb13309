/* Splits the lines into rows: wrapped, clipped, or left whole for a ticker. */
#include "daemon/layout/arrange.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/layout/figures.h"
#include "daemon/layout/gaps.h"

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
           gap_at_edge(draft, &draft->tokens[row.to - 1]);
}

bool row_is_blank(const struct draft *draft, struct row row)
{
    for (size_t i = row.from; i < row.to; i++) {
        if (!cell_is_blank(&draft->tokens[i].cell))
            return false;
    }
    return true;
}

static bool fits(const struct draft *draft, struct row row)
{
    return row_width(draft, row) <= (size_t)draft->sign->columns;
}

static bool is_space(const struct draft *draft, size_t at)
{
    return draft->tokens[at].kind == TOKEN_SPACE;
}

static struct rows split_lines(const struct draft *draft)
{
    struct rows lines = {0};
    for (size_t from = 0, end = 0; end < draft->count; end++) {
        if (draft->tokens[end].kind != TOKEN_LINE_END)
            continue;
        struct row line = {from, end, draft->tokens[end].align};
        while (line.to > line.from && is_space(draft, line.to - 1))
            line.to--;
        rows_add(&lines, line);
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
    line->from = row.to + (row.to < line->to && is_space(draft, row.to));
    return row;
}

static void warn_if_lost(struct draft *draft, struct row lost)
{
    if (!row_is_blank(draft, lost)) {
        warnings_add(draft->warnings, "Text was clipped to the sign's %d columns and %d rows",
                     draft->sign->columns, draft->sign->rows);
    }
}

/* Wraps a line into at most `limit` rows, the last of which is filled to the edge. */
static void wrap(struct draft *draft, struct row line, size_t limit, struct rows *rows)
{
    if (!fits(draft, line))
        collapse_spaces(draft, &line);
    for (; limit > 1 && !fits(draft, line); limit--)
        rows_add(rows, split_off_row(draft, &line));

    struct row last = fill(draft, line);
    figure_mask_cut(draft, last.from, last.to, line.to);
    warn_if_lost(draft, (struct row){last.to, line.to});
    rows_add(rows, last);
}

/* A long line wraps only into rows that no later line needs. */
static void clip(struct draft *draft, const struct rows *lines, struct rows *rows)
{
    size_t height = (size_t)draft->sign->rows;
    for (size_t i = 0; i < lines->count; i++) {
        size_t reserved = rows->count + (lines->count - 1 - i);
        if (rows->count == height)
            warn_if_lost(draft, lines->items[i]);
        else
            wrap(draft, lines->items[i], reserved < height ? height - reserved : 1, rows);
    }
}

/* The lines that have no row of their own follow one another along the last. */
static void scroll(struct draft *draft, const struct rows *lines, struct rows *rows)
{
    size_t height = (size_t)draft->sign->rows;
    size_t alone = 0;
    for (; alone < lines->count && (lines->count <= height || alone + 1 < height); alone++)
        rows_add(rows, lines->items[alone]);
    if (alone == lines->count)
        return;

    size_t from = draft->count;
    for (const struct row *line = &lines->items[alone]; line < lines->items + lines->count;
         line++) {
        if (draft->count > from && line->to > line->from)
            draft_insert(draft, draft->count, BLANKS_BETWEEN_LINES, (struct token){CELL_BLANK});
        for (size_t i = line->from; i < line->to; i++)
            draft_add(draft, draft->tokens[i]);
    }
    rows_add(rows, (struct row){from, draft->count, lines->items[alone].align});
}

struct rows arrange(struct draft *draft)
{
    assert(draft->count == 0 || draft->tokens[draft->count - 1].kind == TOKEN_LINE_END);
    struct rows lines = split_lines(draft), rows = {0};
    if (draft->overflow == OVERFLOW_SCROLL) {
        scroll(draft, &lines, &rows);
    } else if (draft->overflow == OVERFLOW_CLIP) {
        clip(draft, &lines, &rows);
    } else {
        for (size_t i = 0; i < lines.count; i++)
            wrap(draft, lines.items[i], SIZE_MAX, &rows);
    }
    free(lines.items);
    return rows;
}
