/* Draws a frame as a plain character display would show it. */
#include "daemon/link/frame_view.h"

#include <assert.h>
#include <string.h>

#include "daemon/content/art.h"
#include "firmware/panel/paint.h"

static_assert((int)MAX_SIGN_CELLS <= (int)PANEL_MAX_CELLS, "every frame fits a picture");

/* A blue LCD: with its backlight off, and on. */
static const struct {
    struct panel_rgb background, unlit, lit;
} lcd[] = {
    {{12, 16, 54}, {10, 13, 46}, {58, 68, 112}},
    {{30, 68, 226}, {24, 54, 200}, {226, 238, 255}},
};

/* From the software panels' font, or else from the layout's own shapes, or else a box. */
static void draw_character(uint32_t ch, uint8_t dots[CELL_MAX_HEIGHT])
{
    static const uint8_t box[CELL_MAX_HEIGHT] = {0x1F, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1F};
    int code = charset_encode(&charset_dos, ch);
    if (code >= 0) {
        paint_font_glyph((uint8_t)code, dots);
        return;
    }
    const uint8_t *shape = art_find(&art_letters, ch);
    if (!shape)
        shape = art_find(&art_symbols, ch);
    memcpy(dots, shape ? shape : box, CELL_MAX_HEIGHT);
}

static struct cell cell_at(const struct frame_view *view, int index)
{
    return view->frame ? view->frame->cells[index] : CELL_BLANK;
}

static struct panel_cell describe_cell(const struct frame_view *view, struct cell cell)
{
    struct panel_cell described = {
        .color = view->capabilities.colors ? color_names[cell.color] : NULL,
        .blink = cell.flags & (CELL_BLINK_A | CELL_BLINK_B),
    };
    if (cell.flags & CELL_DRAWN) {
        memcpy(described.dots, cell.dots, CELL_MAX_HEIGHT);
    } else {
        described.ch = cell.ch;
        described.code = (uint8_t)charset_encode(view->capabilities.charset, cell.ch);
        draw_character(cell.ch, described.dots);
    }
    return described;
}

void frame_view_screen(const struct frame_view *view, struct panel_screen *screen)
{
    screen->columns = view->capabilities.columns;
    screen->rows = view->capabilities.rows;
    screen->lit = view->power;
    for (int i = 0; i < screen->columns * screen->rows; i++)
        screen->cells[i] = describe_cell(view, cell_at(view, i));
}

void frame_view_picture(const struct frame_view *view, struct panel_picture *picture)
{
    const struct capabilities *sign = &view->capabilities;
    bool backlit = view->power && view->backlight;
    paint_led_housing(picture, sign->columns, sign->rows);
    picture->cell_height = sign->cell_height;
    if (!sign->colors) {
        picture->line_gap = 1;
        picture->round = picture->glows = false;
        picture->background = lcd[backlit].background;
        picture->unlit = lcd[backlit].unlit;
    }
    for (int i = 0; i < sign->columns * sign->rows; i++) {
        struct cell cell = cell_at(view, i);
        struct panel_rgb color = sign->colors
                                     ? paint_led(cell.color != COLOR_GREEN, cell.color != COLOR_RED)
                                     : lcd[backlit].lit;
        struct panel_cell described = describe_cell(view, cell);
        paint_cell(picture, i % sign->columns, i / sign->columns, described.dots, color);
    }
}

bool frame_view_rom_glyph(const struct frame_view *view, uint8_t code,
                          uint8_t dots[CELL_MAX_HEIGHT])
{
    uint32_t ch = charset_decode(view->capabilities.charset, code);
    if (ch)
        draw_character(ch, dots);
    return ch != 0;
}
