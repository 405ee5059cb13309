/*
 * Runs slow work in libuv's thread pool, so that it does not delay the signs. Only one task runs at
 * a time, which leaves a thread and a core free. Tasks for writes go before those for reads.
 */
#pragma once

#include <uv.h>

#include "daemon/base/chores.h"
#include "daemon/base/list.h"

struct background_task {
    /* In the pool, where it may use only what the task owns: no exchange, no sign and no log. */
    void (*run)(struct background_task *task);
    /* Then on the loop. If this starts the same task again, no other task comes between. */
    void (*finish)(struct background_task *task);
    bool is_write;
    TAILQ_ENTRY(background_task) entry;
};

struct background *background_create(uv_loop_t *loop);
/* No task may be waiting. One that is running, and any discarding, end as the loop runs on. */
void background_destroy(struct background *background);

/* The task stays where it is until its `finish`. */
void background_start(struct background *background, struct background_task *task);
/* Takes back a task that waits. False if it is running: then `finish` will still be called. */
bool background_cancel(struct background *background, struct background_task *task);
/* Whether the task of a write is waiting or running. */
bool background_has_write(const struct background *background);

/* Frees something large in the pool, ahead of the tasks. */
void background_discard(struct background *background, chore *destroy, void *thing);
/* The same for each of these, if there are any. Leaves `freeing` empty. */
void background_discard_all(struct background *background, struct chores *freeing);
/* Has the allocator give unused memory back, once no task is left. Discarding does so too. */
void background_trim(struct background *background);
