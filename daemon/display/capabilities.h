/* What a sign can do. This is all that the code above the drivers knows of a device. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "daemon/base/clock.h"
#include "proto/charset.h"

/* What the device does by itself. The daemon draws effects and flashing for one that cannot. */
enum feature {
    CAN_ACKNOWLEDGE = 1 << 0,
    CAN_EFFECTS = 1 << 1,
    CAN_BLINK = 1 << 2,
    CAN_SECOND_CLOCK = 1 << 3,
    CAN_FLASH_COLOR = 1 << 4,
    CAN_TOGGLE = 1 << 5,
    CAN_REVEAL = 1 << 6,
    /* From here on, each is a part of struct appearance. */
    CAN_DIM = 1 << 7,
    CAN_PALETTE = 1 << 8,
    CAN_AUTO_FLASH = 1 << 9,
    CAN_SET_FLASH_CLOCK = 1 << 10,
    CAN_BACKLIGHT = 1 << 11,
    CAN_CURSOR = 1 << 12,
    CAN_COLOR_SCHEME = 1 << 13,
    CAN_ACCESSORIES = 1 << 14,
    CAN_KEYPAD = 1 << 15,
};

#define FLASH_FEATURES (CAN_BLINK | CAN_SECOND_CLOCK | CAN_FLASH_COLOR | CAN_TOGGLE | CAN_REVEAL)

enum {
    MAX_SIGN_CELLS = 496
};

struct capabilities {
    int columns, rows; /* at most MAX_SIGN_CELLS between them */
    /* The size of a corner at the bottom right that has no cells; 0 for a whole rectangle. */
    int missing_columns, missing_rows;
    int cell_height; /* in dots */
    const struct charset *charset;
    /*
     * How many shapes a frame may draw. A drawn cell that toggles takes two, and all the ROM
     * characters that toggle take one between them, and must share their `other_dots`.
     */
    int user_glyphs;
    unsigned colors; /* 1 << enum color, for those that a cell can have; 0 if it has no choice */
    unsigned features;
    int min_contrast;       /* the lowest that a fade may reach, with CAN_EFFECTS */
    bool has_unknown_codes; /* the ROM's upper half is full, whatever `charset` knows of it */
    bool blink_needs_gaps;  /* see blink_run.h */
    bool blinks_as_a_whole; /* and yet it needs none if all of a frame blinks */
    usec frame_time;        /* the longest that a frame takes to send, where that is noticeable */
    /* For a sign that shows its rows one after another, how long each stays; otherwise 0. */
    usec row_time;
};

static inline bool capable(const struct capabilities *capabilities, unsigned features)
{
    return (capabilities->features & features) == features;
}

json_t *capabilities_describe(const struct capabilities *capabilities);
