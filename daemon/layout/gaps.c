/* For signs on which starting and ending a blink each take up a cell. */
#include "daemon/layout/gaps.h"

#include "daemon/base/warnings.h"

static bool need_gap_between(const struct token *a, const struct token *b)
{
    return a->kind == TOKEN_SOLID && b->kind == TOKEN_SOLID && a->blinks != b->blinks;
}

void gaps_insert(struct draft *draft, size_t start)
{
    size_t gaps = 0, from = draft->count;
    for (size_t i = start + 1; i < from; i++)
        gaps += need_gap_between(&draft->tokens[i - 1], &draft->tokens[i]);
    if (gaps == 0)
        return;
    warnings_add(draft->warnings, "Blanks were added around blinking text: this sign needs them");

    draft_insert(draft, from, gaps, SPACE_TOKEN);
    for (; gaps > 0; from--) { /* from the end, so that each token moves once */
        struct token *token = &draft->tokens[from - 1];
        token[gaps] = *token;
        if (need_gap_between(token - 1, token))
            token[--gaps] = SPACE_TOKEN;
    }
}

void gaps_blink_together(struct draft *draft, size_t start)
{
    const unsigned blinks = CELL_BLINK_A | CELL_BLINK_B;
    const struct cell *last = NULL;
    for (size_t i = draft->count; i-- > start;) {
        struct cell *cell = &draft->tokens[i].cell;
        if (cell_is_blank(cell))
            continue;
        last = last ? last : cell;
        cell->flags = (uint16_t)((cell->flags & ~blinks) | (last->flags & blinks));
    }
}
