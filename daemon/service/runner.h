/* Calls a function before the event loop sleeps, and again at the deadline that it returns. */
#pragma once

#include <uv.h>

#include "daemon/base/clock.h"

struct runner;

/* Returns the next deadline. It is also called as soon as the wall clock is stepped. */
typedef usec runner_callback(void *context, struct moment now);

struct runner *runner_create(uv_loop_t *loop, runner_callback *callback, void *context);
/* The callback is not called again. It is freed as the loop runs on. */
void runner_destroy(struct runner *runner);
