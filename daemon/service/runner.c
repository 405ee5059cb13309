/*
 * Calls the daemon's logic from the event loop. The deadline is a timerfd's, because libuv's timers
 * count whole milliseconds and can fire early.
 */
#include "daemon/service/runner.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"

#define NOT_ARMED (-1)
#define DISTANT   (5 * SECOND)

struct timerfd {
    int fd;
    uv_poll_t watch;
};

struct runner {
    runner_callback *callback;
    void *context;
    uv_prepare_t before_sleep;
    struct timerfd deadline, step_watch;
    usec armed_for;
    int open_handles;
};

/* Setting a timer also clears it, so it is never read. A time of zero would switch it off. */
static void arm(struct runner *runner, usec deadline)
{
    struct itimerspec when = {0};
    if (deadline != NEVER) {
        when.it_value.tv_sec = (time_t)(usec_max(1, deadline) / SECOND);
        when.it_value.tv_nsec = (long)(usec_max(1, deadline) % SECOND * 1000);
    }
    timerfd_settime(runner->deadline.fd, TFD_TIMER_ABSTIME, &when, NULL);
    runner->armed_for = deadline;
}

static void before_sleep(uv_prepare_t *handle)
{
    struct runner *runner = handle->data;
    struct moment now = clock_now();
    usec deadline = runner->callback(runner->context, now);
    /* A distant deadline that keeps receding, as an idle limit does, is not worth a system call. */
    bool recedes = deadline > runner->armed_for && runner->armed_for > now.mono + DISTANT;
    if (deadline != runner->armed_for && !recedes)
        arm(runner, deadline);
}

static void on_deadline(uv_poll_t *watch, int status, int events)
{
    struct runner *runner = watch->data;
    (void)status;
    (void)events;
    runner->armed_for = NOT_ARMED;
}

/* A timer that never runs out, but is cancelled when NTP first sets a Pi's clock. */
static void watch_for_steps(struct runner *runner)
{
    const int flags = TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET;
    struct itimerspec when = {.it_value.tv_sec = UINT32_MAX};
    timerfd_settime(runner->step_watch.fd, flags, &when, NULL);
}

static void on_step(uv_poll_t *watch, int status, int events)
{
    struct runner *runner = watch->data;
    uint64_t expiries;
    (void)status;
    (void)events;
    if (read(runner->step_watch.fd, &expiries, sizeof expiries) < 0 && errno == ECANCELED)
        watch_for_steps(runner);
}

static void timerfd_init(struct timerfd *timer, struct runner *runner, clockid_t clock,
                         uv_poll_cb fire)
{
    timer->fd = timerfd_create(clock, TFD_NONBLOCK | TFD_CLOEXEC);
    if (timer->fd < 0 || uv_poll_init(runner->before_sleep.loop, &timer->watch, timer->fd) != 0) {
        log_error("Could not make a timer: %s", strerror(errno));
        abort();
    }
    timer->watch.data = runner;
    uv_poll_start(&timer->watch, UV_READABLE, fire);
    runner->open_handles++;
}

struct runner *runner_create(uv_loop_t *loop, runner_callback *callback, void *context)
{
    struct runner *runner = must_alloc(sizeof *runner);
    runner->callback = callback;
    runner->context = context;
    runner->armed_for = NOT_ARMED;
    uv_prepare_init(loop, &runner->before_sleep);
    runner->before_sleep.data = runner;
    uv_prepare_start(&runner->before_sleep, before_sleep);
    runner->open_handles++;

    timerfd_init(&runner->deadline, runner, CLOCK_MONOTONIC, on_deadline);
    timerfd_init(&runner->step_watch, runner, CLOCK_REALTIME, on_step);
    watch_for_steps(runner);
    return runner;
}

static void on_closed(uv_handle_t *handle)
{
    struct runner *runner = handle->data;
    if (--runner->open_handles > 0)
        return;
    close(runner->deadline.fd);
    close(runner->step_watch.fd);
    free(runner);
}

void runner_destroy(struct runner *runner)
{
    uv_close((uv_handle_t *)&runner->before_sleep, on_closed);
    uv_close((uv_handle_t *)&runner->deadline.watch, on_closed);
    uv_close((uv_handle_t *)&runner->step_watch.watch, on_closed);
}
