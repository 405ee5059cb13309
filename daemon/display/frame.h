/* A frame: one screenful of cells, in the same form for every device. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CELL_WIDTH = 5,
    CELL_MAX_HEIGHT = 8,
};

enum color {
    COLOR_YELLOW,
    COLOR_RED,
    COLOR_GREEN,
    COLOR_REVERSE_YELLOW, /* a second yellow, with a palette of its own */
    COLOR_COUNT,
};

/* In the order of enum color, ending in NULL. */
extern const char *const color_names[];

enum cell_flag {
    CELL_DRAWN = 1 << 0,      /* the shape is `dots`, which takes a user character */
    CELL_BLINK_A = 1 << 1,    /* goes dark while flash clock A is active */
    CELL_BLINK_B = 1 << 2,    /* the same for clock B */
    CELL_FLASH = 1 << 3,      /* alternates with `flash_color` */
    CELL_TOGGLE = 1 << 4,     /* alternates with the shape in `other_dots` */
    CELL_ON_CLOCK_B = 1 << 5, /* CELL_FLASH and CELL_TOGGLE follow clock B, and not A */
    CELL_REVEAL = 1 << 6,     /* shows as '?' while clock A is active */
    CELL_CODE = 1 << 7,       /* `ch` is a code of the ROM, on a sign that `has_unknown_codes` */
};

/* Unused members are zero, and there is no padding, so memcmp compares two cells. */
struct cell {
    /* Unicode. Without CELL_DRAWN, it is in the device's ROM; with it, the nearest in meaning. */
    uint32_t ch;
    uint8_t dots[CELL_MAX_HEIGHT]; /* top row first; bit 4 is the leftmost dot */
    uint8_t other_dots[CELL_MAX_HEIGHT];
    uint8_t color;
    uint8_t flash_color;
    uint16_t flags;
};

#define CELL_BLANK ((struct cell){.ch = ' '})

/* A cell's rows as a list of strings of '#' and '.'. */
json_t *dots_describe(const uint8_t dots[CELL_MAX_HEIGHT], int height);

struct frame {
    int columns, rows;
    struct cell cells[]; /* row after row */
};

/* Blank. Frames are released with free. */
struct frame *frame_create(int columns, int rows);
struct frame *frame_clone(const struct frame *frame);
/* Makes `*slot` a copy of `frame`, reusing its memory if it can. Either may be NULL. */
void frame_assign(struct frame **slot, const struct frame *frame);
/* NULL equals nothing. */
bool frame_equal(const struct frame *a, const struct frame *b);

static inline size_t frame_cell_count(const struct frame *frame)
{
    return (size_t)frame->columns * (size_t)frame->rows;
}

/* How many rows there are down to the last that is not blank. At least 1. */
int frame_used_rows(const struct frame *frame);

static inline bool cell_blinks(const struct cell *cell)
{
    return cell->flags & (CELL_BLINK_A | CELL_BLINK_B);
}

/* Whether no dot of it ever lights, so that its colour does not matter. */
static inline bool cell_is_blank(const struct cell *cell)
{
    return cell->ch == ' ' && !(cell->flags & (CELL_DRAWN | CELL_TOGGLE | CELL_REVEAL));
}
