/* Writes and reads a sign's pages and messages. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/suggest.h"
#include "daemon/base/warnings.h"
#include "daemon/sign/bulk.h"
#include "daemon/sign/internal.h"

/* NULL if the item is refused. */
static struct layout *preview(const struct sign *sign, const struct item *item, struct write *write)
{
    const struct layout_context context = sign_layout_context(sign, write->now);
    if (!layout_check(item->content, &context, &write->problem))
        return NULL;

    struct layout *layout = layout_create(item->content, &context, write->warnings);
    write->lines = layout_lines(layout);
    const struct effect_call *call = content_effect(item->content);
    effect_warn(call->effect, context.capabilities, write->warnings);
    write->length = effect_length(call, context.capabilities);
    return layout;
}

void sign_preview(const struct sign *sign, const struct item *item, struct write *write)
{
    layout_destroy(preview(sign, item, write));
}

static const struct item_list *list_for(const struct sign *sign, const struct item *item)
{
    return item->priority == PRIORITY_PAGE ? stage_pages(&sign->stage)
                                           : stage_messages(&sign->stage);
}

/* Each priority has room of its own, so that lesser messages never keep a greater one out. */
bool sign_check_room(const struct sign *sign, const struct item *item, struct problem *problem)
{
    const struct item_list *list = list_for(sign, item);
    if (list->count < ITEMS_PER_PRIORITY)
        return true;
    const struct item *other, *old = item_list_find_name(list, item->name);
    int equals = 0;
    TAILQ_FOREACH (other, &list->items, entry)
        equals +=
            other != old && other->priority == item->priority && other->origin == ORIGIN_SENDER;
    if (equals < ITEMS_PER_PRIORITY)
        return true;
    if (item->priority == PRIORITY_PAGE)
        return problem_set(problem, PROBLEM_FULL, "The sign has %d pages already: delete one first",
                           ITEMS_PER_PRIORITY);
    return problem_set(
        problem, PROBLEM_FULL,
        "The sign has %d %s messages already: delete some, or set \"message_ttl\" so "
        "that they do not pile up",
        ITEMS_PER_PRIORITY, priority_names[item->priority - PRIORITY_INFO]);
}

/* Whether the two would be saved alike, so that a sender who repeats itself wears no SD card. */
static bool is_repeat(const struct item *item, const struct item *old)
{
    return old && item->priority == PRIORITY_PAGE && item->expiry.at == NEVER &&
           json_equal(item->source, old->source);
}

/* Takes the item. */
static bool put(struct sign *sign, struct item *item, bool turn, struct write *write)
{
    bool is_page = item->priority == PRIORITY_PAGE;
    const struct item *old = item_list_find_name(list_for(sign, item), item->name);
    struct layout *layout =
        sign_check_room(sign, item, &write->problem) ? preview(sign, item, write) : NULL;
    bool good = layout;
    if (!good || write->dry_run) {
        layout_destroy(layout);
        item_destroy(item);
        return good;
    }

    write->lasting = item->hold || (old && old->hold);
    sign->unsaved = write->lasting && !is_repeat(item, old);
    if (old && item->origin == ORIGIN_SENDER)
        alerts_dismiss(sign, old);
    struct ledger_entry *entry = sign_accept(sign, write, ENTRY_ITEM, NULL);
    entry->item = item;
    item->id = write->delivery.id;
    if (is_page)
        stage_put_page(&sign->stage, item, turn);
    else
        stage_put_message(&sign->stage, item);
    player_offer_layout(&sign->player, item->content, layout);
    return sign_commit(sign, write, is_page ? PART_PAGES : PART_MESSAGES);
}

static bool delete_item(struct sign *sign, struct item *item, struct write *write)
{
    if (write->dry_run)
        return true;
    write->lasting = item->hold;
    sign_accept(sign, write, ENTRY_STATE, must_format("delete %llu", (unsigned long long)item->id));
    if (item->priority == PRIORITY_PAGE)
        stage_end_leftovers(&sign->stage);
    alerts_dismiss(sign, item);
    stage_remove(&sign->stage, item, DELIVERY_CANCELLED);
    return sign_commit(sign, write, 0);
}

