/*
 * While the sign is on and ours:
 *
 *   1. A critical message shows within a second, or is taking turns with other critical ones.
 *   2. What was deleted, disabled, has expired or is resolved is off the sign within a second.
 *   3. No live span on show is more than a second out of date.
 *   4. Every screenful of what is due is seen in bounded time, however often it is rewritten.
 *   5. What was saved comes back, with the life that it truly has left.
 *   6. Pages come in the owner's order, turn within a second when told to, and stay when paused.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "tests/mixed/mixed.h"

#define LONGEST_RECONNECTION (15 * SECOND)
/* An effect, and then the longest of a `duration`, three screenfuls and a lap of the ticker. */
#define LONGEST_TURN (SLOW_EFFECT + 12 * SECOND)

/* The panel as text. */
struct view {
    char top[PANEL_MAX_CELLS + 1]; /* its first row */
    bool has[128];                 /* by character, anywhere */
};

static void read_panel(struct episode *e, struct view *view)
{
    struct panel_screen screen;
    panel_screen(world_panel(&e->world), e->world.now.mono, 0, &screen);
    *view = (struct view){0};
    for (int i = 0; screen.lit && i < screen.columns * screen.rows; i++) {
        char ch =
            screen.cells[i].ch >= ' ' && screen.cells[i].ch <= '~' ? (char)screen.cells[i].ch : '*';
        view->has[(int)ch] = true;
        if (i < screen.columns)
            view->top[i] = ch;
    }
}

/* The daemon says when it has the sign back after an outage, but may not take long over it. */
static bool is_ours(struct episode *e)
{
    bool up = link_health(sign_link(e->world.sign))->up;
    e->link_down_for = up || e->unplugged_until ? 0 : e->link_down_for + TICK;
    if (e->link_down_for > LONGEST_RECONNECTION)
        episode_fail(e, "the link stays down");
    return up && !e->unplugged_until;
}

static void check_alarm_shows(struct episode *e, const struct view *view, bool on)
{
    bool hidden = on && model_top_priority(e) == PRIORITY_CRITICAL;
    e->checks[0] += hidden;
    FOR_EACH_THING (thing, e) {
        if (thing->exists && thing->shape.priority == PRIORITY_CRITICAL &&
            view->has[(int)thing->letter])
            hidden = false;
    }
    e->alarm_hidden_for = hidden ? e->alarm_hidden_for + TICK : 0;
    if (e->alarm_hidden_for > SECOND)
        episode_fail(e, "rule 1: no critical message is showing");
}

static void check_has_gone(struct episode *e, struct thing *thing, bool visible)
{
    bool unwanted = visible && !model_allows(e, thing);
    e->checks[1] += unwanted && !thing->unwanted_for;
    thing->unwanted_for = unwanted ? thing->unwanted_for + TICK : 0;
    bool may_be_wiped = thing->ran_its_course && e->slow_effects;
    if (thing->unwanted_for > SECOND + 2 * SLOW_EFFECT * may_be_wiped)
        episode_fail(e, "rule 2: %c is still showing", thing->letter);
}

/* Cell by cell, since a sign that takes its text a byte at a time can be caught between two. */
static bool was_true_lately(const struct thing *thing, const char *shown)
{
    for (int column = 0; column < LIVE_WIDTH; column++) {
        bool found = false;
        for (int i = 0; i < TICKS_A_SECOND; i++)
            found |= !thing->readings[i][0] || thing->readings[i][column] == shown[column];
        if (!found)
            return false;
    }
    return true;
}

/* An effect holds the picture still for as long as its sender asked, so those episodes are spared.
 */
