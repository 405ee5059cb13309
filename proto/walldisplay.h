/* The protocol of CyberTech wall displays: CR, address, command, data, checksum, LF. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    WALLDISPLAY_START = 0x0D,
    WALLDISPLAY_END = 0x0A,
    /* In a text, where each takes up a position. */
    WALLDISPLAY_BLINK_OFF = 0x01,
    WALLDISPLAY_BLINK_ON = 0x02,

    WALLDISPLAY_FIRST_ADDRESS = 'A',
    WALLDISPLAY_LAST_ADDRESS = 'Y',
    WALLDISPLAY_HALF = 24,
    WALLDISPLAY_TEXT_SIZE = 2 * WALLDISPLAY_HALF,
    WALLDISPLAY_MAX_FRAME = 58,
    WALLDISPLAY_SHOW_FRAME = 9,

    WALLDISPLAY_LIST_SIZE = 6, /* texts that the 6TXT software shows in turn */
    WALLDISPLAY_LIST_SECONDS = 3,
    WALLDISPLAY_MAX_BLANK_MINUTES = 127,
    WALLDISPLAY_BLINK_STEPS_PER_SECOND = 30,
    WALLDISPLAY_COLORS_SIZE = 7,
};

struct walldisplay_text {
    bool blink; /* all of it, which only the 6TXT software can do */
    uint8_t chars[WALLDISPLAY_TEXT_SIZE];
};

/* What a colour display keeps in its EEPROM. Two compare with memcmp. */
struct walldisplay_colors {
    char normal, blink_on, blink_off; /* 'R', 'G', 'Y', or 'N' for dark */
    uint8_t blank_minutes;            /* 0 for never */
    uint8_t blink_steps;
};

enum walldisplay_kind {
    WALLDISPLAY_TEXT,   /* loads one display, which does not show it yet */
    WALLDISPLAY_SHOW,   /* to all; starts a new 6TXT list */
    WALLDISPLAY_APPEND, /* to all; adds to the 6TXT list */
    WALLDISPLAY_COLORS,
    WALLDISPLAY_BAD_CHECKSUM,
    WALLDISPLAY_UNKNOWN,
};

struct walldisplay_frame {
    enum walldisplay_kind kind;
    char address; /* of the display that the text or the colours are for */
    struct walldisplay_text text;
    struct walldisplay_colors colors;
    int type; /* with the colours: 1 to 3 for 8, 16 or 24 columns, or 0 to leave it */
};

/* Returns the size, or 0 if the frame has a bad address or its text holds a control character. */
size_t walldisplay_encode(const struct walldisplay_frame *frame,
                          uint8_t out[WALLDISPLAY_MAX_FRAME]);
/* Reads through the next LF or up to the next CR, and returns how far. `count` is not 0. */
size_t walldisplay_decode(const uint8_t *bytes, size_t count, struct walldisplay_frame *frame);

/* The colours as they stand in their frame, with a 0 after them. */
void walldisplay_spell_colors(const struct walldisplay_colors *colors,
                              char out[WALLDISPLAY_COLORS_SIZE + 1]);
/* The reverse. False if they are no colours. */
bool walldisplay_read_colors(const char text[WALLDISPLAY_COLORS_SIZE],
                             struct walldisplay_colors *colors);
/* Whether a text may hold this byte. */
bool walldisplay_is_character(unsigned code);
