/* Lays spans side by side in a given width: a line of the sign, or a cell of a table. */
#pragma once

#include "daemon/layout/draft.h"

enum {
    ALWAYS_BLINKS = 1,
    NARROWEST_STRETCH = 3, /* of a bar, chart or scrolling span that takes the rest of a row */
};

/* The spans from `first` up to `end`. */
struct run {
    const struct span *first, *end;
    size_t width;
    bool may_be_longer; /* it scrolls if it is too long, so nothing in it has to shrink */
    bool wraps;         /* it goes on in the next row if it is too long */
    bool is_cell;       /* of a table, whose spaces serve as the gaps around a blink */
};

/* Adds the run's tokens. Returns whether they are spread over its width, and must not be aligned.
 */
bool run_add(struct draft *draft, const struct run *run);

struct run_size {
    size_t cells; /* with whatever stretches at its narrowest */
    bool stretches;
    bool has_words; /* it is more than figures, and so can be cut and still be of use */
};

/* Leaves the draft as it was. */
struct run_size run_measure(struct draft *draft, const struct run *run);

/* Cuts or pads the tokens from `start` on to `width`. If it `scrolls`, it does that in place of a
 * cut. */
void field_fit(struct draft *draft, size_t start, size_t width, int align, bool scrolls);

/* The span's number for `token.blinks`. It also warns of styles that are not in use as yet. */
uint16_t span_blink_group(struct draft *draft, const struct span *span);
