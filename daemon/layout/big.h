/* Draws figures several rows high, for `size: "big"`. */
#pragma once

#include "daemon/layout/draft.h"

/*
 * Replaces the tokens from `start` on by their part of the row at hand, in the widest digits that
 * fit `room`. Letters keep their size, on the bottom row. Returns how many rows high they are. That
 * is 1, with a warning and the tokens as they were, if the sign has no way or no room to draw them.
 */
int big_enlarge(struct draft *draft, const struct span *span, size_t start, size_t room);
