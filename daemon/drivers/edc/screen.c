/* Works out the writes that bring an EDC's display and glyph memory up to date. */
#include "daemon/drivers/edc/screen.h"

#include <string.h>

#include "proto/charset.h"

enum {
    PIECE_SIZE = 64, /* bytes, after which others get a turn */
    PART_CELLS = 8,
};

void edc_add(struct edc_format format, uint16_t code, uint16_t parameter, struct buffer *out)
{
    uint8_t bytes[EDC_MAX_COMMAND];
    buffer_add(out, bytes, edc_encode(format, &(struct edc_command){code, {parameter}}, bytes));
}

static int cell_count(const struct edc_screen *screen)
{
    return screen->columns * screen->rows;
}

static int address_of(const struct edc_screen *screen, int cell)
{
    return cell / screen->columns * EDC_ROW_STRIDE + cell % screen->columns;
}

static bool in_use(const struct edc_screen *screen, const struct edc_glyph *glyph)
{
    return glyph->used_at > 0 && glyph->used_at == screen->pictures;
}

/* Claims the glyph that has this shape already, or returns -1. */
static int find_glyph(struct edc_screen *screen, const uint16_t words[EDC_GLYPH_WORDS])
{
    for (int index = 0; index < EDC_GLYPHS; index++) {
        struct edc_glyph *glyph = &screen->glyphs[index];
        if (glyph->used_at > 0 && memcmp(glyph->words, words, sizeof glyph->words) == 0) {
            glyph->used_at = screen->pictures;
            return index;
        }
    }
    return -1;
}

/* Returns -1 if the picture has taken them all. */
static int replace_glyph(struct edc_screen *screen, const uint16_t words[EDC_GLYPH_WORDS])
{
    struct edc_glyph *oldest = screen->glyphs;
    for (int index = 1; index < EDC_GLYPHS; index++) {
        if (screen->glyphs[index].used_at < oldest->used_at)
            oldest = &screen->glyphs[index];
    }
    if (in_use(screen, oldest))
        return -1;
    *oldest = (struct edc_glyph){.used_at = screen->pictures};
    memcpy(oldest->words, words, sizeof oldest->words);
    return (int)(oldest - screen->glyphs);
}

static uint8_t code_of(struct edc_screen *screen, const struct cell *cell, bool may_replace)
{
    if (cell->flags & CELL_DRAWN) {
        uint16_t words[EDC_GLYPH_WORDS];
        edc_pack_glyph(cell->dots, words);
        int index = find_glyph(screen, words);
        if (index < 0 && may_replace)
            index = replace_glyph(screen, words);
        if (index >= 0)
            return EDC_FIRST_GLYPH + index;
    }
    int code = charset_encode(&charset_ascii, cell->ch);
    return code < 0 ? '?' : code;
}

/* The commands that the cells would take, as the screen is or after clearing it. */
static int count_commands(const struct edc_screen *screen, bool cleared)
{
    int commands = cleared;
    int address = cleared ? 0 : screen->address;
    for (int cell = 0; cell < cell_count(screen); cell++) {
        if (screen->wanted[cell] == (cleared ? ' ' : screen->held[cell]))
            continue;
        commands += 1 + (address != address_of(screen, cell));
        address = address_of(screen, cell) + 1;
    }
    return commands;
}

void edc_screen_aim(struct edc_screen *screen, const struct frame *picture)
{
    screen->pictures++;
    /* The first pass claims the shapes that are there, so that the second cannot replace them. */
    for (int pass = 0; pass < 2; pass++) {
        for (int cell = 0; cell < cell_count(screen); cell++) {
            int row = cell / screen->columns, column = cell % screen->columns;
            bool inside = row < picture->rows && column < picture->columns;
            screen->wanted[cell] =
                inside ? code_of(screen, &picture->cells[row * picture->columns + column], pass)
                       : ' ';
        }
    }
    /* Clearing is seen as a flicker, so it must halve the work. A ticker would save only a little.
     */
    screen->clear_first = 2 * count_commands(screen, true) < count_commands(screen, false);
}

void edc_screen_seek(struct edc_screen *screen, int address, struct buffer *out)
{
    if (screen->address != address)
        edc_add(screen->format, EDC_CURSOR_ADDRESS, address, out);
    screen->address = address;
}

/* Past the end of a row or of glyph memory the address is no cell's, so the next write seeks. */
static void write_at(struct edc_screen *screen, int address, uint16_t word, struct buffer *out)
{
    edc_screen_seek(screen, address, out);
    edc_add(screen->format, EDC_WRITE_DISPLAY, word, out);
    screen->address++;
}

static void paint_glyphs(struct edc_screen *screen, size_t limit, struct buffer *out)
{
    for (int index = 0; index < EDC_GLYPHS && out->length < limit; index++) {
        struct edc_glyph *glyph = &screen->glyphs[index];
        if (glyph->held || !in_use(screen, glyph))
            continue;
        for (int i = 0; i < EDC_GLYPH_WORDS; i++)
            write_at(screen, EDC_GLYPH_RAM + index * EDC_GLYPH_WORDS + i, glyph->words[i], out);
        glyph->held = true;
    }
}

static void clear(struct edc_screen *screen, struct buffer *out)
{
    edc_add(screen->format, EDC_RESET_CONTROL, EDC_RESET_CLEAR | EDC_RESET_HOME, out);
    for (int cell = 0; cell < cell_count(screen); cell++)
        screen->held[cell] = ' ';
    screen->address = 0;
    screen->clear_first = false;
}

bool edc_screen_paint(struct edc_screen *screen, struct buffer *out)
{
    size_t limit = out->length + PIECE_SIZE;
    paint_glyphs(screen, limit, out);
    if (screen->clear_first && out->length < limit)
        clear(screen, out);
    for (int cell = 0; cell < cell_count(screen) && out->length < limit; cell++) {
        if (screen->held[cell] != screen->wanted[cell]) {
            write_at(screen, address_of(screen, cell), screen->wanted[cell], out);
            screen->held[cell] = screen->wanted[cell];
        }
    }
    return out->length >= limit;
}

void edc_screen_forget(struct edc_screen *screen)
{
    for (int cell = 0; cell < EDC_MAX_CELLS; cell++)
        screen->held[cell] = EDC_UNKNOWN;
    for (int index = 0; index < EDC_GLYPHS; index++)
        screen->glyphs[index].held = false;
    screen->address = EDC_UNKNOWN;
}

/* The glyphs come first, and then the cells. A part ends with a glyph that is in use. */
bool edc_screen_forget_part(struct edc_screen *screen, int *next)
{
    while (*next < EDC_GLYPHS) {
        struct edc_glyph *glyph = &screen->glyphs[(*next)++];
        glyph->held = false;
        if (in_use(screen, glyph))
            return true;
    }
    int cell = *next - EDC_GLYPHS, end = cell + PART_CELLS;
    for (; cell < end && cell < cell_count(screen); cell++)
        screen->held[cell] = EDC_UNKNOWN;
    *next += PART_CELLS;
    return cell < cell_count(screen);
}

int edc_screen_glyphs_in_use(const struct edc_screen *screen)
{
    int count = 0;
    for (int index = 0; index < EDC_GLYPHS; index++)
        count += in_use(screen, &screen->glyphs[index]);
    return count;
}
