/* Makes up pages, messages and schedules, and writes them as a sender would. */
#include <time.h>

#include "daemon/base/memory.h"
#include "tests/mixed/mixed.h"

/* None, one that ends within the episode, or one that outlasts most power cuts. */
int random_ttl(struct episode *e)
{
    const int choices[] = {0, 0, 2 + random_below(e, 60), 8 * 3600};
    return choices[random_below(e, COUNT_OF(choices))];
}

/* A minute or three each, starting about now, or else at this time on a day that is not today. */
struct hours random_hours(struct episode *e)
{
    struct hours hours = {1 + random_below(e, MOST_PERIODS)};
    for (int i = 0; i < hours.count; i++) {
        int days_ahead = one_in(e, 4) ? random_below(e, 3) - 1 : 0;
        int start = machine_minute(e) + 2 * i + random_below(e, 2) + days_ahead * 1440;
        hours.periods[i] =
            (struct period){start, 1 + random_below(e, 3), random_below(e, DATING_KINDS)};
    }
    return hours;
}

static void add_time(struct buffer *text, const char *format, int minute)
{
    char part[32];
    struct tm time;
    gmtime_r(&(time_t){(time_t)minute * 60}, &time);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    strftime(part, sizeof part, format, &time);
#pragma GCC diagnostic pop
    buffer_add_text(text, part);
}

json_t *hours_json(const struct hours *hours)
{
    json_t *list = hours->count ? json_array() : json_null();
    for (const struct period *p = hours->periods; p < hours->periods + hours->count; p++) {
        struct buffer text = {0};
        if (p->dating == DATING_RANGE)
            add_time(&text, "%F..", p->start - 1440);
        if (p->dating != DATING_NONE)
            add_time(&text, p->dating == DATING_YEARLY ? "%m-%d " : "%F ", p->start);
        add_time(&text, "%R-", p->start);
        add_time(&text, "%R", p->start + p->length);
        json_array_append_new(list, json_string(buffer_text(&text)));
        buffer_finish(&text);
    }
    return list;
}

static const struct capabilities *sign_size(const struct episode *e)
{
    return link_capabilities(sign_link(e->world.sign), 0);
}

struct shape random_shape(struct episode *e, enum priority priority)
{
    struct shape shape = {.priority = priority, .screens = 1};
    shape.hold = priority == PRIORITY_PAGE || one_in(e, 2);
    shape.duration = 2 + random_below(e, 9);
    shape.ttl = random_ttl(e);
    shape.live = random_below(e, LIVE_KINDS);
    if (one_in(e, 3))
        shape.screens = 2 + random_below(e, MOST_SCREENS - 1);
    if (one_in(e, 3) && sign_size(e)->rows > 1)
        shape.ticker = 1 + random_below(e, TICKER_KINDS - 1);
    if (shape.ticker == TICKER_ROW) /* its further lines would only join the last row */
        shape.screens = 1;
    /* An alarm that asks for a slow entrance has itself to blame. */
    shape.slow_effect = e->slow_effects && priority != PRIORITY_CRITICAL && one_in(e, 2);
    if (priority == PRIORITY_PAGE && one_in(e, 5))
        shape.schedule = random_hours(e);
    return shape;
}

static json_t *first_row(const struct thing *thing, int screen)
{
    static const char *const spans[LIVE_KINDS] = {
        [LIVE_NONE] = "'text': ''",
        [LIVE_VALUE] = "'value': 'v', 'missing': 'none', 'stale': 'old'",
        [LIVE_CLOCK] = "'clock': '%T'",
        [LIVE_SLOW_CLOCK] = "'clock': '%R'",
        [LIVE_COUNTDOWN] = "'countdown': '20h'",
    };
    return world_json("['%c%d ', {%s, 'width': %d, 'align': 'left'}, ' %03d']", thing->letter,
                      screen + 1, spans[thing->shape.live], LIVE_WIDTH, thing->rewrites % 1000);
}

static json_t *second_row(const struct thing *thing, int screen)
{
    const char *word = (const char *[]){"one", "two", "three"}[thing->word % 3];
    if (screen > 0 || thing->shape.ticker == TICKER_NONE)
        return json_string(screen > 0 ? "-" : word);
    json_t *text =
        json_sprintf("a ticker %03d, %s, too long for a row z", thing->rewrites % 1000, word);
    if (thing->shape.ticker == TICKER_ROW)
        return text;
    return json_pack("[s, {s:o, s:i, s:s}]", "-", "text", text, "width", 14, "overflow", "scroll");
}

json_t *content_of(struct episode *e, const struct thing *thing)
{
    const struct shape *shape = &thing->shape;
    json_t *lines = json_array(), *body = json_pack("{s:o}", "lines", lines);
    for (int screen = 0; screen < shape->screens; screen++) {
        json_array_append_new(lines, first_row(thing, screen));
        for (int row = 1; row < sign_size(e)->rows; row++)
            json_array_append_new(lines, row == 1 ? second_row(thing, screen) : json_string("-"));
    }
    if (shape->ticker == TICKER_ROW)
        json_object_set_new(body, "overflow", json_string("scroll"));
    if (shape->slow_effect) {
        /* It takes a step for each column. */
        json_object_set_new(body, "effect", json_string("char-wipe-left"));
        json_object_set_new(body, "step_ms", json_integer(SLOW_EFFECT / MILLISECOND / 25));
    }
    return body;
}

json_t *body_of(struct episode *e, const struct thing *thing)
{
    const struct shape *shape = &thing->shape;
    json_t *body = content_of(e, thing);
    json_object_set_new(body, "duration", json_integer(shape->duration));
    if (shape->ttl)
        json_object_set_new(body, "ttl", json_integer(shape->ttl));
    if (shape->schedule.count)
        json_object_set_new(body, "schedule", hours_json(&shape->schedule));
    if (!is_page(thing))
        json_object_update_new(body, json_pack("{s:s, s:s, s:b}", "key", name_of(thing), "priority",
                                               priority_names[shape->priority - PRIORITY_INFO],
                                               "hold", shape->hold));
    return body;
}
