/* Follows each open write against the stage and the player: is it due, and if not, why not. */
#include "daemon/base/memory.h"
#include "daemon/sign/internal.h"

/* An effect with less than this to go is not worth a word. */
#define NOTICEABLE_WAIT (1 * SECOND)

static const char link_down[] = "link down";
static const char raw_client[] = "raw client";
static const char power_off[] = "power off";
static const char higher_priority[] = "higher priority";
static const char rotation_turn[] = "its turn in the rotation";
static const char queue_turn[] = "its turn in the queue";
static const char queue_on_show[] = "effect queue";
static const char running_effect[] = "running effect";
static const char off_schedule[] = "outside its schedule";

static bool is_active(const struct stage *stage, struct user user)
{
    return user.id && (!user.item || stage_page_is_active(stage, user.item));
}

/* A page that is outside its schedule is the last resort. */
struct user sign_find_user(const struct sign *sign, content_test *test, json_t *names)
{
    const struct stage *stage = &sign->stage;
    const struct item_list *item_lists[] = {&stage->messages, &stage->pages};
    struct user user = {0};
    for (size_t i = 0; i < COUNT_OF(item_lists); i++) {
        for (const struct item *item = item_lists[i]->first; item; item = item->next) {
            if (test(item->content, names))
                user = (struct user){item->id, item};
            if (is_active(stage, user))
                return user;
        }
    }
    for (const struct sequence *s = stage->queue.first; s; s = s->next) {
        for (size_t i = 0; i < s->step_count; i++) {
            if (s->steps[i].content && test(s->steps[i].content, names))
                return (struct user){s->id};
        }
    }
    return user;
}

static const char *link_wait_reason(const struct sign *sign)
{
    if (link_is_lent(sign->link))
        return raw_client;
    return link_health(sign->link)->up ? NULL : link_down;
}

/* Why something of this priority is not what the stage has chosen. */
static const char *stage_wait_reason(const struct stage *stage, enum priority priority)
{
    switch (stage->layer) {
    case LAYER_DARK:
        return power_off;
    case LAYER_MESSAGE:
        return stage->on_show->priority > priority ? higher_priority : rotation_turn;
    case LAYER_QUEUE:
    case LAYER_LEFTOVER:
        return queue_on_show;
    case LAYER_FOREIGN:
        return raw_client;
    default:
        return rotation_turn;
    }
}

const char *sign_item_wait_reason(const struct sign *sign, const struct item *item)
{
    const struct stage *stage = &sign->stage;
    const char *reason = link_wait_reason(sign);
    if (reason || stage->selection.generation_owner == item->id)
        return reason;
    return stage_page_is_active(stage, item) ? stage_wait_reason(stage, item->priority)
                                             : off_schedule;
}

static const char *sequence_wait_reason(const struct stage *stage, uint64_t id)
{
    if (stage->layer != LAYER_QUEUE)
        return stage_wait_reason(stage, PRIORITY_PAGE);
    return stage->queue.first->id == id ? NULL : queue_turn;
}

/* A value that is not due waits for what its user waits for, or for a later step. */
static const char *user_wait_reason(const struct sign *sign, struct user user)
{
    const char *reason = user.item ? sign_item_wait_reason(sign, user.item)
                                   : sequence_wait_reason(&sign->stage, user.id);
    return reason ? reason : queue_on_show;
}

static const char *wait_reason(const struct sign *sign, const struct ledger_entry *entry)
{
    const struct take *running = &sign->player.running;
    if (entry->job && entry->job == running->job)
        return NULL;

    const char *reason = link_wait_reason(sign);
    if (!reason && entry->kind == ENTRY_SEQUENCE)
        reason = sequence_wait_reason(&sign->stage, entry->delivery.id);
    else if (!reason && entry->kind == ENTRY_ITEM)
        reason = sign_item_wait_reason(sign, entry->item);
    else if (!reason && !entry->due)
        reason = user_wait_reason(sign, entry->user);

    bool behind_effect = running->job && running->owner != entry->delivery.id &&
                         running->ends > sign->now + NOTICEABLE_WAIT;
    return !reason && behind_effect ? running_effect : reason;
}

