/*
 * Shows what the stage has selected on one sign. It lays the content out, plays its entrance
 * effect, steps through its screenfuls, scrolls long text, and redraws values and clocks. It keeps
 * the next job waiting behind the running one, so that a driver can load it meanwhile.
 */
#pragma once

#include "daemon/player/output.h"
#include "daemon/player/place.h"
#include "daemon/player/selection.h"

enum player_state {
    PLAYER_ENTERING,   /* a new generation, until its entrance starts */
    PLAYER_RESTARTING, /* a value has brought new text, until its redraw starts */
    PLAYER_SHOWING,
};

/* A write ends only with a job, even if the picture is right already. */
enum confirmation {
    CONFIRMATION_NONE,
    CONFIRMATION_WANTED,  /* until the next job is submitted */
    CONFIRMATION_WAITING, /* until that job, or one that replaces it, starts */
};

/* A zeroed one needs only player_attach. */
struct player {
    struct output output;
    struct progress progress;
    enum player_state state;
    enum confirmation confirmation;
    enum job_kind last_started;

    /* What is on show. */
    struct effect_call entrance;
    int entrances_cut; /* in a row, by rewrites */
    struct place place;
    usec layout_expires;   /* when the layout has to be made again */
    bool changes_in_place; /* it has values or clocks, or has been refreshed */

    struct kept_layout offered;

    unsigned withdrawals; /* as in the last selection */
    bool must_clear;      /* something withdrawn may be in view, until the next picture starts */

    uint64_t played; /* the last play to start */
    bool keep_light; /* for the next job, as in struct job */
};

void player_attach(struct player *player, struct link *link, size_t unit);
void player_finish(struct player *player);
/* How to flash on a sign that cannot by itself. */
void player_set_flash(struct player *player, double hz, enum flash_hold hold);

/*
 * Only while the link takes jobs. Returns the job that it submitted for the selection, or NULL.
 * That is good until the player is next changed.
 */
const struct player_job *player_run(struct player *player, const struct selection *selection,
                                    const struct layout_context *context);
usec player_deadline(const struct player *player, usec now);
/* For DEVICE_STARTED and DEVICE_DONE. Returns the job that is done, or 0. */
uint64_t player_notice(struct player *player, const struct device_event *event);

/* The link has dropped every job, and the picture or the capabilities may have changed. */
void player_drop(struct player *player);
/* Someone else has drawn on the sign, and the jobs go on. */
void player_forget_picture(struct player *player);
/* A value or glyph of the content has changed. */
void player_refresh(struct player *player);
/* Takes a layout that the next run may use. After that run, withdraw it by offering NULL. */
void player_offer_layout(struct player *player, const struct content *content,
                         struct layout *layout);
/* Has the next run bring the content on afresh, as if it were new. */
void player_start_over(struct player *player);
/* Asks for a job, even if nothing has changed. */
void player_confirm(struct player *player);
/* A write is gone: cuts its effect short, unless that ends by `grace_end`. */
void player_cut_effect(struct player *player, uint64_t owner, usec grace_end);

const struct progress *player_progress(const struct player *player);
/* The running job and the one behind it, or 0. */
uint64_t player_running_job(const struct player *player);
uint64_t player_waiting_job(const struct player *player);
/* The write whose effect is running, or 0. */
uint64_t player_running_owner(const struct player *player);
/* When the running effect ends, if it belongs to another write than this one. Otherwise 0. */
usec player_busy_until(const struct player *player, uint64_t owner);
/* Whether this generation is on the sign and scrolling, which may keep the link busy for long. */
bool player_is_scrolling(const struct player *player, uint64_t generation);
/* The text as the last player_run laid it out. A new reference. */
json_t *player_lines(const struct player *player);
