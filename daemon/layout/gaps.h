/* For signs on which starting and ending a blink each take up a cell. */
#pragma once

#include "daemon/layout/draft.h"

enum {
    GAPS_AROUND = 2
};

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
