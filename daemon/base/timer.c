/* A one-shot timer on the monotonic clock. */
#include "daemon/base/timer.h"

#include <stdbool.h>
#include <stdlib.h>

#include "daemon/base/memory.h"

struct alarm {
    uv_timer_t timer;
    usec when;
    bool ringing;
    void (*ring)(void *context);
    void *context;
};

struct alarm *alarm_create(uv_loop_t *loop, void (*ring)(void *context), void *context)
{
    struct alarm *alarm = must_alloc(sizeof *alarm);
    *alarm = (struct alarm){.when = NEVER, .ring = ring, .context = context};
    uv_timer_init(loop, &alarm->timer);
    return alarm;
}

static void on_closed(uv_handle_t *timer)
{
    free(CONTAINER_OF(timer, struct alarm, timer));
}

void alarm_destroy(struct alarm *alarm)
{
    uv_close((uv_handle_t *)&alarm->timer, on_closed);
}

static void on_timer(uv_timer_t *timer)
{
    struct alarm *alarm = CONTAINER_OF(timer, struct alarm, timer);
    alarm->when = NEVER;
    alarm->ringing = true;
    alarm->ring(alarm->context);
    alarm->ringing = false;
}

void alarm_advance(struct alarm *alarm, usec when)
{
    if (when >= alarm->when)
        return;
    alarm->when = when;
    uv_update_time(alarm->timer.loop);
    usec delay_ms = (when - clock_monotonic() + MILLISECOND - 1) / MILLISECOND;
    /* A timer that sets itself again with no delay keeps libuv from all I/O. */
    uv_timer_start(&alarm->timer, on_timer, (uint64_t)latest(delay_ms, alarm->ringing), 0);
}
