/* The queue of outgoing publications. New state replaces old, and the oldest events are dropped. */
#include "api/mqtt/outbox.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

void outbox_init(struct outbox *outbox)
{
    *outbox = (struct outbox){0};
    TAILQ_INIT(&outbox->entries);
}

void outbox_entry_destroy(struct outbox_entry *entry)
{
    free(entry->topic);
    free(entry->payload);
    free(entry);
}

static struct outbox_entry *unlink_entry(struct outbox *outbox, struct outbox_entry *entry)
{
    TAILQ_REMOVE(&outbox->entries, entry, others);
    outbox->event_count -= !entry->retained;
    return entry;
}

bool outbox_is_empty(const struct outbox *outbox)
{
    return TAILQ_EMPTY(&outbox->entries);
}

struct outbox_entry *outbox_pop(struct outbox *outbox)
{
    return outbox_is_empty(outbox) ? NULL : unlink_entry(outbox, TAILQ_FIRST(&outbox->entries));
}

void outbox_clear(struct outbox *outbox)
{
    struct outbox_entry *entry, *next;
    TAILQ_FOREACH_SAFE (entry, &outbox->entries, others, next) {
        outbox_entry_destroy(entry);
    }
    TAILQ_INIT(&outbox->entries);
    outbox->dropped += outbox->event_count;
    outbox->event_count = 0;
}

static void append(struct outbox *outbox, struct outbox_entry contents)
{
    struct outbox_entry *entry = must_alloc(sizeof *entry);
    *entry = contents;
    TAILQ_INSERT_TAIL(&outbox->entries, entry, others);
    outbox->event_count += !entry->retained;
}

static void replace(struct outbox *outbox, const char *topic, const char *payload, bool retained)
{
    struct outbox_entry *entry;
    TAILQ_FOREACH (entry, &outbox->entries, others) {
        if (entry->retained == retained && strcmp(entry->topic, topic) == 0) {
            free(entry->payload);
            entry->payload = must_strdup(payload);
            return;
        }
    }
    append(outbox, (struct outbox_entry){must_strdup(topic), must_strdup(payload), retained});
}

void outbox_put_state(struct outbox *outbox, const char *topic, const char *payload)
{
    replace(outbox, topic, payload, true);
}

void outbox_put_answer(struct outbox *outbox, const char *topic, const char *payload)
{
    replace(outbox, topic, payload, false);
}

void outbox_put_event(struct outbox *outbox, char *topic, json_t *document)
{
    append(outbox, (struct outbox_entry){topic, json_dumps(document, JSON_TIDY)});
    json_decref(document);
    if (outbox->event_count <= OUTBOX_MAX_EVENTS)
        return;

    struct outbox_entry *oldest = TAILQ_FIRST(&outbox->entries);
    while (oldest->retained)
        oldest = TAILQ_NEXT(oldest, others);
    outbox_entry_destroy(unlink_entry(outbox, oldest));
    outbox->dropped++;
}
