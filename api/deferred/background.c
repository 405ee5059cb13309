/* The queue of tasks for libuv's pool. */
#include "api/deferred/background.h"

#include <assert.h>
#include <malloc.h>
#include <stdlib.h>

#include "daemon/base/memory.h"

/* A trim locks the allocator, for 0.1 ms a megabyte. This many of the largest pages are 8 MB. */
enum {
    DISCARDED_PER_TRIM = 8
};

struct background {
    uv_loop_t *loop;
    TAILQ_HEAD(tasks, background_task) writes, reads;
    struct chores to_discard;
    bool trim_is_due, destroyed;

    /* While it is busy, the pool reads these. */
    bool busy;
    uv_work_t work;
    struct background_task *task; /* may be NULL */
    struct chores discarding;
    bool trimming;

    const struct background_task *finishing;
};

static struct tasks *queue_of(struct background *background, const struct background_task *task)
{
    return task->is_write ? &background->writes : &background->reads;
}

static void run_in_pool(uv_work_t *work)
{
    struct background *background = CONTAINER_OF(work, struct background, work);
    while (chores_do_some(&background->discarding, DISCARDED_PER_TRIM))
        malloc_trim(0);
    if (background->task)
        background->task->run(background->task);
    if (background->trimming)
        malloc_trim(0);
}

static void on_done(uv_work_t *work, int status);

static void start_next(struct background *background)
{
    if (background->busy)
        return;
    struct background_task *task = background->task;
    if (!task) {
        task = TAILQ_FIRST(&background->writes);
        task = task ? task : TAILQ_FIRST(&background->reads);
        if (task)
            TAILQ_REMOVE(queue_of(background, task), task, entry);
    }
    if (!task && !background->trim_is_due) {
        if (background->destroyed)
            free(background);
        return;
    }

    background->busy = true;
    background->task = task;
    background->discarding = background->to_discard;
    background->to_discard = (struct chores){0};
    background->trimming = !task;
    background->trim_is_due &= !background->trimming;
    uv_queue_work(background->loop, &background->work, run_in_pool, on_done);
}

static void on_done(uv_work_t *work, int status)
{
    (void)status; /* only cancelled work has one */
    struct background *background = CONTAINER_OF(work, struct background, work);
    struct background_task *task = background->task;
    background->task = NULL;
    background->finishing = task;
    if (task)
        task->finish(task);
    background->finishing = NULL;
    background->busy = false;
    start_next(background);
}

void background_start(struct background *background, struct background_task *task)
{
    assert(!background->destroyed);
    if (task == background->finishing)
        background->task = task;
    else
        TAILQ_INSERT_TAIL(queue_of(background, task), task, entry);
    start_next(background);
}

bool background_cancel(struct background *background, struct background_task *task)
{
    if (task == background->task)
        return false;
    TAILQ_REMOVE(queue_of(background, task), task, entry);
    return true;
}

bool background_has_write(const struct background *background)
{
    return !TAILQ_EMPTY(&background->writes) || (background->task && background->task->is_write);
}

void background_discard(struct background *background, chore *destroy, void *thing)
{
    chores_add(&background->to_discard, destroy, thing);
    background_trim(background);
}

void background_discard_all(struct background *background, struct chores *freeing)
{
    if (!freeing->newest)
        return;
    chores_move(&background->to_discard, freeing);
    background_trim(background);
}

void background_trim(struct background *background)
{
    background->trim_is_due = true;
    start_next(background);
}

struct background *background_create(uv_loop_t *loop)
{
    struct background *background = must_alloc(sizeof *background);
    background->loop = loop;
    TAILQ_INIT(&background->writes);
    TAILQ_INIT(&background->reads);
    return background;
}

void background_destroy(struct background *background)
{
    assert(TAILQ_EMPTY(&background->writes) && TAILQ_EMPTY(&background->reads));
    background->destroyed = true;
    start_next(background);
}
