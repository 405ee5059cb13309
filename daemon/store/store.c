/* Writes the state file in the thread pool when a save is due, and logs failures. */
#include "daemon/store/store.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/store/folder.h"
#include "daemon/store/format.h"
#include "daemon/store/schedule.h"

#define NEVER_READ "it was not available when the daemon started"

struct snapshot {
    json_t *state;
    struct chores rest;
};

/* While a write is under way, all of this belongs to the pool's thread. */
struct write_task {
    uv_work_t work;
    struct folder folder;
    struct snapshot snapshot;
    bool saved;
    struct problem problem;
};

struct store {
    uv_timer_t timer;
    store_snapshot *snapshot;
    void *context;
    struct save_schedule schedule;
    struct write_task task;

    LIST_HEAD(, store_waiter) awaiting_next, awaiting_current; /* the write that each waits for */

    bool closing;
    struct snapshot last; /* the one taken on closing, until it is written */

    char *path;              /* of the state file, fit to print */
    struct problem trouble;  /* why saving fails; the detail is empty while it works */
    struct problem unusable; /* why the state file is to be set aside */
    bool must_set_aside;     /* the next write is to set it aside */
    json_t *set_aside;
};

static void report_trouble(struct store *store, const struct problem *problem)
{
    if (strcmp(store->trouble.detail, problem->detail) != 0)
        log_error("%s. The sign keeps running, but its changes are not being saved",
                  problem->detail);
    store->trouble = *problem;
}

static void report_saved(struct store *store)
{
    if (store->trouble.detail[0])
        log_info("Saving %s works again", store->path);
    store->trouble.detail[0] = 0;
}

/* `file` is NULL until the state file has been moved. */
static void note_set_aside(struct store *store, const char *file)
{
    json_decref(store->set_aside);
    store->set_aside = json_pack("{s:s?,s:s}", "file", file, "reason", store->unusable.detail);
}

static void report_if_moved(struct store *store)
{
    char *moved = store->task.folder.moved;
    if (!moved[0])
        return;
    log_warning("Set %s aside as %s, because %s", store->path, moved, store->unusable.detail);
    note_set_aside(store, moved);
    moved[0] = 0;
    if (!store->must_set_aside)
        problem_set(&store->unusable, PROBLEM_INVALID, NEVER_READ);
}

static void take_snapshot(struct store *store, struct snapshot *snapshot)
{
    snapshot->state = store->snapshot(store->context, &snapshot->rest);
}

static void write_in_pool(uv_work_t *work)
{
    struct write_task *task = CONTAINER_OF(work, struct write_task, work);
    struct buffer text = {0};
    chores_do_all(&task->snapshot.rest);
    bool encoded = state_encode(task->snapshot.state, &text);
    json_decref(task->snapshot.state);
    task->snapshot.state = NULL;
    if (encoded)
        task->saved = folder_write(&task->folder, &text, &task->problem);
    else
        task->saved = problem_set(&task->problem, PROBLEM_NOT_SAVED,
                                  "Could not encode the state, which is a bug in ledsignd");
    buffer_finish(&text);
}

static void plan(struct store *store);

static void on_written(uv_work_t *work, int status)
{
    (void)status; /* only a cancelled job has one */
    struct store *store = CONTAINER_OF(work, struct store, task.work);
    struct write_task *task = &store->task;
    report_if_moved(store);
    if (task->saved)
        report_saved(store);
    else
        report_trouble(store, &task->problem);

    /* One at a time, and before the write counts as over: each may cancel, flush or close. */
    while (!LIST_EMPTY(&store->awaiting_current)) {
        struct store_waiter *waiter = LIST_FIRST(&store->awaiting_current);
        LIST_REMOVE(waiter, entry);
        waiter->done(waiter, task->saved ? NULL : &task->problem);
    }
    save_schedule_end(&store->schedule, task->saved);
    plan(store);
}

static void begin_write(struct store *store)
{
    assert(!store->schedule.writing && LIST_EMPTY(&store->awaiting_current));
    struct store_waiter *waiter, *next;
    LIST_FOREACH_SAFE (waiter, &store->awaiting_next, entry, next) {
        LIST_REMOVE(waiter, entry);
        LIST_INSERT_HEAD(&store->awaiting_current, waiter, entry);
    }
    store->task.folder.must_keep |= store->must_set_aside;
    store->must_set_aside = false;
    save_schedule_begin(&store->schedule, clock_monotonic());
    uv_queue_work(store->timer.loop, &store->task.work, write_in_pool, on_written);
}

