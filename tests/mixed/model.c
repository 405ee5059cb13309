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
    return (int)(e->world.now.wall % DAY / MINUTE);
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
    for (struct thing *thing = e->things; thing < e->things + LETTERS; thing++) {
        if (thing->exists && (has_expired(e, thing) || has_had_its_time(e, thing))) {
            episode_log(e, "(%c ends)", thing->letter);
            thing->exists = false;
        }
    }
}

void model_restart_waits(struct episode *e, enum priority priority)
{
    for (struct thing *thing = e->things; thing < e->things + LETTERS; thing++) {
        if (thing->shape.priority == priority)
            memset(thing->unseen_for, 0, sizeof thing->unseen_for);
    }
}

static bool within(const struct episode *e, struct hours hours)
{
    int minute = machine_minute(e);
    return hours.from <= hours.to ? minute >= hours.from && minute < hours.to
                                  : minute >= hours.from || minute < hours.to;
}

bool model_allows(const struct episode *e, const struct thing *thing)
{
    struct hours hours = thing->shape.schedule;
    return thing->exists && (hours.from == hours.to || within(e, hours));
}

enum priority model_top_priority(const struct episode *e)
{
    enum priority top = PRIORITY_PAGE;
    for (const struct thing *thing = e->things; thing < e->things + LETTERS; thing++) {
        if (thing->exists && thing->shape.priority > top)
            top = thing->shape.priority;
    }
    return top;
}

bool model_is_dark(const struct episode *e)
{
    return e->power_off || (within(e, e->night) && model_top_priority(e) != PRIORITY_CRITICAL);
}

static void write_time(char text[LIVE_WIDTH + 1], usec time)
{
    unsigned seconds = (unsigned)(time / SECOND);
    snprintf(text, LIVE_WIDTH + 1, "%02u:%02u:%02u", seconds / 3600 % 24, seconds / 60 % 60,
             seconds % 60);
}

void model_reading(const struct episode *e, const struct thing *thing, char text[LIVE_WIDTH + 1])
{
    usec left = thing->countdown_ends - true_time(e);
    text[0] = '\0';
    if (thing->shape.live == LIVE_CLOCK)
        write_time(text, e->world.now.wall % DAY);
    else if (thing->shape.live == LIVE_VALUE && e->value && true_time(e) < e->value_stale)
        snprintf(text, LIVE_WIDTH + 1, "%-8u", (unsigned)e->value % 100000000);
    else if (thing->shape.live == LIVE_VALUE)
        snprintf(text, LIVE_WIDTH + 1, "%-8s", e->value ? "old" : "none");
    else if (thing->shape.live == LIVE_COUNTDOWN && left > HOUR &&
             !(thing->restored && e->clock_error))
        write_time(text, left + SECOND - 1);
}
