/* The 95 effects. Each is one of a few algorithms, with its own settings. */
#pragma once

#include "firmware/edf/state.h"

/* Forward is left to right, or top to bottom. A lane is a line, or a column of characters. */
enum fw_motion {
    FW_FORWARD,
    FW_BACKWARD,
    FW_INTERLACED,      /* the first lane forward, the next backward, and so on */
    FW_INTERLACED_BACK, /* the first lane backward */
    FW_INWARD,          /* from both ends to the middle */
    FW_OUTWARD,
    FW_BACK_AND_FORTH, /* backward in a colour plane scroll's first phase, then forward */
};

/* The stretch over which a pixel wipe runs, and then repeats. */
enum fw_span {
    FW_SPAN_CELL,
    FW_SPAN_PANEL,
    FW_SPAN_SIGN,
};

/* Seven rows of one yellow's two planes, as a part of the ring round which a roll moves them. */
enum {
    FW_NORMAL = 0x01,
    FW_REVERSE = 0x02,
    FW_UP = 0x04, /* its values move up the cell, not down */
    FW_BUFFER = 0x08,
    FW_MAX_SEGMENTS = 4,
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the tables read best in this order */
struct fw_effect {
    uint8_t number;
    const struct fw_algorithm *algorithm;
    /* Their meaning is given with each algorithm. */
    uint8_t settings[FW_MAX_SEGMENTS];
};

struct fw_algorithm {
    uint8_t parameters; /* the bytes of the command that follow the effect's number */
    bool stops_flashing;
    /* Makes ready and returns the number of steps; 0 if that was all there was to do. */
    uint16_t (*start)(struct fw *fw, const struct fw_effect *effect);
    /* Called once for each step, counting from 0. */
    void (*step)(struct fw *fw, const struct fw_effect *effect, uint16_t step);
};

/* Values of fw_algorithm.parameters. Each takes all that come before it, too. */
enum {
    FW_TAKES_CORRELATOR = 1,
    FW_TAKES_INTERVAL = 2,
    FW_TAKES_CYCLES = 3,
    FW_TAKES_CONTRASTS = 5,
};

/* NULL for a number that the manual does not list. */
const struct fw_effect *fw_transfer_effect(uint8_t number);
const struct fw_effect *fw_non_transfer_effect(uint8_t number);

/* For the first four motions: which way a lane goes, and where along `length` it is at a step. */
bool fw_motion_is_forward(uint8_t motion, uint8_t lane);
uint8_t fw_motion_place(uint8_t motion, uint8_t lane, uint8_t step, uint8_t length);

/* wipes.c */
extern const struct fw_algorithm fw_direct;
extern const struct fw_algorithm fw_random_cells;
extern const struct fw_algorithm fw_cell_wipe;       /* motion */
extern const struct fw_algorithm fw_sequential_wipe; /* motion along a line, motion of the lines */
extern const struct fw_algorithm fw_horizontal_wipe; /* motion, span */
extern const struct fw_algorithm fw_vertical_wipe;   /* motion, span */
extern const struct fw_algorithm fw_dissolve;
extern const struct fw_algorithm fw_column_dissolve; /* motion */
extern const struct fw_algorithm fw_line_dissolve;   /* motion */

/* scrolls.c */
extern const struct fw_algorithm fw_frame_scroll;      /* motion */
extern const struct fw_algorithm fw_sequential_scroll; /* motion */
extern const struct fw_algorithm fw_plane_scroll;      /* motion, the planes that go first */
extern const struct fw_algorithm fw_cell_scroll;       /* motion */
extern const struct fw_algorithm fw_cell_lift;         /* motion: the vertical cell scroll */

/* colors.c */
extern const struct fw_algorithm fw_fade; /* planes going from start to finish; the other way */
extern const struct fw_algorithm fw_roll; /* segments; each yellow has a ring to itself */
extern const struct fw_algorithm fw_long_roll; /* segments, all in one ring */
extern const struct fw_algorithm fw_transpose; /* planes */