static void check_is_up_to_date(struct episode *e, struct thing *thing, const struct view *view,
                                bool on)
{
    char *reading = thing->readings[e->ticks % TICKS_A_SECOND];
    bool was_out_of_date = thing->was_out_of_date;
    reading[0] = '\0';
    thing->was_out_of_date = false;
    if (!on || !thing->exists || e->slow_effects)
        return;
    model_reading(e, thing, reading);
    /* A whole first row ends in the count of rewrites. */
    char end[8];
    snprintf(end, sizeof end, " %03d", thing->rewrites % 1000);
    if (!reading[0] || view->top[0] != thing->letter ||
        strncmp(view->top + LIVE_COLUMN + LIVE_WIDTH, end, strlen(end)) != 0)
        return;
    e->checks[2]++;
    /* Once is allowed for: the panel may be halfway to another page. */
    thing->was_out_of_date = !was_true_lately(thing, view->top + LIVE_COLUMN);
    if (thing->was_out_of_date && was_out_of_date)
        episode_fail(e, "rule 3: %c should say \"%s\"", thing->letter, reading);
}

/* A slow effect's `step_ms` is its ticker's too: a character in a second. */
static bool has_slow_ticker(struct episode *e)
{
    bool found = false;
    FOR_EACH_THING (thing, e)
        found |= thing->exists && thing->shape.slow_effect && thing->shape.ticker != TICKER_NONE;
    return found;
}

/* Only time on end counts: what is interrupted may start again from its first screenful. */
static void check_is_seen(struct episode *e, struct thing *thing, const struct view *view, bool due)
{
    const struct shape *shape = &thing->shape;
    int equals = (int)strlen(is_page(thing) ? PAGE_LETTERS : MESSAGE_LETTERS ALERT_LETTERS);
    bool on_top = view->top[0] == thing->letter;
    usec waited = due && has_slow_ticker(e) ? TICK / 2 : TICK;
    for (int part = 0; part <= MOST_SCREENS; part++) {
        bool is_ticker = part == MOST_SCREENS;
        bool has_part = is_ticker ? shape->ticker != TICKER_NONE : part < shape->screens;
        bool seen = on_top && (is_ticker ? view->has['z'] : view->top[1] == '1' + part);
        usec *unseen = &thing->unseen_for[part];
        e->checks[3] += due && seen && *unseen;
        *unseen = due && has_part && !seen ? *unseen + waited : 0;
        if (*unseen > LONGEST_TURN * (equals + 1))
            episode_fail(e, "rule 4: %s %d of %c is never seen", is_ticker ? "ticker" : "screenful",
                         is_ticker ? 1 : part + 1, thing->letter);
    }
}

static bool is_behind_queue(struct episode *e, const struct view *view)
{
    return sign_count(e->world.sign).queue_steps > 0 || view->has[QUEUE_LETTER];
}

/* Whether only its equals can keep it off the sign. */
static bool is_due(struct episode *e, const struct thing *thing, const struct view *view)
{
    enum priority priority = thing->shape.priority;
    bool in_flood = thing_of(e, FLOOD_LETTER)->exists && priority == PRIORITY_INFO;
    bool passed_over = is_page(thing) && e->model.paused && thing->letter != model_pinned_page(e);
    return thing->letter != QUEUE_LETTER && model_allows(e, thing) && !in_flood && !passed_over &&
           priority == model_top_priority(e) &&
           (priority != PRIORITY_PAGE || !is_behind_queue(e, view));
}

/* `page` is the one on the panel, or 0. An effect that has begun may finish first. */
static void check_turn(struct episode *e, char page)
{
    char pinned = model_pinned_page(e);
    const struct thing *main_page = thing_of(e, PAGE_LETTERS[0]);
    bool main_has_turn = main_page->exists && main_page->shown_for < 3 * LONGEST_TURN;
    bool awaited = e->turned_to && page != e->turned_to;
    bool strayed = pinned && page != pinned && !(main_has_turn && page == main_page->letter);
    e->checks[5] += (e->turned_to && !awaited) || (pinned && page == pinned);
    if (!awaited)
        e->turned_to = '\0';
    e->turn_unseen_for = awaited || strayed ? e->turn_unseen_for + TICK : 0;
    if (e->turn_unseen_for > SECOND + 2 * SLOW_EFFECT * e->slow_effects)
        episode_fail(e, "rule 6: %c should be showing", awaited ? e->turned_to : pinned);
}

