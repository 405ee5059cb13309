/*
 * The catalogue of effects. The step counts are the manual's, and docs/hardware/edf.md lists the
 * doubtful ones.
 */
#include "proto/effects.h"

#include <stdlib.h>
#include <strings.h>

enum {
    PANEL_COLUMNS = 8,
    HALF_SPEED_STEP_MS = 20,
    /* The manual asks for this pace in the sideways cell scrolls, the slowest of all. */
    CELL_SCROLL_STEP_MS = 40,
    CELL_SCROLL_RIGHT = 0x28,
    CELL_SCROLL_LEFT = 0x29,
    PLAIN_FADE = 0x03,
    DISSOLVE = 0x03,
    DISSOLVE_DOUBT = 32, /* the manual gives it this many times the steps that its motion takes */
};

#define TRANSFER(code, name, traits, motion, step_ms, steps, steps_per_panel, description)         \
    {name, description, EFFECT_TRANSFER, code, traits, motion, step_ms, steps, steps_per_panel}

#define LIGHT(code, name, traits, step_ms, steps, description)                                     \
    {name, description, EFFECT_NON_TRANSFER, code, traits, MOTION_NONE, step_ms, steps, 0}

const struct effect effects[EFFECT_COUNT] = {
    TRANSFER(0x01, "direct", EFFECT_BY_CHARACTER, MOTION_NONE, 0, 0, 0,
             "Shows the new frame at once"),
    TRANSFER(0x02, "random", EFFECT_BY_CHARACTER, MOTION_RANDOM, 20, 32, 0,
             "Replaces the characters one by one in a random order"),
    TRANSFER(0x03, "dissolve", 0, MOTION_RANDOM, 20, 35, 0,
             "Replaces the dots of every character in a random order"),

    TRANSFER(0x08, "char-wipe-right", EFFECT_BY_CHARACTER, MOTION_WIPE_RIGHT, 30, 0, 8,
             "Wipes to the right, a column of characters at a time"),
    TRANSFER(0x09, "char-wipe-left", EFFECT_BY_CHARACTER, MOTION_WIPE_LEFT, 30, 0, 8,
             "Wipes to the left, a column of characters at a time"),
    TRANSFER(0x0A, "char-wipe-right-left", EFFECT_BY_CHARACTER, MOTION_WIPE_RIGHT_LEFT, 30, 0, 8,
             "Wipes alternate lines in opposite directions, the top one to the right"),
    TRANSFER(0x0B, "char-wipe-left-right", EFFECT_BY_CHARACTER, MOTION_WIPE_LEFT_RIGHT, 30, 0, 8,
             "Wipes alternate lines in opposite directions, the top one to the left"),

    TRANSFER(0x10, "cell-wipe-right", 0, MOTION_WIPE_RIGHT, 80, 5, 0,
             "Wipes to the right inside every character at once"),
    TRANSFER(0x11, "cell-wipe-left", 0, MOTION_WIPE_LEFT, 80, 5, 0,
             "Wipes to the left inside every character at once"),
    TRANSFER(0x12, "cell-wipe-down", 0, MOTION_WIPE_DOWN, 60, 7, 0,
             "Wipes downwards inside every character at once"),
    TRANSFER(0x13, "cell-wipe-up", 0, MOTION_WIPE_UP, 60, 7, 0,
             "Wipes upwards inside every character at once"),

    TRANSFER(0x18, "type-right-down", EFFECT_BY_CHARACTER, MOTION_TYPE_RIGHT_DOWN, 20, 0, 32,
             "Types each line from the left, starting at the top"),
    TRANSFER(0x19, "type-left-down", EFFECT_BY_CHARACTER, MOTION_TYPE_LEFT_DOWN, 20, 0, 32,
             "Types each line from the right, starting at the top"),
    TRANSFER(0x1A, "type-snake-down", EFFECT_BY_CHARACTER, MOTION_TYPE_SNAKE_DOWN, 20, 0, 32,
             "Types back and forth, starting at the top"),
    TRANSFER(0x1B, "type-right-up", EFFECT_BY_CHARACTER, MOTION_TYPE_RIGHT_UP, 20, 0, 32,
             "Types each line from the left, starting at the bottom"),
    TRANSFER(0x1C, "type-left-up", EFFECT_BY_CHARACTER, MOTION_TYPE_LEFT_UP, 20, 0, 32,
             "Types each line from the right, starting at the bottom"),
    TRANSFER(0x1D, "type-snake-up", EFFECT_BY_CHARACTER, MOTION_TYPE_SNAKE_UP, 20, 0, 32,
             "Types back and forth, starting at the bottom"),

    TRANSFER(0x20, "scroll-right", EFFECT_SLOW | EFFECT_SPARES_LINES, MOTION_SCROLL_RIGHT, 20, 0,
             40, "Scrolls the frame in from the left, dot by dot"),
    TRANSFER(0x21, "scroll-left", EFFECT_SLOW | EFFECT_SPARES_LINES, MOTION_SCROLL_LEFT, 20, 0, 40,
             "Scrolls the frame in from the right, dot by dot"),
    TRANSFER(0x22, "scroll-interlaced", EFFECT_SLOW | EFFECT_SPARES_LINES, MOTION_SCROLL_RIGHT_LEFT,
             20, 0, 40, "Scrolls alternate lines in opposite directions"),
    TRANSFER(0x23, "line-scroll-right", 0, MOTION_SCROLL_RIGHT, 10, 0, 160,
             "Scrolls one line after another to the right"),
    TRANSFER(0x24, "line-scroll-left", 0, MOTION_SCROLL_LEFT, 10, 0, 160,
             "Scrolls one line after another to the left"),
    TRANSFER(0x25, "line-scroll-interlaced", 0, MOTION_SCROLL_RIGHT_LEFT, 10, 0, 160,
             "Scrolls one line after another, in alternate directions"),

    TRANSFER(0x28, "cell-scroll-right", EFFECT_SLOW, MOTION_WIPE_RIGHT, 80, 5, 0,
             "Slides every character to the right within its cell"),
    TRANSFER(0x29, "cell-scroll-left", EFFECT_SLOW, MOTION_WIPE_LEFT, 80, 5, 0,
             "Slides every character to the left within its cell"),
    TRANSFER(0x2A, "cell-scroll-down", EFFECT_SLOW, MOTION_WIPE_DOWN, 60, 7, 0,
             "Rolls every character downwards, like a counter"),
    TRANSFER(0x2B, "cell-scroll-up", EFFECT_SLOW, MOTION_WIPE_UP, 60, 7, 0,
             "Rolls every character upwards, like a counter"),

    TRANSFER(0x30, "split-right", 0, MOTION_SCROLL_RIGHT, 10, 0, 80,
             "Scrolls yellow text to the right: its green, then its red"),
    TRANSFER(0x31, "split-left", 0, MOTION_SCROLL_LEFT, 10, 0, 80,
             "Scrolls yellow text to the left: its green, then its red"),
    TRANSFER(0x32, "split-right-red-first", 0, MOTION_SCROLL_RIGHT, 10, 0, 80,
             "Scrolls yellow text to the right: its red, then its green"),
    TRANSFER(0x33, "split-left-red-first", 0, MOTION_SCROLL_LEFT, 10, 0, 80,
             "Scrolls yellow text to the left: its red, then its green"),
    TRANSFER(0x34, "split-both-ways", 0, MOTION_SCROLL_LEFT, 10, 0, 80,
             "Scrolls the green of yellow text to the left, then its red to the right"),
    TRANSFER(0x35, "split-both-ways-red-first", 0, MOTION_SCROLL_LEFT, 10, 0, 80,
             "Scrolls the red of yellow text to the left, then its green to the right"),
    TRANSFER(0x36, "split-interlaced", 0, MOTION_SCROLL_RIGHT_LEFT, 10, 0, 80,
             "Scrolls green, then red, with alternate lines in opposite directions"),
    TRANSFER(0x37, "split-interlaced-red-first", 0, MOTION_SCROLL_RIGHT_LEFT, 10, 0, 80,
             "Scrolls red, then green, with alternate lines in opposite directions"),

    TRANSFER(0x50, "wipe-right", 0, MOTION_WIPE_RIGHT, 10, 0, 40,
             "Wipes to the right, a column of dots at a time"),
    TRANSFER(0x51, "wipe-left", 0, MOTION_WIPE_LEFT, 10, 0, 40,
             "Wipes to the left, a column of dots at a time"),
    TRANSFER(0x52, "wipe-interlaced", 0, MOTION_WIPE_RIGHT_LEFT, 10, 0, 40,
             "Wipes alternate lines in opposite directions, dot by dot"),
    TRANSFER(0x54, "wipe-in", 0, MOTION_WIPE_IN, 20, 0, 20, "Wipes from both sides to the middle"),
    TRANSFER(0x55, "wipe-out", 0, MOTION_WIPE_OUT, 20, 0, 20,
             "Wipes from the middle to both sides"),
    TRANSFER(0x56, "panel-wipe-in", 0, MOTION_WIPE_IN, 30, 20, 0,
             "Wipes each panel from its sides to its middle"),
    TRANSFER(0x57, "panel-wipe-out", 0, MOTION_WIPE_OUT, 30, 20, 0,
             "Wipes each panel from its middle to its sides"),

    TRANSFER(0x60, "wipe-down", 0, MOTION_WIPE_DOWN, 30, 28, 0,
             "Wipes downwards, a row of dots at a time"),
    TRANSFER(0x61, "wipe-up", 0, MOTION_WIPE_UP, 30, 28, 0,
             "Wipes upwards, a row of dots at a time"),
    TRANSFER(0x62, "wipe-mesh", 0, MOTION_WIPE_DOWN, 30, 28, 0,
             "Wipes alternate columns of characters up and down"),
    TRANSFER(0x64, "vertical-wipe-in", 0, MOTION_WIPE_IN, 50, 14, 0,
             "Wipes from the top and the bottom to the middle"),
    TRANSFER(0x65, "vertical-wipe-out", 0, MOTION_WIPE_OUT, 50, 14, 0,
             "Wipes from the middle to the top and the bottom"),

    TRANSFER(0x70, "dissolve-right", 0, MOTION_WIPE_RIGHT, 10, 0, 280,
             "Dissolves one column of characters after another, from the left"),
    TRANSFER(0x71, "dissolve-left", 0, MOTION_WIPE_LEFT, 10, 0, 280,
             "Dissolves one column of characters after another, from the right"),
    TRANSFER(0x72, "dissolve-down", 0, MOTION_WIPE_DOWN, 10, 140, 0,
             "Dissolves one line after another, from the top"),
    TRANSFER(0x73, "dissolve-up", 0, MOTION_WIPE_UP, 10, 140, 0,
             "Dissolves one line after another, from the bottom"),

    LIGHT(0x01, "fade-yellow", EFFECT_FADES, 20, 0, "Fades yellow text"),
    LIGHT(0x02, "fade-reverse-yellow", EFFECT_FADES, 20, 0, "Fades reverse-yellow text"),
    LIGHT(0x03, "fade", EFFECT_FADES, 20, 0, "Fades the whole sign"),
    LIGHT(0x04, "cross-fade-yellows", EFFECT_FADES, 20, 0,
          "Fades yellow one way and reverse yellow the other"),
    LIGHT(0x05, "cross-fade-green-red", EFFECT_FADES, 20, 0,
          "Fades green one way and red the other"),

    LIGHT(0x10, "yellow-to-green", EFFECT_FADES, 20, 0, "Fades the red in yellow text"),
    LIGHT(0x11, "yellow-to-red", EFFECT_FADES, 20, 0, "Fades the green in yellow text"),
    LIGHT(0x12, "reverse-yellow-to-green", EFFECT_FADES, 20, 0,
          "Fades the red in reverse-yellow text"),
    LIGHT(0x13, "reverse-yellow-to-red", EFFECT_FADES, 20, 0,
          "Fades the green in reverse-yellow text"),
    LIGHT(0x14, "yellows-to-green", EFFECT_FADES, 20, 0, "Fades all the red"),
    LIGHT(0x15, "yellows-to-red", EFFECT_FADES, 20, 0, "Fades all the green"),
    LIGHT(0x16, "yellows-to-green-red", EFFECT_FADES, 20, 0,
          "Fades the red in yellow text and the green in reverse yellow"),
    LIGHT(0x17, "yellows-to-red-green", EFFECT_FADES, 20, 0,
          "Fades the green in yellow text and the red in reverse yellow"),
    LIGHT(0x18, "cross-fade-reds", EFFECT_FADES, 20, 0,
          "Fades the red in yellow one way and in reverse yellow the other"),
    LIGHT(0x19, "cross-fade-greens", EFFECT_FADES, 20, 0,
          "Fades the green in yellow one way and in reverse yellow the other"),
    LIGHT(0x1A, "cross-fade-to-green-red", EFFECT_FADES, 20, 0,
          "Fades yellow's red one way and reverse yellow's green the other"),
    LIGHT(0x1B, "cross-fade-to-red-green", EFFECT_FADES, 20, 0,
          "Fades yellow's green one way and reverse yellow's red the other"),

    LIGHT(0x20, "roll-yellow-down", 0, 80, 7, "Rolls yellow's rows of colour downwards"),
    LIGHT(0x21, "roll-reverse-yellow-down", 0, 80, 7,
          "Rolls reverse yellow's rows of colour downwards"),
    LIGHT(0x22, "roll-yellow-up", 0, 80, 7, "Rolls yellow's rows of colour upwards"),
    LIGHT(0x23, "roll-reverse-yellow-up", 0, 80, 7,
          "Rolls reverse yellow's rows of colour upwards"),
    LIGHT(0x24, "roll-down", 0, 80, 7, "Rolls each yellow's rows of colour downwards"),
    LIGHT(0x25, "roll-up", 0, 80, 7, "Rolls each yellow's rows of colour upwards"),
    LIGHT(0x26, "roll-down-up", 0, 80, 7, "Rolls yellow downwards and reverse yellow upwards"),
    LIGHT(0x27, "roll-up-down", 0, 80, 7, "Rolls yellow upwards and reverse yellow downwards"),

    LIGHT(0x30, "ripple-down", 0, 60, 14,
          "Rolls the rows of colour downwards through both yellows"),
    LIGHT(0x31, "ripple-up", 0, 60, 14, "Rolls the rows of colour upwards through both yellows"),
    LIGHT(0x32, "ripple-down-up", 0, 60, 14,
          "Rolls the rows of colour down through yellow and up through reverse yellow"),
    LIGHT(0x33, "ripple-up-down", 0, 60, 14,
          "Rolls the rows of colour up through yellow and down through reverse yellow"),

    LIGHT(0x40, "buffered-roll-yellow-down", EFFECT_BUFFERED, 80, 7,
          "Rolls yellow's rows of colour downwards, bringing in the buffered palette"),
    LIGHT(0x41, "buffered-roll-reverse-yellow-down", EFFECT_BUFFERED, 80, 7,
          "Rolls reverse yellow's rows of colour downwards, bringing in the buffered palette"),
    LIGHT(0x42, "buffered-roll-yellow-up", EFFECT_BUFFERED, 80, 7,
          "Rolls yellow's rows of colour upwards, bringing in the buffered palette"),
    LIGHT(0x43, "buffered-roll-reverse-yellow-up", EFFECT_BUFFERED, 80, 7,
          "Rolls reverse yellow's rows of colour upwards, bringing in the buffered palette"),
    LIGHT(0x44, "buffered-roll-down", EFFECT_BUFFERED, 80, 7,
          "Rolls each yellow's rows of colour downwards, bringing in the buffered palette"),
    LIGHT(0x45, "buffered-roll-up", EFFECT_BUFFERED, 80, 7,
          "Rolls each yellow's rows of colour upwards, bringing in the buffered palette"),
    LIGHT(0x46, "buffered-roll-down-up", EFFECT_BUFFERED, 80, 7,
          "Rolls yellow downwards and reverse yellow upwards, bringing in the buffered palette"),
    LIGHT(0x47, "buffered-roll-up-down", EFFECT_BUFFERED, 80, 7,
          "Rolls yellow upwards and reverse yellow downwards, bringing in the buffered palette"),

    LIGHT(0x50, "buffered-ripple-down", EFFECT_BUFFERED, 60, 14,
          "Rolls both palettes downwards through both yellows"),
    LIGHT(0x51, "buffered-ripple-up", EFFECT_BUFFERED, 60, 14,
          "Rolls both palettes upwards through both yellows"),
    LIGHT(0x52, "buffered-ripple-down-up", EFFECT_BUFFERED, 60, 14,
          "Rolls both palettes down through yellow and up through reverse yellow"),
    LIGHT(0x53, "buffered-ripple-up-down", EFFECT_BUFFERED, 60, 14,
          "Rolls both palettes up through yellow and down through reverse yellow"),

    LIGHT(0x60, "swap-yellow", EFFECT_BUFFERED, 250, 1,
          "Swaps yellow's live and buffered palettes"),
    LIGHT(0x61, "swap-reverse-yellow", EFFECT_BUFFERED, 250, 1,
          "Swaps reverse yellow's live and buffered palettes"),
    LIGHT(0x62, "swap", EFFECT_BUFFERED, 250, 1,
          "Swaps the live and buffered palettes of both yellows"),
};

