/* What waits to be published. It stays small however slow the broker is. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "daemon/base/list.h"

enum {
    OUTBOX_MAX_EVENTS = 128
};

struct outbox_entry {
    char *topic, *payload;
    bool retained;
    TAILQ_ENTRY(outbox_entry) others;
};

struct outbox {
    TAILQ_HEAD(, outbox_entry) entries;
    size_t event_count;
    uint64_t dropped; /* events, since outbox_init */
};

void outbox_init(struct outbox *outbox);
/* Frees every entry. Events among them count as dropped. */
void outbox_clear(struct outbox *outbox);

/* A retained payload, which replaces any that waits for the same topic. Both are copied. */
void outbox_put_state(struct outbox *outbox, const char *topic, const char *payload);
/* The same, but it is not retained, and counts as an event. */
void outbox_put_answer(struct outbox *outbox, const char *topic, const char *payload);
/* When there are too many, the oldest is dropped. It takes over the topic and the document. */
void outbox_put_event(struct outbox *outbox, char *topic, json_t *document);

bool outbox_is_empty(const struct outbox *outbox);
/* The oldest, for the caller to destroy; NULL if there is none. */
struct outbox_entry *outbox_pop(struct outbox *outbox);
void outbox_entry_destroy(struct outbox_entry *entry);
