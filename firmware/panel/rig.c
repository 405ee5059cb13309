/* What every model is mounted in. */
#include "firmware/panel/rig.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void rig_set_up(struct rig *rig, const struct panel_options *options, int64_t now)
{
    *rig = (struct rig){.options = *options, .now = now, .switched_on_at = now};
    rig->font = &fw_rom_font;
    wire_init(&rig->replies, options->baud);
}

void rig_take_down(struct rig *rig)
{
    wire_finish(&rig->replies);
    free(rig->own_font);
    free(rig->breaches);
}

void rig_spoil_reply(struct rig *rig)
{
    if (rig->bad_replies_excuse)
        rig->excused = true;
}

void rig_reply(struct rig *rig, uint8_t byte)
{
    if (rig->options.mirror)
        return;
    enum wire_damage damage = rig->echoes ? WIRE_DROP : wire_damage(&rig->replies, &byte);
    if (damage != WIRE_INTACT || rig->reply_delay)
        rig_spoil_reply(rig);
    if (damage != WIRE_DROP)
        wire_put(&rig->replies, rig->now + rig->reply_delay, byte);
    rig->reply_delay = 0;
}

void rig_breach(struct rig *rig, const char *kind, const char *format, ...)
{
    if (rig->options.mirror || rig->excused || rig->breach_count == RIG_MAX_BREACHES)
        return;
    if (!rig->breaches)
        rig->breaches = calloc(RIG_MAX_BREACHES, sizeof *rig->breaches);
    if (!rig->breaches)
        return;

    struct panel_breach *breach = &rig->breaches[rig->breach_count++];
    *breach = (struct panel_breach){.kind = kind, .at = rig->now};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(breach->detail, sizeof breach->detail, format, arguments);
    va_end(arguments);
}

bool rig_take_breach(struct rig *rig, struct panel_breach *breach)
{
    if (rig->breach_count == 0)
        return false;
    *breach = rig->breaches[0];
    memmove(rig->breaches, rig->breaches + 1, --rig->breach_count * sizeof *breach);
    return true;
}

bool rig_blink(const struct rig *rig, int64_t since, int64_t half_period)
{
    return half_period > 0 && (rig->now - since) / half_period % 2 == 1;
}

int64_t rig_next_blink(const struct rig *rig, int64_t since, int64_t half_period)
{
    if (half_period <= 0)
        return PANEL_NEVER;
    return rig->now + half_period - (rig->now - since) % half_period;
}

/* 0 when the clocks come from DTR. */
static int64_t flash_half_period(const struct rig *rig)
{
    double hz = rig->options.flash_hz;
    return hz >= 1e-6 ? (int64_t)(0.5 * RIG_SECOND / hz) : 0;
}

bool rig_flash(const struct rig *rig, int clock)
{
    if (rig->flash[clock - 1] != PANEL_FLASH_RUNNING)
        return rig->flash[clock - 1] == PANEL_FLASH_ACTIVE;
    int64_t half_period = flash_half_period(rig);
    return half_period ? rig_blink(rig, rig->switched_on_at, half_period) : rig->dtr;
}

int64_t rig_next_flash(const struct rig *rig)
{
    if (rig->flash[0] != PANEL_FLASH_RUNNING && rig->flash[1] != PANEL_FLASH_RUNNING)
        return PANEL_NEVER;
    return rig_next_blink(rig, rig->switched_on_at, flash_half_period(rig));
}

void rig_glyph(const struct rig *rig, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    memset(dots, 0, PANEL_MAX_CELL_HEIGHT);
    memcpy(dots, rig->font->glyphs[code - FW_FIRST_ROM_CODE], FW_CELL_HEIGHT);
}

void rig_replace_glyph(struct rig *rig, uint8_t code, const uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    if (!rig->own_font) {
        rig->own_font = malloc(sizeof *rig->own_font);
        if (!rig->own_font)
            return;
        *rig->own_font = fw_rom_font;
        rig->font = rig->own_font;
    }
    memcpy(rig->own_font->glyphs[code - FW_FIRST_ROM_CODE], dots, FW_CELL_HEIGHT);
}
