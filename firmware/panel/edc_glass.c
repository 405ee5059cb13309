/* Draws a Meisaka EDC's memory as each of its four kinds of display would show it. */
#include "firmware/panel/edc.h"
#include "firmware/panel/paint.h"

enum {
    CELL_HEIGHT = 8,
    FULL_ROW = 0x1F,
    CURSOR_HALF_PERIOD = PANEL_BASE_SECOND / 2,
};

struct look {
    struct panel_rgb background, unlit, lit;
    bool glows;
};

/* By medium, with the backlight off and on. */
static const struct look looks[][2] = {
    [GLASS_REFLECTIVE_LCD] = {{{164, 174, 150}, {153, 164, 140}, {34, 42, 44}},
                              {{164, 174, 150}, {153, 164, 140}, {34, 42, 44}}},
    [GLASS_BACKLIT_LCD] = {{{104, 120, 62}, {96, 112, 57}, {26, 36, 24}},
                           {{170, 216, 48}, {155, 202, 42}, {24, 48, 22}}},
    [GLASS_VFD] = {{{5, 11, 13}, {18, 32, 35}, {120, 255, 224}, true},
                   {{5, 11, 13}, {18, 32, 35}, {120, 255, 224}, true}},
    [GLASS_INVERTED_LCD] = {{{12, 16, 54}, {10, 13, 46}, {58, 68, 112}},
                            {{30, 68, 226}, {24, 54, 200}, {226, 238, 255}}},
};

bool edc_glass_user_glyph(void *self, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    const struct edc_module *edc = self;
    if (code < PANEL_EDC_FIRST_USER_CODE)
        return false;
    const uint16_t *words =
        &edc->memory.glyphs[(code - PANEL_EDC_FIRST_USER_CODE) * PANEL_EDC_WORDS_PER_GLYPH];
    for (int y = 0; y < CELL_HEIGHT; y++) {
        /* A word holds two rows, the upper one in its low byte, with column 1 in bit 0. */
        int row = words[y / 2] >> (y % 2 * 8);
        dots[y] = 0;
        for (int x = 0; x < PANEL_CELL_WIDTH; x++)
            dots[y] = dots[y] << 1 | (row >> x & 1);
    }
    return true;
}

static struct panel_cell cell_at(struct edc_module *edc, int address)
{
    struct panel_cell cell = {0};
    uint8_t code = edc->memory.text[address];
    /* Assumption: code 0 is blank, since a restart zeroes the RAM. */
    if (!edc_glass_user_glyph(edc, code, cell.dots))
        family_ascii_cell(edc->base, code ? code : ' ', &cell);
    cell.code = code;
    return cell;
}

void edc_glass_screen(void *self, size_t unit, struct panel_screen *screen)
{
    (void)unit;
    struct edc_module *edc = self;
    screen->columns = edc->columns;
    screen->rows = edc->rows;
    screen->lit = edc->memory.control & PANEL_EDC_POWER;
    for (int i = 0; i < edc->columns * edc->rows; i++)
        screen->cells[i] =
            cell_at(edc, i / edc->columns * PANEL_EDC_LINE_STRIDE + i % edc->columns);
}

/* Assumption: a blinking cursor blinks once a second. */
static void add_cursor(const struct edc_module *edc, uint8_t dots[CELL_HEIGHT])
{
    uint16_t control = edc->memory.control;
    bool away = panel_base_blink(edc->base, edc->base->switched_on_at, CURSOR_HALF_PERIOD);
    if (!(control & PANEL_EDC_CURSOR) || (control & PANEL_EDC_CURSOR_BLINKS && away))
        return;
    for (int y = control & PANEL_EDC_CURSOR_UNDERSCORE ? CELL_HEIGHT - 1 : 0; y < CELL_HEIGHT; y++)
        dots[y] = FULL_ROW;
}

void edc_glass_picture(void *self, size_t unit, struct panel_picture *picture)
{
    (void)unit;
    struct edc_module *edc = self;
    uint16_t control = edc->memory.control;
    const struct look *look = &looks[edc->medium][!!(control & PANEL_EDC_BACKLIGHT)];
    picture->columns = edc->columns;
    picture->rows = edc->rows;
    picture->cell_height = CELL_HEIGHT;
    picture->cell_gap = picture->line_gap = 1;
    picture->glows = look->glows;
    picture->background = look->background;
    picture->unlit = look->unlit;

    for (int row = 0; row < edc->rows; row++) {
        for (int column = 0; column < edc->columns; column++) {
            int address = row * PANEL_EDC_LINE_STRIDE + column;
            struct panel_cell cell = cell_at(edc, address);
            if (address == edc->memory.cursor)
                add_cursor(edc, cell.dots);
            paint_cell(picture, column, row, cell.dots,
                       control & PANEL_EDC_POWER ? look->lit : look->unlit);
        }
    }
}

int64_t edc_glass_next_change(void *self)
{
    const struct edc_module *edc = self;
    uint16_t blinking = PANEL_EDC_POWER | PANEL_EDC_CURSOR | PANEL_EDC_CURSOR_BLINKS;
    if ((edc->memory.control & blinking) != blinking)
        return PANEL_NEVER;
    return panel_base_next_blink(edc->base, edc->base->switched_on_at, CURSOR_HALF_PERIOD);
}
