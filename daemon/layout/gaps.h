/* Puts blanks around blinking text, for signs that use a cell to start or end a blink. */
#pragma once

#include "daemon/layout/draft.h"

enum {
    GAPS_AROUND = 2
};

/* Whether something may blink that the sign can only blink between gaps. */
bool gaps_are_wanted(struct draft *draft);
/* Whether the same text is there with them, in as many rows. If not, the daemon draws the blink. */
bool gaps_cost_nothing(const struct layout *with, const struct layout *without);

/* Puts a space wherever something that may blink touches something that may not, from `start` on.
 */
void gaps_insert(struct draft *draft, size_t start);

/* A span has no gaps inside it, so from `start` on all tokens blink as the last does, or none. */
void gaps_blink_together(struct draft *draft, size_t start);

/* The blank that a row needs at its edge, if this token stands there: 0 or 1. */
static inline size_t gap_at_edge(const struct draft *draft, const struct token *token)
{
    return draft->needs_gaps && token->blinks;
}

/* The same at the right, where it is needed only to keep the blinking out of the next row. */
static inline size_t gap_at_end(const struct draft *draft, const struct token *token)
{
    return draft->sign->rows > 1 && !draft->sign->row_time ? gap_at_edge(draft, token) : 0;
}
