/* Up to 25 CyberTech wall displays on one wire. */
#include <string.h>

#include "firmware/panel/family.h"
#include "firmware/panel/paint.h"
#include "firmware/panel/walldisplay_frame.h"

enum {
    LINE_LENGTH = 24,
    MAX_LIST = 6,
    LIST_TURN = 3 * PANEL_BASE_SECOND,
    BLANK_ENABLED = 0x80,
    BLANK_MINUTES = 0x7F,
    BLINK_STEPS_PER_SECOND = 30,
};

/*
 * Assumption: the manual gives no factory settings, so a display is red and blinks once a second. A
 * monochrome display cannot change this.
 */
static const struct wd_colors factory_colors = {'R', 'R', 'N', .blink_time = 15};

struct text {
    uint8_t codes[WD_TEXT_LENGTH];
    bool all_blink;
};

struct display {
    const struct panel_sign_options *options;
    int columns;
    struct wd_colors colors;
    int eeprom_writes;

    struct text received;
    bool fresh; /* `received` has not been shown or listed yet */
    int64_t received_at;

    struct text list[MAX_LIST]; /* without the 6TXT software, one at most */
    int listed;
    int64_t list_began_at;
};

struct walldisplay {
    struct panel_base *base;
    struct wd_reader reader;
    size_t count;
    struct display displays[];
};

static size_t size(const struct panel_options *options)
{
    return sizeof(struct walldisplay) + options->sign_count * sizeof(struct display);
}

static bool is_made(const struct panel_sign_options *unit)
{
    if (unit->rows == 2)
        return unit->columns == LINE_LENGTH && !unit->color;
    return unit->rows == 1 && (unit->columns == 8 || unit->columns == 16 || unit->columns == 24);
}

static struct display *find_display(struct walldisplay *wall, char address)
{
    for (size_t i = 0; i < wall->count; i++) {
        if (wall->displays[i].options->address == address)
            return &wall->displays[i];
    }
    return NULL;
}

static size_t init(void *self, struct panel_base *base)
{
    struct walldisplay *wall = self;
    wall->base = base;
    for (size_t i = 0; i < base->options.sign_count; i++) {
        const struct panel_sign_options *unit = &base->options.signs[i];
        if (!is_made(unit) || unit->address < 'A' || unit->address > 'Y' ||
            find_display(wall, unit->address))
            return 0;
        struct display *display = &wall->displays[wall->count++];
        *display = (struct display){unit, unit->columns, factory_colors};
        const uint8_t *stored = (const uint8_t *)unit->stored_colors;
        if (unit->color && stored[0] && !wd_read_colors(stored, &display->colors))
            return 0;
    }
    return wall->count;
}

static bool reboot(void *self, int which)
{
    struct walldisplay *wall = self;
    for (size_t i = 0; i < wall->count; i++) {
        if (which == 0 || (size_t)which == i + 1) {
            wall->displays[i].fresh = false;
            wall->displays[i].listed = 0;
        }
    }
    if (which == 0)
        wall->reader.length = 0;
    return (size_t)which <= wall->count;
}

static int64_t blank_at(const struct display *display)
{
    uint8_t setting = display->colors.blank_time;
    if (!(setting & BLANK_ENABLED) || display->listed == 0)
        return PANEL_NEVER;
    return display->received_at + (int64_t)(setting & BLANK_MINUTES) * 60 * PANEL_BASE_SECOND;
}

static void blank_if_stale(const struct panel_base *base, struct display *display)
{
    if (blank_at(display) <= base->now)
        display->listed = 0;
}

static void append(struct panel_base *base, struct display *display)
{
    if (!display->fresh)
        return;
    display->fresh = false;
    if (display->listed == MAX_LIST) {
        panel_base_breach(base, "list-full", "display %c has six texts already",
                          display->options->address);
        return;
    }
    if (display->listed == 0)
        display->list_began_at = base->now;
    display->list[display->listed++] = display->received;
}

static void apply(struct panel_base *base, struct display *display, const struct wd_frame *frame)
{
    const struct panel_sign_options *options = display->options;
    bool addressed = frame->address == options->address;
    blank_if_stale(base, display);

    if (frame->kind == WD_TEXT && addressed && frame->all_blink && !options->lists) {
        panel_base_breach(base, "not-supported", "K0001 needs the 6TXT software, which %c lacks",
                          options->address);
    } else if (frame->kind == WD_TEXT && addressed) {
        memcpy(display->received.codes, frame->text, WD_TEXT_LENGTH);
        display->received.all_blink = frame->all_blink;
        display->received_at = base->now;
        display->fresh = true;
    } else if (frame->kind == WD_SHOW && (display->fresh || options->lists)) {
        /* Assumption: this empties a list even if the last text was for another display. */
        display->listed = 0;
        append(base, display);
    } else if (frame->kind == WD_APPEND && options->lists) {
        append(base, display);
    } else if (frame->kind == WD_CONFIGURE && addressed && options->color) {
        display->columns = frame->columns ? frame->columns : display->columns;
        display->colors = frame->colors;
        display->eeprom_writes++;
    } else if (frame->kind == WD_CONFIGURE && addressed) {
        panel_base_breach(base, "not-supported", "display %c has no colours to set",
                          options->address);
    }
}

