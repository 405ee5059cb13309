/* A queue in which newer state replaces older, and events are counted. */
#include "api/mqtt/outbox.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

void outbox_init(struct outbox *outbox)
{
    *outbox = (struct outbox){0};
    TAILQ_INIT(&outbox->letters);
}

void letter_destroy(struct letter *letter)
{
    free(letter->topic);
    free(letter->payload);
    free(letter);
}

static struct letter *take(struct outbox *outbox, struct letter *letter)
{
    TAILQ_REMOVE(&outbox->letters, letter, others);
    outbox->event_count -= !letter->retained;
    return letter;
}

bool outbox_is_empty(const struct outbox *outbox)
{
    return TAILQ_EMPTY(&outbox->letters);
}

struct letter *outbox_take(struct outbox *outbox)
{
    return outbox_is_empty(outbox) ? NULL : take(outbox, TAILQ_FIRST(&outbox->letters));
}

void outbox_clear(struct outbox *outbox)
{
    for (struct letter *letter = TAILQ_FIRST(&outbox->letters), *next; letter; letter = next) {
        next = TAILQ_NEXT(letter, others);
        letter_destroy(letter);
    }
    TAILQ_INIT(&outbox->letters);
    outbox->dropped += outbox->event_count;
    outbox->event_count = 0;
}

static void append(struct outbox *outbox, struct letter contents)
{
    struct letter *letter = must_alloc(sizeof *letter);
    *letter = contents;
    TAILQ_INSERT_TAIL(&outbox->letters, letter, others);
    outbox->event_count += !letter->retained;
}

void outbox_put_state(struct outbox *outbox, const char *topic, const char *payload)
{
    struct letter *letter;
    TAILQ_FOREACH(letter, &outbox->letters, others)
    {
        if (letter->retained && strcmp(letter->topic, topic) == 0) {
            free(letter->payload);
            letter->payload = must_strdup(payload);
            return;
        }
    }
    append(outbox, (struct letter){must_strdup(topic), must_strdup(payload), .retained = true});
}

void outbox_put_event(struct outbox *outbox, char *topic, json_t *document)
{
    append(outbox, (struct letter){topic, json_dumps(document, JSON_TIDY)});
    json_decref(document);
    if (outbox->event_count <= OUTBOX_MAX_EVENTS)
        return;

    struct letter *oldest = TAILQ_FIRST(&outbox->letters);
    while (oldest->retained)
        oldest = TAILQ_NEXT(oldest, others);
    letter_destroy(take(outbox, oldest));
    outbox->dropped++;
}
