/* Shares out the sign's few user characters. A cell that gets none shows its fallback. */
#pragma once

#include "daemon/layout/draft.h"

/* A cell that wants a user glyph. */
struct claim {
    struct cell *cell;
    const struct token *token;
    /* Its scroller, counted from 1 among those of its screen; 0 for a cell that stands still. */
    size_t scroller;
};

/* A zeroed one is empty. */
struct budget {
    struct claim *claims;
    size_t count, room;
};

void budget_finish(struct budget *budget);
/* Offer every cell that is painted. Those that need no user glyph are passed over. */
void budget_offer(struct budget *budget, struct claim claim);
/*
 * Grants the claims of one screen or gives their cells a ROM character, and then forgets them.
 * What is granted fits the sign wherever the screen's scrollers stand.
 */
void budget_assign(struct budget *budget, const struct scroller *scrollers, size_t scroller_count,
                   struct draft *draft);
