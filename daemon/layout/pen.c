/* A pen is a blank cell that carries a style, reduced to what this sign can show. */
#include "daemon/layout/pen.h"

#include <string.h>

#include "daemon/base/warnings.h"
#include "daemon/content/art.h"

static uint8_t usual_color(unsigned colors)
{
    return colors ? (uint8_t)__builtin_ctz(colors) : COLOR_YELLOW;
}

static uint8_t fit_color(struct draft *draft, int color)
{
    unsigned colors = draft->sign->colors;
    if (color == UNSET)
        return usual_color(colors);
    if (colors & 1U << color)
        return (uint8_t)color;
    if (colors) {
        warnings_add(draft->warnings, "This sign lacks the colour %s: it is shown as %s",
                     color_names[color], color_names[usual_color(colors)]);
    } else {
        warnings_add(draft->warnings, "This sign cannot colour its text: %s was left out",
                     color_names[color]);
    }
    return usual_color(colors);
}

static void fit_height(struct draft *draft, const char *name, uint8_t dots[CELL_MAX_HEIGHT])
{
    for (int y = draft->sign->cell_height; y < CELL_MAX_HEIGHT; y++) {
        if (dots[y]) {
            warnings_add(draft->warnings, "The glyph \"%s\" was cut to this sign's %d rows of dots",
                         name, draft->sign->cell_height);
        }
        dots[y] = 0;
    }
}

bool pen_find_glyph(struct draft *draft, const char *name, struct glyph *glyph)
{
    if (!glyphs_find(draft->context->glyphs, name, glyph)) {
        warnings_add(draft->warnings, "There is no glyph \"%s\"", name);
        return false;
    }
    if (draft->sign->user_glyphs > 0) {
        fit_height(draft, name, glyph->dots);
        fit_height(draft, name, glyph->other_dots);
    }
    return true;
}

static unsigned blink_flags(int blink, int phase)
{
    switch (blink) {
    case BLINK_YES:
        return phase == ON_PHASE_B ? CELL_BLINK_B : CELL_BLINK_A;
    case BLINK_A:
        return CELL_BLINK_A;
    case BLINK_B:
        return CELL_BLINK_B;
    case BLINK_BOTH:
        return CELL_BLINK_A | CELL_BLINK_B;
    default:
        return 0;
    }
}

/* Flashing is there to catch the eye, which blinking can do on any sign. */
static void blink_instead(struct draft *draft, const struct style *style, struct cell *pen,
                          const char *what)
{
    warnings_add(draft->warnings, "This sign cannot %s: the text blinks instead", what);
    if (!cell_blinks(pen))
        pen->flags |= blink_flags(BLINK_YES, style->flash_phase);
}

static void add_flash(struct draft *draft, const struct style *style, struct cell *pen)
{
    int from = style->color == UNSET ? COLOR_YELLOW : style->color;
    if (style->flash_color == UNSET || style->flash_color == from)
        return;
    uint8_t other = fit_color(draft, style->flash_color);
    if (other == pen->color) {
        blink_instead(draft, style, pen, "flash between those colours");
        return;
    }
    pen->flash_color = other;
    pen->flags |= CELL_FLASH;
}

static void add_cursor(struct draft *draft, const struct style *style, struct cell *pen)
{
    struct glyph glyph;
    if (!style->cursor || !*style->cursor || !pen_find_glyph(draft, style->cursor, &glyph))
        return;
    if (draft->sign->user_glyphs == 0) {
        blink_instead(draft, style, pen, "draw a cursor");
        return;
    }
    memcpy(pen->other_dots, glyph.dots, sizeof pen->other_dots);
    pen->flags |= CELL_TOGGLE;
}

struct cell pen_create(struct draft *draft, const struct style *style)
{
    struct cell pen = {
        .ch = ' ',
        .color = fit_color(draft, style->color),
        .flags = blink_flags(style->blink, style->flash_phase),
    };
    add_flash(draft, style, &pen);
    add_cursor(draft, style, &pen);
    if (style->reveal > 0)
        pen.flags |= CELL_REVEAL;
    if (style->flash_phase == ON_PHASE_B && (pen.flags & (CELL_FLASH | CELL_TOGGLE)))
        pen.flags |= CELL_ON_CLOCK_B;
    return pen;
}

struct cell pen_write(const struct cell *pen, uint32_t ch)
{
    struct cell cell = *pen;
    cell.ch = ch;
    return ch == ' ' ? CELL_BLANK : cell;
}

uint32_t pen_block(const struct draft *draft)
{
    return draft_rom_has(draft, U'█') ? U'█' : '#';
}

struct token pen_draw(const struct draft *draft, const struct cell *pen,
                      const uint8_t dots[CELL_MAX_HEIGHT], uint32_t meaning, uint32_t plain)
{
    bool is_dark = true, is_block = draft_rom_has(draft, U'█');
    for (int y = 0; y < draft->sign->cell_height; y++) {
        is_dark &= dots[y] == 0;
        is_block &= dots[y] == FULL_ROW;
    }
    if (is_dark || is_block || draft->sign->user_glyphs == 0)
        return (struct token){pen_write(pen, is_dark ? ' ' : plain),
                              .glyph_priority = GLYPH_PRIORITY_CURSOR};

    struct token token = {pen_write(pen, meaning), .fallback = plain,
                          .glyph_priority = GLYPH_PRIORITY_BAR};
    token.cell.flags |= CELL_DRAWN;
    memcpy(token.cell.dots, dots, sizeof token.cell.dots);
    return token;
}
