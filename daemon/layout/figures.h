/* Values, bars, clocks and countdowns. Each call adds tokens, and notes when they next change. */
#pragma once

#include "daemon/layout/draft.h"

/* A number that is wider than `room` loses its decimals, and then shows as "###". */
void figure_add_value(struct draft *draft, const struct span *span, size_t room);
void figure_add_countdown(struct draft *draft, const struct span *span, size_t room);
void figure_add_clock(struct draft *draft, const struct span *span);
void figure_add_bar(struct draft *draft, const struct span *span, size_t width);

/* Before the tokens from `cut` to `end` are dropped, turns a number that would lose digits into
 * "#". */
void figure_mask_cut(struct draft *draft, size_t start, size_t cut, size_t end);
