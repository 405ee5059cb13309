/* Masks a number that is clipped, so that it cannot be misread. */
#include "daemon/layout/cut.h"

#include <assert.h>
#include <string.h>

enum {
    GROUP_DIGITS = 3
};

static bool is_among(const struct token *token, const char *set)
{
    return token->cell.ch < 128 && strchr(set, (int)token->cell.ch);
}

/* Whether tokens[at] is the space in "12 500", and not that in "12:05 500" or "12 5000". */
static bool parts_thousands(const struct token *tokens, size_t start, size_t at, size_t end)
{
    size_t from = at, to = at + 1;
    while (from > start && token_is_digit(&tokens[from - 1]))
        from--;
    while (to < end && token_is_digit(&tokens[to]) && !tokens[to].starts_span)
        to++;
    return tokens[at].cell.ch == ' ' && from < at && at - from <= GROUP_DIGITS &&
           to - (at + 1) == GROUP_DIGITS && (from == start || !is_among(&tokens[from - 1], ":.,/"));
}

/* Whether tokens[at] belongs to the same word or figure as the token before it. */
static bool continues(const struct token *tokens, size_t start, size_t at, size_t end)
{
    if (parts_thousands(tokens, start, at, end) || parts_thousands(tokens, start, at - 1, end))
        return true;
    if (tokens[at].is_figure && tokens[at - 1].is_figure)
        return !tokens[at].starts_span;
    return !tokens[at].starts_span && tokens[at].cell.ch != ' ' && tokens[at - 1].cell.ch != ' ';
}

/* The first digit of a word's first number, as in "T=1250"; or `to` if it has only names. */
static size_t find_number(const struct token *tokens, size_t from, size_t to)
{
    bool in_name = false;
    for (; from < to; from++) {
        const struct token *token = &tokens[from];
        if (token_is_digit(token) && (!in_name || token->is_figure))
            break;
        in_name = token_is_letter(token) ||
                  (in_name && (token_is_digit(token) || is_among(token, "-_.")));
    }
    return from;
}

/* Digits, or a part of the unit in "5ms" or "12k". */
static bool loses_meaning(const struct token *tokens, size_t cut, size_t to)
{
    for (size_t i = cut; i < to; i++) {
        if (token_is_digit(&tokens[i]))
            return true;
    }
    size_t unit = cut, end = cut;
    while (token_is_letter(&tokens[unit - 1]))
        unit--;
    while (end < to && token_is_letter(&tokens[end]))
        end++;
    return end > cut && end - unit <= LONGEST_UNIT && token_is_digit(&tokens[unit - 1]);
}

void cut_mask_number(struct draft *draft, size_t start, size_t cut, size_t end)
{
    assert(start <= cut && cut <= end && end <= draft->count);
    struct token *tokens = draft->tokens;
    if (cut == start || cut == end || !continues(tokens, start, cut, end))
        return;
    size_t from = cut - 1, to = cut + 1;
    while (from > start && continues(tokens, start, from, end))
        from--;
    while (to < end && continues(tokens, start, to, end))
        to++;

    size_t first = find_number(tokens, from, cut);
    if (first == cut || !loses_meaning(tokens, cut, to))
        return;
    for (size_t i = first; i < cut; i++) {
        tokens[i].cell = tokens[first].cell;
        tokens[i].cell.ch = TOO_WIDE_MARK;
        tokens[i].blinks = tokens[first].blinks;
    }
}
