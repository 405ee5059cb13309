/* Content with `columns`: how wide each column is, and the rows of cells. */
#include "daemon/layout/table.h"

#include <assert.h>

#include "daemon/base/warnings.h"
#include "daemon/layout/gaps.h"

/* What a column's cells ask for. */
struct demand {
    size_t cells;
    size_t figures; /* the widest cell that is useless when cut, such as "12:05" */
    bool fills;
    bool is_fixed;
};

/* When the table is too wide, the widest column of each of these gives way in turn. */
enum stage {
    SHRINK_FILLING,
    SHRINK_WORDS,
    SHRINK_FIXED,
    SHRINK_ANY,
    STAGE_COUNT,
};

static const struct span *cell_end(const struct span *first, const struct span *end)
{
    const struct span *span = first + 1;
    while (span < end && span->column == first->column)
        span++;
    return span;
}

bool table_is_row(const struct span *first, const struct span *end)
{
    return cell_end(first, end) < end;
}

static bool column_scrolls(const struct draft *draft, size_t index)
{
    int overflow = draft->content->columns[index].overflow;
    return overflow == UNSET ? draft->scrolls_lines : overflow == SPAN_SCROLLS;
}

static size_t greater(size_t a, size_t b)
{
    return a > b ? a : b;
}

static void measure_row(struct draft *draft, const struct span *first, const struct span *end,
                        struct demand demands[COLUMNS_MAX])
{
    for (struct run cell = {first, .width = (size_t)draft->sign->columns, .is_cell = true};
         cell.first < end; cell.first = cell.end) {
        cell.end = cell_end(cell.first, end);
        const struct column *column = &draft->content->columns[cell.first->column];
        struct demand *demand = &demands[cell.first->column];
        struct run_size size = run_measure(draft, &cell);
        demand->is_fixed = column->width > 0;
        demand->fills |= column->width == COLUMN_FILL || (size.stretches && !demand->is_fixed);
        demand->cells =
            demand->is_fixed ? (size_t)column->width : greater(demand->cells, size.cells);
        if (demand->cells > (size_t)draft->sign->columns)
            demand->cells = (size_t)draft->sign->columns;
        if (!size.has_words)
            demand->figures = greater(demand->figures, size.cells);
    }
}

static size_t table_width(const struct table *table)
{
    size_t width = 0;
    for (size_t i = 0; i < COLUMNS_MAX; i++)
        width += table->widths[i] + (table->widths[i] && width);
    return width;
}

static size_t narrowest(const struct demand *demand, enum stage stage)
{
    if (stage == SHRINK_ANY)
        return 1;
    bool gives_way =
        stage == SHRINK_FILLING ? demand->fills : demand->is_fixed == (stage == SHRINK_FIXED);
    return gives_way ? greater(demand->figures, NARROWEST_STRETCH) : SIZE_MAX;
}

static bool shrink_widest(struct table *table, const struct demand demands[COLUMNS_MAX],
                          enum stage stage)
{
    size_t *widest = NULL;
    for (size_t i = 0; i < COLUMNS_MAX; i++) {
        if (table->widths[i] > narrowest(&demands[i], stage) &&
            (!widest || table->widths[i] >= *widest))
            widest = &table->widths[i];
    }
    if (widest)
        --*widest;
    return widest != NULL;
}

static void shrink(struct draft *draft, struct table *table,
                   const struct demand demands[COLUMNS_MAX], size_t room)
{
    for (enum stage stage = 0; stage < STAGE_COUNT; stage++) {
        while (table_width(table) > room && shrink_widest(table, demands, stage))
            continue;
    }
    for (size_t i = COLUMNS_MAX; i-- > 0;) {
        if (table->widths[i] && table_width(table) > room) {
            table->widths[i] = 0;
            warnings_add(draft->warnings, "The last columns were left out: the sign is too narrow");
        } else if (demands[i].is_fixed &&
                   table->widths[i] < (size_t)draft->content->columns[i].width) {
            warnings_add(draft->warnings, "Column %zu was narrowed to %zu to fit the sign", i + 1,
                         table->widths[i]);
        }
    }
}

static void fill(struct table *table, const struct demand demands[COLUMNS_MAX], size_t room)
{
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = 0; i < COLUMNS_MAX; i++) {
            if (demands[i].fills && table_width(table) + !table->widths[i] < room) {
                table->widths[i]++;
                grew = true;
            }
        }
    }
}

/* On a sign that needs a blank at each end of a blink, the table keeps clear of the edges. */
static size_t edge_gap(struct draft *draft)
{
    for (size_t i = 0; draft->needs_gaps && i < draft->content->span_count; i++) {
        if (span_blink_group(draft, &draft->content->spans[i]))
            return 1;
    }
    return 0;
}

struct table table_plan(struct draft *draft)
{
    const struct content *content = draft->content;
    struct demand demands[COLUMNS_MAX] = {0};
    for (const struct span *first = content->spans, *end; (end = content_line_end(content, first));
         first = end) {
        if (table_is_row(first, end))
            measure_row(draft, first, end, demands);
    }

    struct table table = {.margin = edge_gap(draft)};
    size_t room = (size_t)draft->sign->columns - 2 * table.margin;
    for (size_t i = 0; i < COLUMNS_MAX; i++)
        table.widths[i] = demands[i].cells;
    shrink(draft, &table, demands, room);
    fill(&table, demands, room);
    assert(table_width(&table) <= room);
    table.margin += align_margin(content->align, room - table_width(&table));
    return table;
}

static void add_cell(struct draft *draft, const struct run *cell)
{
    const struct span *first = cell->first;
    size_t start = draft->count;
    bool is_spread = run_add(draft, cell);
    if (draft->needs_gaps)
        gaps_insert(draft, start);
    int align = first->align != UNSET && !first->width
                    ? first->align
                    : draft->content->columns[first->column].align;
    field_fit(draft, start, cell->width, is_spread ? ALIGN_LEFT : align, cell->may_be_longer);
}

void table_add_row(struct draft *draft, const struct table *table, const struct span *first,
                   const struct span *end)
{
    size_t gap = table->margin;
    for (struct run cell = {first, .is_cell = true}; cell.first < end; cell.first = cell.end) {
        cell.end = cell_end(cell.first, end);
        cell.width = table->widths[cell.first->column];
        cell.may_be_longer = column_scrolls(draft, cell.first->column);
        if (cell.width == 0)
            continue;
        draft_insert(draft, draft->count, gap, SPACE_TOKEN);
        add_cell(draft, &cell);
        gap = 1;
    }
}
