/* Deals the tokens into rows: wrapped, clipped, or whole for a ticker. */
#include "daemon/layout/arrange.h"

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

size_t row_width(const struct job *job, struct row row)
{
    if (row.from == row.to)
        return 0;
    return gap_at_edge(job, &job->tokens[row.from]) + (row.to - row.from) +
           gap_at_edge(job, &job->tokens[row.to - 1]);
}

bool row_is_blank(const struct job *job, struct row row)
{
    for (size_t i = row.from; i < row.to; i++) {
        if (!cell_is_blank(&job->tokens[i].cell))
            return false;
    }
    return true;
}

static bool fits(const struct job *job, struct row row)
{
    return row_width(job, row) <= (size_t)job->sign->columns;
}

static bool is_space(const struct job *job, size_t at)
{
    return job->tokens[at].kind == TOKEN_SPACE;
}

static struct rows split_lines(const struct job *job)
{
    struct rows lines = {0};
    for (size_t from = 0, end = 0; end < job->count; end++) {
        if (job->tokens[end].kind != TOKEN_LINE_END)
            continue;
        struct row line = {from, end, job->tokens[end].align};
        while (line.to > line.from && is_space(job, line.to - 1))
            line.to--;
        rows_add(&lines, line);
        from = end + 1;
    }
    return lines;
}

/* Columns lined up with spaces are lost anyway once a line wraps. */
static void close_up(struct job *job, struct row *line)
{
    size_t kept = line->from;
    for (size_t i = line->from; i < line->to; i++) {
        if (!is_space(job, i) || (kept > line->from && !is_space(job, kept - 1)))
            job->tokens[kept++] = job->tokens[i];
    }
    line->to = kept;
}

/* As much of the line as fits. */
static struct row fill(const struct job *job, struct row line)
{
    size_t columns = (size_t)job->sign->columns;
    if (line.to - line.from > columns)
        line.to = line.from + columns;
    while (line.to > line.from + 1 && !fits(job, line))
        line.to--;
    return line;
}

/* Takes a row off the front of a line: to the last space, or else not through a field. */
static struct row take_row(const struct job *job, struct row *line)
{
    struct row row = fill(job, *line);
    if (row.to < line->to) {
        size_t end = row.to;
        while (end > row.from && !is_space(job, end))
            end--;
        if (end == row.from) {
            for (end = row.to; end > row.from && job->tokens[end].bound;)
                end--;
        }
        row.to = end > row.from ? end : row.to;
    }
    line->from = row.to + (row.to < line->to && is_space(job, row.to));
    return row;
}

static void warn_if_lost(struct job *job, struct row lost)
{
    if (!row_is_blank(job, lost)) {
        warnings_add(job->warnings, "Text was clipped to the sign's %d columns and %d rows",
                     job->sign->columns, job->sign->rows);
    }
}

/* Wraps a line into at most `limit` rows, the last of which is filled to the edge. */
static void wrap(struct job *job, struct row line, size_t limit, struct rows *rows)
{
    if (!fits(job, line))
        close_up(job, &line);
    for (; limit > 1 && !fits(job, line); limit--)
        rows_add(rows, take_row(job, &line));

    struct row last = fill(job, line);
    figure_blot_cut(job, last.from, last.to, line.to);
    warn_if_lost(job, (struct row){last.to, line.to});
    rows_add(rows, last);
}

/* A long line wraps only into rows that no later line needs. */
static void clip(struct job *job, const struct rows *lines, struct rows *rows)
{
    size_t height = (size_t)job->sign->rows;
    for (size_t i = 0; i < lines->count; i++) {
        size_t spoken_for = rows->count + (lines->count - 1 - i);
        if (rows->count == height)
            warn_if_lost(job, lines->items[i]);
        else
            wrap(job, lines->items[i], spoken_for < height ? height - spoken_for : 1, rows);
    }
}

/* The lines that have no row of their own follow one another along the last. */
static void scroll(struct job *job, const struct rows *lines, struct rows *rows)
{
    size_t height = (size_t)job->sign->rows;
    size_t alone = 0;
    for (; alone < lines->count && (lines->count <= height || alone + 1 < height); alone++)
        rows_add(rows, lines->items[alone]);
    if (alone == lines->count)
        return;

    size_t from = job->count;
    for (const struct row *line = &lines->items[alone]; line < lines->items + lines->count;
         line++) {
        if (job->count > from && line->to > line->from)
            job_insert(job, job->count, BLANKS_BETWEEN_LINES, (struct token){CELL_BLANK});
        for (size_t i = line->from; i < line->to; i++)
            job_add(job, job->tokens[i]);
    }
    rows_add(rows, (struct row){from, job->count, lines->items[alone].align});
}

struct rows arrange(struct job *job)
{
    struct rows lines = split_lines(job), rows = {0};
    if (job->overflow == OVERFLOW_SCROLL) {
        scroll(job, &lines, &rows);
    } else if (job->overflow == OVERFLOW_CLIP) {
        clip(job, &lines, &rows);
    } else {
        for (size_t i = 0; i < lines.count; i++)
            wrap(job, lines.items[i], SIZE_MAX, &rows);
    }
    free(lines.items);
    return rows;
}
