/*
 * One layout in the making. compose turns the spans into a run of tokens, one for each cell;
 * arrange deals them into rows; layout paints the rows; budget fits them to the user glyphs.
 */
#pragma once

#include "daemon/content/content_internal.h"
#include "daemon/layout/layout.h"

enum {
    /* Twice the longest text, which leaves room for spelling it out. Values could make far more. */
    MAX_TOKENS = 2 * CONTENT_MAX_CHARACTERS
};

enum token_kind {
    TOKEN_SOLID,    /* blank or not, it keeps its place */
    TOKEN_SPACE,    /* a line may wrap here */
    TOKEN_LINE_END, /* every line has one */
};

/* Who is served first when the user glyphs run short. */
enum glyph_priority {
    GLYPH_PRIORITY_OWN_GLYPH,
    GLYPH_PRIORITY_GLYPH,
    GLYPH_PRIORITY_BAR,
    GLYPH_PRIORITY_CURSOR,
    GLYPH_PRIORITY_SYMBOL, /* a character that no single one of the ROM can stand for */
    GLYPH_PRIORITY_LETTER,
};

struct token {
    struct cell cell;
    uint32_t spare;  /* the ROM character for a drawn cell that gets no user glyph */
    uint16_t blinks; /* 0 if it never does; otherwise alike for those that always do so together */
    uint8_t kind;    /* enum token_kind */
    uint8_t glyph_priority; /* enum rank */
    uint8_t align;          /* at a line's end, its enum align */
    bool bound;             /* in one field with the token before it */
    bool is_figure;         /* a part of a value, which must not be cut to look like another */
};

enum swap_cause {
    SWAP_LOOK_ALIKE,
    SWAP_LACKING,
    SWAP_NO_ROOM,
    SWAP_CAUSE_COUNT,
};

struct draft {
    const struct content *content;
    const struct layout_context *context;
    const struct capabilities *sign;
    enum overflow overflow;

    struct token *tokens;
    size_t count, room;
    bool needs_gaps; /* around what blinks */

    usec next_change;
    json_t *warnings;
    json_t *swaps[SWAP_CAUSE_COUNT]; /* objects of what was asked for and what shows */
};

/* Gives the warnings that were being gathered, and releases the rest. */
void draft_finish(struct draft *draft);

void draft_add(struct draft *draft, struct token token);
/* Inserts copies of a token before the one at `at`. */
void draft_insert(struct draft *draft, size_t at, size_t count, struct token token);

/* Notes a substitution. The many of one cause make one warning. */
void draft_note_swap(struct draft *draft, enum swap_cause cause, const char *asked, size_t length,
                     const uint32_t *shown);

static inline bool draft_rom_has(const struct draft *draft, uint32_t ch)
{
    return draft->sign->charset->encode(ch) >= 0;
}
