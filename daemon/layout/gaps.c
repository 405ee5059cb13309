/* For signs on which starting and ending a blink each take up a cell. */
#include "daemon/layout/gaps.h"

#include <stdlib.h>

#include "daemon/base/warnings.h"

static bool need_gap_between(const struct token *a, const struct token *b)
{
    return a->kind == TOKEN_SOLID && b->kind == TOKEN_SOLID && a->blinks != b->blinks;
}

void gaps_insert(struct draft *draft)
{
    struct token *tokens = draft->tokens;
    size_t count = draft->count;
    draft->tokens = NULL;
    draft->count = draft->room = 0;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && need_gap_between(&tokens[i - 1], &tokens[i]))
            draft_add(draft, (struct token){CELL_BLANK, .kind = TOKEN_SPACE});
        draft_add(draft, tokens[i]);
    }
    free(tokens);
    if (draft->count > count)
        warnings_add(draft->warnings,
                     "Blanks were added around blinking text: this sign needs them");
}
