/* A one-shot timer on the monotonic clock, for an owner with several deadlines. */
#pragma once

#include <uv.h>

#include "daemon/base/clock.h"

struct timer;

struct timer *timer_new(uv_loop_t *loop, void (*ring)(void *context), void *context);
/* It never rings again, and is freed as the loop runs on. */
void timer_free(struct timer *timer);

/*
 * Makes it ring at `when`, unless it is set to ring sooner; 0 is as soon as the loop turns. It may
 * ring a millisecond early, so `ring` looks at what is due, and sets it again for the rest.
 */
void timer_advance(struct timer *timer, usec when);
