/* The parts that every family of software panel has: see base.h. */
#include "firmware/panel/base.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void panel_base_init(struct panel_base *base, const struct panel_options *options, int64_t now)
{
    *base = (struct panel_base){.options = *options, .now = now, .switched_on_at = now};
    base->font = &fw_rom_font;
    wire_init(&base->replies, options->baud);
}

void panel_base_finish(struct panel_base *base)
{
    wire_finish(&base->replies);
    free(base->own_font);
    free(base->breaches);
}

void panel_base_spoil_reply(struct panel_base *base)
{
    if (base->bad_replies_excuse)
        base->excused = true;
}

void panel_base_reply(struct panel_base *base, uint8_t byte)
{
    if (base->options.mirror)
        return;
    enum wire_damage damage = base->echoes ? WIRE_DROP : wire_damage(&base->replies, &byte);
    if (damage != WIRE_INTACT || base->reply_delay)
        panel_base_spoil_reply(base);
    if (damage != WIRE_DROP)
        wire_put(&base->replies, base->now + base->reply_delay, byte);
    base->reply_delay = 0;
}

void panel_base_breach(struct panel_base *base, const char *kind, const char *format, ...)
{
    if (base->options.mirror || base->excused || base->breach_count == PANEL_BASE_MAX_BREACHES)
        return;
    if (!base->breaches)
        base->breaches = calloc(PANEL_BASE_MAX_BREACHES, sizeof *base->breaches);
    if (!base->breaches)
        return;

    struct panel_breach *breach = &base->breaches[base->breach_count++];
    *breach = (struct panel_breach){.kind = kind, .at = base->now};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(breach->detail, sizeof breach->detail, format, arguments);
    va_end(arguments);
}

bool panel_base_take_breach(struct panel_base *base, struct panel_breach *breach)
{
    if (base->breach_count == 0)
        return false;
    *breach = base->breaches[0];
    memmove(base->breaches, base->breaches + 1, --base->breach_count * sizeof *breach);
    return true;
}

bool panel_base_blink(const struct panel_base *base, int64_t since, int64_t half_period)
{
    return half_period > 0 && (base->now - since) / half_period % 2 == 1;
}

int64_t panel_base_next_blink(const struct panel_base *base, int64_t since, int64_t half_period)
{
    if (half_period <= 0)
        return PANEL_NEVER;
    return base->now + half_period - (base->now - since) % half_period;
}

/* 0 when the clocks come from DTR. */
static int64_t flash_half_period(const struct panel_base *base)
{
    double hz = base->options.flash_hz;
    return hz >= 1e-6 ? (int64_t)(0.5 * PANEL_BASE_SECOND / hz) : 0;
}

/* Assumption: both clocks run in phase, and are active while DTR is high. */
bool panel_base_flash(const struct panel_base *base, int clock)
{
    assert(clock >= 1 && clock <= PANEL_BASE_CLOCKS);
    if (base->flash[clock - 1] != PANEL_FLASH_RUNNING)
        return base->flash[clock - 1] == PANEL_FLASH_ACTIVE;
    int64_t half_period = flash_half_period(base);
    return half_period ? panel_base_blink(base, base->switched_on_at, half_period) : base->dtr;
}

int64_t panel_base_next_flash(const struct panel_base *base)
{
    if (base->flash[0] != PANEL_FLASH_RUNNING && base->flash[1] != PANEL_FLASH_RUNNING)
        return PANEL_NEVER;
    return panel_base_next_blink(base, base->switched_on_at, flash_half_period(base));
}

void panel_base_glyph(const struct panel_base *base, uint8_t code,
                      uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    assert(code >= FW_FIRST_ROM_CODE);
    memset(dots, 0, PANEL_MAX_CELL_HEIGHT);
    memcpy(dots, base->font->glyphs[code - FW_FIRST_ROM_CODE], FW_CELL_HEIGHT);
}

void panel_base_replace_glyph(struct panel_base *base, uint8_t code,
                              const uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    assert(code >= FW_FIRST_ROM_CODE);
    if (!base->own_font) {
        base->own_font = malloc(sizeof *base->own_font);
        if (!base->own_font)
            return;
        *base->own_font = fw_rom_font;
        base->font = base->own_font;
    }
    memcpy(base->own_font->glyphs[code - FW_FIRST_ROM_CODE], dots, FW_CELL_HEIGHT);
}
