/*
 * The parts that every family of software panel has: the time, the line back to the host, the
 * flash clocks, the character ROM and the record of breaches.
 */
#pragma once

#include "firmware/edf/font.h"
#include "firmware/panel/panel.h"
#include "firmware/panel/wire.h"

enum {
    PANEL_BASE_CLOCKS = 2,
    PANEL_BASE_MAX_BREACHES = 64,
    PANEL_BASE_MILLISECOND = 1000,
    PANEL_BASE_SECOND = 1000 * PANEL_BASE_MILLISECOND,
};

struct panel_base {
    struct panel_options options;
    int64_t now, switched_on_at;

    struct wire replies;
    int64_t reply_delay; /* of the next reply */
    bool echoes;

    bool dtr;
    enum panel_flash flash[PANEL_BASE_CLOCKS];

    const struct fw_font *font;
    struct fw_font *own_font; /* NULL until a shape is replaced */

    /* Set by a fault, and cleared by the family once the host has had its chance to recover. */
    bool excused;
    bool bad_replies_excuse; /* the host can only recover by trial and error */
    struct panel_breach *breaches;
    size_t breach_count;
};

void panel_base_init(struct panel_base *base, const struct panel_options *options, int64_t now);
void panel_base_finish(struct panel_base *base);

/* Sends the host a byte, subject to the faults in force. */
void panel_base_reply(struct panel_base *base, uint8_t byte);
/* Notes that the host will not hear what it should. */
void panel_base_spoil_reply(struct panel_base *base);

/* Records a breach. Of those that nobody takes, only the first few are kept. */
void panel_base_breach(struct panel_base *base, const char *kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool panel_base_take_breach(struct panel_base *base, struct panel_breach *breach);

/* Whether flash clock 1 or 2 is active now. */
bool panel_base_flash(const struct panel_base *base, int clock);
/* When a flash clock next changes by itself, or PANEL_NEVER. */
int64_t panel_base_next_flash(const struct panel_base *base);

/* Whether a blinker that began at `since`, and turns every `half_period`, is in its odd half. */
bool panel_base_blink(const struct panel_base *base, int64_t since, int64_t half_period);
int64_t panel_base_next_blink(const struct panel_base *base, int64_t since, int64_t half_period);

/* The shape of a character from 20 up: that of our own font, unless it has been replaced. */
void panel_base_glyph(const struct panel_base *base, uint8_t code,
                      uint8_t dots[PANEL_MAX_CELL_HEIGHT]);
void panel_base_replace_glyph(struct panel_base *base, uint8_t code,
                              const uint8_t dots[PANEL_MAX_CELL_HEIGHT]);

static inline int64_t panel_base_sooner(int64_t a, int64_t b)
{
    return a < b ? a : b;
}
