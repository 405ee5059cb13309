/* Content with `columns`: how wide each column is, and the rows of cells. */
#pragma once

#include "daemon/layout/field.h"

struct table {
    size_t widths[COLUMNS_MAX]; /* 0 for a column that is empty, or for which there is no room */
    size_t margin;              /* before the first column */
};

/* Measures all the content's rows. The columns, with a space between each two, fit the sign. */
struct table table_plan(struct draft *draft);
/* Whether a line has cells. One without a tab is an ordinary line, across the whole table. */
bool table_is_row(const struct span *first, const struct span *end);
void table_add_row(struct draft *draft, const struct table *table, const struct span *first,
                   const struct span *end);
