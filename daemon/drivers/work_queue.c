/* Jobs, commands and the raw lease, for the drivers of signs without effects. */
#include "daemon/drivers/work_queue.h"

#include <stdlib.h>

#include "daemon/base/memory.h"

enum {
    MAX_BATCHES = 32,
};

void work_queue_init(struct work_queue *work_queue, const struct driver *driver,
                     const struct device_setup *setup)
{
    *work_queue = (struct work_queue){
        .device = {driver},
        .baud = setup->baud > 0 ? setup->baud : driver->baud,
        .allow_unsafe = setup->allow_unsafe,
        .listener = setup->listener,
        .context = setup->context,
        .units = must_alloc(setup->sign_count * sizeof *work_queue->units),
        .unit_count = setup->sign_count,
    };
}

static struct batch *take_batch(struct work_queue *work_queue)
{
    struct batch *batch = work_queue->batches;
    work_queue->batches = batch->next;
    return batch;
}

static void drop_jobs(struct work_queue *work_queue)
{
    for (size_t unit = 0; unit < work_queue->unit_count; unit++)
        work_queue_abort(&work_queue->device, unit);
}

static void drop_pictures(struct work_queue *work_queue)
{
    for (size_t unit = 0; unit < work_queue->unit_count; unit++)
        frame_assign(&work_queue->units[unit].picture, NULL);
}

void work_queue_finish(struct work_queue *work_queue)
{
    while (work_queue->batches)
        batch_destroy(take_batch(work_queue));
    drop_jobs(work_queue);
    drop_pictures(work_queue);
    free(work_queue->units);
}

void work_queue_tell(const struct work_queue *work_queue, const struct device_event *event)
{
    work_queue->listener(work_queue->context, event);
}

void work_queue_submit(struct device *device, size_t unit, const struct job *job)
{
    struct work_queue *work_queue = CONTAINER_OF(device, struct work_queue, device);
    struct work_queue_unit *sign = &work_queue->units[unit];
    sign->waiting = (struct work_queue_job){true, job->id};
    sign->waiting_ticket = ++work_queue->tickets;
    frame_assign(&sign->waiting_frame, job->frame);
}

/* The picture stays the aim, as half of one is no use, but the next job need not wait for it. */
void work_queue_abort(struct device *device, size_t unit)
{
    struct work_queue_unit *sign = &CONTAINER_OF(device, struct work_queue, device)->units[unit];
    sign->under_way.present = false;
    sign->waiting.present = false;
    frame_assign(&sign->waiting_frame, NULL);
}

void work_queue_release(struct device *device)
{
    struct work_queue *work_queue = CONTAINER_OF(device, struct work_queue, device);
    if (work_queue->wire == WORK_QUEUE_OURS)
        work_queue->wire = WORK_QUEUE_RELEASING;
}

void work_queue_close(struct device *device, usec now)
{
    struct work_queue *work_queue = CONTAINER_OF(device, struct work_queue, device);
    work_queue->wire = WORK_QUEUE_CLOSED;
    work_queue->found = false;
    drop_jobs(work_queue);
    drop_pictures(work_queue);
    work_queue_fail_commands(work_queue, now, PROBLEM_UNAVAILABLE, "The port has gone");
}

void work_queue_ignore(struct device *device, usec now, const uint8_t *bytes, size_t count)
{
    (void)device, (void)now, (void)bytes, (void)count;
}

void work_queue_open(struct work_queue *work_queue)
{
    work_queue->wire = WORK_QUEUE_OURS;
    work_queue->found = false;
    work_queue->client_wrote = false;
}

void work_queue_found(struct work_queue *work_queue, usec now)
{
    work_queue->found = true;
    drop_jobs(work_queue);
    drop_pictures(work_queue);
    work_queue_tell(work_queue, &(struct device_event){.kind = DEVICE_FOUND, .at = now});
}

void work_queue_lost(struct work_queue *work_queue, const struct device_event *event)
{
    work_queue->found = false;
    drop_jobs(work_queue);
    drop_pictures(work_queue);
    work_queue_fail_commands(work_queue, event->at, PROBLEM_NO_ANSWER, event->detail);
    work_queue_tell(work_queue, event);
}

bool work_queue_can_start(const struct work_queue *work_queue, size_t unit)
{
    const struct work_queue_unit *sign = &work_queue->units[unit];
    return sign->waiting.present && !sign->under_way.present &&
           (!work_queue->batches || sign->waiting_ticket < work_queue->batches->ticket);
}

bool work_queue_can_start_any(const struct work_queue *work_queue)
{
    for (size_t unit = 0; unit < work_queue->unit_count; unit++) {
        if (work_queue_can_start(work_queue, unit))
            return true;
    }
    return false;
}

static void tell_of_job(const struct work_queue *work_queue, enum device_event_kind kind,
                        size_t unit, usec now)
{
    uint64_t id = work_queue->units[unit].under_way.id;
    work_queue_tell(work_queue,
                    &(struct device_event){.kind = kind, .at = now, .unit = unit, .id = id});
}

