/* Replaces all that a running sign saves, whole or not at all. */
#include <assert.h>

#include "daemon/base/memory.h"
#include "daemon/sign/internal.h"

/* The state file may leave these out. In a backup that is damage, and would wipe that part. */
static const char *const needed_members[] = {"saved_at", "settings", "glyphs",
                                             "pages",    "messages", "alerts"};

static bool check_members(const json_t *saved, struct problem *problem)
{
    for (size_t i = 0; i < COUNT_OF(needed_members); i++) {
        const json_t *member = json_object_get(saved, needed_members[i]);
        if (!member || json_is_null(member))
            return problem_in_field(problem, needed_members[i],
                                    "is missing: the backup is damaged");
    }
    return true;
}

/* Timed messages are not saved, so a restore leaves them, and they share the room. */
static bool check_message_room(const struct sign *sign, const struct sign *trial,
                               struct problem *problem)
{
    int counts[PRIORITY_CRITICAL + 1] = {0};
    const struct item *message;
    TAILQ_FOREACH (message, &stage_messages(&trial->stage)->items, entry)
        counts[message->priority] += message->origin == ORIGIN_SENDER;
    TAILQ_FOREACH (message, &stage_messages(&sign->stage)->items, entry) {
        if (!message->hold && ++counts[message->priority] > ITEMS_PER_PRIORITY)
            return problem_set(problem, PROBLEM_FULL,
                               "The backup's %s messages do not fit beside those that are waiting: "
                               "clear them with DELETE /messages",
                               priority_names[message->priority - PRIORITY_INFO]);
    }
    return true;
}

static void ignore_event(void *context, const struct sign_event *event)
{
    (void)context;
    (void)event;
}

/* Restores it into a sign that never runs, and that borrows the link only for its capabilities. */
static bool try_restore(const struct sign *sign, json_t *saved, struct write *write)
{
    struct sign *trial = sign_create(sign->name, write->now, ignore_event, NULL);
    trial->link = sign->link;
    trial->unit = sign->unit;
    bool good = sign_restore(trial, saved, write->now, &write->problem) &&
                check_message_room(sign, trial, &write->problem);
    trial->link = NULL;
    sign_destroy(trial, write->now.mono);
    return good;
}

static void remove_lasting(struct sign *sign, const struct item_list *list)
{
    struct item *item, *next;
    TAILQ_FOREACH_SAFE (item, &list->items, entry, next) {
        if (item->hold)
            stage_remove(&sign->stage, item, DELIVERY_CANCELLED);
    }
}

static void remove_glyphs(struct sign *sign)
{
    json_t *own = glyphs_save(sign->glyphs), *glyph;
    const char *name;
    struct problem unused;
    json_object_foreach (own, name, glyph)
        glyphs_remove(sign->glyphs, name, false, &unused);
    json_decref(own);
}

/* A page or message gets a new id if its own names something else here, or one day would. */
static void drop_clashing_ids(const struct sign *sign, json_t *items)
{
    size_t index;
    json_t *item;
    json_array_foreach (items, index, item) {
        uint64_t id = (uint64_t)json_number_value(json_object_get(item, "id"));
        if (id > sign->last_id || ledger_find(&sign->ledger, id) ||
            queue_find(stage_queue(&sign->stage), id))
            json_object_del(item, "id");
    }
}

bool sign_replace_state(struct sign *sign, json_t *saved, struct write *write)
{
    if (!check_members(saved, &write->problem) || !try_restore(sign, saved, write))
        return false;
    if (write->dry_run)
        return true;

    write->lasting = sign->unsaved = true;
    sign_accept(sign, write, ENTRY_STATE, must_strdup("restore"));
    remove_lasting(sign, stage_pages(&sign->stage));
    remove_lasting(sign, stage_messages(&sign->stage));
    alert_set_finish(&sign->alerts);
    remove_glyphs(sign);
    settings_finish(&sign->settings);
    settings_init(&sign->settings);

    drop_clashing_ids(sign, json_object_get(saved, "pages"));
    drop_clashing_ids(sign, json_object_get(saved, "messages"));
    bool whole = sign_restore(sign, saved, write->now, &write->problem);
    assert(whole); /* as the trial was */
    (void)whole;

    stage_end_leftovers(&sign->stage);
    stage_reset_light(&sign->stage);
    player_refresh(&sign->player);
    return sign_commit(sign, write,
                       PART_PAGES | PART_MESSAGES | PART_GLYPHS | PART_SETTINGS | PART_ROTATION);
}
