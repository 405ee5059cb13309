/*
 * A software panel: a simulation of the signs on one port, of any family, and of the wire to them.
 *
 * It does no I/O and reads no clock: every call brings the time, in microseconds that never go
 * back, and the panel catches up to it. Between calls it costs nothing. `ledsign-sim`,
 * `--device sim`, the daemon's mirror and the tests all use this one interface.
 *
 * One wire may lead to several signs: wall displays by their addresses, or two QEDD9008 walls.
 * A `unit` is a sign's index in the options.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PANEL_NEVER INT64_MAX

enum {
    PANEL_MAX_SIGNS = 25,
    PANEL_MAX_CELLS = 496,
    PANEL_CELL_WIDTH = 5,
    PANEL_MAX_CELL_HEIGHT = 8,
    PANEL_MAX_REGISTERS = 16,
    PANEL_MAX_REGISTER_VALUES = 28,
};

struct panel_sign_options {
    int tiles;        /* qedd9008: 1 to 15 */
    bool alternative; /* qedd9008: answers to commands 5 and 6 */
    char address;     /* walldisplay: 'A' to 'Y' */
    int columns;      /* walldisplay: 8, 16 or 24 */
    int rows;         /* walldisplay: 1 or 2 */
    bool color;       /* walldisplay: an MCWD */
    bool lists;       /* walldisplay: runs the 6TXT software */
    /* walldisplay: the colours and times in its EEPROM as a frame gives them ("GRN850F"), or "" */
    char stored_colors[8];
};

struct panel_options {
    const char *family; /* "edf", "qedd9008", "walldisplay" or "edc" */
    int baud;           /* the pace of the wire, both ways; 0 for no pacing */
    bool mirror;        /* follows a real sign (see panel_overhear): no replies, no breaches */
    double flash_hz;    /* a flash clock of its own; 0 to take it from panel_set_dtr */

    int panels;           /* edf: 1 to 3 */
    int slow_ppm[3];      /* edf: how much slower than nominal each panel runs its effects */
    int firmware;         /* edf: 104, 105 or 106 for versions 1.04 to 1.06; 0 for the last */
    int dump_pause;       /* edf: microseconds that the panel rests between the bytes of a dump */
    bool flush_keeps_bus; /* edf: a flush does not answer a Request Bus that is waiting */
    uint16_t version;     /* edc: the version word, which gives size, medium and keypad */
    bool low_byte_first;  /* edc */
    bool padded;          /* edc: 32-bit framing */
    bool
        padded_replies; /* edc: a word of 0 goes before the version and the keys, to make 32 bits */
    bool hwq_order;     /* edc: gives its identity in the order of a DCPU's HWQ registers */
    bool accessory;     /* edc: an accessory is attached, which reads back what was written */

    /* qedd9008: what an owner has seen at the codes from 128 on, as Unicode; 0 where unknown */
    uint32_t characters[128];

    struct panel_sign_options signs[PANEL_MAX_SIGNS]; /* qedd9008, walldisplay */
    size_t sign_count;
};

/* One character position, as the device's memory has it. */
struct panel_cell {
    /* "red", "green", "yellow", "reverse-yellow" or "off"; NULL if monochrome */
    const char *color;
    uint32_t ch; /* the ROM character as Unicode; 0 for a user character */
    uint8_t code;
    uint8_t attribute;                   /* the device's own byte, where it has one */
    uint8_t dots[PANEL_MAX_CELL_HEIGHT]; /* top row first; bit 4 is the leftmost dot */
    bool blink;
};

struct panel_screen {
    int columns, rows;
    bool lit; /* false while powered down or not scanning */
    struct panel_cell cells[PANEL_MAX_CELLS];
};

struct panel_rgb {
    uint8_t r, g, b;
};

/* Every dot at one instant, and enough about the housing to draw it like the device. */
struct panel_picture {
    int columns, rows;        /* in cells */
    int cell_height;          /* in dots; a cell is PANEL_CELL_WIDTH wide */
    float cell_gap, line_gap; /* in dot pitches */
    bool round;               /* round LEDs, as against the square dots of an LCD or VFD */
    bool glows;               /* lit dots give off light */
    struct panel_rgb background, unlit;
    /* Row after row across the whole sign. A dot that is off has the colour `unlit`. */
    struct panel_rgb dots[PANEL_MAX_CELLS * PANEL_CELL_WIDTH * PANEL_MAX_CELL_HEIGHT];
};

/* A part of the device's state that is not on the screen, such as its contrast. */
struct panel_register {
    const char *name;
    enum {
        PANEL_NUMBER,
        PANEL_FLAG,
        PANEL_LETTER,
        PANEL_LIST
    } type;
    size_t count; /* 1 unless it is a list */
    int values[PANEL_MAX_REGISTER_VALUES];
};

