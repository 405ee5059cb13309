/*
 * Decides what is due on one sign. From the top down:
 *
 *   1. darkness, while the power is off or at night (which a critical message may wake)
 *   2. critical messages
 *   3. a sequence of the queue that is part of the way through its steps
 *   4. other messages, by priority
 *   5. the queue
 *   6. what the queue or a raw client left, until the next write or until a page is due
 *   7. pages, in rotation
 *
 * Equals take turns, and time counts for an item only while it is on the sign.
 */
#pragma once

#include "daemon/display/delivery.h"
#include "daemon/queue/queue.h"
#include "daemon/stage/item_list.h"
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

/* Tells that something has left the stage, and the end of its write if that was never shown. */
typedef void stage_listener(void *context, enum departure_kind kind, uint64_t id,
                            enum delivery_state end);

/* A zeroed one needs only its listener. */
struct stage {
    stage_listener *listener;
    void *context;
    struct item_list pages, messages;
    struct queue queue;

    /* What stage_run decided. */
    enum layer layer;
    struct selection selection;
    struct appearance appearance;
    struct item *on_show; /* NULL unless the layer is a page or message */
    bool night;

    struct item *page;      /* whose turn it is, even while it is covered */
    struct item *displaced; /* whose turn it was when a write turned to `page` */
    size_t scheduled_pages;
    int minute;       /* of the week, while any schedule needs it */
    usec next_expiry; /* no item expires before this */
    bool foreign;     /* someone else has drawn on the sign */
    bool was_foreign; /* before the raw client that has the link came */
    bool overwritten; /* a page was written since the queue last was */
    usec covered_since, foreign_until;
    uint64_t covered_page;
    uint64_t serial;
    bool live;
    usec last_run;
};

/* What the stage cannot know by itself. */
struct circumstances {
    struct moment now;
    bool live; /* the link takes jobs */
    const struct settings *settings;
    const struct progress *progress;
};

void stage_finish(struct stage *stage);

/* Call it after any change below. Returns when to call again if nothing else happens. */
usec stage_run(struct stage *stage, const struct circumstances *c);

/* When the item or step on show makes way, which the player's progress can bring on. */
usec stage_next_move(const struct stage *stage, const struct circumstances *c);

/* These take the item or sequence. A page or message replaces the one of its name or key. */
void stage_put_page(struct stage *stage, struct item *page, bool turn_to_it);
void stage_put_message(struct stage *stage, struct item *message);
void stage_enqueue(struct stage *stage, struct sequence *sequence);

/* Changes the time to live of an item on the stage. */
void stage_set_expiry(struct stage *stage, struct item *item, usec expires);
void stage_remove(struct stage *stage, struct item *item, enum delivery_state end);
void stage_dequeue(struct stage *stage, struct sequence *sequence);
/* Cancels every sequence, and ends what the queue has left on the sign. */
void stage_clear_queue(struct stage *stage);
/* The settings have changed: they replace the light that a finished queue left. */
void stage_reset_light(struct stage *stage);
/* Ends what the queue or a raw client left. */
void stage_uncover(struct stage *stage);
/* Leaves the picture alone until the next write or, if there is a page, until a time. */
void stage_yield(struct stage *stage, usec until);
/* A raw client has taken the link, and has given it back. A write between the two ends its picture.
 */
void stage_lend(struct stage *stage);
void stage_reclaim(struct stage *stage, bool drew, usec until);
/* The sign was lost or found, so nobody else's picture is on it. */
void stage_forget_foreign(struct stage *stage);

bool stage_page_is_active(const struct stage *stage, const struct item *page);
