/* Masks a number that is clipped, so that it cannot be misread. */
#include "daemon/layout/cut.h"

#include <assert.h>
#include <string.h>

enum {
    GROUP_DIGITS = 3,
    SQUARED = 0xB2,
    CUBED = 0xB3,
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

static bool has_digit(const struct token *tokens, size_t from, size_t to)
{
    while (from < to && !token_is_digit(&tokens[from]))
        from++;
    return from < to;
}

static bool is_in_unit(const struct token *token)
{
    return token_is_letter(token) || token->cell.ch == '/' || token->cell.ch == SQUARED ||
           token->cell.ch == CUBED;
}

/*
 * Whether a cut of the word at `from` leaves what reads as another unit. That is so for a short
 * word ("kWh", "m2"), for a rate ("Mbit/s"), and for the first letter of any word ("miles").
 */
static bool cuts_unit(const struct token *tokens, size_t from, size_t cut, size_t end)
{
    size_t to = from;
    bool is_rate = false;
    for (; to < end && (is_in_unit(&tokens[to]) || token_is_digit(&tokens[to])); to++) {
        if (to >= cut && to > from && tokens[to].starts_span)
            break;
        is_rate |= tokens[to].cell.ch == '/';
    }
    return to > cut && token_is_letter(&tokens[from]) &&
           (to - from <= LONGEST_UNIT || is_rate || cut - from == 1);
}

/* The first digit of the number in the word or figure that ends at `to`; or `to` if it has none. */
static size_t number_before(const struct token *tokens, size_t start, size_t to, size_t end)
{
    size_t from = to - 1;
    while (from > start && continues(tokens, start, from, end))
        from--;
    return find_number(tokens, from, to);
}

/* Whether its span has a letter before tokens[at], as a title has before its number. */
static bool follows_words(const struct token *tokens, size_t start, size_t at)
{
    while (at > start && !tokens[at].starts_span) {
        if (token_is_letter(&tokens[--at]))
            return true;
    }
    return false;
}

/* Where the mask begins, or `cut` if nothing that is left could be misread. */
static size_t find_misleading(const struct token *tokens, size_t start, size_t cut, size_t end)
{
    size_t to = cut;
    while (to < end && continues(tokens, start, to, end))
        to++;
    size_t first = number_before(tokens, start, cut, end);
    if (first < cut && has_digit(tokens, cut, to))
        return first;

    size_t unit = cut;
    while (unit > start && is_in_unit(&tokens[unit - 1]))
        unit--;
    size_t digits_end = unit - (unit > start && tokens[unit - 1].cell.ch == ' ');
    if (digits_end == start || !token_is_digit(&tokens[digits_end - 1]) ||
        number_before(tokens, start, digits_end, end) == digits_end ||
        !cuts_unit(tokens, unit, cut, end))
        return cut;
    if (digits_end < unit && follows_words(tokens, start, digits_end - 1))
        return cut;
    /* The letters in "12k" may be a part of the number. After a space they are a word apart. */
    return digits_end == unit && first < cut ? first : unit;
}

void cut_mask_number(struct draft *draft, size_t start, size_t cut, size_t end)
{
    assert(start <= cut && cut <= end && end <= draft->count);
    struct token *tokens = draft->tokens;
    if (cut == start || cut == end || !continues(tokens, start, cut, end))
        return;
    size_t first = find_misleading(tokens, start, cut, end);
    for (size_t i = first; i < cut; i++) {
        tokens[i].cell = tokens[first].cell;
        tokens[i].cell.ch = TOO_WIDE_MARK;
        tokens[i].cell.flags &= ~CELL_DRAWN; /* as a unit's first letter may be */
        memset(tokens[i].cell.dots, 0, sizeof tokens[i].cell.dots);
        tokens[i].blinks = tokens[first].blinks;
    }
}
