/*
 * The writes that have not ended yet. A write is attached to the job that puts it on the sign, and
 * is shown when that job is done. If the job is replaced or lost, the write waits for the next one.
 *
 * An entry is "retired" if it was replaced or deleted while its job was running. It is "asleep" if
 * it can be skipped until the stage or the link changes.
 *
 * What always holds:
 *   - Every entry ends exactly once, and is freed when it does.
 *   - Entries are in the order of their ids, which only go up.
 *   - No two entries have the same subject, unless the older one is retired.
 *   - A retired entry is attached to the running job, and ends with it.
 *   - An entry that is asleep has no job.
 */
#pragma once

#include <jansson.h>

#include "daemon/base/list.h"
#include "daemon/display/delivery.h"
#include "daemon/stage/query.h"

enum {
    /* While a link is down, writes on ever new subjects must not pile up without end. */
    LEDGER_MAX_SUBJECTS = 2048,
};

enum entry_kind {
    ENTRY_ITEM, /* a page or message */
    ENTRY_SEQUENCE,
    ENTRY_TURN,     /* a turn of the rotation to a page */
    ENTRY_VALUES,   /* values that some content shows */
    ENTRY_COMMANDS, /* device commands: they have no job, and end when the driver answers */
    ENTRY_STATE,    /* anything else, such as a setting or a deletion, which any job confirms */
};

struct ledger_entry {
    TAILQ_ENTRY(ledger_entry) entry;
    struct delivery delivery;
    enum entry_kind kind;
    char *subject;            /* a newer write on the same subject supersedes it; or NULL */
    const struct item *item;  /* ENTRY_ITEM, until it is retired */
    json_t *names;            /* ENTRY_VALUES: an object with their names as keys */
    struct content_user user; /* ENTRY_VALUES: it has no id while it is to be found */
    uint64_t generation;      /* ENTRY_VALUES: the generation that `due` was worked out for */
    uint64_t lineage;         /* ENTRY_TURN: the page's, which outlasts a rewrite */
    bool due;                 /* it belongs to what is on the sign now */
    bool announced;           /* the listener has heard of it */
    uint64_t job;             /* 0 while it has none */
    enum delivery_state end;  /* 0 until it is retired; then its end, unless its job gets done */
};

typedef void ledger_listener(void *context, const struct delivery *delivery);

/* It stays where it is from ledger_init to ledger_finish. */
struct ledger {
    ledger_listener *listener;
    void *context;
    TAILQ_HEAD(ledger_entries, ledger_entry) entries;
    /* Those before this one are asleep, so that a long backlog costs a new write nothing. */
    struct ledger_entry *first_awake;
    size_t subjects; /* entries that have one */
    uint64_t running_job;
};

void ledger_init(struct ledger *ledger, ledger_listener *listener, void *context);
/* Cancels what is left. */
void ledger_finish(struct ledger *ledger);

/* Takes the subject, which may be NULL. ledger_set_wait_reason first tells the listener of it. */
struct ledger_entry *ledger_open(struct ledger *ledger, uint64_t id, enum entry_kind kind,
                                 char *subject, usec now);
/* NULL once it has ended. */
struct ledger_entry *ledger_find(const struct ledger *ledger, uint64_t id);
/* The oldest of a kind, or NULL. */
struct ledger_entry *ledger_find_kind(const struct ledger *ledger, enum entry_kind kind);

/* The entry after this one or, for NULL, the first that is awake. NULL at the end. */
struct ledger_entry *ledger_next_awake(const struct ledger *ledger,
                                       const struct ledger_entry *entry);
/* Puts it to sleep until ledger_wake, if all before it are asleep. */
void ledger_let_sleep(struct ledger *ledger, const struct ledger_entry *entry);
void ledger_wake(struct ledger *ledger);

/* Says why it waits, or with NULL that it is on its way. */
void ledger_set_wait_reason(struct ledger *ledger, struct ledger_entry *entry, const char *reason);
/* Ends it, unless it is attached to the running job and so may yet be shown. */
void ledger_retire(struct ledger *ledger, struct ledger_entry *entry, enum delivery_state end);
/* A page, message or sequence has gone: retires its write, and wakes the values that it showed. */
void ledger_release(struct ledger *ledger, uint64_t id, enum delivery_state end);

/* Takes the writes off every job but these two. */
void ledger_follow(struct ledger *ledger, uint64_t running_job, uint64_t waiting_job);
/* Ends the writes that are attached to a job that is done. */
void ledger_complete_job(struct ledger *ledger, uint64_t job, enum delivery_state end);
