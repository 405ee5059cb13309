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
/* Every reader must have been closed. */
void events_destroy(struct events *events);

/* Starts with the current state. The exchange's `resume` is called whenever there is more. */
struct event_reader *events_open(struct events *events, struct sign *sign, unsigned kinds,
                                 struct exchange *exchange);
/* Takes the next bytes of the stream; 0 if there are none for now. */
size_t event_reader_read(struct event_reader *reader, char *bytes, size_t capacity);
/* Whether its sign has gone, so that nothing follows what is left to read. */
bool event_reader_has_ended(const struct event_reader *reader);
void event_reader_close(struct event_reader *reader);
