/* Masks a number that is clipped: "1250" in three cells is "###", and not "125". */
#pragma once

#include "daemon/layout/draft.h"

/* What fills the place of a figure that does not fit, as in a spreadsheet. */
#define TOO_WIDE_MARK '#'

/*
 * Call before the tokens from `cut` to `end` are dropped. If that would shorten a number, what is
 * left of it, back to `start` at most, becomes "#". The digits of a name ("Blink-182") are no
 * number. What is left of a unit is masked too: "5 km" becomes "5 #".
 */
void cut_mask_number(struct draft *draft, size_t start, size_t cut, size_t end);
