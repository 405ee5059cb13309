/*
 * A sign's settings apart from its text: power, brightness, palette, flashing and so on. A driver
 * ignores those that its sign does not have.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    PALETTE_ROWS = 7,
    ACCESSORY_LINES = 3,
};

/* The mix of a yellow in one row of dots, each from 0 to 100 of the present brightness. */
struct tint {
    uint8_t red, green;
};

/* Top row first. */
struct palette {
    struct tint yellow[PALETTE_ROWS];
    struct tint reverse_yellow[PALETTE_ROWS];
};

enum flash_hold {
    FLASH_RUNNING,
    FLASH_HELD_INACTIVE,
    FLASH_HELD_ACTIVE,
};

enum cursor_style {
    CURSOR_OFF,
    CURSOR_BLOCK,
    CURSOR_UNDERSCORE,
};

struct cursor {
    enum cursor_style style;
    bool blink;
    int row, column; /* from 0 */
};

enum scheme_color {
    SCHEME_YELLOW,
    SCHEME_RED,
    SCHEME_GREEN,
    SCHEME_OFF,
};

/* The colours of a sign that has one set for all its text, and keeps it when switched off. */
struct color_scheme {
    bool chosen; /* until the owner has chosen one, the sign's own is left alone */
    enum scheme_color normal, blink_on, blink_off;
    int blank_minutes; /* it goes dark after this long with no news: 1 to 127, or 0 for never */
    int blink_ms;      /* 33 to 8500 */
    unsigned writes;   /* how often it has been set, even to what it was */
};

struct appearance {
    /* False comes with a blank frame, which is all that most devices need. */
    bool power;
    int brightness; /* 1 to 100 */
    struct palette palette, buffered_palette;
    int auto_flash_ms; /* the wait after an effect before flashing resumes: 10 to 2540; 0 is off */
    double flash_hz;   /* 0 for the configured rate */
    enum flash_hold flash_hold;
    bool alarm; /* a critical message is on show, which no held clock may hide */
    bool backlight;
    struct cursor cursor;
    bool accessories[ACCESSORY_LINES];
    struct color_scheme color_scheme;
};

/* On, at full brightness, with plain yellows. */
struct appearance appearance_default(void);
bool appearance_equal(const struct appearance *a, const struct appearance *b);
