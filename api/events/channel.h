/* Within api/events: one sign's events, for as long as it has readers. */
#pragma once

#include "api/events/events.h"
#include "daemon/base/list.h"

struct event_reader {
    struct stream stream;
    struct channel *channel; /* NULL once the sign has gone */
    LIST_ENTRY(event_reader) others;
    struct exchange *exchange;
    unsigned kinds;

    struct buffer backlog; /* whole events, but for the first, which may be partly read */
    size_t missed;         /* events that found the backlog full */
    bool screen_is_new;    /* the channel's screen is not in the backlog yet */
};

struct channel {
    struct api *api;
    struct sign *sign;
    LIST_ENTRY(channel) others;
    LIST_HEAD(, event_reader) readers;
    struct timer *timer;

    /* The newest screen event, which all readers share. */
    struct buffer screen;
    usec screen_drawn, screen_due;
    /* Noted as they happen, and told when the loop turns. */
    bool link_changed;
    json_t *changed_parts; /* a set */
    usec keep_alive_due;
};

extern const char *const event_names[];

/* It puts itself on no list, but takes itself off the one that it is on. */
struct channel *channel_create(uv_loop_t *loop, struct api *api, struct sign *sign);
/* Ends its readers' streams. */
void channel_destroy(struct channel *channel);
void channel_hear(struct channel *channel, const struct sign_event *event);
/* Tells one reader the current state. */
void channel_greet(struct channel *channel, struct event_reader *reader);

/* Adds an event in the stream's format, and releases `data`. */
void event_format(struct buffer *out, const char *name, json_t *data);
/* It lasts until its stream is destroyed. */
struct event_reader *event_reader_create(struct channel *channel, unsigned kinds,
                                         struct exchange *exchange);
/* Adds to the backlog, or counts the event as missed. */
void event_reader_offer(struct event_reader *reader, const struct buffer *event);
void event_reader_wake(struct event_reader *reader);
/* Before a read: says what was missed, and adds the newest screen if the read will reach it. */
void event_reader_top_up(struct event_reader *reader, size_t capacity);
/* Moves bytes from the front of a backlog, and returns how many. */
size_t event_backlog_read(struct buffer *backlog, char *bytes, size_t capacity);

static inline bool event_reader_wants(const struct event_reader *reader, enum event_kind kind)
{
    return reader->kinds >> kind & 1;
}
