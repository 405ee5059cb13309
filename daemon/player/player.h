/*
 * Performs a selection on one sign: lays its content out, brings it on, turns its screens or rolls
 * its ticker, and redraws what goes out of date. It keeps the next job waiting behind the one under
 * way, so that a driver can load it meanwhile.
 */
#pragma once

#include "daemon/layout/layout.h"
#include "daemon/player/emulator.h"
#include "daemon/player/selection.h"

enum take_kind {
    TAKE_NONE,
    TAKE_ENTRANCE,
    TAKE_REDRAW,
    TAKE_TURN, /* to the next screen, or the next piece of a ticker */
    TAKE_PLAY,
};

/* A job, as the player remembers it. Its kind and job are 0 while there is none. */
struct take {
    enum take_kind kind;
    uint64_t job;
    uint64_t generation, play, owner;
    size_t screen;
    bool complete; /* it leaves the picture wholly up to date */
    usec length;
    usec ends; /* once it is under way, by the effect's nominal length */
    bool cut;  /* it is to be cut short */
};

/* A zeroed one needs only player_attach. */
struct player {
    struct emulator emulator;
    struct progress progress;
    struct take waiting, running;
    uint64_t job_count;

    struct layout *layout;
    struct layout plain; /* the layout of a selection that has no content */
    struct frame *plain_screen;
    bool layout_is_stale;
    bool entered;
    size_t screen;
    usec screen_since; /* NEVER until it is up */
    bool rolling;      /* a ticker is past its first pause */
    uint64_t played;   /* the last play to start */
    bool keeps_light;
    bool redrew_last;
    bool must_confirm; /* a job is wanted even if nothing has changed */
    bool must_resubmit;
};

void player_attach(struct player *player, struct link *link, size_t unit);
void player_finish(struct player *player);
/* How to flash on a sign that cannot by itself. */
void player_set_flash(struct player *player, double hz, enum flash_hold hold);

/* Only while the link takes jobs. Returns the job that it submitted, which is often none. */
struct take player_run(struct player *player, const struct selection *selection,
                       const struct layout_context *context);
usec player_deadline(const struct player *player, usec now);
/* Takes DEVICE_STARTED and DEVICE_DONE, and returns the job that is done, or 0. */
uint64_t player_notice(struct player *player, const struct device_event *event);

/* The link has dropped every job, and the picture or the capabilities may have changed. */
void player_drop(struct player *player);
/* Someone else has drawn on the sign, and the jobs go on. */
void player_forget_picture(struct player *player);
/* A value or glyph of the content has changed. */
void player_refresh(struct player *player);
/* Asks for a job, even if nothing has changed. */
void player_confirm(struct player *player);
/* A write is gone: cuts its effect short, unless that ends by `patience`. */
void player_disown(struct player *player, uint64_t owner, usec patience);

const struct progress *player_progress(const struct player *player);
/* The job under way and the one behind it, or 0. */
uint64_t player_running_job(const struct player *player);
uint64_t player_waiting_job(const struct player *player);
/* The picture of the job that player_run has just submitted, or NULL if it has none. */
const struct frame *player_waiting_frame(const struct player *player);
/* When the effect under way ends, if it belongs to another write than this one. Otherwise 0. */
usec player_busy_until(const struct player *player, uint64_t owner);
/* The text as the last player_run laid it out. A new reference. */
json_t *player_lines(const struct player *player);
