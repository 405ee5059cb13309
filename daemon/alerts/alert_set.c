/* Keeps the firing alerts in order, and by key. */
#include "daemon/alerts/alert_set.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

/* A sweep visits every alert, so a full board is swept at most once a second. */
#define SWEEP_REST_PER_ALERT (SECOND / BOARD_MAX)

static int compare_keys(const void *a, const void *b)
{
    return strcmp(((const struct posting *)a)->alert.key, ((const struct posting *)b)->alert.key);
}

static struct posting *find(const struct board *board, const char *key)
{
    const struct posting wanted = {.alert.key = (char *)key};
    struct posting **found = tfind(&wanted, &board->by_key, compare_keys);
    return found ? *found : NULL;
}

static void drop(struct board *board, struct posting *posting)
{
    tdelete(posting, &board->by_key, compare_keys);
    TAILQ_REMOVE(&board->tiers[posting->tier], posting, peers);
    board->counts[posting->alert.severity]--;
    if (--board->count == 0)
        board->next_sweep = NEVER;
    alert_finish(&posting->alert);
    json_decref(posting->look);
    free(posting);
}

/* Adds a copy. A repeat keeps its place among its peers. */
static void post(struct board *board, const struct posting *model)
{
    struct posting *posting = must_alloc(sizeof *posting);
    *posting = *model;
    posting->alert.key = must_strdup(model->alert.key);
    posting->alert.name = must_strdup(model->alert.name);
    posting->alert.summary = must_strdup(model->alert.summary);
    json_incref(posting->look);

    struct posting *old = find(board, posting->alert.key);
    if (old && old->tier == posting->tier)
        TAILQ_INSERT_BEFORE(old, posting, peers);
    else
        TAILQ_INSERT_TAIL(&board->tiers[posting->tier], posting, peers);
    board->count++;
    board->counts[posting->alert.severity]++;
    if (old)
        drop(board, old);
    if (!tsearch(posting, &board->by_key, compare_keys))
        abort(); /* out of memory: see memory.h */
    board->next_sweep = earliest(board->next_sweep, posting->expires);
}

static struct posting *next_of(const struct board *board, const struct posting *posting)
{
    struct posting *next = posting ? TAILQ_NEXT(posting, peers) : NULL;
    for (int tier = posting ? posting->tier : BOARD_TIERS; !next && tier > 0; tier--)
        next = TAILQ_FIRST(&board->tiers[tier - 1]);
    return next;
}

void board_init(struct board *board)
{
    *board = (struct board){.next_sweep = NEVER};
    for (size_t i = 0; i < BOARD_TIERS; i++)
        TAILQ_INIT(&board->tiers[i]);
}

/* Drops the newest of the least severe until `count` are left. */
static void trim(struct board *board, size_t count)
{
    for (struct tier *tier = board->tiers; board->count > count; tier++) {
        struct posting *posting = TAILQ_LAST(tier, tier);
        while (posting && board->count > count) {
            struct posting *previous = TAILQ_PREV(posting, tier, peers);
            drop(board, posting);
            posting = previous;
        }
    }
}

void board_finish(struct board *board)
{
    trim(board, 0);
}

void board_copy(struct board *board, const struct board *original)
{
    for (const struct posting *p = next_of(original, NULL); p; p = next_of(original, p))
        post(board, p);
}

static void drop_group(struct board *board, uint32_t group)
{
    for (struct posting *posting = next_of(board, NULL), *next; posting; posting = next) {
        next = next_of(board, posting);
        if (posting->group == group)
            drop(board, posting);
    }
}

size_t board_take(struct board *board, const struct alert_report *report, usec now)
{
    const struct alert_options *options = &report->options;
    if (report->group && report->group_is_over)
        drop_group(board, report->group);
    for (size_t i = 0; i < report->count; i++) {
        const struct alert *alert = &report->alerts[i];
        int severity = (int)alert->severity;
        int priority = options->priority < 0 ? severity : options->priority;
        if (alert->firing)
            post(board, &(struct posting){*alert, options->look, report->group, now + options->ttl,
                                          priority * SEVERITY_COUNT + severity});
        else
            board_remove(board, alert->key);
    }
    size_t before = board->count;
    trim(board, BOARD_MAX);
    return before - board->count;
}

void board_remove(struct board *board, const char *key)
{
    struct posting *posting = find(board, key);
    if (posting)
        drop(board, posting);
}

bool board_expire(struct board *board, usec now)
{
    if (now < board->next_sweep)
        return false;
    size_t before = board->count;
    usec soonest = NEVER;
    for (struct posting *posting = next_of(board, NULL), *next; posting; posting = next) {
        next = next_of(board, posting);
        if (posting->expires <= now)
            drop(board, posting);
        else
            soonest = earliest(soonest, posting->expires);
    }
    board->next_sweep = latest(soonest, now + (usec)board->count * SWEEP_REST_PER_ALERT);
    return board->count < before;
}

const struct posting *board_find(const struct board *board, const char *key)
{
    return find(board, key);
}

const struct posting *board_next(const struct board *board, const struct posting *posting)
{
    return next_of(board, posting);
}
