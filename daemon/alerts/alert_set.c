/* Keeps the firing alerts sorted by priority, and indexed by key and by group. */
#include "daemon/alerts/alert_set.h"

#include <assert.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/list.h"
#include "daemon/base/memory.h"

/* A sweep visits every alert, so a full alert set is swept at most once a second. */
#define SWEEP_REST_PER_ALERT (SECOND / ALERT_SET_MAX)

/* The alerts that have one group key. It is freed with the last of them. */
struct group_members {
    uint32_t key;
    LIST_HEAD(, firing_alert) alerts;
};

static int compare_keys(const void *a, const void *b)
{
    return strcmp(((const struct firing_alert *)a)->alert.key,
                  ((const struct firing_alert *)b)->alert.key);
}

/* It may have ended. */
static struct firing_alert *look_up(const struct alert_set *alerts, const char *key)
{
    const struct firing_alert wanted = {.alert.key = (char *)key};
    struct firing_alert **found = tfind(&wanted, &alerts->by_key, compare_keys);
    return found ? *found : NULL;
}

static struct firing_alert *find(const struct alert_set *alerts, const char *key)
{
    struct firing_alert *firing = look_up(alerts, key);
    return firing && !firing->ended ? firing : NULL;
}

static int compare_groups(const void *a, const void *b)
{
    uint32_t left = ((const struct group_members *)a)->key;
    uint32_t right = ((const struct group_members *)b)->key;
    return (left > right) - (left < right);
}

static struct group_members *find_group(const struct alert_set *alerts, uint32_t key)
{
    struct group_members **found =
        tfind(&(struct group_members){key}, &alerts->by_group, compare_groups);
    return found ? *found : NULL;
}

static void join_group(struct alert_set *alerts, struct firing_alert *firing)
{
    struct group_members *members = find_group(alerts, firing->group.key);
    if (!members) {
        members = must_alloc(sizeof *members);
        members->key = firing->group.key;
        if (!tsearch(members, &alerts->by_group, compare_groups))
            abort(); /* out of memory: see memory.h */
    }
    LIST_INSERT_HEAD(&members->alerts, firing, in_group);
}

static void leave_group(struct alert_set *alerts, struct firing_alert *firing)
{
    struct group_members *members = find_group(alerts, firing->group.key);
    assert(members);
    LIST_REMOVE(firing, in_group);
    if (LIST_EMPTY(&members->alerts)) {
        tdelete(members, &alerts->by_group, compare_groups);
        free(members);
    }
}

static void drop(struct alert_set *alerts, struct firing_alert *firing)
{
    assert(alerts->count > 0 && alerts->counts[firing->alert.severity] > 0);
    assert(!firing->ended);
    firing->ended = true;
    TAILQ_REMOVE(&alerts->tiers[firing->tier], firing, peers);
    TAILQ_INSERT_TAIL(&alerts->ended, firing, peers);
    alerts->counts[firing->alert.severity]--;
    if (--alerts->count == 0)
        alerts->next_sweep = NEVER;
}

static void release(struct firing_alert *firing)
{
    if (--firing->references > 0)
        return;
    alert_finish(&firing->alert);
    json_decref(firing->style);
    free(firing);
}

static void tidy_away(struct alert_set *alerts, struct firing_alert *firing)
{
    assert(firing->ended);
    leave_group(alerts, firing);
    tdelete(firing, &alerts->by_key, compare_keys);
    TAILQ_REMOVE(&alerts->ended, firing, peers);
    release(firing);
}

bool alert_set_tidy(struct alert_set *alerts, size_t most)
{
    struct firing_alert *firing, *next;
    TAILQ_FOREACH_SAFE (firing, &alerts->ended, peers, next) {
        if (most-- == 0)
            return true;
        tidy_away(alerts, firing);
    }
    return false;
}

