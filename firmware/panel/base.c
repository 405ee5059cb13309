/* What every model is mounted in. */
#include "firmware/panel/base.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void chassis_init(struct chassis *chassis, const struct panel_options *options, int64_t now)
{
    *chassis = (struct chassis){.options = *options, .now = now, .switched_on_at = now};
    chassis->font = &fw_rom_font;
    wire_init(&chassis->replies, options->baud);
}

void chassis_finish(struct chassis *chassis)
{
    wire_finish(&chassis->replies);
    free(chassis->own_font);
    free(chassis->breaches);
}

void chassis_spoil_reply(struct chassis *chassis)
{
    if (chassis->bad_replies_excuse)
        chassis->excused = true;
}

void chassis_reply(struct chassis *chassis, uint8_t byte)
{
    if (chassis->options.mirror)
        return;
    enum wire_damage damage = chassis->echoes ? WIRE_DROP : wire_damage(&chassis->replies, &byte);
    if (damage != WIRE_INTACT || chassis->reply_delay)
        chassis_spoil_reply(chassis);
    if (damage != WIRE_DROP)
        wire_put(&chassis->replies, chassis->now + chassis->reply_delay, byte);
    chassis->reply_delay = 0;
}

void chassis_breach(struct chassis *chassis, const char *kind, const char *format, ...)
{
    if (chassis->options.mirror || chassis->excused ||
        chassis->breach_count == CHASSIS_MAX_BREACHES)
        return;
    if (!chassis->breaches)
        chassis->breaches = calloc(CHASSIS_MAX_BREACHES, sizeof *chassis->breaches);
    if (!chassis->breaches)
        return;

    struct panel_breach *breach = &chassis->breaches[chassis->breach_count++];
    *breach = (struct panel_breach){.kind = kind, .at = chassis->now};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(breach->detail, sizeof breach->detail, format, arguments);
    va_end(arguments);
}

bool chassis_take_breach(struct chassis *chassis, struct panel_breach *breach)
{
    if (chassis->breach_count == 0)
        return false;
    *breach = chassis->breaches[0];
    memmove(chassis->breaches, chassis->breaches + 1, --chassis->breach_count * sizeof *breach);
    return true;
}

bool chassis_blink(const struct chassis *chassis, int64_t since, int64_t half_period)
{
    return half_period > 0 && (chassis->now - since) / half_period % 2 == 1;
}

int64_t chassis_next_blink(const struct chassis *chassis, int64_t since, int64_t half_period)
{
    if (half_period <= 0)
        return PANEL_NEVER;
    return chassis->now + half_period - (chassis->now - since) % half_period;
}

/* 0 when the clocks come from DTR. */
static int64_t flash_half_period(const struct chassis *chassis)
{
    double hz = chassis->options.flash_hz;
    return hz >= 1e-6 ? (int64_t)(0.5 * CHASSIS_SECOND / hz) : 0;
}

bool chassis_flash(const struct chassis *chassis, int clock)
{
    if (chassis->flash[clock - 1] != PANEL_FLASH_RUNNING)
        return chassis->flash[clock - 1] == PANEL_FLASH_ACTIVE;
    int64_t half_period = flash_half_period(chassis);
    return half_period ? chassis_blink(chassis, chassis->switched_on_at, half_period)
                       : chassis->dtr;
}

int64_t chassis_next_flash(const struct chassis *chassis)
{
    if (chassis->flash[0] != PANEL_FLASH_RUNNING && chassis->flash[1] != PANEL_FLASH_RUNNING)
        return PANEL_NEVER;
    return chassis_next_blink(chassis, chassis->switched_on_at, flash_half_period(chassis));
}

void chassis_glyph(const struct chassis *chassis, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    memset(dots, 0, PANEL_MAX_CELL_HEIGHT);
    memcpy(dots, chassis->font->glyphs[code - FW_FIRST_ROM_CODE], FW_CELL_HEIGHT);
}

void chassis_replace_glyph(struct chassis *chassis, uint8_t code,
                           const uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    if (!chassis->own_font) {
        chassis->own_font = malloc(sizeof *chassis->own_font);
        if (!chassis->own_font)
            return;
        *chassis->own_font = fw_rom_font;
        chassis->font = chassis->own_font;
    }
    memcpy(chassis->own_font->glyphs[code - FW_FIRST_ROM_CODE], dots, FW_CELL_HEIGHT);
}
