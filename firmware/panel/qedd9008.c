/* One or two walls of QEDD9008 tiles that run their original firmware. */
#include <ctype.h>
#include <string.h>

#include "firmware/panel/family.h"
#include "firmware/panel/paint.h"

enum {
    TILE_COLUMNS = 8,
    TILE_ROWS = 4,
    TILES_ACROSS = 3,
    MAX_TILES = 15,
    MAX_WALLS = 2,
    IMAGE_COLUMNS = TILES_ACROSS * TILE_COLUMNS,
    IMAGE_CELLS = MAX_TILES * TILE_COLUMNS * TILE_ROWS,

    NO_COMMAND = 0,
    WRITE_TEXT = 1,
    WRITE_ATTRIBUTES = 2,
    SET_CONTRAST = 4,
    WRITE_ALTERNATIVE_TEXT = 5,
    WRITE_ALTERNATIVE_ATTRIBUTES = 6,
    ENTER_DEBUGGER = 14,
    DOWNLOAD = 15,
    FIRST_DATA_BYTE = 32,

    POSITION_OFFSET = 128,
    POSITION_STEP = 4,
    MIN_CONTRAST = 64,
    MIN_SAFE_CONTRAST = 66,
    MAX_CONTRAST = 98,
    FULL_BLOCK = 192,
    FIRST_UPPER_CODE = 128,

    RED = 0x01,
    GREEN = 0x02,
    FLASH_2 = 0x04,
    FLASH_1 = 0x08,
    QUERY_1 = 0x10,
    STEADY_YELLOW = 'C',
};

struct wall {
    const struct panel_sign_options *options;
    uint8_t text[IMAGE_CELLS], attributes[IMAGE_CELLS];
    int contrast;
    unsigned halted;   /* a bit for each tile that has left the display program, from bit 1 */
    unsigned debugged; /* the same for those of them that are in the debugger */
    size_t typed;      /* how much of the debugger's way out has come */

    uint8_t command;
    int position; /* -1 until the command's first parameter */
};

struct qedd9008 {
    struct panel_base *base;
    struct wall walls[MAX_WALLS];
    size_t wall_count;
};

static size_t size(const struct panel_options *options)
{
    (void)options;
    return sizeof(struct qedd9008);
}

/*
 * Assumption: a wall starts at full contrast. The manual quotes the start-up text of the first tile
 * only, so every tile shows that.
 */
static void wall_boot(struct wall *wall, bool blank)
{
    static const char *const start_up[TILE_ROWS] = {"QUICK EU", "23456789", "MITED. a", "rstuvwxy"};
    *wall = (struct wall){.options = wall->options, .contrast = MAX_CONTRAST};
    for (int i = 0; i < IMAGE_CELLS; i++)
        wall->text[i] = blank ? ' ' : start_up[i / IMAGE_COLUMNS % TILE_ROWS][i % TILE_COLUMNS];
    memset(wall->attributes, STEADY_YELLOW, IMAGE_CELLS);
}

static size_t init(void *self, struct panel_base *base)
{
    struct qedd9008 *sign = self;
    const struct panel_sign_options *signs = base->options.signs;
    size_t count = base->options.sign_count;
    if (count > MAX_WALLS || (count == MAX_WALLS && signs[0].alternative == signs[1].alternative))
        return 0;
    for (size_t i = 0; i < count; i++) {
        if (signs[i].tiles < 1 || signs[i].tiles > MAX_TILES)
            return 0;
        sign->walls[i].options = &signs[i];
        wall_boot(&sign->walls[i], base->options.mirror);
    }
    sign->base = base;
    return sign->wall_count = count;
}

static bool reboot(void *self, int which)
{
    struct qedd9008 *sign = self;
    for (size_t i = 0; i < sign->wall_count; i++) {
        if (which == 0 || (size_t)which == i + 1)
            wall_boot(&sign->walls[i], false);
    }
    return (size_t)which <= sign->wall_count;
}

static bool is_write(uint8_t command)
{
    return command == WRITE_TEXT || command == WRITE_ATTRIBUTES ||
           command == WRITE_ALTERNATIVE_TEXT || command == WRITE_ALTERNATIVE_ATTRIBUTES;
}

static bool is_text(uint8_t command)
{
    return command == WRITE_TEXT || command == WRITE_ALTERNATIVE_TEXT;
}

static void check_command(struct panel_base *base, const struct wall *wall, uint8_t byte)
{
    if (wall->command != NO_COMMAND && wall->position < 0)
        panel_base_breach(base, "cut-command", "command %d ended without its parameter",
                          wall->command);
    if (is_write(byte) || byte == SET_CONTRAST)
        base->excused = false;
    else if (byte == ENTER_DEBUGGER)
        panel_base_breach(base, "debugger", "command 14 starts the debugger");
    else if (byte == DOWNLOAD)
        panel_base_breach(base, "download", "command 15 starts a code download");
    else
        panel_base_breach(base, "unknown-command", "there is no command %d", byte);
}

