/* The working state of one layout_create: its tokens and its warnings. */
#include "daemon/layout/draft.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"

enum {
    LISTED_BYTES = 380 /* of the substitutions in one warning, before the rest are only counted */
};

static const char *const replacement_causes[REPLACEMENT_CAUSE_COUNT] = {
    [REPLACED_LOOK_ALIKE] = "Characters were replaced by look-alikes",
    [REPLACED_LACKING] = "Characters that this sign cannot show were replaced",
    [REPLACED_NO_ROOM] =
        "One screen needs more user characters than the sign has, so these were replaced",
};

bool token_is_digit(const struct token *token)
{
    return token->cell.ch >= '0' && token->cell.ch <= '9';
}

bool token_is_letter(const struct token *token)
{
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)token->cell.ch);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

void draft_insert(struct draft *draft, size_t at, size_t count, struct token token)
{
    assert(at <= draft->count);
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

void draft_bind(struct draft *draft, size_t start)
{
    for (size_t i = start; i < draft->count; i++) {
        draft->tokens[i].kind = TOKEN_SOLID;
        draft->tokens[i].bound = i > start;
    }
}

void draft_bind_figure(struct draft *draft, size_t start)
{
    draft_bind(draft, start);
    for (size_t i = start; i < draft->count; i++)
        draft->tokens[i].is_figure = true;
}

bool draft_is_blank(const struct draft *draft, size_t from, size_t to)
{
    while (from < to && cell_is_blank(&draft->tokens[from].cell))
        from++;
    return from >= to;
}

struct draft_mark draft_begin_trial(struct draft *draft)
{
    struct draft_mark mark = {draft->count, draft->strip_count, draft->tall, draft->warnings};
    draft->warnings = NULL;
    return mark;
}

static void drop_strips(struct draft *draft, size_t kept)
{
    while (draft->strip_count > kept) {
        const struct strip *strip = &draft->strips[--draft->strip_count];
        draft->strip_tokens -= strip->count;
        free(strip->tokens);
    }
}

void draft_end_trial(struct draft *draft, struct draft_mark mark)
{
    assert(draft->count >= mark.count);
    draft->count = mark.count;
    drop_strips(draft, mark.strip_count);
    draft->tall = mark.tall;
    draft->warnings = mark.warnings;
}

int draft_fit_height(struct draft *draft, int rows)
{
    if (rows <= draft->tall.most_rows)
        return rows;
    warnings_add(draft->warnings, "A \"height\" of %d was cut to %d to fit the sign", rows,
                 draft->tall.most_rows);
    return draft->tall.most_rows;
}

void draft_note_replacement(struct draft *draft, enum replacement_cause cause, const char *asked,
                            size_t length, const uint32_t *shown)
{
    if (!draft->warnings || json_object_getn(draft->replacements[cause], asked, length))
        return;
    if (!draft->replacements[cause])
        draft->replacements[cause] = json_object();

    struct buffer text = {0};
    for (; *shown; shown++)
        buffer_add_utf8(&text, *shown);
    json_object_setn_new(draft->replacements[cause], asked, length,
                         json_string(buffer_text(&text)));
    buffer_finish(&text);
}

static void warn_of_replacements(json_t *warnings, const char *cause, json_t *replacements)
{
    struct buffer list = {0};
    size_t unlisted = 0;
    const char *asked;
    json_t *shown;
    json_object_foreach (replacements, asked, shown) {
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
    for (int cause = 0; cause < REPLACEMENT_CAUSE_COUNT; cause++) {
        if (draft->replacements[cause])
            warn_of_replacements(draft->warnings, replacement_causes[cause],
                                 draft->replacements[cause]);
        json_decref(draft->replacements[cause]);
    }
    drop_strips(draft, 0);
    free(draft->strips);
    free(draft->tokens);
}
