/*
 * A formula for each transfer effect, from the manual: what a dot shows after so many steps. The
 * firmware works differently, by changing the previous frame, so this is an independent check.
 */
#pragma once

#include "tests/unit/firmware/rig.h"

enum shape {
    AT_ONCE,
    RANDOM_CHARACTERS,
    DISSOLVE,
    DISSOLVE_COLUMNS,
    DISSOLVE_LINES,
    WIPE_CHARACTERS,
    WIPE_LINE_BY_LINE,
    WIPE_LINE_BY_LINE_UPWARDS,
    WIPE_CELLS_ACROSS,
    WIPE_CELLS_DOWN,
    WIPE_ACROSS,
    WIPE_PANELS_ACROSS,
    WIPE_DOWN,
    SCROLL_FRAME,
    SCROLL_LINE_BY_LINE,
    SCROLL_PLANES,
    SCROLL_PLANES_REVERSED,
    SCROLL_CELLS_ACROSS,
    SCROLL_CELLS_DOWN,
};

struct transfer {
    uint8_t number;
    char name[48];
    int steps, steps_per_panel;
    enum shape shape;
    /*
     * The way that even and odd lines go (columns, for WIPE_DOWN): '>' right or down, '<' left or
     * up, 'i' inwards, 'o' outwards, '2' left in the first phase and right in the second.
     */
    const char *ways;
};

enum {
    TRANSFER_COUNT = 51
};

extern const struct transfer transfers[TRANSFER_COUNT];

struct transition {
    const struct transfer *effect;
    int panels;
    struct picture before, after;
    bool still[4][24]; /* the cells that Null characters keep out of a scroll */
};

/* Whether an order of the firmware's own choosing decides the frames between first and last. */
bool transfer_is_random(const struct transfer *effect);
/* For a dissolve: how many steps go by before it reaches a cell. */
int transfer_dissolve_delay(const struct transfer *effect, int panels, int column, int line);
/* For an effect that is not random: the planes lit at a dot once `done` steps are done. */
uint8_t transfer_dot(const struct transition *transition, int done, int x, int y);
