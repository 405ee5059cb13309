/*
 * Chooses how to show each character. In order of preference: the ROM's own, a look-alike, a
 * drawing, a transliteration, or '?'.
 */
#include "daemon/layout/typeset.h"

#include <string.h>
#include <utf8proc.h>

#include "daemon/base/warnings.h"
#include "daemon/layout/accents.h"
#include "daemon/layout/letters.h"
#include "daemon/layout/pen.h"
#include "daemon/layout/spelling.h"

/* One text on its way into tokens. */
struct typesetter {
    struct draft *draft;
    const struct style *style;
    struct letters letters;
    uint32_t previous;
    int pen_color; /* what the text asked for when the pen was made */
    struct cell pen;
    bool romanise;
};

/* The colour of these is all that they say. */
static int color_of_emoji(uint32_t ch)
{
    switch (ch) {
    case U'🔴':
    case U'🟥':
        return COLOR_RED;
    case U'🟢':
    case U'🟩':
        return COLOR_GREEN;
    case U'🟡':
    case U'🟨':
    case U'🟠':
    case U'🟧':
        return COLOR_YELLOW;
    default:
        return UNSET;
    }
}

static bool sign_has_color(const struct draft *draft, int color)
{
    return color != UNSET && draft->sign->colors & 1U << color;
}

static void set_pen(struct typesetter *typesetter, int color)
{
    struct style style = *typesetter->style;
    if (color != UNSET)
        style.color = color;
    typesetter->pen = pen_create(typesetter->draft, &style);
    typesetter->pen_color = color;
}

static void add_characters(struct typesetter *typesetter, const uint32_t *text)
{
    for (; *text; text++)
        draft_add(typesetter->draft, (struct token){pen_write(&typesetter->pen, *text),
                                                    .glyph_priority = GLYPH_PRIORITY_CURSOR});
}

static void add_replacement(struct typesetter *typesetter, const struct letter *letter,
                            enum replacement_cause cause, const uint32_t *text)
{
    add_characters(typesetter, text);
    draft_note_replacement(typesetter->draft, cause, letter->bytes, letter->length, text);
}

static bool add_look_alike(struct typesetter *typesetter, const struct letter *letter)
{
    const uint32_t twin[] = {typesetter->romanise ? 0 : spelling_twin(letter->ch), 0};
    const uint32_t *text = *twin ? twin : spelling_look_alike(letter->ch);
    for (const uint32_t *at = text; at && *at; at++) {
        if (!draft_rom_has(typesetter->draft, *at))
            return false;
    }
    if (text)
        add_replacement(typesetter, letter, REPLACED_LOOK_ALIKE, text);
    return text != NULL;
}

/* What shows for want of a user glyph takes one cell, so that nothing has to be wrapped again. */
static void choose_fallback(const struct draft *draft, struct token *token)
{
    uint32_t ch = token->cell.ch, text[SPELLING_SIZE] = {ch};
    bool spelt = draft_rom_has(draft, ch) || spelling_transliterate(ch, text);
    bool is_letter = spelt && (text[0] | ' ') >= 'a' && (text[0] | ' ') <= 'z';
    token->glyph_priority = spelt && !text[1] ? GLYPH_PRIORITY_LETTER : GLYPH_PRIORITY_SYMBOL;
    token->fallback = token->glyph_priority == GLYPH_PRIORITY_LETTER || is_letter ? text[0] : '?';
}

static bool add_drawn(struct typesetter *typesetter, uint32_t ch, uint32_t mark)
{
    struct draft *draft = typesetter->draft;
    int color = color_of_emoji(ch);
    if (draft->sign->user_glyphs == 0 || (color != UNSET && !sign_has_color(draft, color)))
        return false;

    struct token token = {pen_write(&typesetter->pen, ch)};
    uint32_t twin = spelling_twin(ch);
    if (!accents_draw(ch, mark, token.cell.dots) && !accents_draw(twin, mark, token.cell.dots))
        return false;
    token.cell.flags |= CELL_DRAWN;
    choose_fallback(draft, &token);
    draft_add(draft, token);
    return true;
}

/* Units and fractions, which their usual spelling would turn into another quantity. */
static const uint32_t *spell_in_context(const struct typesetter *typesetter, uint32_t ch)
{
    if (ch != U'°' && ch != U'μ' && ch != U'Ω')
        return NULL;
    uint32_t next = letters_peek(&typesetter->letters);
    if (ch == U'°')
        return next == 'C' || next == 'F' ? U"" : NULL;
    if (is_greek_or_cyrillic(typesetter->previous) || is_greek_or_cyrillic(next))
        return NULL;
    return ch == U'μ' ? U"u" : U"Ohm";
}

static bool is_digit(uint32_t ch)
{
    return ch >= '0' && ch <= '9';
}

static void add_spelt(struct typesetter *typesetter, const struct letter *letter)
{
    uint32_t space[1 + SPELLING_SIZE] = {' '}, *spelt = space + 1;
    const uint32_t *text = spell_in_context(typesetter, letter->ch);
    if (!text)
        text = spelling_transliterate(letter->ch, spelt) ? spelt : U"?";
    for (uint32_t *at = spelt; *at; at++) {
        if (!draft_rom_has(typesetter->draft, *at))
            *at = '?'; /* an HD44780 lacks even some of ASCII */
    }
    if (text == spelt && is_digit(typesetter->previous) && is_digit(spelt[0]) && spelt[1] == '/')
        text = space; /* 1½ is not 11/2 */
    add_replacement(typesetter, letter, REPLACED_LACKING, text);
}

