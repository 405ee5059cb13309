/* Works out, for each unfinished write, which job shows it or why it has to wait. */
#include "daemon/base/memory.h"
#include "daemon/sign/internal.h"

/* An effect with less than this to go is not worth a word. */
#define NOTICEABLE_WAIT (1 * SECOND)

static const char link_down[] = "link down";
static const char running_effect[] = "running effect";

static const char *link_wait_reason(const struct sign *sign)
{
    if (link_is_lent(sign->link))
        return wait_raw_client;
    return link_health(sign->link)->up ? NULL : link_down;
}

const char *sign_item_wait_reason(const struct sign *sign, const struct item *item)
{
    const char *reason = link_wait_reason(sign);
    return reason ? reason : stage_item_wait_reason(&sign->stage, item);
}

/* The page that an ENTRY_TURN turned to, or NULL once the rotation has left it. */
static const struct item *turned_page(const struct sign *sign, const struct ledger_entry *entry)
{
    const struct item *page = stage_rotation(&sign->stage)->page;
    return page && page->lineage == entry->lineage ? page : NULL;
}

static const char *wait_reason(const struct sign *sign, const struct ledger_entry *entry)
{
    if (entry->kind == ENTRY_COMMANDS) /* the driver has them from the start */
        return NULL;
    if (entry->job && entry->job == player_running_job(&sign->player))
        return NULL;

    const char *reason = link_wait_reason(sign);
    if (!reason && entry->kind == ENTRY_SEQUENCE)
        reason = stage_sequence_wait_reason(&sign->stage, entry->delivery.id);
    else if (!reason && entry->kind == ENTRY_ITEM)
        reason = stage_item_wait_reason(&sign->stage, entry->item);
    else if (!reason && entry->kind == ENTRY_TURN)
        reason = stage_item_wait_reason(&sign->stage, turned_page(sign, entry));
    else if (!reason && entry->kind == ENTRY_VALUES && !entry->due)
        reason = stage_user_wait_reason(&sign->stage, entry->user);

    bool behind_effect =
        player_busy_until(&sign->player, entry->delivery.id) > sign->now + NOTICEABLE_WAIT;
    return !reason && behind_effect ? running_effect : reason;
}

/* Values that nothing shows any more have nothing to wait for. */
static bool values_are_due(const struct sign *sign, struct ledger_entry *entry)
{
    const struct selection *selection = stage_selection(&sign->stage);
    if (entry->generation != selection->generation) {
        entry->generation = selection->generation;
        entry->due = selection->content && content_uses_values(selection->content, entry->names);
    }
    if (!entry->due && !entry->user.id)
        entry->user = stage_find_user(&sign->stage, content_values, entry->names);
    if (!entry->due && !entry->user.id)
        entry->kind = ENTRY_STATE;
    return entry->due || !entry->user.id;
}

static bool is_due(const struct sign *sign, struct ledger_entry *entry)
{
    switch (entry->kind) {
    case ENTRY_ITEM:
        return stage_selection(&sign->stage)->generation_owner == entry->delivery.id;
    case ENTRY_SEQUENCE:
        return queue_ending_id(stage_queue(&sign->stage)) == entry->delivery.id;
    case ENTRY_TURN:
        return !stage_item_wait_reason(&sign->stage, turned_page(sign, entry));
    case ENTRY_VALUES:
        return values_are_due(sign, entry);
    case ENTRY_COMMANDS:
        return false;
    default:
        return true;
    }
}

static bool needs_play(const struct sign *sign, const struct ledger_entry *entry)
{
    return entry->kind == ENTRY_SEQUENCE && stage_selection(&sign->stage)->play;
}

void tracking_follow_jobs(struct sign *sign)
{
    ledger_follow(&sign->ledger, player_running_job(&sign->player),
                  player_waiting_job(&sign->player));
}

static void wake_on_change(struct sign *sign)
{
    const char *link = link_wait_reason(sign);
    if (stage_has_changed(&sign->stage, &sign->seen_stage) || link != sign->seen_link)
        ledger_wake(&sign->ledger);
    sign->seen_link = link;
}

/* Only a change on the stage or the link can alter how it stands. */
static bool may_sleep(const struct ledger_entry *entry)
{
    const char *reason = entry->delivery.reason;
    return reason && reason != running_effect && !entry->due && !entry->job;
}

/* A repeat of what is scrolling is on the sign already, and need not wait for a job. */
static bool is_shown_already(const struct sign *sign, const struct ledger_entry *entry)
{
    return entry->kind == ENTRY_ITEM && !entry->job &&
           player_is_scrolling(&sign->player, entry->item->generation);
}

void tracking_prepare(struct sign *sign)
{
    tracking_follow_jobs(sign);
    wake_on_change(sign);
    for (struct ledger_entry *entry = ledger_next_awake(&sign->ledger, NULL), *next; entry;
         entry = next) {
        next = ledger_next_awake(&sign->ledger, entry);
        if (entry->kind == ENTRY_TURN && !entry->end && !turned_page(sign, entry)) {
            entry->due = false;
            ledger_retire(&sign->ledger, entry, DELIVERY_SUPERSEDED);
            continue;
        }
        entry->due = !entry->end && is_due(sign, entry);
        if (entry->due && is_shown_already(sign, entry))
            ledger_retire(&sign->ledger, entry, sign_success_state(sign));
        else if (entry->due && !entry->job && !needs_play(sign, entry))
            player_confirm(&sign->player);
    }
}

static bool carries(const struct sign *sign, const struct player_job *job,
                    const struct ledger_entry *entry)
{
    if (needs_play(sign, entry))
        return job->kind == JOB_PLAY;
    return entry->kind == ENTRY_STATE || job->job.frame;
}

void tracking_conclude(struct sign *sign, const struct player_job *submitted)
{
    tracking_follow_jobs(sign);
    for (struct ledger_entry *entry = NULL; (entry = ledger_next_awake(&sign->ledger, entry));) {
        if (entry->due && !entry->job && submitted && carries(sign, submitted, entry))
            entry->job = submitted->job.id;
        ledger_set_wait_reason(&sign->ledger, entry, wait_reason(sign, entry));
        if (may_sleep(entry))
            ledger_let_sleep(&sign->ledger, entry);
    }
}
