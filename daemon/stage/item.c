/* Reads pages and messages from their bodies, and times their turns. */
#include "daemon/stage/item.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

/* What comes back from an interruption stays at least this long. */
#define SHORTEST_VIEW (2 * SECOND)

enum {
    /* After this many of either, it no longer keeps its turn until seen in full. */
    MAX_INTERRUPTIONS = 2,
    MAX_RESTARTS = 3, /* one more than it takes for text that keeps changing to go on anyway */
};

const char *const priority_names[] = {"info", "warning", "critical", NULL};

struct item_body {
    usec duration, ttl;
    json_t *schedule;
    int priority;
    int enabled; /* -1 if it is not given */
    bool hold;
    const char *key;
};

#define TIME_FIELD(member)                                                                         \
    FIELD(struct item_body, member, FIELD_DURATION), .min = ITEM_SHORTEST_SECONDS,                 \
        .max = ITEM_LONGEST_SECONDS

const struct field page_fields[] = {
    {TIME_FIELD(duration)},
    {TIME_FIELD(ttl)},
    {FIELD(struct item_body, schedule, FIELD_JSON)},
    {FIELD(struct item_body, enabled, FIELD_SWITCH)},
    {0},
};

const struct field message_fields[] = {
    {TIME_FIELD(duration)},
    {TIME_FIELD(ttl)},
    {FIELD(struct item_body, priority, FIELD_CHOICE), .choices = priority_names},
    {FIELD(struct item_body, hold, FIELD_BOOL)},
    {FIELD(struct item_body, key, FIELD_NAME)},
    {0},
};

static struct item *item_create(json_t *source, struct content *content,
                                const struct item_body *body, const char *name, usec now)
{
    struct item *item = must_alloc(sizeof *item);
    item->source = json_incref(source);
    item->content = content;
    item->name = name ? must_strdup(name) : NULL;
    item->has_duration = body->duration > 0;
    item->duration = item->has_duration ? body->duration : DEFAULT_DURATION;
    item->written_at = now;
    item->expiry.at = body->ttl ? now + body->ttl : NEVER;
    return item;
}

struct item *page_read(const char *name, json_t *source, struct moment now, json_t *warnings,
                       struct problem *problem)
{
    if (!name_is_valid(name)) {
        problem_set(problem, PROBLEM_INVALID,
                    "A page's name must be 1 to %d printable characters, with no \"/\"",
                    NAME_MAX_LENGTH);
        return NULL;
    }
    struct item_body body = {.enabled = -1};
    struct content *content = content_read(source, "", &(struct field_target){page_fields, &body},
                                           now, warnings, problem);
    if (!content)
        return NULL;

    struct item *page = item_create(source, content, &body, name, now.mono);
    page->priority = PRIORITY_PAGE;
    page->hold = true;
    page->disabled = !body.enabled;
    page->has_enabled = body.enabled >= 0;
    if (body.enabled)
        json_object_del(source, "enabled");
    if (!body.schedule)
        return page;
    if (!schedule_read(body.schedule, "schedule", &page->schedule, warnings, problem)) {
        item_destroy(page);
        return NULL;
    }
    json_object_set_new(source, "schedule", schedule_describe(&page->schedule));
    schedule_warn_if_over(&page->schedule, "schedule", now.wall, warnings);
    return page;
}

struct item *page_read_changed(const struct item *page, json_t *changes, struct moment now,
                               json_t *warnings, struct problem *problem)
{
    json_t *source = json_deep_copy(page->source);
    /* A page has only one of these, so a new one replaces whichever it had. */
    if (fields_is_given(changes, "text") || fields_is_given(changes, "message") ||
        fields_is_given(changes, "lines")) {
        json_object_del(source, "text");
        json_object_del(source, "message");
        json_object_del(source, "lines");
    }
    json_object_update(source, changes);
    struct item *changed = page_read(page->name, source, now, warnings, problem);

    const char *key;
    json_t *value;
    json_object_foreach (changes, key, value) {
        if (json_is_null(value))
            json_object_del(source, key);
    }
    json_decref(source);
    if (changed && !json_object_get(changes, "ttl"))
        changed->expiry = page->expiry;
    if (changed && !json_object_get(changes, "lines"))
        content_keep_times(changed->content, page->content);
    return changed;
}

