/* The cells and font of the mirror, the daemon's software copy of the sign, as JSON. */
#include "api/describe/screen.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

enum {
    /* For a shape that the daemon did not draw, such as a raw client's. */
    REPLACEMENT_CHARACTER = 0xFFFD,
    CODE_COUNT = 256,
};

static int cell_height_of(const struct sign *sign)
{
    return link_capabilities(sign_link(sign), sign_unit(sign))->cell_height;
}

static struct panel_screen *read_screen(const struct sign *sign, usec now)
{
    struct panel_screen *screen = must_alloc(sizeof *screen);
    mirror_screen(link_mirror(sign_link(sign)), now, sign_unit(sign), screen);
    return screen;
}

struct panel_picture *screen_picture(const struct sign *sign, usec now)
{
    struct panel_picture *picture = must_alloc(sizeof *picture);
    mirror_picture(link_mirror(sign_link(sign)), now, sign_unit(sign), picture);
    return picture;
}

/* A user character may be a copy of a ROM character, as under a cursor. 0 if it is not. */
static uint32_t find_in_rom(const struct sign *sign, const uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    const struct charset *charset = link_capabilities(sign_link(sign), sign_unit(sign))->charset;
    for (int code = 0; code < CODE_COUNT; code++) {
        uint8_t rom[PANEL_MAX_CELL_HEIGHT];
        if (mirror_rom_glyph(link_mirror(sign_link(sign)), sign_unit(sign), (uint8_t)code, rom) &&
            memcmp(rom, dots, sizeof rom) == 0)
            return charset_decode(charset, (uint8_t)code);
    }
    return 0;
}

static uint32_t character_of(const struct sign *sign, const struct panel_cell *cell)
{
    static const uint8_t blank[PANEL_MAX_CELL_HEIGHT];
    uint32_t ch = cell->ch ? cell->ch : sign_recognise(sign, cell->dots);
    if (ch || (ch = find_in_rom(sign, cell->dots)))
        return ch;
    return memcmp(cell->dots, blank, sizeof blank) == 0 ? ' ' : REPLACEMENT_CHARACTER;
}

/* Empties the buffer into a string. */
static json_t *string_from(struct buffer *text)
{
    json_t *string = json_stringn(buffer_text(text), text->length);
    buffer_finish(text);
    return string;
}

static json_t *describe_character(uint32_t ch)
{
    struct buffer text = {0};
    buffer_add_utf8(&text, ch);
    return string_from(&text);
}

/* As /glyphs takes them. */
static json_t *describe_lines(const struct sign *sign, const struct panel_screen *screen)
{
    json_t *lines = json_array();
    const struct panel_cell *cell = screen->cells;
    for (int row = 0; row < screen->rows; row++) {
        struct buffer text = {0};
        for (int column = 0; column < screen->columns; column++, cell++)
            buffer_add_utf8(&text, screen->lit ? character_of(sign, cell) : ' ');
        json_array_append_new(lines, string_from(&text));
    }
    return lines;
}

json_t *screen_lines(const struct sign *sign, usec now)
{
    struct panel_screen *screen = read_screen(sign, now);
    json_t *lines = describe_lines(sign, screen);
    free(screen);
    return lines;
}

static json_t *describe_cell(const struct sign *sign, const struct panel_cell *cell)
{
    return json_pack("{so si ss? sb so*}", "char", describe_character(character_of(sign, cell)),
                     "code", cell->code, "color", cell->color, "blink", cell->blink, "rows",
                     cell->ch ? NULL : dots_describe(cell->dots, cell_height_of(sign)));
}

json_t *screen_describe(const struct sign *sign, usec now)
{
    struct panel_screen *screen = read_screen(sign, now);
    json_t *rows = json_array();
    const struct panel_cell *cell = screen->cells;
    for (int row = 0; row < screen->rows; row++) {
        json_t *cells = json_array();
        for (int column = 0; column < screen->columns; column++)
            json_array_append_new(cells, describe_cell(sign, cell++));
        json_array_append_new(rows, cells);
    }
    json_t *document =
        json_pack("{si si sb so so}", "columns", screen->columns, "rows", screen->rows, "lit",
                  screen->lit, "lines", describe_lines(sign, screen), "cells", rows);
    free(screen);
    return document;
}

json_t *screen_describe_font(const struct sign *sign)
{
    const struct charset *charset = link_capabilities(sign_link(sign), sign_unit(sign))->charset;
    json_t *characters = json_array();
    for (int code = 0; code < CODE_COUNT; code++) {
        uint8_t dots[PANEL_MAX_CELL_HEIGHT];
        uint32_t ch = charset_decode(charset, (uint8_t)code);
        if (!mirror_rom_glyph(link_mirror(sign_link(sign)), sign_unit(sign), (uint8_t)code, dots))
            continue;
        json_array_append_new(characters, json_pack("{si so? so}", "code", code, "char",
                                                    ch ? describe_character(ch) : NULL, "rows",
                                                    dots_describe(dots, cell_height_of(sign))));
    }
    return json_pack("{ss si si so}", "charset", charset->name, "cell_width", PANEL_CELL_WIDTH,
                     "cell_height", cell_height_of(sign), "characters", characters);
}