/* The first two turns after a disturbance may be those of the page "main", and back from it. */
static void check_order(struct episode *e, char page)
{
    if (!page || page == e->last_page)
        return;
    if (++e->calm_turns > 3) {
        const char *next = strchr(e->active, e->last_page) + 1;
        e->checks[5]++;
        if (e->model.paused || page != *(*next ? next : e->active))
            episode_fail(e, "rule 6: %c follows %c, in the order %s", page, e->last_page,
                         e->active);
    }
    e->last_page = page;
}

static void check_rotation(struct episode *e, const struct view *view, bool on)
{
    char active[sizeof PAGE_LETTERS];
    model_active_pages(e, active);
    if (!on || model_top_priority(e) != PRIORITY_PAGE || is_behind_queue(e, view) ||
        strcmp(active, e->active) != 0) {
        memcpy(e->active, active, sizeof active);
        e->turned_to = '\0';
        e->turn_unseen_for = e->calm_turns = 0;
        return;
    }
    const char *page = view->top[0] ? strchr(active, view->top[0]) : NULL;
    check_turn(e, *(page ? page : ""));
    check_order(e, *(page ? page : ""));
}

void rules_check_panel(struct episode *e)
{
    struct view view;
    read_panel(e, &view);
    bool on = is_ours(e) && !model_is_dark(e);
    check_alarm_shows(e, &view, on);
    check_rotation(e, &view, on);
    FOR_EACH_THING (thing, e) {
        bool visible = view.has[(int)thing->letter];
        thing->shown_for += visible * TICK;
        thing->appearances += visible && !thing->was_visible;
        thing->was_visible = visible;

        check_has_gone(e, thing, on && visible);
        check_is_up_to_date(e, thing, &view, on);
        check_is_seen(e, thing, &view, on && thing->exists && is_due(e, thing, &view));
    }
    e->ticks++;
}

static void check_life(struct episode *e, const struct thing *thing, const json_t *expires_in)
{
    if ((thing->ends == NEVER) != !expires_in)
        episode_fail(e, "rule 5: %c has %s a ttl", thing->letter, expires_in ? "gained" : "lost");
    if (!expires_in)
        return;
    /* While the clock is behind it may seem to have longer, but never shorter. */
    double left = (double)(thing->ends - true_time(e)) / SECOND;
    double error = json_number_value(expires_in) - left;
    if (error < -0.01 || (error > 0.01 && !e->clock_error))
        episode_fail(e, "rule 5: %c has %g s to live, and not %g", thing->letter, left + error,
                     left);
}

static void check_saved_rotation(struct episode *e)
{
    json_t *order = json_array(), *actual = sign_describe_rotation(e->world.sign);
    for (const char *letter = e->model.order; *letter; letter++) {
        if (thing_of(e, *letter)->exists)
            json_array_append_new(order, json_string(name_of(thing_of(e, *letter))));
    }
    if (!json_equal(order, json_object_get(actual, "order")) ||
        json_is_true(json_object_get(actual, "paused")) != e->model.paused) {
        episode_log_json(e, "the daemon has", actual);
        episode_fail(e, "rule 5: the rotation should be %s, and %s", e->model.order,
                     e->model.paused ? "paused" : "running");
    }
    json_decref(order);
    json_decref(actual);
}

void rules_check_saved(struct episode *e)
{
    for (const char *letter = PAGE_LETTERS MESSAGE_LETTERS ALERT_LETTERS; *letter; letter++) {
        const struct thing *thing = thing_of(e, *letter);
        json_t *description = describe(e, thing);
        if (thing->exists != (description != NULL))
            episode_fail(e, "rule 5: %c %s", *letter, description ? "is back" : "is lost");
        if (description)
            check_life(e, thing, json_object_get(description, "expires_in"));
        e->checks[4] += thing->exists && thing->restored;
        json_decref(description);
    }
    check_saved_rotation(e);
}