static void on_due(uv_timer_t *timer)
{
    struct store *store = CONTAINER_OF(timer, struct store, timer);
    take_snapshot(store, &store->task.snapshot);
    begin_write(store);
}

static void on_closed(uv_handle_t *timer)
{
    struct store *store = CONTAINER_OF(timer, struct store, timer);
    folder_finish(&store->task.folder);
    json_decref(store->set_aside);
    free(store->path);
    free(store);
}

static void carry_on_closing(struct store *store)
{
    uv_timer_stop(&store->timer);
    if (!store->last.state && LIST_EMPTY(&store->awaiting_next)) {
        uv_close((uv_handle_t *)&store->timer, on_closed);
        return;
    }
    store->task.snapshot = store->last;
    store->last = (struct snapshot){0};
    begin_write(store);
}

/* Arranges whatever comes next. The end of a write calls it again. */
static void plan(struct store *store)
{
    if (store->schedule.writing)
        return;
    if (store->closing) {
        carry_on_closing(store);
        return;
    }
    usec deadline = save_schedule_deadline(&store->schedule);
    if (deadline == NEVER)
        return;
    usec wait = usec_max(deadline - clock_monotonic(), 0);
    uv_update_time(store->timer.loop);
    uv_timer_start(&store->timer, on_due, (wait + MILLISECOND - 1) / MILLISECOND, 0);
}

struct store *store_open(uv_loop_t *loop, const char *directory, store_snapshot *snapshot,
                         void *context)
{
    struct store *store = must_alloc(sizeof *store);
    uv_timer_init(loop, &store->timer);
    store->snapshot = snapshot;
    store->context = context;
    store->path = must_format("%s/" STATE_FILE, directory);
    text_make_printable(store->path);
    save_schedule_init(&store->schedule);
    problem_set(&store->unusable, PROBLEM_INVALID, NEVER_READ);

    struct folder *folder = &store->task.folder;
    struct problem problem;
    folder_init(folder, directory);
    if (!folder_open(folder, &problem) || !folder_check_writable(folder, &problem))
        report_trouble(store, &problem);
    return store;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    /* Now, because the owner is about to go; and during a write too, because that may fail. */
    if (save_schedule_unsaved(&store->schedule))
        take_snapshot(store, &store->last);
    store->closing = true;
    plan(store);
}

static void move_aside_now(struct store *store, const struct problem *why)
{
    struct problem problem;
    store->unusable = *why;
    if (folder_set_aside(&store->task.folder, &problem)) {
        report_if_moved(store);
        return;
    }
    log_warning("Could not set %s aside, and it cannot be used because %s", store->path,
                why->detail);
    note_set_aside(store, NULL);
    report_trouble(store, &problem);
}

json_t *store_load(struct store *store)
{
    struct folder *folder = &store->task.folder;
    if (folder->fd < 0 || !folder->must_keep)
        return NULL;

    struct buffer text = {0};
    struct problem problem;
    json_t *state = NULL;
    int error = folder_read(folder, &text);
    if (error)
        problem_set(&problem, PROBLEM_INVALID, "it could not be read: %s", strerror(error));
    else
        state = state_decode(&text, &problem);
    buffer_finish(&text);

    if (state)
        folder->must_keep = false;
    else
        move_aside_now(store, &problem);
    return state;
}

void store_hurry(struct store *store)
{
    save_schedule_hurry(&store->schedule, clock_monotonic());
    plan(store);
}

void store_set_aside(struct store *store, const char *why)
{
    if (store->must_set_aside)
        return;
    store->must_set_aside = true;
    problem_set(&store->unusable, PROBLEM_INVALID, "%s", why);
    note_set_aside(store, NULL);
    store_hurry(store);
}

void store_changed(struct store *store)
{
    save_schedule_changed(&store->schedule, clock_monotonic());
    plan(store);
}

void store_flush(struct store *store, struct store_waiter *waiter)
{
    LIST_INSERT_HEAD(&store->awaiting_next, waiter, entry);
    store_hurry(store);
}

void store_cancel(struct store *store, struct store_waiter *waiter)
{
    assert(!LIST_EMPTY(&store->awaiting_next) || !LIST_EMPTY(&store->awaiting_current));
    LIST_REMOVE(waiter, entry);
}

json_t *store_describe(const struct store *store)
{
    const char *error = store->trouble.detail[0] ? store->trouble.detail : NULL;
    return json_pack("{s:b,s:s,s:b,s:s?,s:o?}", "ok", !error, "path", store->path, "unsaved",
                     save_schedule_unsaved(&store->schedule), "error", error, "set_aside",
                     json_deep_copy(store->set_aside));
}