static void check_data(struct panel_base *base, const struct wall *wall, uint8_t byte)
{
    if (wall->command == NO_COMMAND)
        panel_base_breach(base, "stray-data", "byte %d belongs to no command", byte);
    else if (wall->command == SET_CONTRAST && (byte < MIN_CONTRAST || byte > MAX_CONTRAST))
        panel_base_breach(base, "out-of-range", "contrast %d is not from 64 to 98", byte);
    else if (wall->command == SET_CONTRAST && byte < MIN_SAFE_CONTRAST)
        panel_base_breach(base, "harmful-contrast", "contrast %d can trip the watchdog", byte);
    else if (!is_write(wall->command))
        return;
    else if (wall->position < 0 && byte < POSITION_OFFSET)
        panel_base_breach(base, "out-of-range", "position byte %d lacks its top bit", byte);
    else if (wall->position >= IMAGE_CELLS)
        panel_base_breach(base, "out-of-range", "position %d is past the last tile",
                          wall->position);
    else if (wall->position >= 0 && is_text(wall->command) && !family_is_ascii(byte) &&
             byte < FIRST_UPPER_CODE)
        panel_base_breach(base, "unknown-character", "the shape of character %d is not known",
                          byte);
}

static void wall_write(struct wall *wall, uint8_t byte)
{
    if (wall->position < 0) {
        if (byte < POSITION_OFFSET)
            wall->command = NO_COMMAND;
        else
            wall->position = (byte - POSITION_OFFSET) * POSITION_STEP;
        return;
    }
    if (wall->position >= IMAGE_CELLS)
        return;
    if (wall->options->alternative == (wall->command >= WRITE_ALTERNATIVE_TEXT))
        (is_text(wall->command) ? wall->text : wall->attributes)[wall->position] = byte;
    wall->position++;
}

/*
 * The selector is 32 plus five links, a link that is open counting as 1. Tile 1 has all of its four
 * links made, or none. The others are taken to have 16 less their number.
 */
static void wall_debug(struct wall *wall, uint8_t selector)
{
    int open_links = selector - FIRST_DATA_BYTE;
    int tile = (open_links & 0x0F) % MAX_TILES + 1;
    if (selector < 2 * FIRST_DATA_BYTE && wall->options->alternative == !(open_links & 0x10)) {
        wall->halted |= 1U << tile;
        wall->debugged |= 1U << tile;
    }
}

/* Of the debugger's commands it knows only the one that restores the display. */
static void wall_type(struct wall *wall, uint8_t byte)
{
    static const char way_out[] = "g 11cf\r";
    wall->typed = tolower(byte) == way_out[wall->typed] ? wall->typed + 1 : tolower(byte) == 'g';
    if (way_out[wall->typed])
        return;
    wall->halted &= ~wall->debugged;
    wall->debugged = 0;
    wall->typed = 0;
}

static void wall_receive(struct wall *wall, uint8_t byte)
{
    if (byte < FIRST_DATA_BYTE) {
        bool known = is_write(byte) || byte == SET_CONTRAST || byte == ENTER_DEBUGGER;
        wall->command = known || byte == DOWNLOAD ? byte : NO_COMMAND;
        wall->position = -1;
        return;
    }
    if (is_write(wall->command)) {
        wall_write(wall, byte);
        return;
    }
    if (wall->command == SET_CONTRAST && byte >= MIN_CONTRAST && byte <= MAX_CONTRAST)
        wall->contrast = byte;
    else if (wall->command == ENTER_DEBUGGER)
        wall_debug(wall, byte);
    else if (wall->command == DOWNLOAD && byte == 'L')
        wall->halted = ~0U;
    wall->command = NO_COMMAND;
}

static void receive(void *self, uint8_t byte)
{
    struct qedd9008 *sign = self;
    /* Both walls parse every command alike, so the first can judge for the two. */
    if (byte < FIRST_DATA_BYTE)
        check_command(sign->base, &sign->walls[0], byte);
    else
        check_data(sign->base, &sign->walls[0], byte);
    for (size_t i = 0; i < sign->wall_count; i++) {
        struct wall *wall = &sign->walls[i];
        /* A mirror cannot see a tile being reset, and trusts a host that writes to it again. */
        if (sign->base->options.mirror && (is_write(byte) || byte == SET_CONTRAST))
            wall->halted = wall->debugged = 0;
        wall_type(wall, byte);
        wall_receive(wall, byte);
    }
}

