/* What senders, the owner and the machine do. Each action tells both the daemon and the model. */
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/link/line.h"
#include "daemon/link/sim_port.h"
#include "tests/mixed/mixed.h"

#define COUNTDOWN (20 * HOUR)
#define TICKER    "a line that is too long for a row z"

static struct thing *pick(struct episode *e, const char *letters)
{
    return thing_of(e, letters[random_below(e, (int)strlen(letters))]);
}

static bool one_in(struct episode *e, int count)
{
    return random_below(e, count) == 0;
}

/* None, one that ends within the episode, or one that outlasts most power cuts. */
static int random_ttl(struct episode *e)
{
    const int choices[] = {0, 0, 2 + random_below(e, 60), 8 * 3600};
    return choices[random_below(e, COUNT_OF(choices))];
}

/* A minute or three, starting about now. */
static struct hours random_hours(struct episode *e)
{
    int from = machine_minute(e) + random_below(e, 2);
    return (struct hours){from % 1440, (from + 1 + random_below(e, 3)) % 1440};
}

static json_t *hours_json(struct hours hours)
{
    return json_sprintf("%02d:%02d-%02d:%02d", hours.from / 60, hours.from % 60, hours.to / 60,
                        hours.to % 60);
}

static struct shape random_shape(struct episode *e, enum priority priority)
{
    struct shape shape = {.priority = priority, .screens = 1};
    shape.hold = priority == PRIORITY_PAGE || one_in(e, 2);
    shape.duration = 2 + random_below(e, 9);
    shape.ttl = random_ttl(e);
    shape.live = random_below(e, LIVE_KINDS);
    if (one_in(e, 3))
        shape.screens = 2 + random_below(e, MOST_SCREENS - 1);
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
        [LIVE_COUNTDOWN] = "'countdown': '20h'",
    };
    return world_json("['%c%d ', {%s, 'width': %d, 'align': 'left'}, ' %03d']", thing->letter,
                      screen + 1, spans[thing->shape.live], LIVE_WIDTH, thing->rewrites % 1000);
}

