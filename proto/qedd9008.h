/* The protocol of a QEDD9008 with its original firmware. Its manual counts in decimal. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    QEDD9008_BAUD = 12500,
    QEDD9008_TILE_COLUMNS = 8,
    QEDD9008_TILE_ROWS = 4,
    QEDD9008_TILES_ACROSS = 3,
    QEDD9008_MAX_TILES = 15,
    /* Positions count this many to a row, however many tiles there are. */
    QEDD9008_COLUMNS = 24,
    QEDD9008_POSITIONS = 480,
    QEDD9008_POSITION_STEP = 4, /* a write starts at a multiple of this */
    QEDD9008_HEADER_SIZE = 2,
    QEDD9008_FIRST_DATA = 32, /* any lower byte starts a command */
    QEDD9008_CONTRAST_MIN = 64,
    QEDD9008_CONTRAST_SAFE = 66, /* lower ones can trip the power supply */
    QEDD9008_CONTRAST_MAX = 98,
};

enum qedd9008_code {
    QEDD9008_TEXT = 1,
    QEDD9008_ATTRIBUTES = 2,
    QEDD9008_CONTRAST = 4,
    QEDD9008_ALTERNATIVE_TEXT = 5,
    QEDD9008_ALTERNATIVE_ATTRIBUTES = 6,
    QEDD9008_DEBUGGER = 14,
    QEDD9008_DOWNLOAD = 15,
};

enum qedd9008_attribute {
    QEDD9008_RED = 1 << 0,
    QEDD9008_GREEN = 1 << 1,
    QEDD9008_YELLOW = QEDD9008_RED | QEDD9008_GREEN,
    QEDD9008_CLOCK_2 = 1 << 2,
    QEDD9008_CLOCK_1 = 1 << 3,
    QEDD9008_REVEAL = 1 << 4,
    QEDD9008_ATTRIBUTE = 1 << 6, /* means nothing, and keeps the byte from being a command */
};

/* A wall has a character and an attribute for each position. */
enum qedd9008_plane {
    QEDD9008_PLANE_ATTRIBUTES,
    QEDD9008_PLANE_TEXT,
    QEDD9008_PLANE_COUNT,
};

enum qedd9008_kind {
    QEDD9008_WRITE,
    QEDD9008_SET_CONTRAST,
    QEDD9008_ENTER_DEBUGGER,
    QEDD9008_START_DOWNLOAD,
    QEDD9008_UNKNOWN, /* no such command, one cut short, or data without a command */
};

struct qedd9008_command {
    enum qedd9008_kind kind;
    int contrast;
    /* The rest is for QEDD9008_WRITE. */
    bool alternative;
    enum qedd9008_plane plane;
    int position;
    const uint8_t *data;
    size_t length;
};

/*
 * Needs room for the header and the data. Returns the size, or 0 for anything that could harm or
 * confuse a panel: the debugger, a download, a value out of range, or data that holds a command.
 */
size_t qedd9008_encode(const struct qedd9008_command *command, uint8_t *out);
/* Reads up to the next command byte, and returns how many bytes that was. `count` is not 0. */
size_t qedd9008_decode(const uint8_t *bytes, size_t count, struct qedd9008_command *command);
/* For a command that lacks its parameter, one that makes it do nothing. -1 if `last` needs none. */
int qedd9008_idle_parameter(uint8_t last);
/* Whether a wall of so many tiles has one at this position. */
bool qedd9008_is_fitted(int tiles, int position);
