/* One layout in the making: its tokens and its warnings. */
#include "daemon/layout/draft.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"

enum {
    LISTED_BYTES = 380 /* of the substitutions in one warning, before the rest are only counted */
};

static const char *const swap_causes[SWAP_CAUSE_COUNT] = {
    [SWAP_LOOK_ALIKE] = "Characters were replaced by look-alikes",
    [SWAP_LACKING] = "Characters that this sign cannot show were replaced",
    [SWAP_NO_ROOM] = "The sign has too few user characters for one screen, so some were replaced",
};

void draft_insert(struct draft *draft, size_t at, size_t count, struct token token)
{
    if (count == 0)
        return;
    if (draft->count + count > draft->room) {
        draft->room = 2 * (draft->count + count) + 32;
        draft->tokens = must_resize(draft->tokens, draft->room, sizeof token);
    }
    memmove(&draft->tokens[at + count], &draft->tokens[at], (draft->count - at) * sizeof token);
    for (size_t i = 0; i < count; i++)
        draft->tokens[at + i] = token;
    draft->count += count;
}

void draft_add(struct draft *draft, struct token token)
{
    draft_insert(draft, draft->count, 1, token);
}

void draft_note_swap(struct draft *draft, enum swap_cause cause, const char *asked, size_t length,
                     const uint32_t *shown)
{
    if (!draft->warnings || json_object_getn(draft->swaps[cause], asked, length))
        return;
    if (!draft->swaps[cause])
        draft->swaps[cause] = json_object();

    struct buffer text = {0};
    for (; *shown; shown++)
        buffer_add_utf8(&text, *shown);
    json_object_setn_new(draft->swaps[cause], asked, length, json_string(buffer_text(&text)));
    buffer_finish(&text);
}

static void warn_of_swaps(json_t *warnings, const char *cause, json_t *swaps)
{
    struct buffer list = {0};
    size_t unlisted = 0;
    const char *asked;
    json_t *shown;
    json_object_foreach (swaps, asked, shown) {
        if (list.length + strlen(asked) > LISTED_BYTES)
            unlisted++;
        else
            buffer_printf(&list, "%s\"%s\" as \"%s\"", list.length ? ", " : "", asked,
                          json_string_value(shown));
    }
    if (unlisted)
        buffer_printf(&list, " and %zu more", unlisted);
    warnings_add(warnings, "%s: %s", cause, buffer_text(&list));
    buffer_finish(&list);
}

void draft_finish(struct draft *draft)
{
    for (int cause = 0; cause < SWAP_CAUSE_COUNT; cause++) {
        if (draft->swaps[cause])
            warn_of_swaps(draft->warnings, swap_causes[cause], draft->swaps[cause]);
        json_decref(draft->swaps[cause]);
    }
    free(draft->tokens);
}
