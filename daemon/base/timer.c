/* A one-shot timer on the monotonic clock. */
#include "daemon/base/timer.h"

#include <stdbool.h>
#include <stdlib.h>

#include "daemon/base/memory.h"

struct timer {
    uv_timer_t handle;
    usec when;
    bool ringing;
    void (*ring)(void *context);
    void *context;
};

struct timer *timer_new(uv_loop_t *loop, void (*ring)(void *context), void *context)
{
    struct timer *timer = must_alloc(sizeof *timer);
    *timer = (struct timer){.when = NEVER, .ring = ring, .context = context};
    uv_timer_init(loop, &timer->handle);
    return timer;
}

static void on_closed(uv_handle_t *handle)
{
    free(CONTAINER_OF(handle, struct timer, handle));
}

void timer_free(struct timer *timer)
{
    uv_close((uv_handle_t *)&timer->handle, on_closed);
}

static void on_timer(uv_timer_t *handle)
{
    struct timer *timer = CONTAINER_OF(handle, struct timer, handle);
    timer->when = NEVER;
    timer->ringing = true;
    timer->ring(timer->context);
    timer->ringing = false;
}

void timer_advance(struct timer *timer, usec when)
{
    if (when >= timer->when)
        return;
    timer->when = when;
    uv_update_time(timer->handle.loop);
    usec delay_ms = (when - clock_monotonic() + MILLISECOND - 1) / MILLISECOND;
    /* A timer that sets itself again with no delay keeps libuv from all I/O. */
    uv_timer_start(&timer->handle, on_timer, (uint64_t)usec_max(delay_ms, timer->ringing), 0);
}
