#include "daemon/sign/ledger.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

enum {
    /* While a link is down, writes on ever new subjects must not pile up without end. */
    MOST_SUBJECTS = 2048,
};

static void close_entry(struct ledger *ledger, struct ledger_entry *entry, enum delivery_state end)
{
    *(entry->previous ? &entry->previous->next : &ledger->first) = entry->next;
    *(entry->next ? &entry->next->previous : &ledger->last) = entry->previous;
    ledger->subjects -= entry->subject != NULL;
    if (ledger->first_awake == entry)
        ledger->first_awake = entry->next;

    entry->delivery.state = end;
    entry->delivery.reason = NULL;
    ledger->listener(ledger->context, &entry->delivery);
    json_decref(entry->names);
    free(entry->subject);
    free(entry);
}

void ledger_finish(struct ledger *ledger)
{
    for (struct ledger_entry *entry = ledger->first, *next; entry; entry = next) {
        next = entry->next;
        close_entry(ledger, entry, DELIVERY_CANCELLED);
    }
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

static void supersede(struct ledger *ledger, const struct ledger_entry *newest)
{
    struct ledger_entry *oldest = NULL;
    for (struct ledger_entry *entry = newest->previous; entry; entry = entry->previous) {
        if (!entry->subject || entry->end)
            continue;
        if (strcmp(entry->subject, newest->subject) == 0) {
            ledger_retire(ledger, entry, DELIVERY_SUPERSEDED);
            return;
        }
        oldest = entry;
    }
    if (oldest && ledger->subjects > MOST_SUBJECTS)
        ledger_retire(ledger, oldest, DELIVERY_SUPERSEDED);
}

struct ledger_entry *ledger_open(struct ledger *ledger, uint64_t id, enum entry_kind kind,
                                 char *subject, usec now)
{
    struct ledger_entry *entry = must_alloc(sizeof *entry);
    entry->delivery = (struct delivery){.id = id, .accepted = now};
    entry->kind = kind;
    entry->subject = subject;
    entry->previous = ledger->last;
    *(ledger->last ? &ledger->last->next : &ledger->first) = entry;
    ledger->last = entry;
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
    struct ledger_entry *low = ledger->first, *high = ledger->last;
    for (; low && low->delivery.id <= id && id <= high->delivery.id;
         low = low->next, high = high->previous) {
        if (low->delivery.id == id)
            return low;
        if (high->delivery.id == id)
            return high;
    }
    return NULL;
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
    ledger->running_job = running_job;
    for (struct ledger_entry *entry = ledger->first_awake, *next; entry; entry = next) {
        next = entry->next;
        if (!entry->job || entry->job == running_job || entry->job == waiting_job)
            continue;
        entry->job = 0;
        if (entry->end)
            close_entry(ledger, entry, entry->end);
    }
}

void ledger_arrive(struct ledger *ledger, uint64_t job, enum delivery_state end)
{
    for (struct ledger_entry *entry = ledger->first_awake, *next; entry; entry = next) {
        next = entry->next;
        if (entry->job == job)
            close_entry(ledger, entry, end);
    }
}
