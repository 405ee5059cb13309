/* Restores a backup into a running sign. Either all of it is applied, or none. */
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/sign/bulk.h"
#include "daemon/sign/internal.h"

struct backup {
    struct sign *scratch; /* which has no link, and never runs */
    json_t *saved;
};

/* The state file may leave these out. In a backup that is damage, and would wipe that part. */
static const char *const needed_members[] = {"saved_at", "settings", "glyphs",
                                             "pages",    "messages", "alerts"};

static bool check_members(const json_t *saved, struct problem *problem)
{
    for (size_t i = 0; i < COUNT_OF(needed_members); i++) {
        if (!fields_is_given(saved, needed_members[i]))
            return problem_in_field(problem, needed_members[i],
                                    "is missing: the backup is damaged");
    }
    return true;
}

/* Timed messages are not saved, so a restore leaves them, and they share the room. */
static bool check_message_room(const struct sign *sign, const struct sign *scratch,
                               struct problem *problem)
{
    int counts[PRIORITY_CRITICAL + 1] = {0};
    const struct item *message;
    TAILQ_FOREACH (message, &stage_messages(&scratch->stage)->items, entry)
        counts[message->priority] += message->origin == ORIGIN_SENDER;
    TAILQ_FOREACH (message, &stage_messages(&sign->stage)->items, entry) {
        if (!message->hold && ++counts[message->priority] > ITEMS_PER_PRIORITY)
            return problem_set(problem, PROBLEM_FULL,
                               "There is no room for the backup's %s messages: first clear the "
                               "sign's own with DELETE /messages",
                               priority_names[message->priority - PRIORITY_INFO]);
    }
    return true;
}

static void ignore_event(void *context, const struct sign_event *event)
{
    (void)context;
    (void)event;
}

struct backup *backup_read(const char *sign_name, json_t *saved, struct write *write)
{
    if (!check_members(saved, &write->problem))
        return NULL;
    struct backup *backup = must_alloc(sizeof *backup);
    backup->scratch = sign_create(sign_name, write->now, ignore_event, NULL);
    backup->saved = json_incref(saved);
    if (sign_restore(backup->scratch, saved, write->now, &write->problem))
        return backup;
    backup_destroy(backup);
    return NULL;
}

void backup_destroy(struct backup *backup)
{
    if (!backup)
        return;
    sign_destroy(backup->scratch, backup->scratch->now);
    json_decref(backup->saved);
    free(backup);
}

static void remove_lasting(struct sign *sign, const struct item_list *list)
{
    struct item *item, *next;
    TAILQ_FOREACH_SAFE (item, &list->items, entry, next) {
        if (item->hold)
            stage_remove(&sign->stage, item, DELIVERY_CANCELLED);
    }
}

/* A page or message gets a new id if its own names something else here, or one day would. */
static void replace_clashing_ids(struct sign *sign, const struct item_list *list, uint64_t highest)
{
    struct item *item;
    TAILQ_FOREACH (item, &list->items, entry) {
        if (item->id > highest || ledger_find(&sign->ledger, item->id) ||
            item_list_find_id(stage_messages(&sign->stage), item->id) ||
            queue_find(stage_queue(&sign->stage), item->id))
            item->id = ++sign->last_id;
    }
}

static size_t count_expired(const struct item_list *list, usec now)
{
    size_t count = 0;
    const struct item *item;
    TAILQ_FOREACH (item, &list->items, entry)
        count += item->origin == ORIGIN_SENDER && item->expiry.at <= now;
    return count;
}

/* What this sign will not show of it: a backup may be old, or from another kind of sign. */
static void warn_of_unusable_parts(const struct sign *sign, const struct sign *scratch,
                                   struct write *write)
{
    settings_warn_unsupported(scratch->settings.source, &scratch->settings, sign_capabilities(sign),
                              write->warnings);
    size_t expired = count_expired(stage_pages(&scratch->stage), write->now.mono) +
                     count_expired(stage_messages(&scratch->stage), write->now.mono);
    if (expired > 0)
        warnings_add(write->warnings,
                     "The \"ttl\" of %zu of the backup's pages and messages has run out since it "
                     "was taken",
                     expired);
}

bool sign_take_backup(struct sign *sign, struct backup *backup, struct write *write)
{
    struct sign *scratch = backup->scratch;
    if (!check_message_room(sign, scratch, &write->problem))
        return false;
    warn_of_unusable_parts(sign, scratch, write);
    if (write->dry_run)
        return true;

    write->lasting = sign->unsaved = true;
    sign_accept(sign, write, ENTRY_STATE, must_strdup("restore"));
    stage_restore_rotation(&sign->stage, NULL, &write->problem);
    remove_lasting(sign, stage_pages(&sign->stage));
    remove_lasting(sign, stage_messages(&sign->stage));

    struct settings old = sign->settings;
    sign->settings = scratch->settings;
    scratch->settings = old;
    struct glyphs *old_glyphs = sign->glyphs;
    sign->glyphs = scratch->glyphs;
    scratch->glyphs = old_glyphs;
    uint64_t highest = sign->last_id;
    replace_clashing_ids(sign, stage_pages(&scratch->stage), highest);
    replace_clashing_ids(sign, stage_messages(&scratch->stage), highest);
    stage_take_items(&sign->stage, &scratch->stage);
    stage_restore_rotation(&sign->stage, json_object_get(backup->saved, "rotation"),
                           &write->problem);
    alert_set_swap(&sign->alerts, &scratch->alerts);
    alerts_show_restored(sign, write->now);

    stage_end_leftovers(&sign->stage);
    stage_reset_light(&sign->stage);
    player_refresh(&sign->player);
    return sign_commit(sign, write,
                       PART_PAGES | PART_MESSAGES | PART_GLYPHS | PART_SETTINGS | PART_ROTATION);
}