static int wall_columns(const struct wall *wall)
{
    int tiles = wall->options->tiles;
    return (tiles < TILES_ACROSS ? tiles : TILES_ACROSS) * TILE_COLUMNS;
}

static int wall_rows(const struct wall *wall)
{
    return (wall->options->tiles + TILES_ACROSS - 1) / TILES_ACROSS * TILE_ROWS;
}

static int tile_at(int column, int row)
{
    return row / TILE_ROWS * TILES_ACROSS + column / TILE_COLUMNS + 1;
}

static struct panel_cell wall_cell(const struct panel_base *base, const struct wall *wall,
                                   int column, int row)
{
    static const char *const colors[] = {"yellow", "red", "green", "yellow"};
    int tile = tile_at(column, row);
    bool shown = tile <= wall->options->tiles && !(wall->halted >> tile & 1);
    uint8_t code = shown ? wall->text[row * IMAGE_COLUMNS + column] : ' ';
    uint8_t attribute = shown ? wall->attributes[row * IMAGE_COLUMNS + column] : STEADY_YELLOW;

    struct panel_cell cell = {
        .attribute = attribute,
        .color = colors[attribute & (RED | GREEN)],
        .blink = attribute & (FLASH_1 | FLASH_2 | QUERY_1),
    };
    family_ascii_cell(base, code, &cell);
    uint32_t known =
        code < FIRST_UPPER_CODE ? 0 : base->options.characters[code - FIRST_UPPER_CODE];
    if (known || code == FULL_BLOCK) {
        cell.ch = known ? known : U'█';
        family_draw_character(base, cell.ch, cell.dots);
    }
    return cell;
}

static void screen(void *self, size_t unit, struct panel_screen *screen)
{
    struct qedd9008 *sign = self;
    const struct wall *wall = &sign->walls[unit];
    screen->columns = wall_columns(wall);
    screen->rows = wall_rows(wall);
    screen->lit = wall->halted != ~0U;
    for (int i = 0; i < screen->columns * screen->rows; i++)
        screen->cells[i] = wall_cell(sign->base, wall, i % screen->columns, i / screen->columns);
}

static void apply_flash(const struct panel_base *base, struct panel_cell *cell)
{
    uint8_t on_clock_1 = panel_base_flash(base, 1) ? cell->attribute & (QUERY_1 | FLASH_1) : 0;
    if (on_clock_1 & QUERY_1)
        panel_base_glyph(base, '?', cell->dots);
    if (on_clock_1 == FLASH_1 || (cell->attribute & FLASH_2 && panel_base_flash(base, 2)))
        memset(cell->dots, 0, sizeof cell->dots);
}

static void picture(void *self, size_t unit, struct panel_picture *picture)
{
    struct qedd9008 *sign = self;
    const struct wall *wall = &sign->walls[unit];
    float level = (float)(wall->contrast - MIN_CONTRAST) / (MAX_CONTRAST - MIN_CONTRAST);
    struct panel_rgb yellow = paint_led(level / 2, level / 2);
    struct panel_rgb colors[] = {yellow, paint_led(level, 0), paint_led(0, level), yellow};

    paint_led_housing(picture, wall_columns(wall), wall_rows(wall));
    for (int i = 0; i < picture->columns * picture->rows; i++) {
        int column = i % picture->columns;
        int row = i / picture->columns;
        struct panel_cell cell = wall_cell(sign->base, wall, column, row);
        apply_flash(sign->base, &cell);
        paint_cell(picture, column, row, cell.dots, colors[cell.attribute & (RED | GREEN)]);
        if (tile_at(column, row) > wall->options->tiles)
            paint_gap(picture, column, row);
    }
}

static void registers(void *self, size_t unit, struct panel_registers *registers)
{
    const struct wall *wall = &((struct qedd9008 *)self)->walls[unit];
    family_add_number(registers, "contrast", wall->contrast);
    family_add_flag(registers, "halted", wall->halted != 0);
}

static int64_t next_change(void *self)
{
    struct qedd9008 *sign = self;
    for (size_t unit = 0; unit < sign->wall_count; unit++) {
        for (int i = 0; i < IMAGE_CELLS; i++) {
            if (sign->walls[unit].attributes[i] & (FLASH_1 | FLASH_2 | QUERY_1))
                return panel_base_next_flash(sign->base);
        }
    }
    return PANEL_NEVER;
}

const struct panel_family qedd9008_family = {
    .name = "qedd9008",
    .size = size,
    .init = init,
    .receive = receive,
    .reboot = reboot,
    .screen = screen,
    .picture = picture,
    .registers = registers,
    .next_change = next_change,
    .in_rom = family_is_ascii,
};
