/* Lends the wire to raw clients in turn. */
#include "daemon/link/lease.h"

#include <assert.h>

#include "daemon/base/scalar.h"
#include "daemon/link/internal.h"

#define QUIET_TIME SECOND
/* How long a line that never falls quiet keeps a client that has finished, with no idle limit. */
#define NOISE_TIMEOUT MINUTE
/* Between two clients, for the driver to repair what the first left. */
#define REPAIR_TIME (250 * MILLISECOND)
/* A port check or a browser is gone within this, and so cuts no effect short. */
#define OPENING_DELAY (50 * MILLISECOND)

/* How far a client may run ahead of the wire: enough for a stream to have no gaps. */
enum {
    WINDOW = 64
};

bool link_is_lent(const struct link *link)
{
    return link->lease.state == LEASE_LENT;
}

bool lease_is_wanted(const struct link *link)
{
    return link->lease.state != LEASE_FREE || !TAILQ_EMPTY(&link->lease.waiting);
}

bool link_can_lend(const struct link *link)
{
    return link->driver.release != NULL;
}

bool link_borrow(struct link *link, struct borrower *borrower, usec now)
{
    assert(link_can_lend(link));
    size_t ahead = 0;
    const struct borrower *other;
    TAILQ_FOREACH (other, &link->lease.waiting, entry)
        ahead++;
    if (ahead == LEASE_MAX_WAITING)
        return false;
    borrower->link = link;
    borrower->since = now;
    TAILQ_INSERT_TAIL(&link->lease.waiting, borrower, entry);
    return true;
}

size_t borrower_room(const struct borrower *borrower)
{
    return BORROWER_CAPACITY - borrower->input.length;
}

void borrower_send(struct borrower *borrower, const uint8_t *bytes, size_t count)
{
    assert(count <= borrower_room(borrower));
    buffer_add(&borrower->input, bytes, count);
}

void borrower_finish(struct borrower *borrower)
{
    borrower->finished = true;
}

void borrower_hang_up(struct borrower *borrower)
{
    borrower->finished = borrower->hung_up = true;
}

void borrower_leave(struct borrower *borrower)
{
    struct lease *lease = &borrower->link->lease;
    if (lease->holder == borrower)
        lease->holder = NULL;
    else
        TAILQ_REMOVE(&lease->waiting, borrower, entry);
    buffer_finish(&borrower->input);
}

static void dismiss(struct borrower *borrower, enum lease_end why)
{
    borrower_leave(borrower);
    borrower->ended(borrower, why);
}

bool link_evict(struct link *link)
{
    if (!link->lease.holder)
        return false;
    dismiss(link->lease.holder, LEASE_EVICTED);
    return true;
}

void lease_note_release(struct link *link)
{
    struct lease *lease = &link->lease;
    assert(lease->state == LEASE_RELEASING && !lease->holder);
    lease->state = LEASE_LENT;
    lease->used = false;
    lease->sent_at = lease->heard_at = link->now;
    lease->holder = TAILQ_FIRST(&lease->waiting);
    if (lease->holder) {
        TAILQ_REMOVE(&lease->waiting, lease->holder, entry);
        lease->holder->since = link->now;
        link->counters.raw_turns++;
    }
    link_emit_all(link, (struct device_event){DEVICE_RELEASED});
}

void lease_note_reply(struct link *link, const uint8_t *bytes, size_t count)
{
    struct borrower *holder = link->lease.holder;
    link->lease.heard_at = link->now;
    if (!holder)
        return;
    holder->bytes_received += count;
    holder->receive(holder, bytes, count);
}

void lease_note_port_gone(struct link *link, bool everyone)
{
    struct lease *lease = &link->lease;
    bool was_lent = link_is_lent(link);
    lease->state = LEASE_FREE;
    if (lease->holder)
        dismiss(lease->holder, LEASE_PORT_GONE);
    while (everyone && !TAILQ_EMPTY(&lease->waiting))
        dismiss(TAILQ_FIRST(&lease->waiting), LEASE_PORT_GONE);
    if (was_lent)
        link_emit_all(link, (struct device_event){DEVICE_RECLAIMED});
}

/* One that went away in silence gives up its place. One whose turn is on its way is not timed. */
static usec waiting_deadline(const struct link *link, const struct borrower *borrower)
{
    bool is_next =
        borrower == TAILQ_FIRST(&link->lease.waiting) && link->open && !link->lease.holder;
    if (borrower->input.length == 0 && borrower->finished)
        return 0;
    return is_next ? NEVER : borrower->since + borrower->wait;
}

static usec release_deadline(const struct link *link)
{
    const struct lease *lease = &link->lease;
    const struct borrower *first = TAILQ_FIRST(&lease->waiting);
    bool ready = link->open && link->standby.state == STANDBY_AWAKE;
    if (!ready || lease->state != LEASE_FREE || !first)
        return NEVER;
    if (first->input.length > 0)
        return lease->next_turn_at;
    return usec_max(lease->next_turn_at, first->since + OPENING_DELAY);
}