static void receive(void *self, uint8_t byte)
{
    struct walldisplay *wall = self;
    struct wd_frame frame;
    if (!wd_reader_take(&wall->reader, wall->base, byte, &frame))
        return;
    for (size_t i = 0; i < wall->count; i++)
        apply(wall->base, &wall->displays[i], &frame);
}

static const char *color_name(char letter)
{
    return letter == 'R' ? "red" : letter == 'G' ? "green" : letter == 'Y' ? "yellow" : "off";
}

static struct panel_rgb color_light(char letter)
{
    return letter == 'Y' ? paint_led(0.5F, 0.5F) : paint_led(letter == 'R', letter == 'G');
}

/*
 * Assumption: a one-line display shows characters 25 to 48, as the manual says, or 1 to 24 if those
 * are blank. Programs for real displays use the first half.
 */
static int first_shown(const struct display *display, const struct text *text)
{
    for (int i = LINE_LENGTH; text && display->options->rows == 1 && i < WD_TEXT_LENGTH; i++) {
        if (text->codes[i] != ' ')
            return LINE_LENGTH;
    }
    return 0;
}

/* Fills in one cell for each that the display has. */
static void display_cells(const struct panel_base *base, struct display *display,
                          struct panel_cell *cells)
{
    blank_if_stale(base, display);
    const struct text *text = NULL;
    if (display->listed > 0)
        text = &display->list[(base->now - display->list_began_at) / LIST_TURN % display->listed];

    int first = first_shown(display, text);
    bool blinking = false;
    for (int i = 0; i < display->columns * display->options->rows; i++) {
        uint8_t code = text ? text->codes[first + i] : ' ';
        bool is_switch = code == WD_BLINK_ON || code == WD_BLINK_OFF;
        if (is_switch)
            blinking = code == WD_BLINK_ON;

        struct panel_cell *cell = &cells[i];
        *cell = (struct panel_cell){.blink = (blinking && !is_switch) || (text && text->all_blink)};
        family_ascii_cell(base, is_switch ? ' ' : code, cell);
        cell->code = code;
        if (display->options->color)
            cell->color =
                color_name(cell->blink ? display->colors.blink_on : display->colors.normal);
    }
}

static void screen(void *self, size_t unit, struct panel_screen *screen)
{
    struct walldisplay *wall = self;
    struct display *display = &wall->displays[unit];
    screen->columns = display->columns;
    screen->rows = display->options->rows;
    screen->lit = true;
    display_cells(wall->base, display, screen->cells);
}

static int64_t blink_half_period(const struct display *display)
{
    return (int64_t)display->colors.blink_time * PANEL_BASE_SECOND / BLINK_STEPS_PER_SECOND;
}

static void picture(void *self, size_t unit, struct panel_picture *picture)
{
    struct walldisplay *wall = self;
    struct display *display = &wall->displays[unit];
    const struct wd_colors *colors = &display->colors;
    bool off = panel_base_blink(wall->base, wall->base->switched_on_at, blink_half_period(display));
    struct panel_rgb steady = color_light(colors->normal);
    struct panel_rgb blinking = color_light(off ? colors->blink_off : colors->blink_on);

    struct panel_cell cells[WD_TEXT_LENGTH] = {0};
    display_cells(wall->base, display, cells);
    paint_led_housing(picture, display->columns, display->options->rows);
    picture->line_gap = 2;
    for (int i = 0; i < picture->columns * picture->rows; i++) {
        paint_cell(picture, i % picture->columns, i / picture->columns, cells[i].dots,
                   cells[i].blink ? blinking : steady);
    }
}

/* "listed" counts the texts on show. "unshown" means that a text awaits its show frame. */
static void registers(void *self, size_t unit, struct panel_registers *registers)
{
    struct walldisplay *wall = self;
    struct display *display = &wall->displays[unit];
    blank_if_stale(wall->base, display);
    family_add_letter(registers, "address", display->options->address);
    family_add_number(registers, "listed", display->listed);
    family_add_flag(registers, "unshown", display->fresh);
    if (!display->options->color)
        return;
    family_add_letter(registers, "normal_color", display->colors.normal);
    family_add_letter(registers, "blink_on_color", display->colors.blink_on);
    family_add_letter(registers, "blink_off_color", display->colors.blink_off);
    family_add_number(registers, "blank_time", display->colors.blank_time);
    family_add_number(registers, "blink_time", display->colors.blink_time);
    family_add_number(registers, "eeprom_writes", display->eeprom_writes);
}

static int64_t display_next_change(const struct panel_base *base, struct display *display)
{
    blank_if_stale(base, display);
    int64_t next = blank_at(display);
    if (display->listed > 1)
        next =
            panel_base_sooner(next, panel_base_next_blink(base, display->list_began_at, LIST_TURN));
    for (int i = 0; i < display->listed; i++) {
        const struct text *text = &display->list[i];
        if (text->all_blink || memchr(text->codes, WD_BLINK_ON, WD_TEXT_LENGTH))
            return panel_base_sooner(next, panel_base_next_blink(base, base->switched_on_at,
                                                                 blink_half_period(display)));
    }
    return next;
}

static int64_t next_change(void *self)
{
    struct walldisplay *wall = self;
    int64_t next = PANEL_NEVER;
    for (size_t i = 0; i < wall->count; i++)
        next = panel_base_sooner(next, display_next_change(wall->base, &wall->displays[i]));
    return next;
}

const struct panel_family walldisplay_family = {
    .name = "walldisplay",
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
