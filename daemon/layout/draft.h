/*
 * The working state of one layout_create, which passes through four steps:
 *
 *   compose.c  turns the spans into tokens, one for each cell, with an end token after each line
 *   arrange.c  splits the tokens into rows, by wrapping or clipping the lines
 *   paint.c    copies the rows' cells onto screens, and makes scrollers of what does not fit
 *   budget.c   gives the sign's few user characters to the cells that need them most
 */
#pragma once

#include "daemon/content/content_internal.h"
#include "daemon/layout/layout.h"

enum {
    /* Twice the longest text, which leaves room for spelling it out. Values could make far more. */
    MAX_TOKENS = 2 * CONTENT_MAX_CHARACTERS,
    LONGEST_UNIT = 3, /* in letters after a number, as in "5m", "21st" and "12GiB" */
};

enum token_kind {
    TOKEN_SOLID,    /* blank or not, it keeps its place */
    TOKEN_SPACE,    /* a line may wrap here */
    TOKEN_LINE_END, /* every line has one */
};

/* Who is served first when the user glyphs run short. */
enum glyph_priority {
    GLYPH_PRIORITY_BIG,
    GLYPH_PRIORITY_OWN_GLYPH,
    GLYPH_PRIORITY_GLYPH,
    GLYPH_PRIORITY_BAR,
    GLYPH_PRIORITY_CURSOR,
    GLYPH_PRIORITY_SYMBOL, /* a character that no single one of the ROM can stand for */
    GLYPH_PRIORITY_LETTER,
};

struct token {
    struct cell cell;
    uint32_t fallback; /* the ROM character for a drawn cell that gets no user glyph */
    uint16_t blinks;   /* 0 if it never does; tokens that always blink together share a number */
    uint16_t strip;    /* if it stands in for text that scrolls, that strip's index plus 1 */
    uint8_t kind;      /* enum token_kind */
    uint8_t glyph_priority; /* enum glyph_priority */
    uint8_t align;          /* at a line's end, its enum align */
    bool bound;             /* never wrapped apart from the token before it */
    bool is_figure;         /* a part of a value's number, or of a countdown or `since` */
    bool starts_span;
    uint8_t push; /* at a space in a line that is too long, the enum align of what follows it */

    /* At a line's end. */
    bool is_rigid;   /* the line keeps its spaces and never wraps, as a row of a table */
    bool joins_next; /* it stays on one screen with the next, as the rows of a big figure */
};

bool token_is_digit(const struct token *token);
bool token_is_letter(const struct token *token);

/* Tokens that are kept apart from the draft's own. */
struct strip {
    struct token *tokens;
    size_t count;
};

#define SPACE_TOKEN ((struct token){CELL_BLANK, .kind = TOKEN_SPACE})

/* A line with a chart or big figures is composed once for each of its rows. */
struct tall {
    int row;        /* the one at hand, counted from 0 at the bottom */
    int height;     /* of the line, as far as it has been composed */
    int most_rows;  /* that a span can have on this sign */
    int big_height; /* of big figures that ask for none */

    uint64_t fonts;  /* a bit for each size of big figures in use */
    int font_glyphs; /* the user glyphs that those need between them */
};

enum replacement_cause {
    REPLACED_LOOK_ALIKE,
    REPLACED_LACKING,
    REPLACED_NO_ROOM,
    REPLACEMENT_CAUSE_COUNT,
};

struct draft {
    const struct content *content;
    const struct layout_context *context;
    const struct capabilities *sign;
    enum overflow overflow;
    bool scrolls_lines; /* it pages, and yet a line or a cell that is too long scrolls */
    struct tall tall;

    struct token *tokens;
    size_t count, room;
    struct strip *strips; /* of the fields that scroll */
    size_t strip_count, strip_tokens;
    bool needs_gaps; /* around what blinks */

    usec next_change;
    json_t *warnings;
    json_t
        *replacements[REPLACEMENT_CAUSE_COUNT]; /* objects of what was asked for and what shows */
};

/* Adds the warnings about replaced characters, and frees the draft's memory. */
void draft_finish(struct draft *draft);

void draft_add(struct draft *draft, struct token token);
/* Inserts copies of a token before the one at `at`. */
void draft_insert(struct draft *draft, size_t at, size_t count, struct token token);

/* Makes the tokens from `start` on one piece, which never wraps. */
void draft_bind(struct draft *draft, size_t start);
/* The same for a number. */
void draft_bind_figure(struct draft *draft, size_t start);
bool draft_is_blank(const struct draft *draft, size_t from, size_t to);

/* What is composed in a trial, to measure it, gives no warnings and is taken back at the end. */
struct draft_mark {
    size_t count, strip_count;
    struct tall tall;
    json_t *warnings;
};

struct draft_mark draft_begin_trial(struct draft *draft);
void draft_end_trial(struct draft *draft, struct draft_mark mark);

/* As many of these rows as a span can have, with a warning if that is fewer. */
int draft_fit_height(struct draft *draft, int rows);

static inline void draft_changes_at(struct draft *draft, usec when)
{
    draft->next_change = usec_min(draft->next_change, when);
}

/* How much of the slack goes before something that has this enum align. */
static inline size_t align_margin(int align, size_t slack)
{
    return align == ALIGN_RIGHT ? slack : align == ALIGN_CENTER ? slack / 2 : 0;
}

/* Notes that `asked` shows as `shown`. All the replacements of one cause make one warning. */
void draft_note_replacement(struct draft *draft, enum replacement_cause cause, const char *asked,
                            size_t length, const uint32_t *shown);

static inline bool draft_rom_has(const struct draft *draft, uint32_t ch)
{
    return charset_encode(draft->sign->charset, ch) >= 0;
}
