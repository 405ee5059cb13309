/* Draws a character: from its own art, or by putting accents on a letter. */
#include "daemon/layout/accents.h"

#include <string.h>
#include <utf8proc.h>

#include "daemon/content/art.h"
#include "daemon/layout/spelling.h"

/* Where things are in the shapes of art/accents.txt. */
enum {
    MARK_HEIGHT = 2,
    THIN_MARK_ROW = 3,
    BODY_TOP = MARK_HEIGHT,
    BODY_HEIGHT = ART_HEIGHT - MARK_HEIGHT,
    MAX_PARTS = 4,
};

struct parts {
    const uint8_t *body;
    const uint8_t *above[2]; /* the one nearer the letter first */
    const uint8_t *below;
};

static const uint8_t *find_body(uint32_t ch)
{
    const uint8_t *body = art_find(&art_accents, ch);
    if (!body)
        body = art_find(&art_accents, spelling_twin(ch));
    if (!body)
        body = art_find(&art_letters, ch);
    return body && !body[0] && !body[1] ? body : NULL;
}

static bool add_mark(struct parts *parts, utf8proc_int32_t ch)
{
    enum {
        ATTACHED_BELOW = 202,
        BELOW = 220
    };
    int place = utf8proc_get_property(ch)->combining_class;
    const uint8_t **slot = place == ATTACHED_BELOW || place == BELOW
                               ? &parts->below
                               : &parts->above[parts->above[0] != NULL];
    if (place == 0 || *slot)
        return false;
    *slot = art_find(&art_accents, (uint32_t)ch);
    return *slot != NULL;
}

static bool decompose(uint32_t ch, uint32_t mark, struct parts *parts)
{
    utf8proc_int32_t codes[MAX_PARTS + 1];
    utf8proc_ssize_t count =
        utf8proc_decompose_char((utf8proc_int32_t)ch, codes, MAX_PARTS, UTF8PROC_DECOMPOSE, NULL);
    if (count < 1 || count > MAX_PARTS)
        return false;
    if (mark)
        codes[count++] = (utf8proc_int32_t)mark;
    for (utf8proc_ssize_t i = 1; i < count; i++) {
        if (!add_mark(parts, codes[i]))
            return false;
    }
    parts->body = find_body((uint32_t)codes[0]);
    return count > 1 && parts->body;
}

/* A wide mark runs into the letter under it, unless that has a repeated row to give up. */
static void lower_top(uint8_t body[BODY_HEIGHT])
{
    for (size_t y = 1; body[0] && y < BODY_HEIGHT; y++) {
        if (body[y] == body[y - 1]) {
            memmove(body + 1, body, y);
            body[0] = 0;
            return;
        }
    }
}

/* Seven rows hold a letter and two rows of marks, so two marks get a row each. */
static bool put_together(const struct parts *parts, bool is_capital, uint8_t dots[CELL_MAX_HEIGHT])
{
    if (parts->above[1] && parts->below)
        return false;

    int top = BODY_TOP;
    if (parts->above[1]) {
        dots[0] = parts->above[1][THIN_MARK_ROW];
        dots[1] = parts->above[0][THIN_MARK_ROW];
    } else if (!parts->below) {
        memcpy(dots, parts->above[0], MARK_HEIGHT);
    } else if (is_capital && !parts->above[0]) {
        top = 0;
        memcpy(dots + BODY_HEIGHT, parts->below, MARK_HEIGHT);
    } else {
        top = 1;
        dots[0] = parts->above[0] ? parts->above[0][THIN_MARK_ROW] : 0;
        dots[ART_HEIGHT - 1] = parts->below[THIN_MARK_ROW];
    }
    memcpy(dots + top, parts->body + BODY_TOP, BODY_HEIGHT);
    if (!is_capital && __builtin_popcount(top ? dots[top - 1] : 0) > 1)
        lower_top(dots + top);
    return true;
}

bool accents_draw(uint32_t ch, uint32_t mark, uint8_t dots[CELL_MAX_HEIGHT])
{
    memset(dots, 0, CELL_MAX_HEIGHT);
    const uint8_t *art = art_find(&art_letters, ch);
    if (!art)
        art = art_find(&art_symbols, ch);
    if (art && !mark) {
        memcpy(dots, art, CELL_MAX_HEIGHT);
        return true;
    }
    struct parts parts = {0};
    return decompose(ch, mark, &parts) &&
           put_together(&parts, utf8proc_isupper((utf8proc_int32_t)ch), dots);
}
