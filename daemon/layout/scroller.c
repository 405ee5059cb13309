/* Text that scrolls within a field: see scroller.h. */
#include "daemon/layout/scroller.h"

#include <assert.h>
#include <string.h>

#include "daemon/base/memory.h"

enum {
    /* In all strips together. Each has at least two, so a token has room for a strip's number. */
    MAX_STRIP_TOKENS = 4 * MAX_TOKENS,
};

size_t stand_ins_end(const struct draft *draft, size_t from, size_t to)
{
    size_t end = from + 1;
    while (end < to && draft->tokens[end].strip == draft->tokens[from].strip)
        end++;
    return end;
}

/* Returns how many there are, and copies them unless `out` is NULL. */
static size_t expand(const struct draft *draft, size_t from, size_t to, struct token *out)
{
    size_t count = 0;
    for (size_t end; from < to; from = end) {
        end = stand_ins_end(draft, from, to);
        struct token *first = &draft->tokens[from];
        struct strip part =
            first->strip ? draft->strips[first->strip - 1] : (struct strip){first, end - from};
        if (out)
            memcpy(out + count, part.tokens, part.count * sizeof *out);
        count += part.count;
    }
    return count;
}

struct strip strip_of(const struct draft *draft, size_t from, size_t to)
{
    assert(from < to && to <= draft->count);
    struct strip strip = {.count = expand(draft, from, to, NULL)};
    strip.tokens = must_resize(NULL, strip.count, sizeof *strip.tokens);
    expand(draft, from, to, strip.tokens);
    return strip;
}

uint16_t strip_common_blinks(struct strip strip)
{
    const struct token *first = NULL;
    for (const struct token *token = strip.tokens; token < strip.tokens + strip.count; token++) {
        if (cell_is_blank(&token->cell))
            continue;
        first = first ? first : token;
        if (token->blinks != first->blinks)
            return 0;
    }
    return first ? first->blinks : 0;
}

bool scroll_field(struct draft *draft, size_t start, size_t width)
{
    assert(width > 0 && draft->count > start + width);
    size_t end = draft->count;
    while (end > start + width + 1 && draft->tokens[end - 1].kind == TOKEN_SPACE)
        end--;
    if (draft->sign->row_time ||
        draft->strip_tokens + expand(draft, start, end, NULL) > MAX_STRIP_TOKENS)
        return false;

    struct strip strip = strip_of(draft, start, end);
    draft->strips = must_resize(draft->strips, draft->strip_count + 1, sizeof strip);
    draft->strips[draft->strip_count++] = strip;
    draft->strip_tokens += strip.count;

    uint16_t blinks = strip_common_blinks(strip);
    draft->count = start + width;
    for (size_t i = start; i < draft->count; i++) {
        draft->tokens[i].strip = (uint16_t)draft->strip_count;
        draft->tokens[i].blinks = blinks;
    }
    draft_bind(draft, start);
    return true;
}

static bool is_in_word(const struct token *token)
{
    return !token->is_figure && token_is_letter(token);
}

uint64_t strip_wording(struct strip strip)
{
    uint64_t hash = 0;
    for (size_t start = 0, end; start < strip.count; start = end + 1) {
        for (end = start; end < strip.count && is_in_word(&strip.tokens[end]);)
            end++;
        if (start > 0 && token_is_digit(&strip.tokens[start - 1]) && end - start <= LONGEST_UNIT)
            continue;
        for (size_t i = start; i < end; i++)
            hash = hash * 1099511628211U + strip.tokens[i].cell.ch;
    }
    return hash;
}
