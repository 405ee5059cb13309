/* Adds the tokens of a value, clock, countdown or `since`, and notes when they next change. */
#pragma once

#include "daemon/layout/draft.h"

/* A figure that is wider than `room` is rounded or shortened, and failing that shows as "###". */
void figure_add_value(struct draft *draft, const struct span *span, size_t room);
/* A countdown, or the time since an instant. */
void figure_add_timer(struct draft *draft, const struct span *span, size_t room);
void figure_add_clock(struct draft *draft, const struct span *span);