struct panel_registers {
    size_t count;
    struct panel_register items[PANEL_MAX_REGISTERS];
};

/*
 * Something the host did that the manual forbids or warns against. What follows from an injected
 * fault is not the host's doing, and is not reported.
 */
struct panel_breach {
    const char *kind; /* such as "poll-without-bus" */
    char detail[96];
    int64_t at;
};

enum panel_fault {
    PANEL_FAULT_REBOOT,     /* argument: the EDF panel or the sign from 1, or 0 for all */
    PANEL_FAULT_DROP_SENT,  /* loses the host's byte that follows `argument` good ones */
    PANEL_FAULT_FLIP_SENT,  /* flips a bit of it instead */
    PANEL_FAULT_DROP_REPLY, /* the same for the sign's bytes */
    PANEL_FAULT_FLIP_REPLY,
    PANEL_FAULT_LATE_REPLY,       /* delays the next reply for `argument` milliseconds */
    PANEL_FAULT_NOISE,            /* sends the host `argument` bytes of rubbish */
    PANEL_FAULT_OVERFLOW,         /* the receive buffer overflows at the next command */
    PANEL_FAULT_DEAD_TRANSMITTER, /* argument: the panel from 1, or 0 to mend them all */
    PANEL_FAULT_ECHO,             /* argument: 1 to short transmit to receive, 0 to mend */
    PANEL_FAULT_UNPLUG,           /* loses whatever is on the wire, both ways */
};

enum panel_flash {
    PANEL_FLASH_RUNNING, /* from flash_hz or DTR */
    PANEL_FLASH_INACTIVE,
    PANEL_FLASH_ACTIVE,
};

struct panel;

/* Switches a sign on at `now`. NULL if the options describe no such device. */
struct panel *panel_create(const struct panel_options *options, int64_t now);
void panel_destroy(struct panel *panel);

/* The host puts bytes on the wire. They arrive at its pace, behind those already on their way. */
void panel_write(struct panel *panel, int64_t now, const uint8_t *bytes, size_t count);
/* Takes the sign's bytes that have reached the host by now. */
size_t panel_read(struct panel *panel, int64_t now, uint8_t *bytes, size_t capacity);
/*
 * Puts an adapter between the sign and the host. It delays each reply by `delay`, as a network
 * does, and hands replies on only at multiples of `latency`, as a USB adapter does. Either may be
 * 0.
 */
void panel_set_adapter(struct panel *panel, int64_t latency, int64_t delay);
/* When panel_read may next have something, or PANEL_NEVER. */
int64_t panel_deadline(const struct panel *panel);
/* How many of the host's bytes have not reached the sign by now. */
size_t panel_backlog(struct panel *panel, int64_t now);
/* Both flash clocks are active while DTR is high. */
void panel_set_dtr(struct panel *panel, int64_t now, bool high);
/* Changes the options' flash_hz. */
void panel_set_flash_hz(struct panel *panel, int64_t now, double hz);
/* Stops flash clock 1 or 2, or lets it run again. */
void panel_set_flash(struct panel *panel, int64_t now, int clock, enum panel_flash flash);

/* Gives a mirror the real sign's replies, by which it keeps in step with a sign of any speed. */
void panel_overhear(struct panel *panel, int64_t now, const uint8_t *bytes, size_t count);
/* Replaces the shape of a ROM character, so that a mirror has the real sign's font. */
void panel_set_rom_glyph(struct panel *panel, uint8_t code,
                         const uint8_t dots[PANEL_MAX_CELL_HEIGHT]);
/* The shape of a ROM character. False if the code is not in the ROM. */
bool panel_rom_glyph(const struct panel *panel, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT]);
/* The shape of a user character, by the code that shows it. False if there is no such code. */
bool panel_user_glyph(struct panel *panel, int64_t now, uint8_t code,
                      uint8_t dots[PANEL_MAX_CELL_HEIGHT]);

/* A sign that is not there has no cells and no registers. */
size_t panel_sign_count(const struct panel *panel);
void panel_registers(struct panel *panel, int64_t now, size_t unit,
                     struct panel_registers *registers);
void panel_screen(struct panel *panel, int64_t now, size_t unit, struct panel_screen *screen);
void panel_picture(struct panel *panel, int64_t now, size_t unit, struct panel_picture *picture);
/* When the picture may next change with no further input, or PANEL_NEVER. */
int64_t panel_next_change(struct panel *panel, int64_t now);

/* False if this family cannot have that fault. */
bool panel_inject(struct panel *panel, int64_t now, enum panel_fault fault, int argument);
/* Sets the keys held down, where there is a keypad. */
bool panel_press_keys(struct panel *panel, int64_t now, uint16_t keys);
/* Takes the oldest breach not yet taken. False if there is none. */
bool panel_take_breach(struct panel *panel, struct panel_breach *breach);
