/*
 * Text that scrolls within a field. Its tokens are set aside in a strip, and as many as fit stand
 * in for it, so that the rest of the layout can treat it as any other field.
 */
#pragma once

#include "daemon/layout/draft.h"

/*
 * Makes the tokens from `start` on, which are more than `width`, scroll within that width. False,
 * with nothing changed, if they cannot.
 */
bool scroll_field(struct draft *draft, size_t start, size_t width);

/* A copy of some tokens, with each strip whole in place of its stand-ins. The caller frees them. */
struct strip strip_of(const struct draft *draft, size_t from, size_t to);
/* The end of the stand-ins that begin at `from`. */
size_t stand_ins_end(const struct draft *draft, size_t from, size_t to);

/* The `blinks` that all that is seen of it shares, or 0. */
uint16_t strip_common_blinks(struct strip strip);
/* A hash of the letters alone, so that it stays the same when only figures change. */
uint64_t strip_wording(struct strip strip);