const struct effect *effect_by_name(const char *name)
{
    for (size_t i = 0; i < EFFECT_COUNT; i++) {
        if (strcasecmp(effects[i].name, name) == 0)
            return &effects[i];
    }
    return NULL;
}

const struct effect *effect_by_code(enum effect_kind kind, int code)
{
    for (size_t i = 0; i < EFFECT_COUNT; i++) {
        if (effects[i].kind == kind && effects[i].code == code)
            return &effects[i];
    }
    return NULL;
}

bool effect_is_plain_fade(const struct effect *effect)
{
    return effect && effect->kind == EFFECT_NON_TRANSFER && effect->code == PLAIN_FADE;
}

int effect_steps(const struct effect_call *call, int columns)
{
    const struct effect *effect = call->effect;
    if (!effect)
        return 0;
    if (effect->kind == EFFECT_TRANSFER)
        return effect->steps + effect->steps_per_panel * columns / PANEL_COLUMNS;
    if (effect->traits & EFFECT_FADES)
        return abs(call->from - call->to) * call->cycles;
    return effect->steps * call->cycles;
}

static int at_least(int step_ms, int floor_ms)
{
    return step_ms < floor_ms ? floor_ms : step_ms;
}

/* The shortest step that it can keep up with when the whole sign moves. */
static int fastest_step_ms(const struct effect *effect)
{
    if (!effect || !(effect->traits & EFFECT_SLOW))
        return 0;
    bool sideways_cells = effect->code == CELL_SCROLL_RIGHT || effect->code == CELL_SCROLL_LEFT;
    return sideways_cells ? CELL_SCROLL_STEP_MS : HALF_SPEED_STEP_MS;
}

