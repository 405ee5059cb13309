/* The catalogue of effects: their names, their numbers in EDF, and how long they take. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum effect_kind {
    EFFECT_TRANSFER,     /* brings a new frame onto the sign */
    EFFECT_NON_TRANSFER, /* plays with the light of what is there */
};

enum effect_trait {
    EFFECT_FADES = 1 << 0,        /* takes a contrast to start from and one to go to */
    EFFECT_BUFFERED = 1 << 1,     /* needs the buffered palette loaded */
    EFFECT_SLOW = 1 << 2,         /* cannot keep up with the shortest step */
    EFFECT_SPARES_LINES = 1 << 3, /* can move some lines while the others stay still */
    EFFECT_BY_CHARACTER = 1 << 4, /* moves whole characters, so `motion` is all there is to it */
};

/* The nearest thing to a transfer effect that can be drawn in whole characters. */
enum effect_motion {
    MOTION_NONE,
    MOTION_RANDOM,
    MOTION_WIPE_RIGHT, /* the edge travels to the right */
    MOTION_WIPE_LEFT,
    MOTION_WIPE_RIGHT_LEFT, /* the top line to the right, the next to the left, and so on */
    MOTION_WIPE_LEFT_RIGHT,
    MOTION_WIPE_DOWN,
    MOTION_WIPE_UP,
    MOTION_WIPE_IN, /* from both sides to the middle */
    MOTION_WIPE_OUT,
    MOTION_TYPE_RIGHT_DOWN, /* a character at a time along a line, then the next line */
    MOTION_TYPE_LEFT_DOWN,
    MOTION_TYPE_SNAKE_DOWN,
    MOTION_TYPE_RIGHT_UP,
    MOTION_TYPE_LEFT_UP,
    MOTION_TYPE_SNAKE_UP,
    MOTION_SCROLL_RIGHT,
    MOTION_SCROLL_LEFT,
    MOTION_SCROLL_RIGHT_LEFT,
};

struct effect {
    const char *name; /* kebab-case, and unique over both kinds */
    const char *description;
    enum effect_kind kind;
    uint8_t code;
    unsigned traits;
    enum effect_motion motion;
    int default_step_ms; /* a pace at which it looks good; 0 for the direct transfer */
    int steps;           /* in one cycle; a fade's depend on its contrasts instead */
    int steps_per_panel; /* those that it takes besides, for every eight columns */
};

/* An effect with its parameters. Those that it does not take are ignored. */
struct effect_call {
    const struct effect *effect;
    int step_ms;  /* EFFECT_MIN_STEP_MS to EFFECT_MAX_STEP_MS, in whole tens */
    int cycles;   /* non-transfer: 1 to EFFECT_MAX_CYCLES */
    int from, to; /* fades: 1 to EFFECT_MAX_CONTRAST */
};

enum {
    EFFECT_COUNT = 95,
    EFFECT_MIN_STEP_MS = 10,
    EFFECT_MAX_STEP_MS = 2550,
    EFFECT_MAX_CYCLES = 255,
    EFFECT_MIN_SAFE_CONTRAST = 3,
    EFFECT_MAX_CONTRAST = 36,
    EFFECT_MAX_ROWS = 4,
};

/* The cells that a scroll moves: bit n of a row is its column n. */
struct cell_set {
    uint32_t rows[EFFECT_MAX_ROWS];
};

/* Transfer effects first, each kind in the order of its codes. The first is "direct". */
extern const struct effect effects[EFFECT_COUNT];

/* NULL if there is none. */
const struct effect *effect_by_name(const char *name);
const struct effect *effect_by_code(enum effect_kind kind, int code);

/* Whether it takes time: false for the direct transfer, and for NULL, which stands for that. */
static inline bool effect_is_timed(const struct effect *effect)
{
    return effect && effect != &effects[0];
}

/* Whether it is the fade that changes all of a sign alike, and so needs only one contrast. */
bool effect_is_plain_fade(const struct effect *effect);

/* Its steps, over all cycles, on a sign this many characters wide. 0 for the direct transfer. */
int effect_steps(const struct effect_call *call, int columns);
/* How long it should take there, with the slow ones no faster than they can go. */
int64_t effect_length_ms(const struct effect_call *call, int columns);
/* The shortest step at which no panel runs flat out in a sideways cell scroll of these cells. */
int effect_cell_scroll_step_ms(const struct cell_set *moving);
/* The longest that it can take on any reading of the manual, for deadlines. */
int64_t effect_longest_ms(const struct effect_call *call, int columns);
