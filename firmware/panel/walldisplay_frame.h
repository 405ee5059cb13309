/* Splits the input of CyberTech wall displays into frames, and reports invalid ones. */
#pragma once

#include "firmware/panel/base.h"

enum {
    WD_TEXT_LENGTH = 48,
    WD_BLINK_OFF = 0x01,
    WD_BLINK_ON = 0x02,
    WD_LONGEST_FRAME = 1 + 1 + 5 + WD_TEXT_LENGTH + 2, /* start, address, command, text, checksum */
};

/* What a colour display keeps in its EEPROM, apart from its width. */
struct wd_colors {
    char normal, blink_on, blink_off; /* 'R', 'G', 'Y' or 'N' */
    uint8_t blank_time, blink_time;
};

struct wd_frame {
    enum {
        WD_TEXT,
        WD_SHOW,
        WD_APPEND,
        WD_CONFIGURE
    } kind;
    char address;                 /* text, configure */
    uint8_t text[WD_TEXT_LENGTH]; /* text; a short one is filled up with blanks */
    bool all_blink;               /* text */
    int columns;                  /* configure; 0 to keep the width */
    struct wd_colors colors;
};

/* A zeroed one is ready. */
struct wd_reader {
    uint8_t bytes[WD_LONGEST_FRAME];
    size_t length; /* 0 between frames; goes on counting when a frame is too long */
};

/* Reads the seven characters that follow the type in a colour frame. False if they are wrong. */
bool wd_read_colors(const uint8_t *characters, struct wd_colors *colors);

/* True if `byte` ends a sound frame. */
bool wd_reader_take(struct wd_reader *reader, struct panel_base *base, uint8_t byte,
                    struct wd_frame *frame);
