/*
 * Standby: a control board switches the sign off when DTR stops. The link stays up meanwhile, and
 * waking is a fresh start.
 */
#include "daemon/link/internal.h"

/* The board takes a while to bring the supply up and boot the panels. */
#define WAKING_PATIENCE (15 * SECOND)

static bool may_sleep(const struct link *link)
{
    for (size_t i = 0; i < link->unit_count; i++) {
        if (!link->units[i].dark)
            return false;
    }
    return link->health.up && link->commands_under_way == 0 && link->lease.state == LEASE_FREE &&
           !link->lease.waiting;
}

static void fall_asleep(struct link *link)
{
    link->standby.state = STANDBY_ASLEEP;
    link->flash.changed = true;
    link->driver->close(link->device, link->now);
    for (size_t i = 0; i < link->unit_count; i++)
        link->units[i].dark = true;
}

static void wake(struct link *link)
{
    link->standby = (struct standby){STANDBY_WAKING, link->now + WAKING_PATIENCE};
    link_start_driver(link);
}

/* With the power off every frame is blank, which a sign with no power shows very well. */
static void finish_jobs(struct link *link)
{
    for (size_t i = 0; i < link->unit_count; i++) {
        uint64_t id = link->units[i].job;
        link->units[i].job = 0;
        if (id) {
            link_tell(link, (struct device_event){DEVICE_STARTED, .unit = i, .id = id});
            link_tell(link, (struct device_event){DEVICE_DONE, .unit = i, .id = id});
        }
    }
}

static void lose_patience(struct link *link)
{
    link->standby.state = STANDBY_AWAKE;
    health_set_down(link, &link->standby.excused);
}

usec standby_deadline(const struct link *link)
{
    if (!link->may_stand_by)
        return NEVER;
    switch (link->standby.state) {
    case STANDBY_AWAKE:
        return may_sleep(link) && link->out.length == 0 ? link->wire_free_at : NEVER;
    case STANDBY_ASLEEP:
        return !may_sleep(link) || link_has_jobs(link) ? 0 : NEVER;
    default:
        return link->standby.excused.cause ? link->standby.patience_ends : NEVER;
    }
}

void standby_run(struct link *link)
{
    if (link->now < standby_deadline(link))
        return;
    if (link->standby.state == STANDBY_AWAKE)
        fall_asleep(link);
    else if (link->standby.state == STANDBY_WAKING)
        lose_patience(link);
    else if (may_sleep(link))
        finish_jobs(link);
    else
        wake(link);
}