static json_t *describe(const struct sign *sign, const struct item *item, struct moment now)
{
    if (!item)
        return NULL;
    json_t *description = item_describe(item, now);
    if (item->origin != ORIGIN_SENDER)
        json_object_set_new(description, "alert", json_true());
    const char *reason = sign_item_wait_reason(sign, item);
    json_object_set_new(description, "showing", json_boolean(!reason));

    const struct ledger_entry *entry = ledger_find(&sign->ledger, item->id);
    enum delivery_state state = sign_success_state(sign);
    if (entry)
        state = entry->delivery.state;
    else if (!item->seen && reason)
        state = DELIVERY_WAITING;
    json_object_set_new(description, "state", json_string(delivery_state_names[state]));
    if (reason)
        json_object_set_new(description, "reason", json_string(reason));
    return description;
}

static json_t *list(const struct sign *sign, const struct item_list *item_list, struct moment now)
{
    json_t *items = json_array();
    const struct item *item;
    TAILQ_FOREACH (item, &item_list->items, entry)
        json_array_append_new(items, describe(sign, item, now));
    return items;
}

bool sign_take_page(struct sign *sign, struct item *page, bool turn, struct write *write)
{
    /* Or the next run of a sender's cron job would undo what the owner did. */
    const struct item *old = item_list_find_name(stage_pages(&sign->stage), page->name);
    if (old && old->disabled && !page->has_enabled) {
        page->disabled = true;
        json_object_set_new(page->source, "enabled", json_false());
    }
    return put(sign, page, turn, write);
}

bool sign_put_page(struct sign *sign, const char *name, json_t *body, bool turn,
                   struct write *write)
{
    struct item *page = page_read(name, body, write->now, write->warnings, &write->problem);
    return page && sign_take_page(sign, page, turn, write);
}

void sign_hand_over_removed(struct sign *sign, struct chores *chores)
{
    stage_hand_over_departed(&sign->stage, chores);
}

const char *sign_suggest_page(const struct sign *sign, struct suggestion *suggestion)
{
    const struct item *page;
    TAILQ_FOREACH (page, &stage_pages(&sign->stage)->items, entry)
        suggestion_offer(suggestion, page->name);
    return suggestion_text(suggestion, NULL);
}

static bool refuse_unknown_page(const struct sign *sign, const char *name, struct problem *problem)
{
    return problem_set(problem, PROBLEM_NOT_FOUND, "There is no page \"%.64s\": %s", name,
                       sign_suggest_page(sign, &(struct suggestion){.word = name}));
}

static bool names_only_options(json_t *body)
{
    const char *key;
    json_t *value;
    json_object_foreach (body, key, value) {
        if (!fields_find(page_fields, key))
            return false;
    }
    return true;
}

/* Takes `changed`. Nothing new is to be shown, so the write does not wait for the page's turn. */
static bool change_options(struct sign *sign, struct item *page, struct item *changed, json_t *body,
                           struct write *write)
{
    sign_preview(sign, page, write);
    if (write->dry_run) {
        item_destroy(changed);
        return true;
    }
    write->lasting = true;
    sign->unsaved = !is_repeat(changed, page);
    char *part = must_format("page %s", page->name);
    sign_accept(sign, write, ENTRY_STATE, subject_of(part, body));
    free(part);
    stage_change_page(&sign->stage, page, changed);
    ledger_wake(&sign->ledger);
    return sign_commit(sign, write, PART_PAGES);
}

bool sign_patch_page(struct sign *sign, const char *name, json_t *body, struct write *write)
{
    struct item *page = item_list_find_name(stage_pages(&sign->stage), name);
    if (!page)
        return refuse_unknown_page(sign, name, &write->problem);
    struct item *changed =
        page_read_changed(page, body, write->now, write->warnings, &write->problem);
    if (!changed)
        return false;
    if (names_only_options(body))
        return change_options(sign, page, changed, body, write);
    return put(sign, changed, false, write);
}

bool sign_delete_page(struct sign *sign, const char *name, struct write *write)
{
    struct item *page = item_list_find_name(stage_pages(&sign->stage), name);
    return page ? delete_item(sign, page, write) : refuse_unknown_page(sign, name, &write->problem);
}

bool sign_clear_page(struct sign *sign, const char *name, struct write *write)
{
    if (item_list_find_name(stage_pages(&sign->stage), name))
        return sign_delete_page(sign, name, write);
    if (write->dry_run)
        return true;
    write->lasting = true;
    sign_accept(sign, write, ENTRY_STATE, must_strdup("clear"));
    stage_end_leftovers(&sign->stage);
    return sign_commit(sign, write, 0);
}

