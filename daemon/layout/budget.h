/* Shares out the sign's few user characters. A cell that gets none shows its fallback. */
#pragma once

#include "daemon/layout/draft.h"

/* A cell that wants a user glyph. */
struct claim {
    struct cell *cell;
    const struct token *token;
    size_t screen;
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
 * Grants the claims so far or gives their cells a ROM character, and then forgets them. Their
 * screens are numbered from 0 to `screens`, and each has to fit together with the next, the last
 * with the first.
 */
void budget_assign(struct budget *budget, size_t screens, struct draft *draft);
