/*
 * One record for each topic that holds state: the payload last applied to a sign, and the payload
 * that the broker retains. The broker sends every retained payload again on each connection. The
 * records tell new payloads from those already applied, whose page or message may have ended since.
 *
 * MQTT 3.1.1 does not say whether a live publication was retained, so the daemon asks the broker:
 * see sync.c. Only the records of retained topics are saved.
 */
#pragma once

#include "api/body/slice.h"
#include "daemon/base/expiry.h"
#include "daemon/base/list.h"

enum {
    RECORDS_MAX = 8192
};

struct heard {
    uint64_t digest;    /* of the payload, or 0 for none */
    struct expiry aged; /* when it will be as old as any ttl: see heard_at */
};

/* A place in the history of a broker's store. All 0 is none. */
struct stamp {
    int store; /* a random number */
    int serial;
};

/* The page, message or glyph that a payload made. All 0 is none. */
struct made {
    uint64_t id, content;
};

struct record_key {
    const char *sign, *topic;
    const char *follower; /* tells one [follow] section from another; "" for a command */
};

struct record {
    TAILQ_ENTRY(record) others;
    char *sign, *topic, *follower;
    uint64_t topic_digest;
    bool holds_values; /* which are not saved, so a known payload must set them again */

    struct heard obeyed, kept; /* `kept` is what the broker last gave as retained */
    bool retained;
    bool overtaken;     /* by a live publication, so that `kept` may be out of date */
    struct stamp stamp; /* a broker that has got this far has stored the topic */
    struct made made;

    /* The rest is not saved. */
    bool in_force;     /* the sign has the values of `obeyed` */
    bool live;         /* a live publication was obeyed on this connection */
    bool present;      /* the broker has given a retained payload on this connection */
    bool cleared;      /* the retained payload was removed while there was no connection */
    usec ask_at;       /* when to ask the broker what it retains, or NEVER */
    usec asks_paid_at; /* when the asks so far would have ended, at the steady rate */
    usec save_by;      /* or NEVER */
};

struct records {
    TAILQ_HEAD(, record) list;
    size_t count;
};

void records_init(struct records *records);
void records_finish(struct records *records);
/* NULL if there is none. */
struct record *records_find(const struct records *records, struct record_key key);
/* Adds one if there is none, which may push another out. */
struct record *records_open(struct records *records, struct record_key key);
void records_remove(struct records *records, struct record *record);
/* Removes those of topics that the broker has had ample time to give as retained, and has not. */
void records_prune(struct records *records, usec now);
/* The broker has given a retained payload for this topic, usable or not. */
void records_note_present(struct records *records, const char *topic);

/* NULL if there is nothing to save. */
json_t *records_save(const struct records *records, struct moment now);
/* If one is refused, the rest are still restored. */
bool records_restore(struct records *records, json_t *saved, struct moment now,
                     struct problem *problem);

/* Never 0. */
uint64_t digest_of(struct slice bytes);
struct heard heard_make(struct slice payload, usec now);
/* On the monotonic clock, on which it may be before 0. */
usec heard_at(const struct heard *heard);

/* What was heard before, if a retained payload with this digest is no news. Otherwise NULL. */
const struct heard *record_recall(const struct record *record, uint64_t digest);
/* A live publication has been obeyed. */
void record_note_live(struct record *record, const struct heard *heard, bool empty);
/* The broker retains this. Returns whether it was not known to. */
bool record_note_kept(struct record *record, const struct heard *heard);
/* The broker retains nothing that the sign must remember. */
void record_release(struct record *record);

/* Whether a store that has reached `found` once held all that it held at `stamp`. */
bool stamp_covers(struct stamp found, struct stamp stamp);
/* The members of a struct stamp. */
extern const struct field stamp_fields[];
json_t *stamp_describe(struct stamp stamp);
