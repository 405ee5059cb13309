/*
 * The firmware of one panel that speaks the EDF protocol: all that a board layer needs.
 *
 * It is freestanding C with no heap, and touches no hardware. The board owns a `struct fw` for
 * each panel, and hands it bytes, time and the flash clocks. No call can fail, and each does at
 * once all the work that it makes possible, so after any of them fw_transmit may have more to
 * give and fw_next_event a new answer.
 */
#pragma once

#include "firmware/edf/font.h"
#include "firmware/edf/state.h"

#define FW_NEVER UINT32_MAX

enum {
    /* Assumption: version 1.06, whose manual we follow, answers Request ID with the byte 106. */
    FW_VERSION = 106
};

/* Starts from cold as panel 1, 2 or 3, with the built-in font and both flash clocks inactive. */
void fw_power_on(struct fw *fw, uint8_t id);
/*
 * Behaves as version 104 or 105 did, or takes the other reading of the manual, in which only a
 * completion answers a waiting Request Bus. Both outlast a reboot.
 */
void fw_set_variant(struct fw *fw, uint8_t version, bool flush_keeps_bus);
/* Restarts as the Reboot command does. The font, the clocks and untaken breaches stay. */
void fw_reboot(struct fw *fw);

/* Lets time pass. Replies that fall due on the way wait for fw_transmit. */
void fw_advance(struct fw *fw, uint32_t microseconds);
/* Microseconds (never 0) until the panel next acts by itself, or FW_NEVER. */
uint32_t fw_next_event(const struct fw *fw);

/* A byte has arrived whole. */
void fw_receive(struct fw *fw, uint8_t byte);
/* How many received bytes it has not acted on yet. */
uint8_t fw_backlog(const struct fw *fw);
/*
 * Takes the next byte to send, or returns false. The board sets the pace by calling this whenever
 * its UART is free. Every panel must be drained, heard or not: one that is dumping its characters,
 * or has many replies waiting, takes no commands until they are gone.
 */
bool fw_transmit(struct fw *fw, uint8_t *byte);
bool fw_dumping(const struct fw *fw);
/* Whether the line driver is on. The board keeps it on until the last byte taken has left. */
bool fw_transmitter_on(const struct fw *fw);

/* `active` holds FW_CLOCK_A and FW_CLOCK_B. Only the level counts, so edges may be skipped. */
void fw_set_flash_clocks(struct fw *fw, uint8_t active);
/* The clocks on which the dots depend just now; 0 for a steady picture. */
uint8_t fw_flash_clocks_used(const struct fw *fw);

/* The planes lit at a dot of this panel, as bits (1 << enum fw_plane), scanning or not. */
uint8_t fw_dot(const struct fw *fw, uint8_t x, uint8_t y);
/* The live contrast of a row within the cell (0 to 6): 1 to FW_MAX_CONTRAST, or 0 for dark. */
uint8_t fw_contrast(const struct fw *fw, uint8_t row, enum fw_plane plane);
bool fw_scanning(const struct fw *fw);
/* The display buffer, at a column (0 to 7) and line (0 to 3) of this panel. */
uint8_t fw_text(const struct fw *fw, uint8_t column, uint8_t line);
uint8_t fw_attribute(const struct fw *fw, uint8_t column, uint8_t line);
/* The FW_CELL_HEIGHT rows of any character, user or ROM, in the font's format. */
const uint8_t *fw_glyph(const struct fw *fw, uint8_t code);
bool fw_effect_running(const struct fw *fw);

/* Takes a breach, or returns false. Only the first of each kind is kept until it is taken. */
bool fw_take_breach(struct fw *fw, struct fw_breach *breach);

/* Uses other ROM shapes, which the caller keeps alive. Call it again after changing them. */
void fw_set_font(struct fw *fw, const struct fw_font *font);
/* Loses the next command whole, and reports a receive overflow in its place. */
void fw_force_overflow(struct fw *fw);
/* Runs the effect to its end at once, if the one that is running has this correlator. */
void fw_finish_effect(struct fw *fw, uint8_t correlator);
