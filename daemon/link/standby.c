/*
 * Standby: stops DTR while the power setting is off, which makes a QUICC-IDM board switch the sign
 * off. The link stays up meanwhile. On waking, the driver starts again as if the port had just
 * opened.
 */
#include "daemon/link/internal.h"

/* The board takes a while to bring the supply up and boot the panels. */
#define WAKING_TIMEOUT (15 * SECOND)

static bool may_sleep(const struct link *link)
{
    for (size_t i = 0; i < link->sign_count; i++) {
        if (!link->signs[i].dark)
            return false;
    }
    return link->health.up && link->commands_under_way == 0 && !lease_is_wanted(link);
}

static void fall_asleep(struct link *link)
{
    link->standby.state = STANDBY_ASLEEP;
    link->flash.changed = true;
    link->driver.close(link->device, link->now);
    for (size_t i = 0; i < link->sign_count; i++)
        link->signs[i].dark = true;
}

void standby_note_power_up(struct link *link)
{
    if (!link->driver.wake)
        return;
    link->awake_at = link->now + WAKING_TIMEOUT;
    link->driver.wake(link->device, link->now, link->awake_at);
    link->driver_at = 0;
}

usec link_awake_at(const struct link *link)
{
    return link->awake_at;
}

static void wake(struct link *link)
{
    link->standby = (struct standby){STANDBY_WAKING, link->now + WAKING_TIMEOUT};
    link_start_driver(link);
    standby_note_power_up(link);
}

/* With the power off every frame is blank, which a sign with no power shows very well. */
static void finish_jobs(struct link *link)
{
    for (size_t i = 0; i < link->sign_count; i++) {
        uint64_t id = link->signs[i].job;
        link->signs[i].job = 0;
        if (id) {
            link_emit(link, (struct device_event){DEVICE_STARTED, .unit = i, .id = id});
            link_emit(link, (struct device_event){DEVICE_DONE, .unit = i, .id = id});
        }
    }
}

static void give_up_waking(struct link *link)
{
    link->standby.state = STANDBY_AWAKE;
    health_set_down(link, &link->standby.withheld);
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
        return link->standby.withheld.cause ? link->standby.give_up_at : NEVER;
    }
}

void standby_run(struct link *link)
{
    if (link->now < standby_deadline(link))
        return;
    if (link->standby.state == STANDBY_AWAKE)
        fall_asleep(link);
    else if (link->standby.state == STANDBY_WAKING)
        give_up_waking(link);
    else if (may_sleep(link))
        finish_jobs(link);
    else
        wake(link);
}