/* Adds a copy. A repeat keeps its place among its peers. */
static void put(struct alert_set *alerts, const struct firing_alert *original)
{
    assert(original->tier >= 0 && original->tier < ALERT_SET_TIERS);
    struct firing_alert *firing = must_alloc(sizeof *firing);
    *firing = *original;
    firing->references = 1;
    firing->alert.key = must_strdup(original->alert.key);
    firing->alert.name = must_strdup(original->alert.name);
    firing->alert.summary = must_strdup(original->alert.summary);
    firing->alert.labels = original->alert.labels ? must_strdup(original->alert.labels) : NULL;
    json_incref(firing->style);
    join_group(alerts, firing);

    struct firing_alert *old = look_up(alerts, firing->alert.key);
    if (old && !old->ended && old->tier == firing->tier)
        TAILQ_INSERT_BEFORE(old, firing, peers);
    else
        TAILQ_INSERT_TAIL(&alerts->tiers[firing->tier], firing, peers);
    alerts->count++;
    alerts->counts[firing->alert.severity]++;
    if (old && !old->ended)
        drop(alerts, old);
    if (old)
        tidy_away(alerts, old);
    if (!tsearch(firing, &alerts->by_key, compare_keys))
        abort(); /* out of memory: see memory.h */
    alerts->next_sweep = usec_min(alerts->next_sweep, firing->expiry.at);
}

static struct firing_alert *next_of(const struct alert_set *alerts,
                                    const struct firing_alert *firing)
{
    struct firing_alert *next = firing ? TAILQ_NEXT(firing, peers) : NULL;
    for (int tier = firing ? firing->tier : ALERT_SET_TIERS; !next && tier > 0; tier--)
        next = TAILQ_FIRST(&alerts->tiers[tier - 1]);
    return next;
}

void alert_set_init(struct alert_set *alerts)
{
    *alerts = (struct alert_set){.next_sweep = NEVER};
    for (size_t i = 0; i < ALERT_SET_TIERS; i++)
        TAILQ_INIT(&alerts->tiers[i]);
    TAILQ_INIT(&alerts->ended);
}

/* Drops the newest of the least severe until `count` are left. */
static void trim(struct alert_set *alerts, size_t count)
{
    for (struct tier *tier = alerts->tiers; alerts->count > count; tier++) {
        struct firing_alert *firing = TAILQ_LAST(tier, tier);
        while (firing && alerts->count > count) {
            struct firing_alert *previous = TAILQ_PREV(firing, tier, peers);
            drop(alerts, firing);
            firing = previous;
        }
    }
}

void alert_set_finish(struct alert_set *alerts)
{
    trim(alerts, 0);
    alert_set_tidy(alerts, SIZE_MAX);
    assert(!alerts->by_key && !alerts->by_group);
}

/* The lists' members point back at their heads. */
static void move_set(struct alert_set *to, struct alert_set *from)
{
    *to = *from;
    for (size_t i = 0; i < ALERT_SET_TIERS; i++) {
        TAILQ_INIT(&to->tiers[i]);
        TAILQ_CONCAT(&to->tiers[i], &from->tiers[i], peers);
    }
    TAILQ_INIT(&to->ended);
    TAILQ_CONCAT(&to->ended, &from->ended, peers);
}

void alert_set_swap(struct alert_set *a, struct alert_set *b)
{
    struct alert_set spare;
    move_set(&spare, a);
    move_set(a, b);
    move_set(b, &spare);
}

void alert_snapshot_take(struct alert_snapshot *snapshot, const struct alert_set *alerts)
{
    struct shared_alert *shared = must_resize(NULL, alerts->count, sizeof *shared);
    *snapshot = (struct alert_snapshot){shared, alerts->count, alerts->reports};
    for (struct firing_alert *p = next_of(alerts, NULL); p; p = next_of(alerts, p)) {
        p->references++;
        *shared++ = (struct shared_alert){p, p->expiry};
    }
}

bool alert_snapshot_matches(const struct alert_snapshot *snapshot, const struct alert_set *alerts)
{
    const struct firing_alert *firing = NULL;
    for (size_t i = 0; i < snapshot->count; i++) {
        const struct shared_alert *shared = &snapshot->alerts[i];
        firing = next_of(alerts, firing);
        if (!firing || firing != shared->firing || firing->expiry.at != shared->expiry.at)
            return false;
    }
    return snapshot->count == alerts->count;
}

