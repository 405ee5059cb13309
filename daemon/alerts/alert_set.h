/*
 * The alerts that are firing for one sign, worst first. Taking a report costs what is in the
 * report, however many are on the board.
 */
#pragma once

#include <sys/queue.h>

#include "daemon/alerts/alert.h"

enum {
    BOARD_MAX = 20000,
    /* By priority, and within that by severity. */
    BOARD_TIERS = SEVERITY_COUNT * SEVERITY_COUNT,
};

/* An alert on the board. */
struct posting {
    struct alert alert;
    json_t *look;
    uint32_t group;
    usec expires;
    int tier;
    TAILQ_ENTRY(posting) peers;
};

/* It stays where it is from board_init to board_finish. */
struct board {
    TAILQ_HEAD(tier, posting) tiers[BOARD_TIERS]; /* each with the oldest first */
    void *by_key;                                 /* a tsearch tree */
    size_t count, counts[SEVERITY_COUNT];
    usec next_sweep; /* when to call board_expire */
};

void board_init(struct board *board);
/* Leaves it empty, and fit to be used again. */
void board_finish(struct board *board);
/* Into an empty board. */
void board_copy(struct board *board, const struct board *original);

/* Copies what it keeps. Past BOARD_MAX the least of them are dropped: returns how many. */
size_t board_take(struct board *board, const struct alert_report *report, usec now);
/* Does nothing if there is no such alert. */
void board_remove(struct board *board, const char *key);
/* Whether any had expired. */
bool board_expire(struct board *board, usec now);

const struct posting *board_find(const struct board *board, const char *key);
/* The worst after this one, or for NULL the worst of all. NULL at the end. */
const struct posting *board_next(const struct board *board, const struct posting *posting);

/* In saving.c. A list, and one item of such a list, which has `downtime` less to live. */
json_t *board_save(const struct board *board, usec now);
bool board_restore(struct board *board, json_t *saved, usec now, usec downtime,
                   struct problem *problem);
