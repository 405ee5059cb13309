/*
 * The writes that have not ended yet. A write rides on the job that carries it to the sign, and
 * is shown when that job is done; if the job is replaced or lost, it waits for the next.
 */
#pragma once

#include <jansson.h>

#include "daemon/display/delivery.h"
#include "daemon/stage/query.h"

enum entry_kind {
    ENTRY_ITEM, /* a page or message */
    ENTRY_SEQUENCE,
    ENTRY_VALUES, /* values that some content shows */
    ENTRY_STATE,  /* anything else, which any job confirms */
};

struct ledger_entry {
    struct ledger_entry *next, *previous;
    struct delivery delivery;
    enum entry_kind kind;
    char *subject;           /* a newer write on the same subject supersedes it; or NULL */
    const struct item *item; /* ENTRY_ITEM, until it is retired */
    json_t *names;           /* ENTRY_VALUES: an object with their names as keys */
    struct user user;        /* ENTRY_VALUES: it has no id while it is to be found */
    uint64_t generation;     /* ENTRY_VALUES: the generation that `due` was worked out for */
    bool due;                /* it belongs to what is on the sign now */
    bool announced;
    uint64_t job;            /* 0 while it rides on none */
    enum delivery_state end; /* once it is retired, its end unless its job gets done */
};

typedef void ledger_listener(void *context, const struct delivery *delivery);

/* A zeroed one needs only its listener. */
struct ledger {
    ledger_listener *listener;
    void *context;
    struct ledger_entry *first, *last;
    /* Those before this one wait on no job, and are passed over until something changes. */
    struct ledger_entry *first_awake;
    size_t subjects; /* entries that have one */
    uint64_t running_job;
};

/* Cancels what is left. */
void ledger_finish(struct ledger *ledger);

/* Takes the subject, which may be NULL. The listener first hears of it from ledger_set_wait_reason.
 */
struct ledger_entry *ledger_open(struct ledger *ledger, uint64_t id, enum entry_kind kind,
                                 char *subject, usec now);
/* NULL once it has ended. */
struct ledger_entry *ledger_find(const struct ledger *ledger, uint64_t id);

static inline void ledger_wake(struct ledger *ledger)
{
    ledger->first_awake = ledger->first;
}

/* Says why it waits, or with NULL that it is on its way. */
void ledger_set_wait_reason(struct ledger *ledger, struct ledger_entry *entry, const char *reason);
/* Ends it, unless it rides on the job under way and so may yet be shown. */
void ledger_retire(struct ledger *ledger, struct ledger_entry *entry, enum delivery_state end);

/* Takes the writes off every job but these two. */
void ledger_follow(struct ledger *ledger, uint64_t running_job, uint64_t waiting_job);
/* Ends the writes that ride on a job that is done. */
void ledger_arrive(struct ledger *ledger, uint64_t job, enum delivery_state end);