static json_t *content_of(struct episode *e, const struct thing *thing)
{
    const struct shape *shape = &thing->shape;
    const struct capabilities *size = link_capabilities(sign_link(e->world.sign), 0);
    json_t *lines = json_array(), *body = json_pack("{s:o}", "lines", lines);
    for (int screen = 0; screen < shape->screens; screen++) {
        json_array_append_new(lines, first_row(thing, screen));
        for (int row = 1; row < size->rows; row++)
            json_array_append_new(lines, json_string(row == 1 && shape->ticker ? TICKER : "-"));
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

static json_t *body_of(struct episode *e, const struct thing *thing)
{
    const struct shape *shape = &thing->shape;
    json_t *body = content_of(e, thing);
    json_object_set_new(body, "duration", json_integer(shape->duration));
    if (shape->ttl)
        json_object_set_new(body, "ttl", json_integer(shape->ttl));
    if (shape->schedule.from != shape->schedule.to)
        json_object_set_new(body, "schedule", hours_json(shape->schedule));
    if (!is_page(thing))
        json_object_update_new(body, json_pack("{s:s, s:s, s:b}", "key", name_of(thing), "priority",
                                               priority_names[shape->priority - PRIORITY_INFO],
                                               "hold", shape->hold));
    return body;
}

/* The model's side of a write. */
static void note_written(struct episode *e, struct thing *thing)
{
    const struct shape *shape = &thing->shape;
    int ttl = shape->ttl;
    if (!ttl && !shape->hold && shape->priority != PRIORITY_CRITICAL)
        ttl = e->message_ttl;
    thing->exists = true;
    thing->ends = ttl ? true_time(e) + ttl * SECOND : NEVER;
    thing->countdown_ends = true_time(e) + COUNTDOWN;
    thing->restored = false;
    thing->misdated = e->clock_error != 0;
    thing->shown_for = thing->appearances = 0;
}

static void log_json(struct episode *e, const char *what, const json_t *json)
{
    char text[600] = {0};
    json_dumpb(json, text, sizeof text - 1, JSON_COMPACT);
    episode_log(e, "%s %s", what, text);
}

static void expect_accepted(struct episode *e, bool accepted)
{
    if (!accepted)
        episode_fail(e, "refused: %s", e->world.write.problem.detail);
}

static void send_thing(struct episode *e, struct thing *thing)
{
    struct world *w = &e->world;
    json_t *body = body_of(e, thing);
    log_json(e, name_of(thing), body);
    note_written(e, thing);
    if (thing->letter == PAGE_LETTERS[0]) {
        model_restart_waits(e, PRIORITY_PAGE);
        expect_accepted(e, world_text(w, body));
    } else {
        expect_accepted(e, is_page(thing) ? world_page(w, name_of(thing), body)
                                          : world_message(w, body));
    }
}

static void write_new(struct episode *e, struct thing *thing, enum priority priority)
{
    thing->shape = random_shape(e, priority);
    thing->rewrites++;
    memset(thing->readings, 0, sizeof thing->readings);
    model_restart_waits(e, priority);
    send_thing(e, thing);
}

static void write_page(struct episode *e)
{
    write_new(e, pick(e, PAGE_LETTERS), PRIORITY_PAGE);
}

static void post_message(struct episode *e)
{
    enum priority least = thing_of(e, FLOOD_LETTER)->exists ? PRIORITY_WARNING : PRIORITY_INFO;
    write_new(e, pick(e, MESSAGE_LETTERS), least + random_below(e, PRIORITY_CRITICAL + 1 - least));
}

/* A sender's refresh: the same again, or with one figure changed. */
static void rewrite(struct episode *e)
{
    for (const char *letter = &(PAGE_LETTERS MESSAGE_LETTERS)[1]; *letter; letter++) {
        struct thing *thing = thing_of(e, *letter);
        if (thing->exists && (is_page(thing) || one_in(e, 4))) {
            thing->rewrites += random_below(e, 2);
            send_thing(e, thing);
        }
    }
}

static void delete_thing(struct episode *e, struct thing *thing)
{
    episode_log(e, "delete %c", thing->letter);
    thing->exists = false;
    struct world *w = &e->world;
    expect_accepted(e, (is_page(thing) ? sign_delete_page : sign_delete_message)(
                           w->sign, name_of(thing), world_write(w)));
}

static void delete_any(struct episode *e)
{
    struct thing *thing = pick(e, PAGE_LETTERS MESSAGE_LETTERS MESSAGE_LETTERS ALERT_LETTERS);
    if (thing->exists)
        delete_thing(e, thing);
}

/* Info messages until the sign takes no more. They are too long to be over before their ttl. */
static void flood(struct episode *e)
{
    struct thing *flood = thing_of(e, FLOOD_LETTER);
    if (flood->exists)
        return;
    flood->shape = (struct shape){PRIORITY_INFO, .duration = 3600, .ttl = e->message_ttl ? 0 : 40};
    note_written(e, flood);
    episode_log(e, "flood");
    while (world_message(&e->world, json_pack("{s:s, s:i, s:o*}", "text", "F", "duration", 3600,
                                              "ttl", flood->shape.ttl ? json_integer(40) : NULL)))
        continue;
}

static void report_alerts(struct episode *e)
{
    int ttl = one_in(e, 2) ? 8 * 3600 : 2 + random_below(e, 60);
    struct alert_report report = {{.ttl = ttl * SECOND, .priority = -1, .style = json_object()},
                                  .group = 1};
    for (const char *letter = ALERT_LETTERS; *letter; letter++) {
        struct thing *thing = thing_of(e, *letter);
        if (one_in(e, 2))
            continue;
        enum severity severity = random_below(e, SEVERITY_COUNT);
        bool firing = one_in(e, 3);
        episode_log(e, "alert %c: %s, ttl %d", *letter,
                    firing ? priority_names[severity] : "resolved", ttl);
        alert_report_add(&report, (struct alert){.key = must_strdup(name_of(thing)),
                                                 .name = must_format("%c1", *letter),
                                                 .summary = must_strdup("firing"),
                                                 .severity = severity,
                                                 .firing = firing});
        thing->exists = false;
        if (firing) {
            thing->shape = (struct shape){PRIORITY_INFO + severity, true, .ttl = ttl, .screens = 1};
            note_written(e, thing);
            model_restart_waits(e, thing->shape.priority);
        }
    }
    expect_accepted(e, sign_report_alerts(e->world.sign, &report, world_write(&e->world)));
    alert_report_finish(&report);
}

static void set_value(struct episode *e)
{
    e->value = 1 + random_below(e, 99999999);
    int ttl = one_in(e, 2) ? 3 : 9999;
    e->value_stale = true_time(e) + ttl * SECOND;
    episode_log(e, "value %d, ttl %d", e->value, ttl);
    expect_accepted(
        e, world_values(&e->world, world_json("{'v': {'value': %d, 'ttl': %d}}", e->value, ttl)));
}

static void change_settings(struct episode *e)
{
    e->power_off = one_in(e, 8);
    e->night = one_in(e, 2) ? random_hours(e) : (struct hours){0};
    e->message_ttl = one_in(e, 2) ? 5 + random_below(e, 30) : 0;
    json_t *body = json_pack("{s:b, s:o?, s:o?}", "power", !e->power_off, "night",
                             e->night.from != e->night.to ? hours_json(e->night) : NULL,
                             "message_ttl", e->message_ttl ? json_integer(e->message_ttl) : NULL);
    log_json(e, "settings", body);
    expect_accepted(e, world_settings(&e->world, body));
}

/* The queue's thing exists from the first step with a picture until the queue is cleared. */
static void use_queue(struct episode *e)
{
    struct thing *queue = thing_of(e, QUEUE_LETTER);
    if (one_in(e, 3) || sign_count(e->world.sign).queue_steps > 8) {
        episode_log(e, "clear the queue");
        queue->exists = false;
        expect_accepted(e, sign_dequeue(e->world.sign, NULL, world_write(&e->world)));
        return;
    }
    json_t *steps = world_json("[{'pause': %d}]", 1 + random_below(e, 4));
    if (one_in(e, 2)) {
        *queue = (struct thing){
            QUEUE_LETTER, true, {.hold = true, .screens = 1, .live = LIVE_CLOCK}, .ends = NEVER};
        queue->shape.slow_effect = e->slow_effects && one_in(e, 2);
        json_array_insert_new(steps, 0, content_of(e, queue));
    }
    if (e->slow_effects && one_in(e, 2))
        json_array_append_new(steps, world_json("{'effect': 'fade', 'step_ms': 50}"));
    json_t *body = json_pack("{s:o, s:i}", "steps", steps, "repeat", 1 + random_below(e, 2));
    log_json(e, "queue", body);
    expect_accepted(e, world_enqueue(&e->world, body));
}

static void unplug(struct episode *e)
{
    if (e->unplugged_until)
        return;
    e->unplugged_until = true_time(e) + (1 + random_below(e, 100)) * TICK;
    episode_log(e, "unplug");
    sim_port_plug(link_port(sign_link(e->world.sign)), false);
}

static void set_clock_right(struct episode *e)
{
    if (!e->clock_error)
        return;
    episode_log(e, "step the clock by %lld s", (long long)(-e->clock_error / SECOND));
    e->world.now.wall -= e->clock_error;
    e->clock_error = 0;
    for (struct thing *thing = e->things; thing < e->things + LETTERS; thing++)
        thing->misdated = false;
    model_restart_waits(e, PRIORITY_PAGE);
    service_run(e->world.service, e->world.now);
    model_advance(e);
    rules_check_saved(e);
}

/* The clock comes back as it should be, as it was when the power went, or a month before that. */
static void cut_power(struct episode *e)
{
    /* What was written by a wrong clock and never saw the step cannot be dated: see the manual. */
    for (const char *letter = PAGE_LETTERS MESSAGE_LETTERS ALERT_LETTERS; *letter; letter++) {
        struct thing *thing = thing_of(e, *letter);
        if (thing->exists && thing->misdated &&
            (thing->ends != NEVER || thing->shape.live == LIVE_COUNTDOWN))
            delete_thing(e, thing);
    }
    const usec downtimes[] = {0, 20 * SECOND, 3 * HOUR, 60 * HOUR};
    usec downtime = downtimes[random_below(e, COUNT_OF(downtimes))];
    const usec errors[] = {0, e->clock_error - downtime, e->clock_error - downtime - 30 * DAY};
    usec error = errors[random_below(e, COUNT_OF(errors))];
    episode_log(e, "power cut for %lld s, and the clock is then %lld s behind",
                (long long)(downtime / SECOND), (long long)(-error / SECOND));
    world_restart(&e->world, downtime, error - e->clock_error);

    e->clock_error = error;
    e->value = 0;
    e->unplugged_until = 0;
    thing_of(e, QUEUE_LETTER)->exists = false;
    for (struct thing *thing = e->things; thing < e->things + LETTERS; thing++) {
        thing->exists &= thing->shape.hold;
        thing->restored = true;
        memset(thing->unseen_for, 0, sizeof thing->unseen_for);
        memset(thing->readings, 0, sizeof thing->readings);
    }
    model_advance(e);
    rules_check_saved(e);
}

const struct action actions[] = {
    {write_page, 4}, {post_message, 4},  {rewrite, 1},    {delete_any, 2},
    {flood, 120},    {report_alerts, 5}, {set_value, 1},  {change_settings, 15},
    {use_queue, 5},  {unplug, 20},       {cut_power, 30}, {set_clock_right, 15},
};

const size_t action_count = COUNT_OF(actions);
