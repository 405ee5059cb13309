/*
 * Chooses what one sign shows. Each of these takes precedence over those below it:
 *
 *   1. darkness, while the power is off or at night (which a critical message may wake)
 *   2. critical messages
 *   3. a sequence of the queue that is part of the way through its steps
 *   4. other messages, by priority
 *   5. the queue
 *   6. what the queue or a raw client left, until the next write or until a page is due
 *   7. pages, in rotation
 *
 * Items of equal priority take turns, and time counts for an item only while it is on the sign.
 * What the queue left is called its leftovers. A picture that a raw client or a device command drew
 * is called foreign.
 */
#pragma once

#include "daemon/base/chores.h"
#include "daemon/display/delivery.h"
#include "daemon/queue/queue.h"
#include "daemon/stage/rotation.h"
#include "daemon/stage/settings.h"

enum layer {
    LAYER_BLANK,
    LAYER_PAGE,
    LAYER_LEFTOVER,
    LAYER_FOREIGN,
    LAYER_QUEUE,
    LAYER_MESSAGE,
    LAYER_DARK,
};

enum departure_kind {
    DEPARTED_PAGE,
    DEPARTED_HELD_MESSAGE,
    DEPARTED_MESSAGE,
    DEPARTED_SEQUENCE,
};

/* Something has left the stage. `end` is how its write ends, if it has not been shown. */
typedef void stage_listener(void *context, enum departure_kind kind, uint64_t id,
                            enum delivery_state end);

/*
 * After each stage_run:
 *   - `on_show` is the rotation's page in LAYER_PAGE, the first message in LAYER_MESSAGE, and
 *     otherwise NULL;
 *   - the queue is in a step only in LAYER_QUEUE;
 *   - no item has expired.
 */
struct stage {
    stage_listener *listener;
    void *context;
    struct rotation rotation;
    struct item_list messages;
    struct queue queue;
    struct chores departed; /* hundreds can leave at once, so each run frees only one */

    /* What stage_run decided. */
    struct selection selection;
    struct appearance appearance;
    struct item *on_show;
    enum layer layer;
    bool night;

    bool foreign;       /* a foreign picture is on the sign */
    bool was_foreign;   /* one was, before the raw client that has the link came */
    usec foreign_until; /* when a page may replace it */

    usec covered_since;    /* when the queue ended, and its leftovers began to cover the pages */
    uint64_t covered_page; /* the id of the page whose turn it was then */
    bool overwritten;      /* a page was written since the queue last was */

    uint64_t arrivals;          /* counts the runs at which the selection was wholly on the sign */
    uint64_t queue_selected_at; /* that count, when the queue's picture was last selected */
    unsigned withdrawals;       /* as in struct selection */

    bool live;         /* as at the last run */
    unsigned restarts; /* the player's count, at the last run */
    usec last_run;
    usec next_expiry; /* no item expires before this */
    uint64_t last_generation;
};

/* What the stage cannot know by itself. */
struct stage_input {
    struct moment now;
    bool live; /* the link takes jobs, and time on the sign counts */
    const struct settings *settings;
    const struct progress *progress;
};

void stage_init(struct stage *stage, stage_listener *listener, void *context);
void stage_finish(struct stage *stage);
/* Leaves the freeing of removed content to the caller, who may do it on any thread. */
void stage_hand_over_departed(struct stage *stage, struct chores *to);

/* Call it after any change below. Returns when to call again if nothing else happens. */
usec stage_run(struct stage *stage, const struct stage_input *input);

/* When the item or step on show makes way, which the player's progress can bring on. */
usec stage_turn_end(const struct stage *stage, const struct stage_input *input);

/* These take the item or sequence. A page or message replaces the one of its name or key. */
void stage_put_page(struct stage *stage, struct item *page, bool turn_to_it);
void stage_put_message(struct stage *stage, struct item *message);
void stage_enqueue(struct stage *stage, struct sequence *sequence);
/* Moves the pages and messages, except those of alerts, from a stage that has never run. */
void stage_take_items(struct stage *stage, struct stage *from);

/* Gives a page the options of `changed`, which it takes. The page keeps its id and its turn. */
void stage_change_page(struct stage *stage, struct item *page, struct item *changed);
/* Sets the order unless it is NULL, turns to a page unless it is NULL, and pauses unless -1. */
void stage_change_rotation(struct stage *stage, json_t *order, struct item *page, int paused);
bool stage_restore_rotation(struct stage *stage, json_t *saved, struct problem *problem);

/* Changes the time to live of an item on the stage. */
void stage_set_expiry(struct stage *stage, struct item *item, struct expiry expiry);
/* The wall clock has been stepped: corrects countdowns, and the expiries that were restored. */
void stage_follow_clock(struct stage *stage, struct moment now);
void stage_remove(struct stage *stage, struct item *item, enum delivery_state end);
void stage_dequeue(struct stage *stage, struct sequence *sequence);
/* Cancels every sequence, and ends what the queue has left on the sign. */
void stage_clear_queue(struct stage *stage);
/* The settings have changed: they replace the light that a finished queue left. */
void stage_reset_light(struct stage *stage);
/* Ends what the queue or a raw client left. */
void stage_end_leftovers(struct stage *stage);
/* Leaves a foreign picture alone until the next write or, if there is a page, until a time. */
void stage_keep_foreign(struct stage *stage, usec until);
/* A raw client has taken the link. */
void stage_lend(struct stage *stage);
/* It has left. What it drew stays as for stage_keep_foreign, unless a write came meanwhile. */
void stage_reclaim(struct stage *stage, bool drew, usec until);
/* The sign was lost or found, so nobody else's picture is on it. */
void stage_forget_foreign(struct stage *stage);
