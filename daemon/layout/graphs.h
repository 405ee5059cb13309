/* Bars and charts. Each call adds `width` tokens, or fewer of a placeholder. */
#pragma once

#include "daemon/layout/draft.h"

void graph_add_bar(struct draft *draft, const struct span *span, size_t width);
/* Adds the chart's part of the row at hand. Returns how many rows high it is; 1 for a placeholder.
 */
int graph_add_chart(struct draft *draft, const struct span *span, size_t width);
