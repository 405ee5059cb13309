/* Handles GET /events: opens an event stream for one sign or several. */
#include "api/events/events.h"

#include <stdlib.h>
#include <string.h>

#include "api/handlers/handlers.h"
#include "daemon/base/memory.h"

struct event_query {
    json_t *kinds, *signs;
};

const struct field event_fields[] = {
    {FIELD(struct event_query, kinds, FIELD_TEXT)},
    {FIELD(struct event_query, signs, FIELD_TEXT)},
    {0},
};

/* Names with commas between. A sign that is named twice counts once. Returns 0 for a bad name. */
static size_t find_signs(struct call *call, const char *names, struct sign **signs)
{
    size_t count = 0;
    char *copy = must_strdup(names);
    for (char *rest = copy; rest;) {
        const char *name = strsep(&rest, ",");
        struct sign *sign = service_find_sign(call->api->service, name);
        if (!sign) {
            problem_set(&call->write.problem, PROBLEM_NOT_FOUND,
                        "There is no sign named \"%s\": GET /v1/signs lists them", name);
            count = 0;
            break;
        }
        size_t i = 0;
        while (i < count && signs[i] != sign)
            i++;
        if (i == count)
            signs[count++] = sign;
    }
    free(copy);
    return count;
}

/* NULL if a name is wrong. */
static struct stream *open_for_signs(struct call *call, const char *names, unsigned kinds)
{
    struct sign **signs =
        must_alloc(service_sign_count(call->api->service) * sizeof(struct sign *));
    size_t count = find_signs(call, names, signs);
    struct stream *stream =
        count ? events_open_merged(call->api->events, signs, count, kinds, call->exchange) : NULL;
    free(signs);
    return stream;
}

bool handle_get_events(struct call *call)
{
    struct event_query query = {0};
    unsigned kinds = EVERY_EVENT;
    if (!call_read(call, &query) ||
        (query.kinds &&
         !event_kinds_parse(json_string_value(query.kinds), &kinds, &call->write.problem)))
        return false;

    struct stream *stream = query.signs
                                ? open_for_signs(call, json_string_value(query.signs), kinds)
                                : events_open(call->api->events, call->sign, kinds, call->exchange);
    if (!stream)
        return false;
    response_set(call->response, STATUS_OK, "text/event-stream", NULL, 0);
    /* Or nginx, as a reverse proxy, keeps events back until it has a buffer full. */
    response_add_header(call->response, "X-Accel-Buffering", "no");
    call->response->stream = stream;
    return true;
}