static void add_flag(struct typesetter *typesetter, const struct letter *letter)
{
    uint32_t country[] = {letter->ch - U'🇦' + 'A', 0, 0};
    if (is_flag_half(letter->second))
        country[1] = letter->second - U'🇦' + 'A';
    add_replacement(typesetter, letter, REPLACED_LACKING, country);
}

static void add_letter(struct typesetter *typesetter, const struct letter *letter)
{
    if (is_flag_half(letter->ch)) {
        add_flag(typesetter, letter);
        return;
    }
    if (letter->second && !letter->has_more && add_drawn(typesetter, letter->ch, letter->second))
        return;

    const uint32_t itself[] = {letter->ch, 0};
    if (draft_rom_has(typesetter->draft, letter->ch)) {
        add_characters(typesetter, itself);
    } else if (add_look_alike(typesetter, letter)) {
        return;
    } else if (!add_drawn(typesetter, letter->ch, 0)) {
        add_spelt(typesetter, letter);
        return;
    }
    if (letter->second)
        draft_note_replacement(typesetter->draft, REPLACED_LACKING, letter->bytes, letter->length,
                               itself);
}

/* A word that is partly look-alikes and partly spelt out reads as neither: "Ppivet". */
static bool needs_romanising(const struct draft *draft, struct letters letters)
{
    letters.warnings = NULL;
    struct letter letter;
    while (draft->sign->user_glyphs == 0 && letters_next(&letters, &letter)) {
        if (is_greek_or_cyrillic(letter.ch) && !draft_rom_has(draft, letter.ch) &&
            !draft_rom_has(draft, spelling_twin(letter.ch)))
            return true;
    }
    return false;
}

static void add_white_space(struct typesetter *typesetter, uint32_t ch)
{
    enum token_kind kind = ch == '\n' ? TOKEN_LINE_END : ch == ' ' ? TOKEN_SPACE : TOKEN_SOLID;
    draft_add(typesetter->draft, (struct token){CELL_BLANK, .kind = kind});
}

/* A cursor that stands by itself. Among other characters, blanks stay blank. */
static bool add_lone_cursor(struct typesetter *typesetter, const char *text, size_t length)
{
    const char *cursor = typesetter->style->cursor;
    if (!cursor || !*cursor || length != 1 || *text != ' ')
        return false;
    struct token token = {typesetter->pen, .glyph_priority = GLYPH_PRIORITY_CURSOR};
    if (!(token.cell.flags & CELL_TOGGLE))
        token.cell.ch = '_';
    draft_add(typesetter->draft, token);
    return true;
}

void typeset_text(struct draft *draft, const char *text, size_t length, const struct style *style)
{
    struct typesetter typesetter = {draft, style, letters_of(text, length, draft->warnings)};
    set_pen(&typesetter, UNSET);
    if (add_lone_cursor(&typesetter, text, length))
        return;
    typesetter.romanise = needs_romanising(draft, typesetter.letters);

    struct letter letter;
    for (; draft->count <= MAX_TOKENS && letters_next(&typesetter.letters, &letter);
         typesetter.previous = letter.ch) {
        int color = color_of_emoji(letter.ch);
        if (!sign_has_color(draft, color))
            color = typesetter.letters.color;
        if (color != typesetter.pen_color)
            set_pen(&typesetter, color);

        if (letter.ch == '\n' || letter.ch == ' ' || letter.ch == NO_BREAK_SPACE)
            add_white_space(&typesetter, letter.ch);
        else
            add_letter(&typesetter, &letter);
    }
}

void typeset_string(struct draft *draft, const json_t *text, const struct style *style)
{
    typeset_text(draft, json_string_value(text), json_string_length(text), style);
}

static void typeset_character(struct draft *draft, uint32_t ch, const struct style *style)
{
    uint8_t bytes[4];
    size_t length = (size_t)utf8proc_encode_char((utf8proc_int32_t)ch, bytes);
    typeset_text(draft, (const char *)bytes, length, style);
}

static void add_glyph(struct draft *draft, const struct glyph *glyph, const struct style *style)
{
    struct token token = {pen_create(draft, style)};
    struct cell *cell = &token.cell;
    cell->ch = glyph->ch;
    cell->flags |= CELL_DRAWN;
    memcpy(cell->dots, glyph->dots, sizeof cell->dots);
    if (glyph->has_two_frames) {
        memcpy(cell->other_dots, glyph->other_dots, sizeof cell->other_dots);
        cell->flags |= CELL_TOGGLE | (style->flash_phase == ON_PHASE_B ? CELL_ON_CLOCK_B : 0);
    }
    choose_fallback(draft, &token);
    token.glyph_priority = glyph->built_in ? GLYPH_PRIORITY_GLYPH : GLYPH_PRIORITY_OWN_GLYPH;
    draft_add(draft, token);
}

void typeset_glyph(struct draft *draft, const char *name, const struct style *style)
{
    struct glyph glyph;
    if (!pen_find_glyph(draft, name, &glyph)) {
        typeset_character(draft, '?', style);
    } else if (draft->sign->user_glyphs > 0) {
        add_glyph(draft, &glyph, style);
    } else {
        if (!glyph.built_in || glyph.has_two_frames || !draft_rom_has(draft, glyph.ch))
            warnings_add(draft->warnings, "This sign cannot draw the glyph \"%s\"", name);
        typeset_character(draft, glyph.ch, style);
    }
}
