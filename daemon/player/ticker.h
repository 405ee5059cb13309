/*
 * The positions of the current screenful's scrollers, which are rows or spans of scrolling text.
 * Each waits at its start for a second, and then loops independently. One job moves all of them.
 *
 * A job moves them in one of three ways:
 *
 *   by frames  one character, in a plain frame, on a sign without effects
 *   by cells   one character, dot by dot, which leaves room for a redraw between two
 *   by rows    a whole width, dot by dot: the smoothest, but nothing else changes for seconds
 */
#pragma once

#include "daemon/drivers/driver.h"
#include "daemon/layout/layout.h"

struct ticker_position {
    size_t offset;    /* of the cell at its left edge, once the running job is done */
    usec rests_until; /* NEVER until its start is on the sign */
    usec end_seen;    /* when its last character came into view, or NEVER */
    int restarts;     /* new texts in its place since one was seen to its end */
    bool excused;     /* the screen does not wait for its end */
};

/* A zeroed one has no scrollers. */
struct ticker {
    const struct scroller *scrollers; /* the layout's */
    struct ticker_position *positions;
    size_t count;
    int restarts;   /* of any scroller, since the screen came up */
    usec next_move; /* by the pace that was asked for */
};

/* One job's worth of scrolling. */
struct ticker_move {
    usec starts;  /* as planned: the scrollers that still rest then stay as they are */
    int distance; /* in characters */
    usec character_time;
};

void ticker_finish(struct ticker *ticker);

/* Puts the scrollers of a screen at their starts. */
void ticker_reset(struct ticker *ticker, const struct layout *layout, size_t screen);
/*
 * Goes over to a new layout of the same screen, while the old one is still there. Text that is the
 * same but for its figures keeps its place. Returns whether any did.
 */
bool ticker_carry_over(struct ticker *ticker, const struct layout *layout, size_t screen);
/* The picture is on the sign, so the rests that have not begun begin. */
void ticker_note_shown(struct ticker *ticker, usec now);
/* Whether a scroller is waiting for that. */
bool ticker_awaits_picture(const struct ticker *ticker);

/* Draws the scrollers where they stand. */
void ticker_draw(const struct ticker *ticker, struct frame *frame);
/* When all will have been read: 0 if there are none, and NEVER if that is not known yet. */
usec ticker_read_at(const struct ticker *ticker);
/* When the next move is due, or NEVER. */
usec ticker_deadline(const struct ticker *ticker);

/* Whether the scrollers are whole rows, and nothing in them or on their screen flashes. */
bool ticker_can_move_by_rows(const struct ticker *ticker, const struct frame *screen);

enum ticker_mode {
    TICKER_BY_FRAMES,
    TICKER_BY_CELLS,
    TICKER_BY_ROWS,
};

struct ticker_request {
    enum ticker_mode mode;
    int step_ms; /* for one dot, or 0 for the default */
    usec starts; /* when the job is expected to; no sooner than ticker_deadline */
};

/* Draws the scrollers one move on into `frame`, and gives the job its effect and moving cells. */
struct ticker_move ticker_plan(const struct ticker *ticker, const struct ticker_request *request,
                               struct frame *frame, struct job *job);
/* The job of that move has started, and will end at `ends`. */
void ticker_advance(struct ticker *ticker, const struct ticker_move *move, usec now, usec ends);
/* It is about to be cut short, with this long to go. */
void ticker_rewind(struct ticker *ticker, const struct ticker_move *move, usec time_left);
