/* The manual's table of transfer effects, and a formula for each paragraph under it. */
#include "tests/unit/firmware/transfer_oracle.h"

const struct transfer transfers[TRANSFER_COUNT] = {
    {0x01, "direct transfer", 0, 0, AT_ONCE, ">>"},
    {0x02, "random character update", 32, 0, RANDOM_CHARACTERS, ">>"},
    {0x03, "full dissolve", 35, 0, DISSOLVE, ">>"},
    {0x08, "character wipe, left to right", 0, 8, WIPE_CHARACTERS, ">>"},
    {0x09, "character wipe, right to left", 0, 8, WIPE_CHARACTERS, "<<"},
    {0x0A, "character wipe, interlaced right first", 0, 8, WIPE_CHARACTERS, "><"},
    {0x0B, "character wipe, interlaced left first", 0, 8, WIPE_CHARACTERS, "<>"},
    {0x10, "cell wipe, left to right", 5, 0, WIPE_CELLS_ACROSS, ">>"},
    {0x11, "cell wipe, right to left", 5, 0, WIPE_CELLS_ACROSS, "<<"},
    {0x12, "cell wipe, top to bottom", 7, 0, WIPE_CELLS_DOWN, ">>"},
    {0x13, "cell wipe, bottom to top", 7, 0, WIPE_CELLS_DOWN, "<<"},
    {0x18, "sequential wipe, rightwards and down", 0, 32, WIPE_LINE_BY_LINE, ">>"},
    {0x19, "sequential wipe, leftwards and down", 0, 32, WIPE_LINE_BY_LINE, "<<"},
    {0x1A, "sequential wipe, interlaced and down", 0, 32, WIPE_LINE_BY_LINE, "><"},
    {0x1B, "sequential wipe, rightwards and up", 0, 32, WIPE_LINE_BY_LINE_UPWARDS, ">>"},
    {0x1C, "sequential wipe, leftwards and up", 0, 32, WIPE_LINE_BY_LINE_UPWARDS, "<<"},
    {0x1D, "sequential wipe, interlaced and up", 0, 32, WIPE_LINE_BY_LINE_UPWARDS, "<>"},
    {0x20, "frame scroll, left to right", 0, 40, SCROLL_FRAME, ">>"},
    {0x21, "frame scroll, right to left", 0, 40, SCROLL_FRAME, "<<"},
    {0x22, "frame scroll, interlaced", 0, 40, SCROLL_FRAME, "><"},
    {0x23, "sequential scroll, left to right", 0, 40 * 4, SCROLL_LINE_BY_LINE, ">>"},
    {0x24, "sequential scroll, right to left", 0, 40 * 4, SCROLL_LINE_BY_LINE, "<<"},
    {0x25, "sequential scroll, interlaced", 0, 40 * 4, SCROLL_LINE_BY_LINE, "><"},
    {0x28, "cell scroll, left to right", 5, 0, SCROLL_CELLS_ACROSS, ">>"},
    {0x29, "cell scroll, right to left", 5, 0, SCROLL_CELLS_ACROSS, "<<"},
    {0x2A, "cell scroll, top to bottom", 7, 0, SCROLL_CELLS_DOWN, ">>"},
    {0x2B, "cell scroll, bottom to top", 7, 0, SCROLL_CELLS_DOWN, "<<"},
    {0x30, "plane scroll, left to right", 0, 40 * 2, SCROLL_PLANES, ">>"},
    {0x31, "plane scroll, right to left", 0, 40 * 2, SCROLL_PLANES, "<<"},
    {0x32, "reversed plane scroll, left to right", 0, 40 * 2, SCROLL_PLANES_REVERSED, ">>"},
    {0x33, "reversed plane scroll, right to left", 0, 40 * 2, SCROLL_PLANES_REVERSED, "<<"},
    {0x34, "plane scroll, bi-directional", 0, 40 * 2, SCROLL_PLANES, "22"},
    {0x35, "reversed plane scroll, bi-directional", 0, 40 * 2, SCROLL_PLANES_REVERSED, "22"},
    {0x36, "plane scroll, interlaced", 0, 40 * 2, SCROLL_PLANES, "><"},
    {0x37, "reversed plane scroll, interlaced", 0, 40 * 2, SCROLL_PLANES_REVERSED, "><"},
    {0x50, "pixel wipe, left to right", 0, 40, WIPE_ACROSS, ">>"},
    {0x51, "pixel wipe, right to left", 0, 40, WIPE_ACROSS, "<<"},
    {0x52, "pixel wipe, interlaced", 0, 40, WIPE_ACROSS, "><"},
    {0x54, "pixel wipe, implode", 0, 20, WIPE_ACROSS, "ii"},
    {0x55, "pixel wipe, explode", 0, 20, WIPE_ACROSS, "oo"},
    {0x56, "pixel wipe, panel implode", 20, 0, WIPE_PANELS_ACROSS, "ii"},
    {0x57, "pixel wipe, panel explode", 20, 0, WIPE_PANELS_ACROSS, "oo"},
    {0x60, "vertical wipe, top to bottom", 28, 0, WIPE_DOWN, ">>"},
    {0x61, "vertical wipe, bottom to top", 28, 0, WIPE_DOWN, "<<"},
    {0x62, "vertical wipe, interlaced", 28, 0, WIPE_DOWN, "><"},
    {0x64, "vertical wipe, implode", 14, 0, WIPE_DOWN, "ii"},
    {0x65, "vertical wipe, explode", 14, 0, WIPE_DOWN, "oo"},
    {0x70, "dissolve wipe, left to right", 0, 35 * 8, DISSOLVE_COLUMNS, ">>"},
    {0x71, "dissolve wipe, right to left", 0, 35 * 8, DISSOLVE_COLUMNS, "<<"},
    {0x72, "dissolve wipe, top to bottom", 35 * 4, 0, DISSOLVE_LINES, ">>"},
    {0x73, "dissolve wipe, bottom to top", 35 * 4, 0, DISSOLVE_LINES, "<<"},
};