/* When the window has room for the holder's bytes, or for half a window of them. */
static usec send_deadline(const struct link *link)
{
    const struct borrower *holder = link->lease.holder;
    if (!holder || holder->input.length == 0 || link->out.length > 0)
        return NEVER;
    size_t wanted = holder->input.length < WINDOW / 2 ? holder->input.length : WINDOW / 2;
    return link->wire_free_at - port_time(link->port, WINDOW - wanted);
}

static usec idle_deadline(const struct link *link)
{
    const struct lease *lease = &link->lease;
    return lease->holder->idle > 0 ? lease->sent_at + lease->holder->idle : NEVER;
}

static usec finish_deadline(const struct link *link)
{
    const struct lease *lease = &link->lease;
    if (lease->holder->hung_up)
        return lease->sent_at;
    if (!lease->holder->finished)
        return NEVER;
    usec done = usec_max(lease->sent_at, link->driver.busy_until(link->device));
    if (done == NEVER)
        return NEVER;
    return usec_min(usec_max(done, lease->heard_at) + QUIET_TIME, done + NOISE_TIMEOUT);
}

static usec turn_deadline(const struct link *link)
{
    const struct borrower *holder = link->lease.holder;
    if (!holder || holder->input.length > 0 || link->out.length > 0)
        return NEVER;
    return usec_min(finish_deadline(link), idle_deadline(link));
}

static usec reclaim_deadline(const struct link *link)
{
    bool abandoned = link_is_lent(link) && !link->lease.holder && link->out.length == 0;
    return abandoned ? link->wire_free_at : NEVER;
}

usec lease_deadline(const struct link *link)
{
    usec deadline = usec_min(release_deadline(link), reclaim_deadline(link));
    deadline = usec_min(deadline, usec_min(send_deadline(link), turn_deadline(link)));
    const struct borrower *borrower;
    TAILQ_FOREACH (borrower, &link->lease.waiting, entry)
        deadline = usec_min(deadline, waiting_deadline(link, borrower));
    return deadline;
}

static void send_some(struct link *link)
{
    struct lease *lease = &link->lease;
    struct borrower *holder = lease->holder;
    assert(link_is_lent(link) && link->out.length == 0);
    usec ahead = usec_max(0, link->wire_free_at - link->now);
    size_t count = WINDOW - (size_t)(ahead * link->port->baud / (WIRE_BITS_PER_BYTE * SECOND));
    if (count > holder->input.length)
        count = holder->input.length;

    buffer_add(&link->out, holder->input.data, count);
    buffer_consume(&holder->input, count);
    holder->bytes_sent += count;
    lease->used = true;
    wire_write(link);
    lease->sent_at = link->wire_free_at;
    if (lease->holder && holder->drained)
        holder->drained(holder);
}

static void reclaim(struct link *link)
{
    link->lease.state = LEASE_FREE;
    link->lease.next_turn_at = link->lease.used ? link->now + REPAIR_TIME : link->now;
    link->driver.reclaim(link->device, link->now);
    link->driver_at = 0;
    link_emit_all(link, (struct device_event){DEVICE_RECLAIMED, .drew = link->lease.used});
}

static void drop_overdue(struct link *link)
{
    struct borrower *borrower, *next;
    TAILQ_FOREACH_SAFE (borrower, &link->lease.waiting, entry, next) {
        usec deadline = waiting_deadline(link, borrower);
        if (link->now >= deadline)
            dismiss(borrower, deadline == 0 ? LEASE_FINISHED : LEASE_WAITED_TOO_LONG);
    }
}

void lease_run(struct link *link)
{
    struct lease *lease = &link->lease;
    if (lease->holder && link->now >= send_deadline(link))
        send_some(link);
    if (lease->holder && link->now >= turn_deadline(link))
        dismiss(lease->holder, link->now >= finish_deadline(link) ? LEASE_FINISHED : LEASE_IDLE);
    if (link->now >= reclaim_deadline(link))
        reclaim(link);
    drop_overdue(link);
    if (link->now >= release_deadline(link)) {
        lease->state = LEASE_RELEASING;
        link->driver.release(link->device);
        link->driver_at = 0;
    }
}

static json_t *describe_borrower(const struct borrower *borrower, usec now)
{
    usec seconds = (now - borrower->since) / MILLISECOND * MILLISECOND;
    return json_pack("{s:s, s:o, s:I, s:I, s:b}", "address", borrower->name, "seconds",
                     scalar_seconds(seconds), "bytes_sent", (json_int_t)borrower->bytes_sent,
                     "bytes_received", (json_int_t)borrower->bytes_received, "sending",
                     !borrower->finished);
}

json_t *link_describe_lease(const struct link *link, usec now)
{
    const struct lease *lease = &link->lease;
    json_t *waiting = json_array();
    const struct borrower *borrower;
    TAILQ_FOREACH (borrower, &lease->waiting, entry)
        json_array_append_new(waiting, describe_borrower(borrower, now));
    return json_pack("{s:o?, s:o}", "holder",
                     lease->holder ? describe_borrower(lease->holder, now) : NULL, "waiting",
                     waiting);
}
