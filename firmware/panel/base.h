/*
 * What every model is mounted in: the time, the line back to the host, the flash clocks, the
 * character ROM and the record of breaches.
 */
#pragma once

#include "firmware/edf/font.h"
#include "firmware/panel/panel.h"
#include "firmware/panel/wire.h"

enum {
    CHASSIS_CLOCKS = 2,
    CHASSIS_MAX_BREACHES = 64,
    CHASSIS_MILLISECOND = 1000,
    CHASSIS_SECOND = 1000 * CHASSIS_MILLISECOND,
};

struct chassis {
    struct panel_options options;
    int64_t now, switched_on_at;

    struct wire replies;
    int64_t reply_delay; /* of the next reply */
    bool echoes;

    bool dtr;
    enum panel_flash flash[CHASSIS_CLOCKS];

    const struct fw_font *font;
    struct fw_font *own_font; /* NULL until a shape is replaced */

    /* Set by a fault, and cleared by the model once the host has had its chance to recover. */
    bool excused;
    bool bad_replies_excuse; /* the host can only recover by trial and error */
    struct panel_breach *breaches;
    size_t breach_count;
};

void chassis_init(struct chassis *chassis, const struct panel_options *options, int64_t now);
void chassis_finish(struct chassis *chassis);

/* Sends the host a byte, subject to the faults in force. */
void chassis_reply(struct chassis *chassis, uint8_t byte);
/* Notes that the host will not hear what it should. */
void chassis_spoil_reply(struct chassis *chassis);

/* Records a breach. Of those that nobody takes, only the first few are kept. */
void chassis_breach(struct chassis *chassis, const char *kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool chassis_take_breach(struct chassis *chassis, struct panel_breach *breach);

/* Whether flash clock 1 or 2 is active now. */
bool chassis_flash(const struct chassis *chassis, int clock);
/* When a flash clock next changes by itself, or PANEL_NEVER. */
int64_t chassis_next_flash(const struct chassis *chassis);

/* Whether a blinker that began at `since`, and turns every `half_period`, is in its odd half. */
bool chassis_blink(const struct chassis *chassis, int64_t since, int64_t half_period);
int64_t chassis_next_blink(const struct chassis *chassis, int64_t since, int64_t half_period);

/* The shape of a character from 20 up: that of our own font, unless it has been replaced. */
void chassis_glyph(const struct chassis *chassis, uint8_t code,
                   uint8_t dots[PANEL_MAX_CELL_HEIGHT]);
void chassis_replace_glyph(struct chassis *chassis, uint8_t code,
                           const uint8_t dots[PANEL_MAX_CELL_HEIGHT]);

static inline int64_t chassis_sooner(int64_t a, int64_t b)
{
    return a < b ? a : b;
}