bool transfer_is_random(const struct transfer *effect)
{
    return effect->shape >= RANDOM_CHARACTERS && effect->shape <= DISSOLVE_LINES;
}

/* How many steps go by before a wipe reaches `place`. */
static int delay(char way, int place, int length)
{
    int from_far_end = length - 1 - place;
    int from_nearer_end = place < from_far_end ? place : from_far_end;
    if (way == 'i')
        return from_nearer_end;
    if (way == 'o')
        return length / 2 - 1 - from_nearer_end;
    return way == '>' ? place : from_far_end;
}

int transfer_dissolve_delay(const struct transfer *effect, int panels, int column, int line)
{
    if (effect->shape == DISSOLVE_COLUMNS)
        return 35 * delay(effect->ways[0], column, 8 * panels);
    return effect->shape == DISSOLVE_LINES ? 35 * delay(effect->ways[0], line, 4) : 0;
}

static int wipe_delay(const struct transition *transition, int x, int y)
{
    int columns = 8 * transition->panels;
    int line = y / 7;
    char way = transition->effect->ways[line % 2];
    switch (transition->effect->shape) {
    case WIPE_CHARACTERS:
        return delay(way, x / 5, columns);
    case WIPE_LINE_BY_LINE:
        return line * columns + delay(way, x / 5, columns);
    case WIPE_LINE_BY_LINE_UPWARDS:
        return (3 - line) * columns + delay(way, x / 5, columns);
    case WIPE_CELLS_ACROSS:
        return delay(way, x % 5, 5);
    case WIPE_CELLS_DOWN:
        return delay(way, y % 7, 7);
    case WIPE_ACROSS:
        return delay(way, x, 5 * columns);
    case WIPE_PANELS_ACROSS:
        return delay(way, x % 40, 40);
    case WIPE_DOWN:
        return delay(transition->effect->ways[x / 5 % 2], y, 28);
    default:
        return -1;
    }
}

/*
 * The new picture follows the old one through a window of `length` dots. Changes `place` to where
 * its dot came from once both have moved by `moved`, and returns the picture that it is part of.
 */
static const struct picture *trace(const struct transition *transition, char way, int moved,
                                   int length, int *place)
{
    moved = moved < 0 ? 0 : moved > length ? length : moved;
    int origin = *place - *place % length;
    int from = *place % length + (way == '>' ? -moved : moved);
    *place = origin + (from + length) % length;
    return from >= 0 && from < length ? &transition->before : &transition->after;
}

static uint8_t scrolled(const struct transition *transition, char way, int moved, int length, int x,
                        int y)
{
    const struct picture *picture = trace(transition, way, moved, length, &x);
    return picture->dots[y][x];
}

static uint8_t planes_scrolled(const struct transition *transition, char way, int done, int x,
                               int y)
{
    /* In a normal effect's first phase, normal yellow moves as green and reverse yellow as red. */
    uint8_t first = (YELLOW & GREEN) | (REVERSE_YELLOW & RED);
    if (transition->effect->shape == SCROLL_PLANES_REVERSED)
        first = ~first;
    int width = 40 * transition->panels;
    return (scrolled(transition, way == '2' ? '<' : way, done, width, x, y) & first) |
           (scrolled(transition, way == '2' ? '>' : way, done - width, width, x, y) & ~first);
}

uint8_t transfer_dot(const struct transition *transition, int done, int x, int y)
{
    int width = 40 * transition->panels;
    char way = transition->effect->ways[y / 7 % 2];
    if (transition->still[y / 7][x / 5])
        return transition->before.dots[y][x];
    switch (transition->effect->shape) {
    case SCROLL_FRAME:
        return scrolled(transition, way, done, width, x, y);
    case SCROLL_LINE_BY_LINE:
        return scrolled(transition, way, done - y / 7 * width, width, x, y);
    case SCROLL_PLANES:
    case SCROLL_PLANES_REVERSED:
        return planes_scrolled(transition, way, done, x, y);
    case SCROLL_CELLS_ACROSS:
        return scrolled(transition, way, done, 5, x, y);
    case SCROLL_CELLS_DOWN: {
        const struct picture *picture = trace(transition, way, done, 7, &y);
        return picture->dots[y][x];
    }
    default:
        return (done > wipe_delay(transition, x, y) ? &transition->after : &transition->before)
            ->dots[y][x];
    }
}
