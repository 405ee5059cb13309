/*
 * Saves wake-ups on an idle link. Otherwise each heartbeat would wake the daemon to send it, again
 * when it has been sent, and for every byte of the reply. When nobody is waiting for the sign, the
 * link stops watching the port after it sends, and later reads the whole reply at once.
 */
#include "daemon/link/internal.h"

/* Longer than any idle reply, and far shorter than any driver's timeout. */
enum {
    REPLY_BYTES = 16
};

static bool is_wanted(const struct link *link)
{
    return link_has_jobs(link) || link->commands_under_way > 0 || lease_is_wanted(link) ||
           !link->health.up;
}

static void set_watched(struct link *link, bool watched)
{
    if (link->port->ops->set_watched)
        link->port->ops->set_watched(link->port, watched);
}

void idle_sleep_begin(struct link *link, usec driver_deadline)
{
    usec until = usec_min(driver_deadline, link->wire_free_at + port_time(link->port, REPLY_BYTES));
    if (is_wanted(link) || link->out.length > 0 || until <= link->wire_free_at)
        return;
    link->sleeping = true;
    link->sleep_until = until;
    set_watched(link, false);
}

usec idle_sleep_deadline(const struct link *link)
{
    return is_wanted(link) ? 0 : link->sleep_until;
}

void idle_sleep_run(struct link *link)
{
    if (link->now < idle_sleep_deadline(link))
        return;
    link->sleeping = false;
    set_watched(link, true);
    /* The loop must look at the port before the driver concludes anything from silence. */
    if (link->now >= link->sleep_until)
        link->driver_at = link->now + 1;
}
