/* What an EDF wall shows: its cells, and the light of its four colour planes. */
#include <string.h>

#include "firmware/panel/edf_wall.h"
#include "firmware/panel/paint.h"

enum {
    COLOR_BITS = 0x03,
    FLASH_BITS = 0x7C,
    PLANE_SETS = 1 << FW_PLANES,
};

/* The dots that are really lit, which differ from the glyph's once that has been redefined. */
static void read_dots(const struct fw *fw, int column, int line, uint8_t *dots)
{
    for (int y = 0; y < FW_CELL_HEIGHT; y++) {
        for (int x = 0; x < FW_CELL_WIDTH; x++) {
            bool lit = fw_dot(fw, column * FW_CELL_WIDTH + x, line * FW_CELL_HEIGHT + y);
            dots[y] = dots[y] << 1 | lit;
        }
    }
}

static void read_cell(const struct fw *fw, int column, int line, struct panel_cell *cell)
{
    static const char *const colors[] = {"reverse-yellow", "red", "green", "yellow"};
    cell->code = fw_text(fw, column, line);
    cell->ch = family_font_character(cell->code);
    cell->attribute = fw_attribute(fw, column, line);
    cell->color = colors[cell->attribute & COLOR_BITS];
    cell->blink = cell->attribute & FLASH_BITS;
    if (cell->blink || fw_effect_running(fw))
        memcpy(cell->dots, fw_glyph(fw, cell->code), FW_CELL_HEIGHT);
    else
        read_dots(fw, column, line, cell->dots);
}

void edf_leds_screen(void *self, size_t unit, struct panel_screen *screen)
{
    (void)unit;
    struct edf_wall *wall = self;
    edf_wall_advance(wall);
    screen->columns = wall->count * FW_COLUMNS;
    screen->rows = FW_LINES;
    for (int column = 0; column < screen->columns; column++) {
        const struct fw *fw = &wall->boards[column / FW_COLUMNS].fw;
        screen->lit |= fw_scanning(fw);
        for (int line = 0; line < FW_LINES; line++)
            read_cell(fw, column % FW_COLUMNS, line,
                      &screen->cells[line * screen->columns + column]);
    }
}

/* Each plane is one of a colour's two scan phases, so it gives at most half of its light. */
static struct panel_rgb mix_planes(const struct fw *fw, int row, unsigned planes)
{
    float light[FW_PLANES] = {0};
    for (int plane = 0; plane < FW_PLANES; plane++) {
        if (planes >> plane & 1 && fw_scanning(fw))
            light[plane] = fw_contrast(fw, row, plane) / (2.0F * FW_MAX_CONTRAST);
    }
    return paint_led(light[FW_RED1] + light[FW_RED2], light[FW_GREEN1] + light[FW_GREEN2]);
}

static void paint_board(const struct fw *fw, int first_column, struct panel_picture *picture)
{
    for (int row = 0; row < FW_CELL_HEIGHT; row++) {
        struct panel_rgb colors[PLANE_SETS];
        for (unsigned planes = 0; planes < PLANE_SETS; planes++)
            colors[planes] = mix_planes(fw, row, planes);
        for (int line = 0; line < FW_LINES; line++) {
            struct panel_rgb *dots = paint_row(picture, first_column, line, row);
            for (int x = 0; x < FW_WIDTH; x++)
                dots[x] = colors[fw_dot(fw, x, line * FW_CELL_HEIGHT + row)];
        }
    }
}

void edf_leds_picture(void *self, size_t unit, struct panel_picture *picture)
{
    (void)unit;
    struct edf_wall *wall = self;
    edf_wall_advance(wall);
    paint_led_housing(picture, wall->count * FW_COLUMNS, FW_LINES);
    for (int i = 0; i < wall->count; i++)
        paint_board(&wall->boards[i].fw, i * FW_COLUMNS, picture);
}

/*
 * The four planes list panel 1's contrast for each row, and "contrast" is the highest of those. The
 * "panel_" lists have one entry for each panel, with the contrast of green 1's top row.
 */
void edf_leds_registers(void *self, size_t unit, struct panel_registers *registers)
{
    (void)unit;
    static const char *const planes[FW_PLANES] = {"green1", "red2", "green2", "red1"};
    struct edf_wall *wall = self;
    edf_wall_advance(wall);

    const struct fw *first = &wall->boards[0].fw;
    int brightest = 0;
    for (int plane = 0; plane < FW_PLANES; plane++) {
        int *rows = family_add_list(registers, planes[plane], FW_CELL_HEIGHT);
        for (int row = 0; row < FW_CELL_HEIGHT; row++) {
            rows[row] = fw_contrast(first, row, plane);
            brightest = rows[row] > brightest ? rows[row] : brightest;
        }
    }
    family_add_number(registers, "contrast", brightest);
    family_add_flag(registers, "owns_bus", fw_transmitter_on(first));

    int *contrasts = family_add_list(registers, "panel_contrast", wall->count);
    int *scanning = family_add_list(registers, "panel_scanning", wall->count);
    int *running = family_add_list(registers, "panel_busy", wall->count);
    bool busy = false;
    for (int i = 0; i < wall->count; i++) {
        contrasts[i] = fw_contrast(&wall->boards[i].fw, 0, FW_GREEN1);
        scanning[i] = fw_scanning(&wall->boards[i].fw);
        running[i] = fw_effect_running(&wall->boards[i].fw);
        busy |= running[i];
    }
    family_add_flag(registers, "busy", busy);
}

int64_t edf_leds_next_change(void *self)
{
    struct edf_wall *wall = self;
    for (int i = 0; i < wall->count; i++) {
        if (fw_flash_clocks_used(&wall->boards[i].fw))
            return panel_base_next_flash(wall->base);
    }
    return PANEL_NEVER;
}

bool edf_leds_user_glyph(void *self, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    const struct edf_wall *wall = self;
    if (code >= FW_FIRST_ROM_CODE)
        return false;
    memset(dots, 0, PANEL_MAX_CELL_HEIGHT);
    memcpy(dots, fw_glyph(&wall->boards[0].fw, code), FW_CELL_HEIGHT);
    return true;
}
