/* For signs on which starting and ending a blink each take up a cell. */
#include "daemon/layout/gaps.h"

#include <stdlib.h>

#include "daemon/base/warnings.h"

static bool need_parting(const struct token *a, const struct token *b)
{
    return a->kind == TOKEN_SOLID && b->kind == TOKEN_SOLID && a->blinks != b->blinks;
}

void gaps_insert(struct job *job)
{
    struct token *tokens = job->tokens;
    size_t count = job->count;
    job->tokens = NULL;
    job->count = job->room = 0;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && need_parting(&tokens[i - 1], &tokens[i]))
            job_add(job, (struct token){CELL_BLANK, .kind = TOKEN_SPACE});
        job_add(job, tokens[i]);
    }
    free(tokens);
    if (job->count > count)
        warnings_add(job->warnings, "Blanks were added around blinking text: this sign needs them");
}
