/* Tracks each write until it is shown, superseded, expired, cancelled or failed. */
#include "daemon/sign/ledger.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

static struct ledger_entry *next_of(const struct ledger_entry *entry)
{
    return TAILQ_NEXT(entry, entry);
}

static struct ledger_entry *previous_of(const struct ledger_entry *entry)
{
    return TAILQ_PREV(entry, ledger_entries, entry);
}

static void close_entry(struct ledger *ledger, struct ledger_entry *entry, enum delivery_state end)
{
    if (ledger->first_awake == entry)
        ledger->first_awake = next_of(entry);
    TAILQ_REMOVE(&ledger->entries, entry, entry);
    ledger->subjects -= entry->subject != NULL;

    entry->delivery.state = end;
    entry->delivery.reason = NULL;
    assert(delivery_has_ended(&entry->delivery));
    ledger->listener(ledger->context, &entry->delivery);
    json_decref(entry->names);
    free(entry->subject);
    free(entry);
}

void ledger_init(struct ledger *ledger, ledger_listener *listener, void *context)
{
    *ledger = (struct ledger){listener, context};
    TAILQ_INIT(&ledger->entries);
}

void ledger_finish(struct ledger *ledger)
{
    struct ledger_entry *entry, *next;
    TAILQ_FOREACH_SAFE (entry, &ledger->entries, entry, next)
        close_entry(ledger, entry, DELIVERY_CANCELLED);
    assert(ledger->subjects == 0 && !ledger->first_awake);
}

void ledger_retire(struct ledger *ledger, struct ledger_entry *entry, enum delivery_state end)
{
    if (entry->job && entry->job == ledger->running_job) {
        entry->end = end;
        entry->item = NULL;
    } else {
        close_entry(ledger, entry, end);
    }
}

void ledger_release(struct ledger *ledger, uint64_t id, enum delivery_state end)
{
    struct ledger_entry *entry = ledger_find(ledger, id);
    if (entry)
        ledger_retire(ledger, entry, end);
    if (ledger->subjects == 0) /* then no values wait */
        return;
    TAILQ_FOREACH (entry, &ledger->entries, entry) {
        if (entry->user.id == id) {
            entry->user = (struct content_user){0};
            ledger_wake(ledger);
        }
    }
}

/* Retires the older write on the same subject or, with too many subjects, the oldest of all. */
static void supersede(struct ledger *ledger, const struct ledger_entry *newest)
{
    struct ledger_entry *oldest = NULL;
    for (struct ledger_entry *entry = previous_of(newest); entry; entry = previous_of(entry)) {
        if (!entry->subject || entry->end)
            continue;
        if (strcmp(entry->subject, newest->subject) == 0) {
            ledger_retire(ledger, entry, DELIVERY_SUPERSEDED);
            return;
        }
        oldest = entry;
    }
    if (oldest && ledger->subjects > LEDGER_MAX_SUBJECTS)
        ledger_retire(ledger, oldest, DELIVERY_SUPERSEDED);
}

struct ledger_entry *ledger_open(struct ledger *ledger, uint64_t id, enum entry_kind kind,
                                 char *subject, usec now)
{
    const struct ledger_entry *newest = TAILQ_LAST(&ledger->entries, ledger_entries);
    assert(id > (newest ? newest->delivery.id : 0));

    struct ledger_entry *entry = must_alloc(sizeof *entry);
    entry->delivery = (struct delivery){.id = id, .accepted = now};
    entry->kind = kind;
    entry->subject = subject;
    TAILQ_INSERT_TAIL(&ledger->entries, entry, entry);
    if (!ledger->first_awake)
        ledger->first_awake = entry;
    ledger->subjects += subject != NULL;
    if (subject)
        supersede(ledger, entry);
    return entry;
}

/* From both ends at once: what is rewritten is most often the oldest or the newest. */
struct ledger_entry *ledger_find(const struct ledger *ledger, uint64_t id)
{
    struct ledger_entry *low = TAILQ_FIRST(&ledger->entries);
    struct ledger_entry *high = TAILQ_LAST(&ledger->entries, ledger_entries);
    for (; low && low->delivery.id <= id && id <= high->delivery.id;
         low = next_of(low), high = previous_of(high)) {
        if (low->delivery.id == id)
            return low;
        if (high->delivery.id == id)
            return high;
    }
    return NULL;
}

struct ledger_entry *ledger_find_kind(const struct ledger *ledger, enum entry_kind kind)
{
    struct ledger_entry *entry = TAILQ_FIRST(&ledger->entries);
    while (entry && entry->kind != kind)
        entry = next_of(entry);
    return entry;
}

struct ledger_entry *ledger_next_awake(const struct ledger *ledger,
                                       const struct ledger_entry *entry)
{
    return entry ? next_of(entry) : ledger->first_awake;
}

void ledger_let_sleep(struct ledger *ledger, const struct ledger_entry *entry)
{
    assert(!entry->job && entry->announced);
    if (entry == ledger->first_awake)
        ledger->first_awake = next_of(entry);
}

void ledger_wake(struct ledger *ledger)
{
    ledger->first_awake = TAILQ_FIRST(&ledger->entries);
}

void ledger_set_wait_reason(struct ledger *ledger, struct ledger_entry *entry, const char *reason)
{
    if (entry->announced && entry->delivery.reason == reason)
        return;
    entry->announced = true;
    entry->delivery.state = reason ? DELIVERY_WAITING : DELIVERY_QUEUED;
    entry->delivery.reason = reason;
    ledger->listener(ledger->context, &entry->delivery);
}

void ledger_follow(struct ledger *ledger, uint64_t running_job, uint64_t waiting_job)
{
    assert(!running_job || running_job != waiting_job);
    ledger->running_job = running_job;
    for (struct ledger_entry *entry = ledger->first_awake, *next; entry; entry = next) {
        next = next_of(entry);
        if (entry->job != running_job && entry->job != waiting_job)
            entry->job = 0;
        if (entry->end && !entry->job)
            close_entry(ledger, entry, entry->end);
        else
            assert(!entry->end || entry->job == running_job);
    }
}

void ledger_complete_job(struct ledger *ledger, uint64_t job, enum delivery_state end)
{
    assert(job);
    for (struct ledger_entry *entry = ledger->first_awake, *next; entry; entry = next) {
        next = next_of(entry);
        if (entry->job == job)
            close_entry(ledger, entry, end);
    }
}