void work_queue_start(struct work_queue *work_queue, size_t unit, usec now)
{
    struct work_queue_unit *sign = &work_queue->units[unit];
    sign->under_way = sign->waiting;
    sign->waiting.present = false;
    if (sign->waiting_frame)
        frame_assign(&sign->picture, sign->waiting_frame);
    tell_of_job(work_queue, DEVICE_STARTED, unit, now);
}

void work_queue_done(struct work_queue *work_queue, size_t unit, usec now)
{
    if (!work_queue->units[unit].under_way.present)
        return;
    work_queue->units[unit].under_way.present = false;
    tell_of_job(work_queue, DEVICE_DONE, unit, now);
}

bool work_queue_queue_commands(struct work_queue *work_queue, const struct batch_verb *verbs,
                               size_t unit, uint64_t id, json_t *commands, struct problem *problem)
{
    size_t queued = 0;
    struct batch **end = &work_queue->batches;
    for (; *end; end = &(*end)->next)
        queued++;
    if (queued >= MAX_BATCHES)
        return problem_set(problem, PROBLEM_FULL,
                           "%d lists of commands are waiting already: try again when they are sent",
                           MAX_BATCHES);

    *end = batch_create(verbs, &work_queue->device, unit, commands, problem);
    if (!*end)
        return false;
    (*end)->id = id;
    (*end)->ticket = ++work_queue->tickets;
    return true;
}

bool work_queue_is_commanding(const struct work_queue *work_queue)
{
    return work_queue->batches && work_queue->batches->begun > 0;
}

const struct batch_command *work_queue_begin_command(struct work_queue *work_queue,
                                                     struct buffer *out)
{
    struct batch *batch = work_queue->batches;
    if (!batch)
        return NULL;
    for (size_t unit = 0; unit < work_queue->unit_count; unit++) {
        if (work_queue->units[unit].under_way.present || work_queue_can_start(work_queue, unit))
            return NULL;
    }

    const struct batch_command *command = &batch->commands[batch->begun++];
    buffer_add(out, command->bytes.data, command->bytes.length);
    if (command->draws) {
        batch->drew = true;
        frame_assign(&work_queue->units[batch->unit].picture, NULL);
    }
    return command;
}

static void answer_batch(struct work_queue *work_queue, usec now, const struct problem *problem)
{
    struct batch *batch = take_batch(work_queue);
    work_queue_tell(work_queue, &(struct device_event){
                                    .kind = DEVICE_ANSWERED,
                                    .at = now,
                                    .unit = batch->unit,
                                    .id = batch->id,
                                    .drew = batch->drew,
                                    .answer = problem ? NULL : batch->answers,
                                    .problem = problem,
                                });
    batch_destroy(batch);
}

void work_queue_end_command(struct work_queue *work_queue, usec now, json_t *reply)
{
    struct batch *batch = work_queue->batches;
    if (batch && batch->begun > json_array_size(batch->answers)) {
        json_t *answer = json_pack("{s:s}", "command", batch->commands[batch->begun - 1].name);
        json_object_update(answer, reply);
        json_array_append_new(batch->answers, answer);
        if (batch->begun == batch->count)
            answer_batch(work_queue, now, NULL);
    }
    json_decref(reply);
}

void work_queue_fail_commands(struct work_queue *work_queue, usec now, enum problem_kind kind,
                              const char *reason)
{
    while (work_queue->batches) {
        struct problem problem;
        problem_set(&problem, kind, "%s. Commands sent by then: %zu of %zu", reason,
                    work_queue->batches->begun, work_queue->batches->count);
        answer_batch(work_queue, now, &problem);
    }
}

bool work_queue_keep_wire(struct work_queue *work_queue, usec now)
{
    if (work_queue->wire == WORK_QUEUE_RELEASING && !work_queue_is_commanding(work_queue)) {
        work_queue->wire = WORK_QUEUE_LENT;
        drop_jobs(work_queue);
        work_queue_fail_commands(work_queue, now, PROBLEM_CONFLICT,
                                 "A raw client has taken the link");
        work_queue_tell(work_queue, &(struct device_event){.kind = DEVICE_RELEASED, .at = now});
    }
    return work_queue->wire == WORK_QUEUE_OURS || work_queue->wire == WORK_QUEUE_RELEASING;
}

void work_queue_note_client(struct work_queue *work_queue)
{
    work_queue->client_wrote = true;
}

bool work_queue_reclaim(struct work_queue *work_queue)
{
    bool wrote = work_queue->client_wrote;
    work_queue->client_wrote = false;
    if (work_queue->wire != WORK_QUEUE_CLOSED)
        work_queue->wire = WORK_QUEUE_OURS;
    if (wrote)
        drop_pictures(work_queue);
    return wrote;
}
