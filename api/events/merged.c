/*
 * One stream with the events of several signs. A browser has only six connections to a host, and
 * so cannot open one for each. Each event's `id` is the name of its sign.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "api/events/channel.h"
#include "daemon/base/memory.h"

struct merged_stream {
    struct stream stream;
    struct buffer backlog; /* filled only when it is empty, so that no sign crowds out another */
    size_t count;
    struct event_reader *readers[];
};

/* Moves a reader's events into the backlog, each with its sign's name. */
static void collect(struct merged_stream *merged, struct event_reader *reader)
{
    event_reader_top_up(reader, SIZE_MAX);
    for (const char *event = buffer_text(&reader->backlog); *event;) {
        const char *end = strstr(event, "\n\n");
        assert(end); /* nothing else reads from it, so it holds whole events */
        end += strlen("\n\n");
        if (strncmp(event, "event:", strlen("event:")) == 0)
            buffer_printf(&merged->backlog, "id: %s\n", sign_name(reader->channel->sign));
        buffer_add(&merged->backlog, event, (size_t)(end - event));
        event = end;
    }
    buffer_finish(&reader->backlog);
}

static bool has_ended(const struct stream *stream)
{
    const struct merged_stream *merged = CONTAINER_OF(stream, struct merged_stream, stream);
    for (size_t i = 0; i < merged->count; i++) {
        if (!merged->readers[i]->channel)
            return true;
    }
    return false;
}

static size_t read_merged(struct stream *stream, char *bytes, size_t capacity)
{
    struct merged_stream *merged = CONTAINER_OF(stream, struct merged_stream, stream);
    if (merged->backlog.length == 0 && !has_ended(stream)) {
        for (size_t i = 0; i < merged->count; i++)
            collect(merged, merged->readers[i]);
    }
    return event_backlog_read(&merged->backlog, bytes, capacity);
}

static void destroy(struct stream *stream)
{
    struct merged_stream *merged = CONTAINER_OF(stream, struct merged_stream, stream);
    for (size_t i = 0; i < merged->count; i++)
        merged->readers[i]->stream.destroy(&merged->readers[i]->stream);
    buffer_finish(&merged->backlog);
    free(merged);
}

struct stream *events_open_merged(struct events *events, struct sign *const *signs, size_t count,
                                  unsigned kinds, struct exchange *exchange)
{
    struct merged_stream *merged =
        must_alloc(sizeof *merged + count * sizeof(struct event_reader *));
    merged->stream = (struct stream){read_merged, has_ended, destroy};
    merged->count = count;
    for (size_t i = 0; i < count; i++) {
        struct stream *one = events_open(events, signs[i], kinds, exchange);
        merged->readers[i] = CONTAINER_OF(one, struct event_reader, stream);
    }
    return &merged->stream;
}
