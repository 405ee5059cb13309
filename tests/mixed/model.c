/* What should be on the sign, worked out from the manual and without the daemon's own code. */
#include <stdio.h>
#include <string.h>

#include "tests/mixed/mixed.h"

usec true_time(const struct episode *e)
{
    return e->world.now.wall - e->clock_error;
}

int machine_minute(const struct episode *e)
{
    return (int)(e->world.now.wall / MINUTE);
}

bool is_page(const struct thing *thing)
{
    return strchr(PAGE_LETTERS, thing->letter);
}

bool is_alert(const struct thing *thing)
{
    return strchr(ALERT_LETTERS, thing->letter);
}

const char *name_of(const struct thing *thing)
{
    static char name[8];
    snprintf(name, sizeof name, is_alert(thing) ? "test:%c" : "%c", thing->letter);
    return thing->letter == PAGE_LETTERS[0] ? "main" : name;
}

json_t *describe(struct episode *e, const struct thing *thing)
{
    struct world *w = &e->world;
    return (is_page(thing) ? sign_describe_page : sign_describe_message)(w->sign, name_of(thing),
                                                                         w->now);
}

char current_page(struct episode *e)
{
    json_t *rotation = sign_describe_rotation(e->world.sign);
    const char *name = json_string_value(json_object_get(rotation, "current"));
    char letter = *(!name ? "" : strcmp(name, "main") == 0 ? PAGE_LETTERS : name);
    json_decref(rotation);
    return letter;
}

void model_write(struct episode *e, struct thing *thing)
{
    const struct shape *shape = &thing->shape;
    int ttl = shape->ttl;
    if (!ttl && !shape->hold && shape->priority != PRIORITY_CRITICAL)
        ttl = e->model.message_ttl;
    thing->exists = true;
    thing->ran_its_course = false;
    thing->ends = ttl ? true_time(e) + ttl * SECOND : NEVER;
    thing->countdown_ends = true_time(e) + COUNTDOWN;
    thing->restored = thing->countdown_restored = false;
    thing->misdated = e->clock_error != 0;
    thing->shown_for = thing->appearances = 0;
    if (is_page(thing) && !strchr(e->model.order, thing->letter))
        e->model.order[strlen(e->model.order)] = thing->letter;
}

void model_end(struct episode *e, struct thing *thing)
{
    thing->exists = thing->disabled = false;
    char *unplaced = strchr(e->model.order + e->model.places, thing->letter);
    if (unplaced)
        memmove(unplaced, unplaced + 1, strlen(unplaced));
}

void model_restore(struct thing *thing)
{
    thing->restored = thing->countdown_restored = true;
    memset(thing->unseen_for, 0, sizeof thing->unseen_for);
    memset(thing->readings, 0, sizeof thing->readings);
}

static bool daemon_has(struct episode *e, const struct thing *thing)
{
    json_t *description = describe(e, thing);
    json_decref(description);
    return description;
}

/*
 * A timed message ends once it has been on the sign for its duration. The panel tells that only to
 * within a tick at each coming and going, so the daemon may choose the instant within those bounds.
 */
static bool has_had_its_time(struct episode *e, const struct thing *thing)
{
    usec doubt = 3 * TICK * (thing->appearances + 1);
    return !thing->shape.hold && thing->shown_for + doubt >= thing->shape.duration * SECOND &&
           !daemon_has(e, thing);
}

/* Until its clock is right, the daemon cannot know how long it was down. */
static bool has_expired(struct episode *e, const struct thing *thing)
{
    bool knowable = !thing->restored || !e->clock_error;
    return true_time(e) >= thing->ends && (knowable || !daemon_has(e, thing));
}

void model_advance(struct episode *e)
{
    FOR_EACH_THING (thing, e) {
        if (thing->exists && (has_expired(e, thing) || has_had_its_time(e, thing))) {
            episode_log(e, "(%c ends)", thing->letter);
            thing->ran_its_course = !has_expired(e, thing) || has_had_its_time(e, thing);
            model_end(e, thing);
        }
    }
}

void model_restart_waits(struct episode *e, enum priority priority)
{
    if (priority == PRIORITY_PAGE)
        e->calm_turns = 0;
    FOR_EACH_THING (thing, e) {
        if (thing->shape.priority == priority)
            memset(thing->unseen_for, 0, sizeof thing->unseen_for);
    }
}

static bool is_in_period(int minute, const struct period *period)
{
    int day_minutes = DAY / MINUTE, since = minute - period->start;
    if (period->dating == DATING_NONE)
        since = (since % day_minutes + day_minutes) % day_minutes;
    else if (period->dating == DATING_RANGE && since < 0)
        since += day_minutes;
    return since >= 0 && since < period->length; /* no episode meets one date in two years */
}

static bool within(const struct episode *e, const struct hours *hours)
{
    for (int i = 0; i < hours->count; i++) {
        if (is_in_period(machine_minute(e), &hours->periods[i]))
            return true;
    }
    return false;
}

bool model_allows(const struct episode *e, const struct thing *thing)
{
    const struct hours *hours = &thing->shape.schedule;
    return thing->exists && !thing->disabled && (hours->count == 0 || within(e, hours));
}

void model_active_pages(struct episode *e, char letters[sizeof PAGE_LETTERS])
{
    for (const char *letter = e->model.order; *letter; letter++) {
        if (model_allows(e, thing_of(e, *letter)))
            *letters++ = *letter;
    }
    *letters = '\0';
}

char model_pinned_page(struct episode *e)
{
    if (!e->model.paused_on || !model_allows(e, thing_of(e, e->model.paused_on)))
        return '\0';
    return e->model.paused_on;
}

enum priority model_top_priority(struct episode *e)
{
    enum priority top = PRIORITY_PAGE;
    FOR_EACH_THING (thing, e) {
        if (thing->exists && thing->shape.priority > top)
            top = thing->shape.priority;
    }
    return top;
}

bool model_is_dark(struct episode *e)
{
    return e->model.power_off ||
           (within(e, &e->model.night) && model_top_priority(e) != PRIORITY_CRITICAL);
}

static void write_time(char text[LIVE_WIDTH + 1], usec time, int hour_digits)
{
    unsigned seconds = (unsigned)(time / SECOND);
    snprintf(text, LIVE_WIDTH + 1, "%0*u:%02u:%02u ", hour_digits, seconds / 3600 % 24,
             seconds / 60 % 60, seconds % 60);
}

void model_reading(const struct episode *e, const struct thing *thing, char text[LIVE_WIDTH + 1])
{
    usec left = thing->countdown_ends - true_time(e);
    text[0] = '\0';
    if (thing->shape.live == LIVE_SLOW_CLOCK)
        snprintf(text, LIVE_WIDTH + 1, "%02u:%02u   ", (unsigned)machine_minute(e) / 60 % 24,
                 (unsigned)machine_minute(e) % 60);
    else if (thing->shape.live == LIVE_CLOCK)
        write_time(text, e->world.now.wall % DAY, 2);
    else if (thing->shape.live == LIVE_VALUE && e->value && true_time(e) < e->value_stale)
        snprintf(text, LIVE_WIDTH + 1, "%-8u", (unsigned)e->value % 100000000);
    else if (thing->shape.live == LIVE_VALUE)
        snprintf(text, LIVE_WIDTH + 1, "%-8s", e->value ? "old" : "none");
    else if (thing->shape.live == LIVE_COUNTDOWN && left > HOUR &&
             !(thing->countdown_restored && e->clock_error))
        write_time(text, left + SECOND - 1, 1);
}
