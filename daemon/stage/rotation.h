/* A sign's pages: their order, whose turn it is, and the pause. It does not time the turns. */
#pragma once

#include "daemon/stage/item_list.h"

enum {
    /* Every page, and as many again that are gone for now. */
    ROTATION_MAX_PLACES = 2 * ITEMS_PER_PRIORITY,
};

/*
 * A page is active if it is enabled and within its schedule. After rotation_settle:
 *   - `page` is active, and is NULL only if no page is;
 *   - while paused on an active page, that is `page`, unless `displaced` is set.
 * The pages that `places` names are always first, in that order.
 */
struct rotation {
    struct item_list pages;
    struct item *page;      /* whose turn it is, even while something covers it */
    struct item *displaced; /* whose turn it was when a write turned to `page`, or NULL */
    size_t scheduled_pages; /* how many have a schedule */
    int minute;             /* the local_minute that schedules are held against */

    json_t *places; /* the names that were given a place, including those of pages that are gone */
    bool paused;
    char *paused_on; /* a name. Another page stands in while that one is expired or not due */
};

void rotation_init(struct rotation *rotation);
void rotation_finish(struct rotation *rotation);

bool rotation_is_due(const struct rotation *rotation, const struct item *page);
bool rotation_is_active(const struct rotation *rotation, const struct item *page);

/* A new page goes to its place if it has one, and otherwise last. */
void rotation_add(struct rotation *rotation, struct item *page);
/* These two hand the old page back. A pause waits for an expired page, but not a deleted one. */
void rotation_replace(struct rotation *rotation, struct item *old, struct item *page);
void rotation_remove(struct rotation *rotation, struct item *page, bool expired);
/* As page_take_options, for a page in the rotation. */
void rotation_change_options(struct rotation *rotation, struct item *page, struct item *changed);

/* Call it after any change here, and when `minute` changes. */
void rotation_settle(struct rotation *rotation);
/* Whether another page is waiting for this turn to end. */
bool rotation_has_next(const struct rotation *rotation);
void rotation_end_turn(struct rotation *rotation);
/* Gives a page one turn now, after which the rotation goes back to where it was. */
void rotation_insert_turn(struct rotation *rotation, struct item *page);

/* The page whose turn it is, or the paused one while another has an inserted turn. May be NULL. */
struct item *rotation_current(const struct rotation *rotation);
/* The nearest active page, wrapping round. It may be the current one, and is NULL if none is. */
struct item *rotation_next(const struct rotation *rotation);
struct item *rotation_previous(const struct rotation *rotation);
/* Goes on from an active page, or stays on it if paused. */
void rotation_turn_to(struct rotation *rotation, struct item *page);
void rotation_set_paused(struct rotation *rotation, bool paused);
/* Whether there is a page of this name, or a place kept for one. */
bool rotation_knows(const struct rotation *rotation, const char *name);
/* Puts these pages first. `names` is a list of names that it knows, with none twice. */
void rotation_set_order(struct rotation *rotation, json_t *names);

/* {"order", "current", "paused"} */
json_t *rotation_describe(const struct rotation *rotation);
/* The places and the pause. Restoring replaces both, and NULL clears them. */
json_t *rotation_save(const struct rotation *rotation);
bool rotation_restore(struct rotation *rotation, json_t *saved, struct problem *problem);
/* Checks a list of at most `limit` names with none twice, and puts them in standard spelling. */
bool page_names_read(json_t *list, const char *path, size_t limit, struct problem *problem);
