/* Keeps the port open, and moves bytes between it and the driver at the pace of the wire. */
#include <assert.h>
#include <string.h>

#include "daemon/link/internal.h"

/* Not quite once a second, which leaves the watchdog its share of an idle daemon's wake-ups. */
#define RETRY_INTERVAL         (1200 * MILLISECOND)
#define LONGEST_RETRY_INTERVAL (10 * SECOND)

static const char stalled[] = "stalled";

/* A server that stays away is asked less often, and so is the name server. */
static void plan_retry(struct link *link)
{
    usec pause = link->port->remote ? (link->now - link->last_up_at) / 10 : 0;
    link->retry_at = link->now + usec_max(RETRY_INTERVAL, usec_min(pause, LONGEST_RETRY_INTERVAL));
}

static usec open_deadline(const struct link *link)
{
    return link->port->opening ? link->port->ops->deadline(link->port) : link->retry_at;
}

static void try_to_open(struct link *link)
{
    struct fault fault;
    if (!link->port->ops->open(link->port, link->now, &fault)) {
        if (link->port->opening)
            return;
        link->fault_is_drivers = false;
        health_set_down(link, &fault);
        plan_retry(link);
        return;
    }
    link->open = true;
    link->wire_free_at = link->now;
    link->stalled_since = NEVER;
    /* After these faults the port opens as well as ever, so that is no news. */
    if (link->fault.cause != stalled && !link->fault_is_drivers)
        health_set_starting(link);
    link_start_driver(link);
}

/* An adapter that is plugged back in gets its old name only if the old one has been closed. */
static void close_port(struct link *link, const struct fault *fault)
{
    assert(link->open);
    link->port->ops->close(link->port, link->now);
    link->open = false;
    buffer_clear(&link->out);
    if (link->standby.state != STANDBY_ASLEEP)
        link->driver.close(link->device, link->now);
    link->standby.state = STANDBY_AWAKE;
    health_set_down(link, fault);
    plan_retry(link);
    lease_note_port_gone(link, false);
}

static void note_port_gone(struct link *link)
{
    struct fault fault;
    if (link->port->ops->explain_loss)
        link->port->ops->explain_loss(link->port, &fault);
    else
        fault_set(&fault, "unplugged", "Plug it back in, and the sign is repainted",
                  "%s has been unplugged", link->name);
    /* The wrong kind of server answers and then hangs up. The driver's view of that says more. */
    link->fault_is_drivers &= strcmp(fault.cause, FAULT_DISCONNECTED) == 0;
    close_port(link, link->fault_is_drivers ? &link->fault : &fault);
}

static void note_traffic(struct link *link, bool sent, const uint8_t *bytes, size_t count)
{
    if (link_is_lent(link))
        link->driver.overhear(link->device, link->now, sent, bytes, count);
    mirror_note_traffic(link->mirror, link->now, sent, bytes, count);
    trace_add(&link->trace, link->now, sent, bytes, count, port_time(link->port, 8));
    link_emit_all(link, (struct device_event){DEVICE_TRAFFIC});
}

static void wire_read(struct link *link)
{
    uint8_t bytes[256];
    ssize_t count = link->port->ops->read(link->port, link->now, bytes, sizeof bytes);
    if (count == PORT_GONE)
        note_port_gone(link);
    if (count <= 0)
        return;

    link->counters.bytes_received += (size_t)count;
    bool lent = link_is_lent(link);
    if (lent)
        lease_note_reply(link, bytes, (size_t)count);
    note_traffic(link, false, bytes, (size_t)count);
    if (!lent && link->standby.state != STANDBY_ASLEEP) {
        link->driver.receive(link->device, link->now, bytes, (size_t)count);
        link->driver_at = 0;
    }
}

/* Writes are paced, so a port that is full has stopped sending. */
static void note_stall(struct link *link)
{
    link->stalled_since = usec_min(link->stalled_since, link->now);
    link->wire_free_at = usec_max(link->wire_free_at, link->now + PORT_STALL_RETRY);
    if (link->now - link->stalled_since < PORT_STALL_LIMIT)
        return;
    struct fault fault;
    fault_set(
        &fault, stalled,
        link->port->remote
            ? "Check the network, and that sign.baud matches the server's serial port"
            : "Replug the adapter. If the port is virtual, restart the program that provides it",
        "%s has stopped accepting data", link->name);
    close_port(link, &fault);
}

void wire_write(struct link *link)
{
    struct buffer *out = &link->out;
    assert(link->open && out->length > 0);
    ssize_t count = link->port->ops->write(link->port, link->now, out->data, out->length);
    if (count == PORT_GONE) {
        note_port_gone(link);
        return;
    }
    if (count == 0) {
        note_stall(link);
        return;
    }

    usec duration = port_time(link->port, (size_t)count);
    link->wire_free_at = usec_max(link->wire_free_at, link->now) + duration;
    link->stalled_since = NEVER;
    counters_add_sent(&link->counters, link->now, (size_t)count, duration);
    note_traffic(link, true, out->data, (size_t)count);
    buffer_consume(out, (size_t)count);
}

static bool driver_has_wire(const struct link *link)
{
    return !link_is_lent(link) && link->standby.state != STANDBY_ASLEEP;
}

static usec send_deadline(const struct link *link)
{
    if (link->out.length > 0)
        return link->wire_free_at;
    return driver_has_wire(link) ? usec_max(link->wire_free_at, link->driver_at) : NEVER;
}

/* The driver is asked only when the wire is free, so what it sends is never stale. */
static void run_driver(struct link *link)
{
    assert(driver_has_wire(link) && link->out.length == 0 && link->wire_free_at <= link->now);
    usec deadline = link->driver_at = link->driver.run(link->device, link->now, &link->out);
    if (link->wants_font) {
        link->wants_font = false;
        link->driver.fetch_font(link->device);
        link->driver_at = 0;
    }
    if (link->out.length == 0)
        return;
    link->driver_at = 0;
    wire_write(link);
    if (link->open)
        idle_sleep_begin(link, deadline);
}

static void wire_send(struct link *link)
{
    if (link->now < send_deadline(link))
        return;
    if (link->out.length > 0)
        wire_write(link);
    else
        run_driver(link);
}

/* Any step may find that the port has gone, or begin an idle sleep. */
static bool is_awake(const struct link *link)
{
    return link->open && !link->sleeping;
}

void link_run(struct link *link, usec now)
{
    link->now = usec_max(link->now, now);
    if (!link->open && link->now >= open_deadline(link))
        try_to_open(link);
    if (link->sleeping)
        idle_sleep_run(link);
    if (is_awake(link))
        wire_read(link);
    if (is_awake(link))
        standby_run(link);
    lease_run(link);
    if (is_awake(link))
        wire_send(link);
    if (link->open)
        flash_run(link);
}

usec link_deadline(const struct link *link)
{
    if (!link->open)
        return usec_min(lease_deadline(link), open_deadline(link));
    usec deadline = usec_min(lease_deadline(link), flash_deadline(link));
    if (link->sleeping)
        return usec_min(deadline, idle_sleep_deadline(link));
    deadline = usec_min(deadline, link->port->ops->deadline(link->port));
    return usec_min(deadline, usec_min(send_deadline(link), standby_deadline(link)));
}

bool link_is_open(const struct link *link)
{
    return link->open;
}

bool link_is_opening(const struct link *link)
{
    return link->port->opening;
}

bool link_is_quiet(const struct link *link)
{
    return link->out.length == 0 && link->wire_free_at <= link->now;
}