/* Values that nothing shows any more have nothing to wait for. */
static bool values_are_due(const struct sign *sign, struct ledger_entry *entry)
{
    const struct selection *selection = &sign->stage.selection;
    if (entry->generation != selection->generation) {
        entry->generation = selection->generation;
        entry->due = selection->content && content_uses_values(selection->content, entry->names);
    }
    if (!entry->due && !entry->user.id)
        entry->user = sign_find_user(sign, content_uses_values, entry->names);
    if (!entry->due && !entry->user.id)
        entry->kind = ENTRY_STATE;
    return entry->due || !entry->user.id;
}

static bool is_due(const struct sign *sign, struct ledger_entry *entry)
{
    switch (entry->kind) {
    case ENTRY_ITEM:
        return sign->stage.selection.generation_owner == entry->delivery.id;
    case ENTRY_SEQUENCE:
        return queue_closing(&sign->stage.queue) == entry->delivery.id;
    case ENTRY_VALUES:
        return values_are_due(sign, entry);
    default:
        return true;
    }
}

static bool needs_play(const struct sign *sign, const struct ledger_entry *entry)
{
    return entry->kind == ENTRY_SEQUENCE && sign->stage.selection.play;
}

static void follow_player(struct sign *sign)
{
    ledger_follow(&sign->ledger, sign->player.running.job, sign->player.waiting.job);
}

static void follow_situation(struct sign *sign)
{
    const struct stage *stage = &sign->stage;
    const struct situation was = sign->situation;
    const struct situation is = {link_wait_reason(sign),
                                 stage->layer,
                                 stage->selection.generation,
                                 stage->selection.generation_owner,
                                 stage->queue.first ? stage->queue.first->id : 0,
                                 stage->minute};
    if (is.link_wait_reason != was.link_wait_reason || is.layer != was.layer ||
        is.generation != was.generation || is.generation_owner != was.generation_owner ||
        is.first_sequence != was.first_sequence || is.minute != was.minute)
        ledger_wake(&sign->ledger);
    sign->situation = is;
}

/* Only a change in the situation can alter how it stands. */
static bool may_sleep(const struct ledger_entry *entry)
{
    const char *reason = entry->delivery.reason;
    return reason && reason != running_effect && !entry->due && !entry->job;
}

void tracking_prepare(struct sign *sign)
{
    follow_player(sign);
    follow_situation(sign);
    for (struct ledger_entry *entry = sign->ledger.first_awake; entry; entry = entry->next) {
        entry->due = !entry->end && is_due(sign, entry);
        if (entry->due && !entry->job && !needs_play(sign, entry))
            player_confirm(&sign->player);
    }
}

static bool carries(const struct sign *sign, const struct take *take,
                    const struct ledger_entry *entry)
{
    if (needs_play(sign, entry))
        return take->kind == TAKE_PLAY;
    return entry->kind == ENTRY_STATE || take->complete;
}

void tracking_conclude(struct sign *sign, const struct take *submitted)
{
    follow_player(sign);
    for (struct ledger_entry *entry = sign->ledger.first_awake; entry; entry = entry->next) {
        if (entry->due && !entry->job && submitted->job && carries(sign, submitted, entry))
            entry->job = submitted->job;
        ledger_set_wait_reason(&sign->ledger, entry, wait_reason(sign, entry));
        if (entry == sign->ledger.first_awake && may_sleep(entry))
            sign->ledger.first_awake = entry->next;
    }
}

void tracking_release(struct sign *sign, uint64_t id, enum delivery_state end)
{
    follow_player(sign);
    struct ledger_entry *own = ledger_find(&sign->ledger, id);
    if (own)
        ledger_retire(&sign->ledger, own, end);
    if (sign->ledger.subjects == 0) /* then no values wait */
        return;
    for (struct ledger_entry *entry = sign->ledger.first; entry; entry = entry->next) {
        if (entry->user.id == id) {
            entry->user = (struct user){0};
            ledger_wake(&sign->ledger);
        }
    }
}