void alert_snapshot_unpack(const struct alert_snapshot *snapshot, struct alert_set *alerts)
{
    assert(alerts->count == 0);
    alerts->reports = snapshot->reports;
    for (size_t i = 0; i < snapshot->count; i++) {
        const struct firing_alert *p = snapshot->alerts[i].firing;
        put(alerts, &(struct firing_alert){p->alert, p->style, p->group, snapshot->alerts[i].expiry,
                                           p->tier, p->report});
    }
}

void alert_snapshot_finish(struct alert_snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->count; i++)
        release(snapshot->alerts[i].firing);
    free(snapshot->alerts);
}

/* Alertmanager leaves out an alert that is silenced or inhibited, and never resolves it. */
static void drop_unlisted(struct alert_set *alerts, struct alert_group group)
{
    struct group_members *members = find_group(alerts, group.key);
    if (!members)
        return;
    struct firing_alert *firing, *next;
    LIST_FOREACH_SAFE (firing, &members->alerts, in_group, next) {
        bool same_sender = !firing->group.sender || firing->group.sender == group.sender;
        if (!firing->ended && firing->report != alerts->reports && same_sender)
            drop(alerts, firing);
    }
}

size_t alert_set_apply(struct alert_set *alerts, const struct alert_report *report,
                       struct expiry expiry)
{
    const struct alert_options *options = &report->options;
    alerts->reports++;
    for (size_t i = 0; i < report->count; i++) {
        const struct alert *alert = &report->alerts[i];
        int severity = (int)alert->severity;
        int priority = options->priority < 0 ? severity : options->priority;
        if (alert->firing)
            put(alerts,
                &(struct firing_alert){*alert, options->style, report->group, expiry,
                                       priority * SEVERITY_COUNT + severity, alerts->reports});
        else
            alert_set_remove(alerts, alert->key);
    }
    if (report->group.key && report->whole_group)
        drop_unlisted(alerts, report->group);
    size_t before = alerts->count;
    trim(alerts, ALERT_SET_MAX);
    return before - alerts->count;
}

void alert_set_remove(struct alert_set *alerts, const char *key)
{
    struct firing_alert *firing = find(alerts, key);
    if (firing)
        drop(alerts, firing);
}

void alert_set_clear(struct alert_set *alerts, int priority)
{
    for (int tier = 0; tier < ALERT_SET_TIERS; tier++) {
        while ((priority < 0 || priority == tier / SEVERITY_COUNT) &&
               !TAILQ_EMPTY(&alerts->tiers[tier]))
            drop(alerts, TAILQ_FIRST(&alerts->tiers[tier]));
    }
}

void alert_set_follow_clock(struct alert_set *alerts, struct moment now)
{
    for (struct firing_alert *p = next_of(alerts, NULL); p; p = next_of(alerts, p)) {
        expiry_follow_clock(&p->expiry, now);
        alerts->next_sweep = usec_min(alerts->next_sweep, p->expiry.at);
    }
}

bool alert_set_expire(struct alert_set *alerts, usec now)
{
    if (now < alerts->next_sweep)
        return false;
    size_t before = alerts->count;
    usec soonest = NEVER;
    for (struct firing_alert *firing = next_of(alerts, NULL), *next; firing; firing = next) {
        next = next_of(alerts, firing);
        if (firing->expiry.at <= now)
            drop(alerts, firing);
        else
            soonest = usec_min(soonest, firing->expiry.at);
    }
    alerts->next_sweep = usec_max(soonest, now + (usec)alerts->count * SWEEP_REST_PER_ALERT);
    return alerts->count < before;
}

const struct firing_alert *alert_set_find(const struct alert_set *alerts, const char *key)
{
    return find(alerts, key);
}

const struct firing_alert *alert_set_next(const struct alert_set *alerts,
                                          const struct firing_alert *firing)
{
    return next_of(alerts, firing);
}