void page_take_options(struct item *page, struct item *changed)
{
    json_t *source = json_copy(page->source);
    for (const struct field *field = page_fields; field->name; field++) {
        json_t *value = json_object_get(changed->source, field->name);
        if (value)
            json_object_set(source, field->name, value);
        else
            json_object_del(source, field->name);
    }
    json_decref(page->source);
    page->source = source;
    page->duration = changed->duration;
    page->has_duration = changed->has_duration;
    page->disabled = changed->disabled;
    schedule_finish(&page->schedule);
    page->schedule = changed->schedule;
    changed->schedule = (struct schedule){0};
}

struct item *message_read(json_t *source, struct moment now, json_t *warnings,
                          struct problem *problem)
{
    struct item_body body = {0};
    struct content *content = content_read(
        source, "", &(struct field_target){message_fields, &body}, now, warnings, problem);
    if (!content)
        return NULL;

    struct item *message = item_create(source, content, &body, body.key, now.mono);
    message->priority = PRIORITY_INFO + body.priority;
    message->hold = body.hold;
    return message;
}

void item_destroy(struct item *item)
{
    if (!item)
        return;
    content_destroy(item->content);
    schedule_finish(&item->schedule);
    json_decref(item->source);
    free(item->name);
    free(item);
}

json_t *item_describe(const struct item *item, struct moment now)
{
    json_t *description = json_pack("{s:I}", "id", (json_int_t)item->id);
    if (item->priority == PRIORITY_PAGE)
        json_object_set_new(description, "name", json_string(item->name));
    json_object_update(description, item->source);
    json_object_set_new(description, "duration", scalar_seconds(item->duration));
    if (item->priority == PRIORITY_PAGE) {
        json_object_set_new(description, "enabled", json_boolean(!item->disabled));
    } else {
        json_object_set_new(description, "priority",
                            json_string(priority_names[item->priority - PRIORITY_INFO]));
        json_object_set_new(description, "hold", json_boolean(item->hold));
    }
    if (item->expiry.at != NEVER) {
        usec left = usec_max(0, item->expiry.at - now.mono);
        json_object_set_new(description, "expires_in", scalar_seconds(left - left % MILLISECOND));
    }
    if (item->schedule.count > 0) {
        bool due = schedule_includes(&item->schedule, local_minute(now.wall));
        json_object_set_new(description, "due", json_boolean(due));
        json_object_set_new(description, "next_due",
                            schedule_describe_next(&item->schedule, now.wall));
    }
    return description;
}

static usec shown_at(const struct item *item, const struct progress *progress)
{
    return progress->generation == item->generation ? progress->shown : NEVER;
}

/* When its turn began to count. New text does not stop the clock, once any version has been up. */
static usec turn_counts_from(const struct item *item, const struct progress *progress)
{
    bool runs_on = item->turn.rewritten && progress->lineage == item->lineage;
    return runs_on ? progress->arrived : shown_at(item, progress);
}

void item_count_time(struct item *item, const struct progress *progress, usec since, usec now)
{
    usec shown = shown_at(item, progress);
    if (shown != NEVER) {
        item->seen = true;
        item->time_shown += usec_max(0, now - usec_max(usec_max(since, shown), item->written_at));
    }
    usec from = turn_counts_from(item, progress);
    if (from != NEVER)
        item->turn.spent += usec_max(0, now - usec_max(since, from));
}

/* When all of it will have been seen, since it last came on. */
static usec fully_seen_at(const struct item *item, const struct progress *progress)
{
    usec shown = shown_at(item, progress);
    if (shown == NEVER)
        return NEVER;
    return usec_max(progress->pass.reached, shown + usec_min(SHORTEST_VIEW, item->duration));
}

usec item_turn_end(const struct item *item, const struct progress *progress, usec now)
{
    if (turn_counts_from(item, progress) == NEVER)
        return NEVER;
    usec length = item->hold ? item->duration : usec_min(item->duration, DEFAULT_DURATION);
    usec end = now + length - item->turn.spent;
    if (item->turn.interruptions < MAX_INTERRUPTIONS && item->turn.restarts < MAX_RESTARTS)
        end = usec_max(end, fully_seen_at(item, progress));
    /* A message with only a moment left does not go round again for it. */
    usec over = item_end(item, progress, now);
    return end != NEVER && over - end < SHORTEST_VIEW ? usec_max(end, over) : end;
}

usec item_end(const struct item *item, const struct progress *progress, usec now)
{
    if (item->hold)
        return NEVER;
    return usec_max(now + item->duration - item->time_shown, fully_seen_at(item, progress));
}
