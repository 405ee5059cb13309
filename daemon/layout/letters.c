/* Splits text into grapheme clusters: the letters that a person sees. */
#include "daemon/layout/letters.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "daemon/base/warnings.h"
#include "daemon/content/ansi.h"
#include "daemon/content/style.h"

enum {
    LONGEST_CLUSTER = 40, /* in bytes; normalising a pile of accents takes quadratic time */
    REPLACEMENT = 0xFFFD,
    NEXT_LINE = 0x85,
    FIGURE_SPACE = 0x2007,
    NARROW_NO_BREAK_SPACE = 0x202F,
    FIRST_SKIN_TONE = 0x1F3FB,
    LAST_SKIN_TONE = 0x1F3FF,
};

struct letters letters_of(const char *text, size_t length, json_t *warnings)
{
    return (struct letters){text, length ? text + length : text, UNSET, warnings};
}

static const char *decode(const char *at, const char *end, utf8proc_int32_t *ch)
{
    utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)at, end - at, ch);
    if (length > 0)
        return at + length;
    *ch = REPLACEMENT;
    return at + 1;
}

/* Joiners, variation selectors, soft hyphens and the like, which have no shape of their own. */
static bool is_invisible(utf8proc_int32_t ch)
{
    const utf8proc_property_t *property = utf8proc_get_property(ch);
    return property->ignorable || property->category == UTF8PROC_CATEGORY_CF;
}

/* ' ', NO_BREAK_SPACE or '\n'; or 0 if it is not white space. */
static uint32_t white_space(utf8proc_int32_t ch)
{
    utf8proc_category_t category = utf8proc_category(ch);
    if (ch == '\n' || ch == '\r' || ch == NEXT_LINE || category == UTF8PROC_CATEGORY_ZL ||
        category == UTF8PROC_CATEGORY_ZP)
        return '\n';
    if (ch == NO_BREAK_SPACE || ch == FIGURE_SPACE || ch == NARROW_NO_BREAK_SPACE)
        return NO_BREAK_SPACE;
    return ch == '\t' || category == UTF8PROC_CATEGORY_ZS ? ' ' : 0;
}

/* Moves past the cluster at hand, and leaves its extent in the letter. */
static void read_cluster(struct letters *letters, struct letter *letter)
{
    utf8proc_int32_t last, next, state = 0;
    letter->bytes = letters->at;
    letters->at = decode(letters->at, letters->end, &last);
    letter->length = (size_t)(letters->at - letter->bytes);
    for (; letters->at < letters->end; last = next) {
        const char *after = decode(letters->at, letters->end, &next);
        if (utf8proc_grapheme_break_stateful(last, next, &state))
            break;
        letters->at = after;
        if (after - letter->bytes <= LONGEST_CLUSTER)
            letter->length = (size_t)(after - letter->bytes);
    }
}

static void normalise(struct letter *letter)
{
    uint8_t *text;
    utf8proc_ssize_t length =
        utf8proc_map((const uint8_t *)letter->bytes, (utf8proc_ssize_t)letter->length, &text,
                     UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_IGNORE);
    letter->ch = REPLACEMENT;
    const char *at = (const char *)text;
    for (int count = 0; length > 0 && at < (const char *)text + length;) {
        utf8proc_int32_t ch;
        at = decode(at, (const char *)text + length, &ch);
        if (count > 0 && ch >= FIRST_SKIN_TONE && ch <= LAST_SKIN_TONE)
            continue;
        if (count < 2)
            *(count == 0 ? &letter->ch : &letter->second) = (uint32_t)ch;
        letter->has_more = ++count > 2;
    }
    free(text);
}

bool letters_next(struct letters *letters, struct letter *letter)
{
    while (letters->at != letters->end) {
        utf8proc_int32_t ch;
        const char *after = decode(letters->at, letters->end, &ch);
        *letter = (struct letter){white_space(ch)};
        if (ch == ESCAPE) {
            letters->at = ansi_read(letters->at, letters->end, &letters->color, letters->warnings);
        } else if (letter->ch) {
            read_cluster(letters, letter); /* CRLF is one */
            return true;
        } else if (utf8proc_category(ch) == UTF8PROC_CATEGORY_CC) {
            warnings_add(letters->warnings, "Control characters were dropped");
            letters->at = after;
        } else if (is_invisible(ch)) {
            letters->at = after;
        } else {
            read_cluster(letters, letter);
            letter->ch = (uint32_t)ch;
            if (letter->length > 1)
                normalise(letter);
            return true;
        }
    }
    return false;
}

uint32_t letters_peek(const struct letters *letters)
{
    struct letters ahead = *letters;
    ahead.warnings = NULL;
    struct letter letter;
    return letters_next(&ahead, &letter) ? letter.ch : 0;
}
