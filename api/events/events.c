/* Finds the channel for a sign's events and readers. A sign that nobody watches has none. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "api/events/channel.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"

struct events {
    uv_loop_t *loop;
    struct api *api;
    struct service_observer observer;
    LIST_HEAD(, channel) channels;
};

const char *const event_names[] = {
    [EVENT_SCREEN] = "screen", [EVENT_DELIVERY] = "delivery", [EVENT_LINK] = "link",
    [EVENT_KEYPAD] = "keypad", [EVENT_CHANGE] = "change",     NULL,
};

bool event_kinds_parse(const char *text, unsigned *kinds, struct problem *problem)
{
    *kinds = 0;
    do {
        char name[SCALAR_TEXT_SIZE];
        size_t length = strcspn(text, ",");
        snprintf(name, sizeof name, "%.*s", (int)length, text);
        int kind;
        if (!parse_choice(name, event_names, &kind)) {
            struct suggestion known = {.word = name};
            suggestion_offer_all(&known, event_names);
            return problem_in_field(problem, "kinds", "cannot hold \"%s\": %s", name,
                                    suggestion_text(&known, NULL));
        }
        *kinds |= 1U << kind;
        text += length;
    } while (*text++);
    return true;
}

static struct channel *find_channel(const struct events *events, const struct sign *sign)
{
    struct channel *channel = LIST_FIRST(&events->channels);
    while (channel && channel->sign != sign)
        channel = LIST_NEXT(channel, others);
    return channel;
}

static void on_sign_event(struct service_observer *observer, const struct sign_event *event)
{
    struct events *events = CONTAINER_OF(observer, struct events, observer);
    struct channel *channel = find_channel(events, event->sign);
    if (channel && event->kind == SIGN_GONE)
        channel_destroy(channel);
    else if (channel)
        channel_hear(channel, event);
}

struct events *events_create(uv_loop_t *loop, struct api *api)
{
    struct events *events = must_alloc(sizeof *events);
    events->loop = loop;
    events->api = api;
    events->observer.notify = on_sign_event;
    service_observe(api->service, &events->observer);
    return events;
}

void events_destroy(struct events *events)
{
    assert(LIST_EMPTY(&events->channels));
    service_unobserve(events->api->service, &events->observer);
    free(events);
}

struct stream *events_open(struct events *events, struct sign *sign, unsigned kinds,
                           struct exchange *exchange)
{
    struct channel *channel = find_channel(events, sign);
    if (!channel) {
        channel = channel_create(events->loop, events->api, sign);
        LIST_INSERT_HEAD(&events->channels, channel, others);
    }

    return &event_reader_create(channel, kinds, exchange)->stream;
}
