/* Formats one sign's events once for all its readers, and limits the rate of screen events. */
#include "api/events/channel.h"

#include <stdlib.h>
#include <string.h>

#include "api/describe/keypad.h"
#include "api/describe/picture.h"
#include "api/describe/receipt.h"
#include "api/describe/screen.h"
#include "api/describe/status.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

#define FRAME_TIME (SECOND / 40)
/* Proxies close a silent stream, and only a write finds out that a reader has vanished. */
#define KEEP_ALIVE_TIME (15 * SECOND)

void event_format(struct buffer *out, const char *name, json_t *data)
{
    buffer_printf(out, "event: %s\ndata: ", name);
    buffer_add_json(out, data);
    buffer_add_text(out, "\n\n");
    json_decref(data);
}

static bool is_wanted(const struct channel *channel, enum event_kind kind)
{
    const struct event_reader *reader;
    LIST_FOREACH (reader, &channel->readers, others) {
        if (event_reader_wants(reader, kind))
            return true;
    }
    return false;
}

static void broadcast(struct channel *channel, enum event_kind kind, json_t *data)
{
    struct buffer event = {0};
    event_format(&event, event_names[kind], data);
    struct event_reader *reader;
    LIST_FOREACH (reader, &channel->readers, others) {
        if (event_reader_wants(reader, kind))
            event_reader_offer(reader, &event);
    }
    buffer_finish(&event);
}

static void announce_screen(struct channel *channel)
{
    struct event_reader *reader;
    LIST_FOREACH (reader, &channel->readers, others) {
        if (event_reader_wants(reader, EVENT_SCREEN)) {
            reader->screen_is_new = true;
            event_reader_wake(reader);
        }
    }
}

static void schedule_screen(struct channel *channel, usec when)
{
    when = usec_max(when, channel->screen_drawn + FRAME_TIME);
    channel->screen_due = usec_min(channel->screen_due, when);
    timer_advance(channel->timer, channel->screen_due);
}

static void draw_screen(struct channel *channel, usec now)
{
    channel->screen_due = NEVER;
    if (!is_wanted(channel, EVENT_SCREEN)) {
        buffer_finish(&channel->screen);
        return;
    }

    struct panel_picture *picture = screen_picture(channel->sign, now);
    struct buffer event = {0};
    event_format(&event, event_names[EVENT_SCREEN],
                 json_pack("{so so}", "lines", screen_lines(channel->sign, now), "picture",
                           picture_encode(picture)));
    free(picture);
    if (strcmp(buffer_text(&event), buffer_text(&channel->screen)) != 0)
        announce_screen(channel);
    buffer_finish(&channel->screen);
    channel->screen = event;

    channel->screen_drawn = now;
    schedule_screen(channel, mirror_next_change(link_mirror(sign_link(channel->sign)), now));
}

static void tell_changes(struct channel *channel, usec now)
{
    if (channel->link_changed)
        broadcast(channel, EVENT_LINK, status_describe(channel->api, channel->sign, now));
    channel->link_changed = false;

    const char *part;
    json_t *member;
    json_object_foreach (channel->changed_parts, part, member)
        broadcast(channel, EVENT_CHANGE, json_pack("{ss}", "part", part));
    json_object_clear(channel->changed_parts);
}

static void keep_alive(struct channel *channel, usec now)
{
    channel->keep_alive_due = now + KEEP_ALIVE_TIME;
    struct event_reader *reader;
    LIST_FOREACH (reader, &channel->readers, others) {
        if (reader->backlog.length == 0) {
            buffer_add_text(&reader->backlog, ":\n\n");
            event_reader_wake(reader);
        }
    }
}

static void on_timer(void *context)
{
    struct channel *channel = context;
    usec now = clock_monotonic();
    tell_changes(channel, now);
    if (now >= channel->screen_due)
        draw_screen(channel, now);
    if (now >= channel->keep_alive_due)
        keep_alive(channel, now);
    timer_advance(channel->timer, usec_min(channel->screen_due, channel->keep_alive_due));
}

void channel_hear(struct channel *channel, const struct sign_event *event)
{
    switch (event->kind) {
    case SIGN_DELIVERY:
        broadcast(channel, EVENT_DELIVERY, delivery_describe(event->delivery));
        break;
    case SIGN_KEYPAD:
        broadcast(channel, EVENT_KEYPAD, keypad_describe_event(event));
        break;
    case SIGN_CHANGED:
        json_object_set_new(channel->changed_parts, event->part, json_true());
        timer_advance(channel->timer, 0);
        break;
    case SIGN_LINK:
        channel->link_changed = true;
        timer_advance(channel->timer, 0);
        /* The mirror may have been reset. */
        schedule_screen(channel, 0);
        break;
    case SIGN_SCREEN:
        schedule_screen(channel, 0);
        break;
    default:
        break;
    }
}

void channel_greet(struct channel *channel, struct event_reader *reader)
{
    usec now = clock_monotonic();
    if (event_reader_wants(reader, EVENT_LINK)) {
        event_format(&reader->backlog, event_names[EVENT_LINK],
                     status_describe(channel->api, channel->sign, now));
    }
    json_t *keypad = event_reader_wants(reader, EVENT_KEYPAD)
                         ? keypad_describe_first_event(channel->sign, now)
                         : NULL;
    if (keypad)
        event_format(&reader->backlog, event_names[EVENT_KEYPAD], keypad);
    if (event_reader_wants(reader, EVENT_SCREEN)) {
        /* A shared screen that is about to be drawn again would not be the current state. */
        if (channel->screen.length == 0 || channel->screen_due != NEVER)
            draw_screen(channel, now);
        reader->screen_is_new = true;
    }
}

struct channel *channel_create(uv_loop_t *loop, struct api *api, struct sign *sign)
{
    struct channel *channel = must_alloc(sizeof *channel);
    channel->api = api;
    channel->sign = sign;
    channel->timer = timer_new(loop, on_timer, channel);
    channel->screen_due = NEVER;
    channel->changed_parts = json_object();
    channel->keep_alive_due = clock_monotonic() + KEEP_ALIVE_TIME;
    timer_advance(channel->timer, channel->keep_alive_due);
    return channel;
}

void channel_destroy(struct channel *channel)
{
    struct event_reader *reader;
    LIST_FOREACH (reader, &channel->readers, others) {
        reader->channel = NULL;
        event_reader_wake(reader);
    }
    LIST_REMOVE(channel, others);
    timer_free(channel->timer);
    buffer_finish(&channel->screen);
    json_decref(channel->changed_parts);
    free(channel);
}
