/* Formats a value's number and unit, and shortens them to fit the width. */
#pragma once

#include "daemon/content/reading.h"
#include "daemon/layout/draft.h"

/* False for what is better shown as text, though it starts with a number: "7 Years", "true". */
bool number_is_figure(const struct span *span, const struct reading *reading);

/*
 * `written` is the value as it came. What is too wide loses decimals, then the space before its
 * unit, and then a unit that it can do without. False, having added nothing, if it cannot fit.
 */
bool number_add(struct draft *draft, const struct span *span, const struct reading *reading,
                const char *written, size_t room, const struct style *style);
