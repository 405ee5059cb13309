/*
 * All of one panel's state. It is in a header only so that callers can allocate it. Outside this
 * folder, use the functions in firmware.h.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "firmware/edf/font.h"

enum {
    FW_MAX_PANELS = 3,
    FW_COLUMNS = 8, /* of one panel */
    FW_LINES = 4,
    FW_WIDTH = FW_COLUMNS * FW_CELL_WIDTH, /* of one panel, in dots */
    FW_HEIGHT = FW_LINES * FW_CELL_HEIGHT,
    FW_SIGN_COLUMNS = FW_COLUMNS * FW_MAX_PANELS,
    FW_SIGN_CELLS = FW_SIGN_COLUMNS * FW_LINES,

    FW_MAX_CONTRAST = 0x24,
    FW_CLOCK_A = 0x01, /* the QUICC-IDM's flash 1 */
    FW_CLOCK_B = 0x02,

    FW_RECEIVE_CAPACITY = 240,
    FW_TRANSMIT_CAPACITY = 64,
    FW_MAX_PARAMETERS = 8,
};

/* In the order of the contrast commands. Normal yellow is the first two, reverse the others. */
enum fw_plane {
    FW_GREEN1,
    FW_RED2,
    FW_GREEN2,
    FW_RED1,
    FW_PLANES,
};

/* Sets of planes. */
enum {
    FW_G1 = 1 << FW_GREEN1,
    FW_R2 = 1 << FW_RED2,
    FW_G2 = 1 << FW_GREEN2,
    FW_R1 = 1 << FW_RED1,
    FW_ALL_PLANES = FW_G1 | FW_R2 | FW_G2 | FW_R1,
};

/* What a host can do wrong that only the firmware sees, and what fw_breach.value then holds. */
enum fw_breach_kind {
    FW_BREACH_EFFECT_WHILE_BUSY, /* the effect's number */
    FW_BREACH_POLL_WITHOUT_BUS,  /* the panel polled; only panel 1 reports it */
    FW_BREACH_HARMFUL_CONTRAST,  /* the contrast */
    FW_BREACH_UNLOADED_BUFFER,   /* the effect's number */
    FW_BREACH_SCAN_STOPPED,      /* this panel's id */
    FW_BREACH_CUT_COMMAND,       /* how many parameters had come */
    FW_BREACH_OVERFLOW,          /* the first byte lost; not reported for fw_force_overflow */
    FW_BREACH_KINDS,
};

struct fw_breach {
    uint8_t kind;    /* enum fw_breach_kind */
    uint8_t command; /* the command at fault; 0 for an overflow */
    uint8_t value;
    bool noted; /* true in any that is taken */
};

/* Text for the whole sign: a scroll brings a panel the characters of its neighbours. */
struct fw_page {
    uint8_t text[FW_SIGN_CELLS];
    uint8_t attributes[FW_SIGN_CELLS];
};

/* One cell's dots. Bit 4 is the leftmost. */
struct fw_cell {
    uint8_t rows[FW_PLANES][FW_CELL_HEIGHT];
};

struct fw_contrasts {
    uint8_t rows[FW_PLANES][FW_CELL_HEIGHT];
};

struct fw_serial {
    uint8_t received[FW_RECEIVE_CAPACITY];
    uint8_t received_first, received_count;
    bool overflowed, overflow_forced;
    uint8_t replies[FW_TRANSMIT_CAPACITY];
    uint8_t replies_first, replies_count;
    bool owns_bus, bus_requested;
    uint8_t id_slots_left; /* Request ID is under way while this is not 0 */
    bool dumping;
    uint8_t dump_code, dump_last_code, dump_field, dump_sum;
};

struct fw_parser {
    const struct fw_command *command; /* NULL between commands, and while ignoring one */
    bool ignoring;                    /* until the next 00 */
    uint8_t count, needed;
    uint8_t parameters[FW_MAX_PARAMETERS];
    uint8_t cursor;
};

/* An Execute Effect command. */
struct fw_request {
    const struct fw_effect *effect; /* NULL for none */
    uint8_t correlator, interval, cycles, from, to;
};

/* The effect that is running. */
struct fw_run {
    struct fw_request request;
    uint8_t columns;      /* of the sign, as configured when it began */
    uint8_t lines;        /* those that a scroll moves, as bits */
    uint16_t step, steps; /* done, and in all */
    uint8_t cost_ms;      /* what the real processor needs for a step; 0 if that is no limit */
};

/* Each counts microseconds down, and is 0 when stopped. */
enum fw_timer {
    FW_TIMER_SIGN_ON,
    FW_TIMER_ID_SLOT,
    FW_TIMER_FLASH,
    FW_TIMER_STEP,
    FW_TIMERS,
};

struct fw {
    /* These outlast a reboot. */
    uint8_t id;
    uint8_t version;
    bool flush_keeps_bus;
    uint8_t clocks;
    const struct fw_font *font;
    struct fw_breach breaches[FW_BREACH_KINDS];

    /* A reboot clears everything from here on. */
    uint8_t panels;
    uint8_t first_column; /* this panel's place in the sign */
    bool scanning;
    bool flashing;
    uint8_t flash_mode;
    uint32_t timers[FW_TIMERS];
    struct fw_parser parser;
    struct fw_run run;
    struct fw_request queued;
    struct fw_contrasts live, buffered;
    struct fw_serial serial;
    struct fw_page entry, holding, display;
    struct fw_page outgoing; /* the display buffer as a scroll found it */
    uint8_t user_glyphs[FW_FIRST_ROM_CODE][FW_CELL_HEIGHT];
    struct fw_cell dots[FW_LINES][FW_COLUMNS]; /* what the manual calls the DMA buffer */
};
