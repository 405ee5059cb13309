/* A one-shot timer on the monotonic clock, for an owner with several deadlines. */
#pragma once

#include <uv.h>

#include "daemon/base/clock.h"

struct alarm;

struct alarm *alarm_create(uv_loop_t *loop, void (*ring)(void *context), void *context);
/* It never rings again, and is freed as the loop runs on. */
void alarm_destroy(struct alarm *alarm);

/*
 * Makes it ring at `when`, unless it is set to ring sooner; 0 is as soon as the loop turns. It may
 * ring a millisecond early, so `ring` looks at what is due, and sets it again for the rest.
 */
void alarm_advance(struct alarm *alarm, usec when);
