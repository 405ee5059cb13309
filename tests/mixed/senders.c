/* What senders do: pages, messages, alerts, values and the queue. */
#include "daemon/base/memory.h"
#include "tests/mixed/mixed.h"

static void send_thing(struct episode *e, struct thing *thing)
{
    struct world *w = &e->world;
    json_t *body = body_of(e, thing);
    episode_log_json(e, name_of(thing), body);
    model_write(e, thing);
    if (thing->letter == PAGE_LETTERS[0]) {
        model_restart_waits(e, PRIORITY_PAGE);
        e->turned_to = '\0';
        episode_expect(e, world_text(w, body));
    } else {
        episode_expect(e, is_page(thing) ? world_page(w, name_of(thing), body)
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

void write_page(struct episode *e)
{
    write_new(e, pick(e, PAGE_LETTERS), PRIORITY_PAGE);
}

void post_message(struct episode *e)
{
    enum priority least = thing_of(e, FLOOD_LETTER)->exists ? PRIORITY_WARNING : PRIORITY_INFO;
    write_new(e, pick(e, MESSAGE_LETTERS), least + random_below(e, PRIORITY_CRITICAL + 1 - least));
}

/* A sender's refresh: the same again, or with a figure changed, and now and then a word. */
void rewrite(struct episode *e)
{
    for (const char *letter = &(PAGE_LETTERS MESSAGE_LETTERS)[1]; *letter; letter++) {
        struct thing *thing = thing_of(e, *letter);
        if (thing->exists && (is_page(thing) || one_in(e, 4))) {
            thing->rewrites += e->refreshing || one_in(e, 2);
            thing->word += one_in(e, 4);
            send_thing(e, thing);
        }
    }
}

static void delete_thing(struct episode *e, struct thing *thing)
{
    episode_log(e, "delete %c", thing->letter);
    model_end(e, thing);
    if (e->model.paused_on == thing->letter)
        e->model.paused_on = '\0';
    struct world *w = &e->world;
    episode_expect(e, (is_page(thing) ? sign_delete_page : sign_delete_message)(
                          w->sign, name_of(thing), world_write(w)));
}

void delete_any(struct episode *e)
{
    struct thing *thing = pick(e, PAGE_LETTERS MESSAGE_LETTERS MESSAGE_LETTERS ALERT_LETTERS);
    if (thing->exists)
        delete_thing(e, thing);
}

void delete_misdated(struct episode *e)
{
    for (const char *letter = PAGE_LETTERS MESSAGE_LETTERS ALERT_LETTERS; *letter; letter++) {
        struct thing *thing = thing_of(e, *letter);
        if (thing->exists && thing->misdated &&
            (thing->ends != NEVER || thing->shape.live == LIVE_COUNTDOWN))
            delete_thing(e, thing);
    }
}

/* Info messages until the sign takes no more. They are too long to be over before their ttl. */
void flood(struct episode *e)
{
    struct thing *flood = thing_of(e, FLOOD_LETTER);
    if (flood->exists)
        return;
    flood->shape =
        (struct shape){PRIORITY_INFO, .duration = 3600, .ttl = e->model.message_ttl ? 0 : 40};
    model_write(e, flood);
    episode_log(e, "flood");
    while (world_message(&e->world, json_pack("{s:s, s:i, s:o*}", "text", "F", "duration", 3600,
                                              "ttl", flood->shape.ttl ? json_integer(40) : NULL)))
        continue;
}

void report_alerts(struct episode *e)
{
    int ttl = one_in(e, 2) ? 8 * 3600 : 2 + random_below(e, 60);
    struct alert_report report = {{.ttl = ttl * SECOND, .priority = -1, .style = json_object()},
                                  .group = {1},
                                  .whole_group = one_in(e, 2)};
    episode_log(e, "alerts, of %s group:", report.whole_group ? "the whole" : "a part of the");
    for (const char *letter = ALERT_LETTERS; *letter; letter++) {
        struct thing *thing = thing_of(e, *letter);
        if (one_in(e, 2)) {
            thing->exists &= !report.whole_group; /* it has been silenced */
            continue;
        }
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
            model_write(e, thing);
            model_restart_waits(e, thing->shape.priority);
        }
    }
    episode_expect(e, sign_report_alerts(e->world.sign, &report, world_write(&e->world)));
    alert_report_finish(&report);
}

void set_value(struct episode *e)
{
    e->value = 1 + random_below(e, 99999999);
    int ttl = one_in(e, 2) ? 3 : 9999;
    e->value_stale = true_time(e) + ttl * SECOND;
    episode_log(e, "value %d, ttl %d", e->value, ttl);
    episode_expect(
        e, world_values(&e->world, world_json("{'v': {'value': %d, 'ttl': %d}}", e->value, ttl)));
}

/* The queue's thing exists from the first step with a picture until the queue is cleared. */
void use_queue(struct episode *e)
{
    struct thing *queue = thing_of(e, QUEUE_LETTER);
    if (one_in(e, 3) || sign_count(e->world.sign).queue_steps > 8) {
        episode_log(e, "clear the queue");
        queue->exists = false;
        episode_expect(e, sign_dequeue(e->world.sign, NULL, world_write(&e->world)));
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
    episode_log_json(e, "queue", body);
    episode_expect(e, world_enqueue(&e->world, body));
}
