/*
 * One reader's place in the stream. Its memory is bounded: a screen is copied only when the
 * reader is ready for one, and other events are counted and dropped once the backlog is full.
 */
#include <stdlib.h>
#include <string.h>

#include "api/events/channel.h"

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

static void top_up(struct event_reader *reader, size_t capacity)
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

size_t event_reader_read(struct event_reader *reader, char *bytes, size_t capacity)
{
    if (reader->channel)
        top_up(reader, capacity);
    size_t count = reader->backlog.length < capacity ? reader->backlog.length : capacity;
    memcpy(bytes, buffer_text(&reader->backlog), count);
    buffer_consume(&reader->backlog, count);
    if (reader->backlog.length == 0)
        buffer_finish(&reader->backlog);
    return count;
}

bool event_reader_has_ended(const struct event_reader *reader)
{
    return !reader->channel;
}

void event_reader_close(struct event_reader *reader)
{
    if (reader->channel) {
        LIST_REMOVE(reader, others);
        if (LIST_EMPTY(&reader->channel->readers))
            channel_destroy(reader->channel);
    }
    buffer_finish(&reader->backlog);
    free(reader);
}
