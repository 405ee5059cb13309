/* Draws each step of a wipe or scroll from one frame to another. */
#include "daemon/player/wipe.h"

bool motion_scrolls(enum effect_motion motion)
{
    return motion == MOTION_SCROLL_RIGHT || motion == MOTION_SCROLL_LEFT ||
           motion == MOTION_SCROLL_RIGHT_LEFT;
}

/* Whether the change travels to the left along a line. */
static bool goes_left(enum effect_motion motion, int line)
{
    switch (motion) {
    case MOTION_WIPE_LEFT:
    case MOTION_TYPE_LEFT_DOWN:
    case MOTION_TYPE_LEFT_UP:
    case MOTION_SCROLL_LEFT:
        return true;
    case MOTION_WIPE_RIGHT_LEFT:
    case MOTION_TYPE_SNAKE_DOWN:
    case MOTION_TYPE_SNAKE_UP:
    case MOTION_SCROLL_RIGHT_LEFT:
        return line % 2 == 1;
    case MOTION_WIPE_LEFT_RIGHT:
        return line % 2 == 0;
    default:
        return false;
    }
}

/* A fixed shuffle of 0 to count - 1: a generator of full period, walked until it is in range. */
static int shuffled(int index, int count)
{
    int period = 1;
    while (period < count)
        period *= 2;
    do {
        index = (index * 77 + 19) % period;
    } while (index >= count);
    return index;
}

/* The step, from 0, in which a cell of a wipe changes. */
static int turn_of_cell(const struct wipe *wipe, int row, int column)
{
    int columns = wipe->to->columns;
    int rows = wipe->to->rows;
    int from_right = columns - 1 - column;
    int from_bottom = rows - 1 - row;
    int from_edge = column < from_right ? column : from_right;

    switch (wipe->motion) {
    case MOTION_NONE:
        return 0;
    case MOTION_RANDOM:
        return shuffled(row * columns + column, rows * columns);
    case MOTION_WIPE_DOWN:
        return row;
    case MOTION_WIPE_UP:
        return from_bottom;
    case MOTION_WIPE_IN:
        return from_edge;
    case MOTION_WIPE_OUT:
        return (columns - 1) / 2 - from_edge;
    case MOTION_TYPE_RIGHT_DOWN:
    case MOTION_TYPE_LEFT_DOWN:
    case MOTION_TYPE_SNAKE_DOWN:
        return row * columns + (goes_left(wipe->motion, row) ? from_right : column);
    case MOTION_TYPE_RIGHT_UP:
    case MOTION_TYPE_LEFT_UP:
    case MOTION_TYPE_SNAKE_UP:
        return from_bottom * columns + (goes_left(wipe->motion, from_bottom) ? from_right : column);
    default:
        return goes_left(wipe->motion, row) ? from_right : column;
    }
}

int wipe_steps(const struct wipe *wipe)
{
    int last = 0;
    for (int row = 0; row < wipe->to->rows; row++) {
        for (int column = 0; column < wipe->to->columns; column++) {
            int turn = turn_of_cell(wipe, row, column);
            last = turn > last ? turn : last;
        }
    }
    return last + 1;
}

static const struct cell *cell_after(const struct wipe *wipe, int step, int row, int column)
{
    int columns = wipe->to->columns;
    const struct cell *old = &wipe->from->cells[row * columns];
    const struct cell *new = &wipe->to->cells[row * columns];

    if (!motion_scrolls(wipe->motion))
        return turn_of_cell(wipe, row, column) < step ? &new[column] : &old[column];
    if (goes_left(wipe->motion, row))
        return column + step < columns ? &old[column + step] : &new[column + step - columns];
    return column >= step ? &old[column - step] : &new[column - step + columns];
}

void wipe_draw(const struct wipe *wipe, int step, struct frame *picture)
{
    for (int row = 0; row < picture->rows; row++) {
        for (int column = 0; column < picture->columns; column++)
            picture->cells[row * picture->columns + column] = *cell_after(wipe, step, row, column);
    }
}