int64_t effect_length_ms(const struct effect_call *call, int columns)
{
    return (int64_t)effect_steps(call, columns) *
           at_least(call->step_ms, fastest_step_ms(call->effect));
}

/* Null cells cost no time, so a panel that moves a part of its cells needs that part of a step. */
int effect_cell_scroll_step_ms(const struct cell_set *moving)
{
    int busiest = 0;
    for (int column = 0; column < 32; column += PANEL_COLUMNS) {
        int cells = 0;
        for (int row = 0; row < EFFECT_MAX_ROWS; row++)
            cells += __builtin_popcount(moving->rows[row] >> column & ((1U << PANEL_COLUMNS) - 1));
        busiest = cells > busiest ? cells : busiest;
    }
    int cells_a_tick = PANEL_COLUMNS * EFFECT_MAX_ROWS * EFFECT_MIN_STEP_MS / CELL_SCROLL_STEP_MS;
    return at_least((busiest + cells_a_tick - 1) / cells_a_tick * EFFECT_MIN_STEP_MS,
                    EFFECT_MIN_STEP_MS);
}

int64_t effect_longest_ms(const struct effect_call *call, int columns)
{
    const struct effect *effect = call->effect;
    if (!effect)
        return 0;

    int64_t steps = effect_steps(call, columns);
    if (effect->kind == EFFECT_TRANSFER && effect->code == DISSOLVE)
        steps *= DISSOLVE_DOUBT;
    /* A fade may spend a step on each of its two ends. */
    if (effect->traits & EFFECT_FADES)
        steps += call->cycles;
    /* Heavy flashing can slow down any effect. */
    bool cell_scroll = (effect->traits & (EFFECT_SLOW | EFFECT_SPARES_LINES)) == EFFECT_SLOW;
    return steps * at_least(call->step_ms, cell_scroll ? CELL_SCROLL_STEP_MS : HALF_SPEED_STEP_MS);
}
