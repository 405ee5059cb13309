/* Turns the content's spans into tokens, line by line. A line with tall spans makes several. */
#include "daemon/layout/compose.h"

#include "daemon/base/warnings.h"
#include "daemon/layout/gaps.h"
#include "daemon/layout/table.h"

enum {
    USUAL_BIG_HEIGHT = 5, /* where there are rows to spare; the digits are only 3 cells wide */
};

static bool has_tall_span(const struct span *first, const struct span *end)
{
    for (const struct span *span = first; span < end; span++) {
        if (span_is_tall(span))
            return true;
    }
    return false;
}

/* Adds the line's tokens for the row at hand, with the line end. */
static void add_row(struct draft *draft, const struct table *table, const struct span *first,
                    const struct span *end)
{
    size_t start = draft->count, columns = (size_t)draft->sign->columns;
    int align = first->align != UNSET && !first->width ? first->align : draft->content->align;
    bool is_rigid = draft->tall.height > 1;
    if (table && table_is_row(first, end)) {
        table_add_row(draft, table, first, end);
        align = ALIGN_LEFT;
        is_rigid = true;
    } else {
        bool scrolls = draft->overflow == OVERFLOW_SCROLL || draft->scrolls_lines;
        if (run_add(draft, &(struct run){first, end, columns, scrolls, !has_tall_span(first, end)}))
            align = ALIGN_LEFT;
    }

    for (size_t i = start; draft->tall.height > 1 && i < draft->count; i++) {
        if (draft->tokens[i].kind == TOKEN_LINE_END)
            draft->tokens[i].kind = TOKEN_SPACE;
    }
    if (draft->count == start || draft->tokens[draft->count - 1].kind != TOKEN_LINE_END)
        draft_add(draft, (struct token){CELL_BLANK, .kind = TOKEN_LINE_END, .is_rigid = is_rigid,
                                        .joins_next = draft->tall.row > 0});
    for (size_t i = start; i < draft->count; i++)
        draft->tokens[i].align = (uint8_t)align;
}

/* Composing the bottom row tells how high the line is. If it is higher, it is done again from the
 * top. */
static void add_line(struct draft *draft, const struct table *table, const struct span *first,
                     const struct span *end)
{
    size_t start = draft->count;
    draft->tall.row = 0;
    draft->tall.height = 1;
    add_row(draft, table, first, end);
    if (draft->tall.height == 1)
        return;
    draft->count = start;
    for (draft->tall.row = draft->tall.height - 1; draft->tall.row >= 0; draft->tall.row--)
        add_row(draft, table, first, end);
}

/* Big figures share the rows that the other lines leave. If that is too few, they page. */
static void plan_heights(struct draft *draft)
{
    const struct content *content = draft->content;
    int free_rows = draft->sign->rows, big_lines = 0;
    for (const struct span *first = content->spans, *end; (end = content_line_end(content, first));
         first = end) {
        int height = 1;
        bool is_open = false;
        for (const struct span *span = first; span < end; span++) {
            height = span_is_tall(span) && span->height > height ? span->height : height;
            is_open |= span->size == SIZE_BIG && !span->height;
        }
        big_lines += is_open;
        free_rows -= is_open ? 0 : height;
    }
    int share = big_lines ? free_rows / big_lines : 0;
    int most = draft->sign->rows - (content->heading < draft->sign->rows ? content->heading : 0);
    draft->tall.most_rows = draft->sign->row_time ? 1 : most;
    if (share < 2) /* without user characters, no fewer rows will do */
        share = draft->sign->user_glyphs ? 2 : USUAL_BIG_HEIGHT;
    share = share < USUAL_BIG_HEIGHT ? share : USUAL_BIG_HEIGHT;
    draft->tall.big_height = share < draft->tall.most_rows ? share : draft->tall.most_rows;
}

void compose(struct draft *draft)
{
    const struct content *content = draft->content;
    if (content->keeps_rows && draft->overflow == OVERFLOW_SCROLL) {
        draft->overflow = OVERFLOW_PAGE;
        draft->scrolls_lines = true;
    }
    plan_heights(draft);
    struct table table = content->columns ? table_plan(draft) : (struct table){0};

    for (const struct span *first = content->spans, *end; (end = content_line_end(content, first));
         first = end) {
        add_line(draft, content->columns ? &table : NULL, first, end);
        if (draft->count > MAX_TOKENS) {
            warnings_add(draft->warnings, "Text was clipped after about %d characters", MAX_TOKENS);
            break;
        }
    }
    if (draft->needs_gaps)
        gaps_insert(draft, 0);
}
