/* Puts blanks around blinking text, for signs that use a cell to start or end a blink. */
#include "daemon/layout/gaps.h"

#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/warnings.h"
#include "daemon/layout/field.h"

bool gaps_are_wanted(struct draft *draft)
{
    bool some = false, all = true;
    for (size_t i = 0; draft->sign->blink_needs_gaps && i < draft->content->span_count; i++) {
        const struct span *span = &draft->content->spans[i];
        if (span->kind == SPAN_TEXT && json_string_length(span->text) == 0)
            continue;
        uint16_t group = span_blink_group(draft, span);
        some |= group != 0;
        all &= group == ALWAYS_BLINKS;
    }
    return some && !(all && draft->sign->blinks_as_a_whole);
}

/* Leaves out the blanks, and what bars are drawn with, as they may give up a cell. */
static void read_wording(const json_t *lines, struct buffer *wording)
{
    for (size_t i = 0; i < json_array_size(lines); i++) {
        for (const char *at = json_string_value(json_array_get(lines, i)); *at; at++) {
            if (!strchr(" #-", *at))
                buffer_add(wording, at, 1);
        }
    }
}

bool gaps_cost_nothing(const struct layout *with, const struct layout *without)
{
    json_t *lines[] = {layout_lines(with), layout_lines(without)};
    struct buffer wordings[2] = {0};
    read_wording(lines[0], &wordings[0]);
    read_wording(lines[1], &wordings[1]);
    bool same = with->screen_count == without->screen_count &&
                with->scroller_count == without->scroller_count &&
                json_array_size(lines[0]) == json_array_size(lines[1]) &&
                strcmp(buffer_text(&wordings[0]), buffer_text(&wordings[1])) == 0;
    for (size_t i = 0; i < 2; i++) {
        json_decref(lines[i]);
        buffer_finish(&wordings[i]);
    }
    return same;
}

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
