/* Faults of the machine: a pulled cable, a power cut and a wrong clock. */
#include "daemon/base/memory.h"
#include "daemon/link/line.h"
#include "daemon/link/sim_port.h"
#include "tests/mixed/mixed.h"

void unplug(struct episode *e)
{
    if (e->unplugged_until)
        return;
    e->unplugged_until = true_time(e) + (1 + random_below(e, 100)) * TICK;
    episode_log(e, "unplug");
    sim_port_plug(link_port(sign_link(e->world.sign)), false);
}

void set_clock_right(struct episode *e)
{
    if (!e->clock_error)
        return;
    episode_log(e, "step the clock by %lld s", (long long)(-e->clock_error / SECOND));
    e->world.now.wall -= e->clock_error;
    e->clock_error = 0;
    FOR_EACH_THING (thing, e)
        thing->misdated = false;
    model_restart_waits(e, PRIORITY_PAGE);
    service_run(e->world.service, e->world.now);
    model_advance(e);
    rules_check_saved(e);
}

/* The clock comes back as it should be, as it was when the power went, or a month before that. */
void cut_power(struct episode *e)
{
    delete_misdated(e);
    const usec downtimes[] = {0, 20 * SECOND, 3 * HOUR, 60 * HOUR};
    usec downtime = downtimes[random_below(e, COUNT_OF(downtimes))];
    const usec errors[] = {0, e->clock_error - downtime, e->clock_error - downtime - 30 * DAY};
    usec error = errors[random_below(e, COUNT_OF(errors))];
    episode_log(e, "power cut for %lld s, and the clock is then %lld s behind",
                (long long)(downtime / SECOND), (long long)(-error / SECOND));
    world_restart(&e->world, downtime, error - e->clock_error);

    e->clock_error = error;
    e->value = 0;
    e->unplugged_until = 0;
    thing_of(e, QUEUE_LETTER)->exists = false;
    FOR_EACH_THING (thing, e) {
        thing->exists &= thing->shape.hold;
        model_restore(thing);
    }
    model_restart_waits(e, PRIORITY_PAGE);
    e->turned_to = '\0';
    model_advance(e);
    rules_check_saved(e);
}
