/*
 * One reader's place in the stream. Its memory is bounded: a screen is copied only when the
 * reader is ready for one, and other events are counted and dropped once the backlog is full.
 */
#include <stdlib.h>
#include <string.h>

#include "api/events/channel.h"
#include "daemon/base/memory.h"

enum {
    BACKLOG_LIMIT = 32 * 1024
};

void event_reader_wake(struct event_reader *reader)
{
    reader->exchange->resume(reader->exchange);
}

void event_reader_offer(struct event_reader *reader, const struct buffer *event)
{
    if (reader->missed > 0 || reader->backlog.length > BACKLOG_LIMIT) {
        reader->missed++;
        return;
    }
    buffer_add(&reader->backlog, event->data, event->length);
    event_reader_wake(reader);
}

void event_reader_top_up(struct event_reader *reader, size_t capacity)
{
    if (reader->missed > 0 && reader->backlog.length == 0) {
        event_format(&reader->backlog, "missed",
                     json_pack("{sI}", "events", (json_int_t)reader->missed));
        reader->missed = 0;
        channel_greet(reader->channel, reader);
    }
    if (reader->screen_is_new && reader->backlog.length < capacity) {
        const struct buffer *screen = &reader->channel->screen;
        buffer_add(&reader->backlog, screen->data, screen->length);
        reader->screen_is_new = false;
    }
}

size_t event_backlog_read(struct buffer *backlog, char *bytes, size_t capacity)
{
    size_t count = backlog->length < capacity ? backlog->length : capacity;
    memcpy(bytes, buffer_text(backlog), count);
    buffer_consume(backlog, count);
    if (backlog->length == 0)
        buffer_finish(backlog);
    return count;
}

static size_t read_events(struct stream *stream, char *bytes, size_t capacity)
{
    struct event_reader *reader = CONTAINER_OF(stream, struct event_reader, stream);
    if (reader->channel)
        event_reader_top_up(reader, capacity);
    return event_backlog_read(&reader->backlog, bytes, capacity);
}

static bool has_ended(const struct stream *stream)
{
    return !CONTAINER_OF(stream, struct event_reader, stream)->channel;
}

static void destroy(struct stream *stream)
{
    struct event_reader *reader = CONTAINER_OF(stream, struct event_reader, stream);
    if (reader->channel) {
        LIST_REMOVE(reader, others);
        if (LIST_EMPTY(&reader->channel->readers))
            channel_destroy(reader->channel);
    }
    buffer_finish(&reader->backlog);
    free(reader);
}

struct event_reader *event_reader_create(struct channel *channel, unsigned kinds,
                                         struct exchange *exchange)
{
    struct event_reader *reader = must_alloc(sizeof *reader);
    *reader = (struct event_reader){
        .stream = {read_events, has_ended, destroy},
        .channel = channel,
        .exchange = exchange,
        .kinds = kinds,
    };
    LIST_INSERT_HEAD(&channel->readers, reader, others);
    /* In milliseconds. Browsers would wait three seconds after a restart. */
    buffer_add_text(&reader->backlog, "retry: 1000\n\n");
    channel_greet(channel, reader);
    return reader;
}