json_t *sign_describe_page(const struct sign *sign, const char *name, struct moment now)
{
    return describe(sign, item_list_find_name(stage_pages(&sign->stage), name), now);
}

json_t *sign_list_pages(const struct sign *sign, struct moment now)
{
    return list(sign, stage_pages(&sign->stage), now);
}

static struct item *find_message(const struct sign *sign, const char *handle)
{
    struct item *message = item_list_find_id(stage_messages(&sign->stage), parse_id(handle));
    return message ? message : item_list_find_name(stage_messages(&sign->stage), handle);
}

/* An alert's message that is written back as it was read stays the alert's, to end with it. */
static void keep_alert(const struct sign *sign, struct item *message, struct moment now)
{
    const struct item *old = item_list_find_name(stage_messages(&sign->stage), message->name);
    if (!old || old->origin == ORIGIN_SENDER)
        return;
    json_t *before = item_describe(old, now), *after = item_describe(message, now);
    json_object_del(before, "id");
    json_object_del(after, "id");
    json_object_del(before, "expires_in");
    if (json_equal(before, after)) {
        message->origin = old->origin;
        message->expiry = old->expiry;
    }
    json_decref(before);
    json_decref(after);
}

static bool post(struct sign *sign, struct item *message, usec usual, struct write *write)
{
    usec ttl = usual;
    if (sign->settings.message_ttl && !message->hold && message->priority != PRIORITY_CRITICAL)
        ttl = usec_min(ttl, sign->settings.message_ttl);
    if (message->expiry.at == NEVER && ttl != NEVER)
        message->expiry.at = write->now.mono + ttl;
    keep_alert(sign, message, write->now);
    return put(sign, message, false, write);
}

bool sign_take_message(struct sign *sign, struct item *message, struct write *write)
{
    return post(sign, message, NEVER, write);
}

bool sign_post_message(struct sign *sign, json_t *body, usec usual, struct write *write)
{
    struct item *message = message_read(body, write->now, write->warnings, &write->problem);
    return message && post(sign, message, usual, write);
}

bool sign_delete_message(struct sign *sign, const char *handle, struct write *write)
{
    struct item *message = find_message(sign, handle);
    if (!message)
        return problem_set(&write->problem, PROBLEM_NOT_FOUND,
                           "No message has the id or key \"%.64s\": it may have ended", handle);
    return delete_item(sign, message, write);
}

/* Each is -1 for any. */
struct message_filter {
    int priority; /* an index into priority_names */
    int showing;
};

const struct field message_filter_fields[] = {
    {FIELD(struct message_filter, priority, FIELD_CHOICE), .choices = priority_names},
    {FIELD(struct message_filter, showing, FIELD_SWITCH)},
    {0},
};

/* 0 if no message is on the sign. */
static uint64_t showing_id(const struct sign *sign)
{
    const struct item *first = TAILQ_FIRST(&stage_messages(&sign->stage)->items);
    return first && !sign_item_wait_reason(sign, first) ? first->id : 0;
}

bool sign_clear_messages(struct sign *sign, json_t *body, struct write *write)
{
    struct message_filter filter = {-1, -1};
    if (!fields_read(body, "", &(struct field_target){message_filter_fields, &filter},
                     &write->problem))
        return false;
    uint64_t showing = showing_id(sign);
    if (filter.showing > 0 && !showing)
        warnings_add(write->warnings, "No message is showing, so none was deleted");
    if (write->dry_run)
        return true;

    write->lasting = true;
    sign_accept(sign, write, ENTRY_STATE,
                must_format("clear messages %d %d", filter.priority, filter.showing));
    enum priority priority = PRIORITY_INFO + filter.priority;
    if (filter.priority >= 0 && filter.showing < 0)
        alerts_clear(sign, priority, write->now);

    struct item *message, *next;
    TAILQ_FOREACH_SAFE (message, &stage_messages(&sign->stage)->items, entry, next) {
        if ((filter.priority >= 0 && message->priority != priority) ||
            (filter.showing >= 0 && filter.showing != (message->id == showing)))
            continue;
        alerts_dismiss(sign, message);
        stage_remove(&sign->stage, message, DELIVERY_CANCELLED);
    }
    return sign_commit(sign, write, 0);
}

json_t *sign_describe_message(const struct sign *sign, const char *handle, struct moment now)
{
    return describe(sign, find_message(sign, handle), now);
}

json_t *sign_list_messages(const struct sign *sign, struct moment now)
{
    return list(sign, stage_messages(&sign->stage), now);
}
