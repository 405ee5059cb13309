/*
 * The player's two jobs, one running and one waiting, and how they reach the link.
 *
 *   submitted --> waiting --DEVICE_STARTED--> running --DEVICE_DONE--> done
 *                    |                           |
 *                    +-- replaced by a newer     +-- aborted, or dropped by the link
 *
 * A job whose effect the sign lacks never goes to the link itself. It waits here until nothing
 * runs, and the emulator then sends it as a series of plain frames. Flashing that the sign lacks
 * is taken out of each frame on its way.
 */
#pragma once

#include "daemon/link/link.h"
#include "daemon/player/emulator.h"
#include "daemon/player/flash.h"
#include "daemon/player/ticker.h"

enum job_kind {
    JOB_NONE,
    JOB_CLEAR,    /* blanks what has been withdrawn, ahead of a slow entrance */
    JOB_ENTRANCE, /* brings new content on, by its effect */
    JOB_REDRAW,   /* puts the picture right, or only confirms that it is */
    JOB_FLASH,    /* the same picture in the other flash phase */
    JOB_TURN,     /* to the next screen */
    JOB_SCROLL,   /* moves the scrollers on */
    JOB_PLAY,     /* a non-transfer effect over the picture */
};

/* A job, and what the player has to remember about it. All zero while there is none. */
struct player_job {
    struct job job;
    enum job_kind kind;
    uint64_t generation, lineage, play; /* of the selection that it was made for */
    uint64_t owner;                     /* the write whose effect it plays, or 0 */
    size_t screen;
    struct ticker_move move;
    bool draws_flashing; /* the sign's own stops during every scroll */
    usec length;         /* of its effect */
    usec ends;           /* once it is running, by that length */
    bool clears;         /* it is the first to start since something in view was withdrawn */
    bool cut;            /* it is to be aborted */
};

enum output_news {
    OUTPUT_STARTED = 1 << 0, /* the waiting job is now running */
    OUTPUT_DONE = 1 << 1,    /* the running job is done: call output_retire */
};

/* Who carries out a job. */
enum job_route {
    ROUTE_NONE, /* there is no job, or it has not been passed on yet */
    ROUTE_LINK,
    ROUTE_EMULATOR,
};

/* A zeroed one needs only its link, unit and flash clock. */
struct output {
    struct link *link;
    size_t unit;
    struct flash_clock flash_clock;

    struct player_job waiting, running;
    enum job_route waiting_route, running_route;
    uint64_t last_id;
    struct frame *waiting_frame;
    struct frame *shown; /* of the last job to start; NULL if the picture is not known */

    struct emulator emulator;
    uint64_t step_id; /* the emulator's frame that the link has not finished, or 0 */

    /* The last frame that went to the link. */
    struct frame *sent;
    enum flash_phase sent_phase;
    bool sent_flashes; /* it looks different in another phase */
};

void output_finish(struct output *output);

static inline const struct capabilities *output_capabilities(const struct output *output)
{
    return link_capabilities(output->link, output->unit);
}

/* Replaces the waiting job. Fills in the id, and copies the frame. */
void output_submit(struct output *output, const struct player_job *job, usec now);
/* Forgets the running job, after OUTPUT_DONE. */
void output_retire(struct output *output);
/* Forgets both jobs and the picture, as the link has. */
void output_drop(struct output *output);
/* Has the link forget them too. */
void output_abort(struct output *output);
/* Someone else has drawn on the sign. */
void output_forget_picture(struct output *output);

/* Both return enum output_news. */
unsigned output_notice(struct output *output, const struct device_event *event);
unsigned output_run(struct output *output, usec now);
usec output_deadline(const struct output *output, usec now);

/* Whether the picture has flashing that we draw, and is now in the wrong phase. */
bool output_flash_is_due(const struct output *output, usec now);
