/* The commands of EDF, the Enhanced Display Firmware of QEDD9008 panels, and their encoder. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "proto/effects.h"

enum {
    EDF_BAUD = 12500,
    EDF_MAX_PANELS = 3,
    EDF_PANEL_COLUMNS = 8,
    EDF_COLUMNS = 24, /* the cursor counts this many to a line on a sign of any size */
    EDF_ROWS = 4,
    EDF_CELLS = EDF_COLUMNS * EDF_ROWS,
    EDF_DOT_ROWS = 7,
    EDF_USER_CHARACTERS = 32, /* number 0 shows only as the toggled form of number 1 */
    EDF_CURSOR_CHARACTER = 1, /* what every ROM character toggles to */
    EDF_MAX_PARAMETERS = EDF_CELLS + 2,
    EDF_MAX_ENCODED = EDF_MAX_PARAMETERS + 2,
    EDF_RECEIVE_BUFFER = 240, /* the most that a busy panel can take in */
    EDF_TICK_MS = 10,
    EDF_IDENTIFY_MS = 320,
    EDF_BOOT_MS = 500,     /* a guess: the manual does not say */
    EDF_BUS_GAP_BYTES = 4, /* from Bus Free until it is: 3.2 ms at the usual rate */
    EDF_TERMINATOR = 0x00,
};

enum edf_opcode {
    EDF_SET_CONTRAST = 0x04,
    EDF_SET_PLANE_CONTRAST = 0x05,
    EDF_SET_BUFFERED_CONTRAST = 0x06,
    EDF_REQUEST_ID = 0x11,
    EDF_REBOOT = 0x12,
    EDF_SCAN_CONTROL = 0x13,
    EDF_CONFIGURE = 0x14,
    EDF_POLL = 0x15,
    EDF_LOAD_TEXT = 0x21,
    EDF_LOAD_ATTRIBUTES = 0x22,
    EDF_FILL_ATTRIBUTES = 0x23,
    EDF_FILL_TEXT = 0x24,
    EDF_FLUSH_ENTRY = 0x25,
    EDF_TRANSFER_EFFECT = 0x31,
    EDF_NON_TRANSFER_EFFECT = 0x32,
    EDF_FLUSH_EFFECT = 0x33,
    EDF_AUTO_FLASH = 0x34,
    EDF_DUMP_CHARACTERS = 0x3E,
    EDF_DEFINE_CHARACTER = 0x3F,
    EDF_COPY_CHARACTER = 0x40,
    EDF_REQUEST_BUS = 0xE0,
    EDF_RELINQUISH_BUS = 0xE1, /* the host gives the bus to the panels */
    EDF_PERIPHERAL = 0xE2,     /* and all above it */
};

enum edf_attribute {
    EDF_RED = 0x01,
    EDF_GREEN = 0x02,
    EDF_YELLOW = EDF_RED | EDF_GREEN, /* with neither, the colour is reverse yellow */
    EDF_BLINK_B = 0x04,
    EDF_BLINK_A = 0x08,
    EDF_FLASH_RED = 0x10,
    EDF_FLASH_GREEN = 0x20,
    EDF_TOGGLE = 0x40,
    EDF_SWAP_CLOCKS = 0x80,
    EDF_FLASHING = EDF_BLINK_A | EDF_BLINK_B | EDF_FLASH_RED | EDF_FLASH_GREEN | EDF_TOGGLE,
};

/* The first two make yellow, and the others reverse yellow. */
enum edf_plane {
    EDF_GREEN1,
    EDF_RED2,
    EDF_GREEN2,
    EDF_RED1,
    EDF_PLANES,
};

enum edf_entry_flush {
    EDF_ENTRY_SPACES = 0x01, /* spaces and yellow, as against Null */
    EDF_ENTRY_TEXT = 0x02,
    EDF_ENTRY_ATTRIBUTES = 0x04,
};

enum edf_effect_flush {
    EDF_FLUSH_QUEUED = 0x01,
    EDF_FLUSH_RUNNING = 0x02,
    EDF_FLUSH_ACKNOWLEDGE = 0x04,
    EDF_FLUSH_RESYNC = 0x08,
    EDF_FLUSH_CLEANLY = EDF_FLUSH_QUEUED | EDF_FLUSH_RUNNING | EDF_FLUSH_RESYNC,
};

enum edf_character_set {
    EDF_SET_ROM = 0x01,
    EDF_SET_USER = 0x02,
};

enum {
    EDF_ALL_DOT_ROWS = 0x7F, /* bit 0 is the top row */
    EDF_LEAVE_PLANE = 0xFF,  /* in place of a contrast */
    EDF_ALL_PANELS = 0,
};

struct edf_command {
    uint8_t opcode;
    uint8_t count;
    uint8_t parameters[EDF_MAX_PARAMETERS];
};

/* What follows an opcode. */
struct edf_syntax {
    const char *name;
    uint8_t opcode;
    uint8_t magic;    /* how many of the parameters are the magic numbers */
    uint8_t required; /* parameters; an effect may need more */
    bool open_ended;  /* it takes more, up to the terminator */
};

extern const uint8_t edf_magic[3];

/* NULL if the opcode is no command. */
const struct edf_syntax *edf_syntax(uint8_t opcode);

/*
 * Writes the command with its terminator, and returns the length. Returns 0 if a parameter is 00,
 * which would end the command early and have the sign take the rest for another.
 */
size_t edf_encode(const struct edf_command *command, uint8_t bytes[EDF_MAX_ENCODED]);

/*
 * The commands. Cells count from 0 and panels from 1; bit 4 of a row of dots is the leftmost. An
 * argument that does not fit its byte, or a list that is too long, makes a command that
 * edf_encode refuses.
 */
struct edf_command edf_set_contrast(const uint8_t *contrasts, size_t count);
struct edf_command edf_set_planes(bool buffered, unsigned rows, const uint8_t planes[EDF_PLANES]);
struct edf_command edf_request_id(void);
struct edf_command edf_reboot(void);
struct edf_command edf_scan_control(int panel, bool enabled);
struct edf_command edf_configure(int panels);
struct edf_command edf_poll(int panel);
struct edf_command edf_load(bool attributes, int cell, const uint8_t *values, size_t count);
/* `length` cells of `value`, and then the `count` values of the tail. */
struct edf_command edf_fill(bool attributes, int cell, int length, uint8_t value,
                            const uint8_t *tail, size_t count);
struct edf_command edf_flush_entry(unsigned flags);
struct edf_command edf_effect(const struct effect_call *call, uint8_t correlator);
struct edf_command edf_flush_effect(unsigned flags);
/* A timeout of 0 turns it off. */
struct edf_command edf_auto_flash(int timeout_ms);
struct edf_command edf_dump_characters(unsigned sets);
struct edf_command edf_define_character(int character, const uint8_t dots[EDF_DOT_ROWS]);
struct edf_command edf_copy_character(int character, int source);
struct edf_command edf_request_bus(void);
struct edf_command edf_relinquish_bus(void);
struct edf_command edf_peripheral(uint8_t opcode, const uint8_t *data, size_t count);

/* From 1 to 255, and round again. */
static inline uint8_t edf_next_correlator(uint8_t correlator)
{
    return correlator == UINT8_MAX ? 1 : correlator + 1;
}

/* A row of dots as definitions and dumps carry it, and back. */
static inline uint8_t edf_pack_dots(uint8_t dots)
{
    return (uint8_t)(dots << 3 | 1);
}

static inline uint8_t edf_unpack_dots(uint8_t byte)
{
    return byte >> 3;
}
