/*
 * The alerts that are firing for one sign, most severe first. The time to apply a report depends on
 * the report's size, not the set's. Thousands of alerts may end at once, so an alert that ends is
 * only marked and moved to a list. alert_set_tidy frees it later.
 */
#pragma once

#include <stdatomic.h>
#include <sys/queue.h>

#include "daemon/alerts/alert.h"
#include "daemon/base/chores.h"
#include "daemon/base/expiry.h"

enum {
    ALERT_SET_MAX = 20000,
    /* By priority, and within that by severity. */
    ALERT_SET_TIERS = SEVERITY_COUNT * SEVERITY_COUNT,
};

/* An alert in the set. Snapshots share it: up to `report`, only `expiry` ever changes. */
struct firing_alert {
    struct alert alert;
    json_t *style;
    struct alert_group group;
    struct expiry expiry;
    int tier;
    uint64_t report; /* the number of the last report that listed it */
    atomic_int references;
    bool ended;
    TAILQ_ENTRY(firing_alert) peers;
    LIST_ENTRY(firing_alert) in_group;
};

/* It stays where it is from alert_set_init to alert_set_finish. */
struct alert_set {
    TAILQ_HEAD(tier, firing_alert) tiers[ALERT_SET_TIERS]; /* each with the oldest first */
    struct tier ended;
    void *by_key, *by_group; /* tsearch trees */
    uint64_t reports;
    size_t count, counts[SEVERITY_COUNT];
    usec next_sweep; /* when to call alert_set_expire */
};

void alert_set_init(struct alert_set *alerts);
/* Leaves it empty, and fit to be used again. */
void alert_set_finish(struct alert_set *alerts);
void alert_set_swap(struct alert_set *a, struct alert_set *b);
/* Frees at most this many of the alerts that have ended, and returns whether any are left. */
bool alert_set_tidy(struct alert_set *alerts, size_t most);

/* An alert set as it was at one moment. It is quick to take, and another thread may use it. */
struct alert_snapshot {
    struct shared_alert {
        struct firing_alert *firing;
        struct expiry expiry;
    } *alerts; /* worst first */
    size_t count;
    uint64_t reports;
};

void alert_snapshot_take(struct alert_snapshot *snapshot, const struct alert_set *alerts);
bool alert_snapshot_matches(const struct alert_snapshot *snapshot, const struct alert_set *alerts);
/* Copies it into an empty alert set. */
void alert_snapshot_unpack(const struct alert_snapshot *snapshot, struct alert_set *alerts);
void alert_snapshot_finish(struct alert_snapshot *snapshot);

/* Copies what it keeps. Past ALERT_SET_MAX the least of them are dropped: returns how many. */
size_t alert_set_apply(struct alert_set *alerts, const struct alert_report *report,
                       struct expiry expiry);
/* Does nothing if there is no such alert. */
void alert_set_remove(struct alert_set *alerts, const char *key);
/* Removes the alerts of one priority, given as a severity, or for -1 all of them. */
void alert_set_clear(struct alert_set *alerts, int priority);
/* As expiry_follow_clock, for every alert. */
void alert_set_follow_clock(struct alert_set *alerts, struct moment now);
/* Whether any had expired. */
bool alert_set_expire(struct alert_set *alerts, usec now);

const struct firing_alert *alert_set_find(const struct alert_set *alerts, const char *key);
/* The worst after this one, or for NULL the worst of all. NULL at the end. */
const struct firing_alert *alert_set_next(const struct alert_set *alerts,
                                          const struct firing_alert *firing);

/* In saving.c. A list, which a chore in `rest` fills; and one item of such a list. */
json_t *alert_set_save(const struct alert_set *alerts, struct moment now, struct chores *rest);
bool alert_set_restore(struct alert_set *alerts, json_t *saved, usec saved_at, struct moment now,
                       struct problem *problem);
