/* Server-sent events: what happens to a sign, for any number of readers. */
#pragma once

#include "api/api.h"

enum event_kind {
    EVENT_SCREEN,
    EVENT_DELIVERY,
    EVENT_LINK,
    EVENT_KEYPAD,
    EVENT_CHANGE,
    EVENT_KIND_COUNT,
};

/* A set of kinds has the bit 1 << kind for each. */
#define EVERY_EVENT ((1U << EVENT_KIND_COUNT) - 1)

/* Names with commas between, as in "screen,link". */
bool event_kinds_parse(const char *text, unsigned *kinds, struct problem *problem);

struct events *events_create(uv_loop_t *loop, struct api *api);
/* Every stream must have been destroyed. */
void events_destroy(struct events *events);

/* A new reader's stream, which starts with the current state. */
struct stream *events_open(struct events *events, struct sign *sign, unsigned kinds,
                           struct exchange *exchange);
/* The same for several signs, with each event's sign as its `id`. It ends when any of them goes. */
struct stream *events_open_merged(struct events *events, struct sign *const *signs, size_t count,
                                  unsigned kinds, struct exchange *exchange);
