/*
 * What every model is mounted in: the time, the line back to the host, the flash clocks, the
 * character ROM and the record of breaches.
 */
#pragma once

#include "firmware/edf/font.h"
#include "firmware/panel/panel.h"
#include "firmware/panel/wire.h"

enum {
    RIG_CLOCKS = 2,
    RIG_MAX_BREACHES = 64,
    RIG_MILLISECOND = 1000,
    RIG_SECOND = 1000 * RIG_MILLISECOND,
};

struct rig {
    struct panel_options options;
    int64_t now, switched_on_at;

    struct wire replies;
    int64_t reply_delay; /* of the next reply */
    bool echoes;

    bool dtr;
    enum panel_flash flash[RIG_CLOCKS];

    const struct fw_font *font;
    struct fw_font *own_font; /* NULL until a shape is replaced */

    /* Set by a fault, and cleared by the model once the host has had its chance to recover. */
    bool excused;
    bool bad_replies_excuse; /* the host can only recover by trial and error */
    struct panel_breach *breaches;
    size_t breach_count;
};

void rig_set_up(struct rig *rig, const struct panel_options *options, int64_t now);
void rig_take_down(struct rig *rig);

/* Sends the host a byte, subject to the faults in force. */
void rig_reply(struct rig *rig, uint8_t byte);
/* Notes that the host will not hear what it should. */
void rig_spoil_reply(struct rig *rig);

/* Records a breach. Of those that nobody takes, only the first few are kept. */
void rig_breach(struct rig *rig, const char *kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool rig_take_breach(struct rig *rig, struct panel_breach *breach);

/* Whether flash clock 1 or 2 is active now. */
bool rig_flash(const struct rig *rig, int clock);
/* When a flash clock next changes by itself, or PANEL_NEVER. */
int64_t rig_next_flash(const struct rig *rig);

/* Whether a blinker that began at `since`, and turns every `half_period`, is in its odd half. */
bool rig_blink(const struct rig *rig, int64_t since, int64_t half_period);
int64_t rig_next_blink(const struct rig *rig, int64_t since, int64_t half_period);

/* The shape of a character from 20 up: that of our own font, unless it has been replaced. */
void rig_glyph(const struct rig *rig, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT]);
void rig_replace_glyph(struct rig *rig, uint8_t code, const uint8_t dots[PANEL_MAX_CELL_HEIGHT]);

static inline int64_t rig_sooner(int64_t a, int64_t b)
{
    return a < b ? a : b;
}
