/* Queues jobs and commands, and yields to raw clients, for drivers of signs without effects. */
#include "daemon/drivers/work_queue.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/memory.h"

void work_queue_init(struct work_queue *work_queue, const struct driver *driver,
                     const struct device_setup *setup)
{
    *work_queue = (struct work_queue){
        .device = {driver},
        .baud = setup->baud > 0 ? setup->baud : driver->baud,
        .allow_unsafe = setup->allow_unsafe,
        .listener = setup->listener,
        .context = setup->context,
        .signs = must_alloc(setup->sign_count * sizeof *work_queue->signs),
        .sign_count = setup->sign_count,
    };
    command_queue_init(&work_queue->commands, &work_queue->device, setup);
}

static void drop_jobs(struct work_queue *work_queue)
{
    for (size_t unit = 0; unit < work_queue->sign_count; unit++)
        work_queue_abort(&work_queue->device, unit);
}

static void drop_pictures(struct work_queue *work_queue)
{
    for (size_t unit = 0; unit < work_queue->sign_count; unit++)
        frame_assign(&work_queue->signs[unit].picture, NULL);
}

void work_queue_finish(struct work_queue *work_queue)
{
    command_queue_finish(&work_queue->commands);
    drop_jobs(work_queue);
    drop_pictures(work_queue);
    free(work_queue->signs);
}

void work_queue_report(const struct work_queue *work_queue, const struct device_event *event)
{
    work_queue->listener(work_queue->context, event);
}

void work_queue_submit(struct device *device, size_t unit, const struct job *job)
{
    struct work_queue *work_queue = CONTAINER_OF(device, struct work_queue, device);
    assert(unit < work_queue->sign_count);
    struct work_queue_sign *sign = &work_queue->signs[unit];
    sign->waiting =
        (struct work_queue_job){true, job->id, job->keep_place, job->keep_light, job->fade};
    sign->waiting_arrival = ++work_queue->arrivals;
    frame_assign(&sign->waiting_frame, job->frame);
}

/* The picture stays the aim, as half of one is no use, but the next job need not wait for it. */
void work_queue_abort(struct device *device, size_t unit)
{
    struct work_queue_sign *sign = &CONTAINER_OF(device, struct work_queue, device)->signs[unit];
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
    command_queue_fail_all(&work_queue->commands, now, PROBLEM_UNAVAILABLE, "The port has closed");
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
    work_queue_report(work_queue, &(struct device_event){.kind = DEVICE_FOUND, .at = now});
}

void work_queue_lost(struct work_queue *work_queue, const struct device_event *event)
{
    work_queue->found = false;
    drop_jobs(work_queue);
    drop_pictures(work_queue);
    command_queue_fail_all(&work_queue->commands, event->at, PROBLEM_NO_ANSWER, event->detail);
    work_queue_report(work_queue, event);
}

bool work_queue_can_start(const struct work_queue *work_queue, size_t unit)
{
    const struct work_queue_sign *sign = &work_queue->signs[unit];
    const struct command_list *list = command_queue_first(&work_queue->commands);
    return sign->waiting.present && !sign->under_way.present &&
           (!list || sign->waiting_arrival < list->arrival);
}

bool work_queue_can_start_any(const struct work_queue *work_queue)
{
    for (size_t unit = 0; unit < work_queue->sign_count; unit++) {
        if (work_queue_can_start(work_queue, unit))
            return true;
    }
    return false;
}

static void report_job(const struct work_queue *work_queue, enum device_event_kind kind,
                       size_t unit, usec now)
{
    uint64_t id = work_queue->signs[unit].under_way.id;
    work_queue_report(work_queue,
                      &(struct device_event){.kind = kind, .at = now, .unit = unit, .id = id});
}

void work_queue_start(struct work_queue *work_queue, size_t unit, usec now)
{
    struct work_queue_sign *sign = &work_queue->signs[unit];
    assert(work_queue_can_start(work_queue, unit));
    sign->under_way = sign->waiting;
    sign->waiting.present = false;
    if (sign->waiting_frame)
        frame_assign(&sign->picture, sign->waiting_frame);
    report_job(work_queue, DEVICE_STARTED, unit, now);
}

void work_queue_done(struct work_queue *work_queue, size_t unit, usec now)
{
    if (!work_queue->signs[unit].under_way.present)
        return;
    work_queue->signs[unit].under_way.present = false;
    report_job(work_queue, DEVICE_DONE, unit, now);
}

bool work_queue_queue_commands(struct work_queue *work_queue, const struct command_type *types,
                               size_t unit, uint64_t id, json_t *commands, struct problem *problem)
{
    return command_queue_add(&work_queue->commands, types, unit, id, ++work_queue->arrivals,
                             commands, problem);
}

bool work_queue_is_commanding(const struct work_queue *work_queue)
{
    const struct command_list *list = command_queue_first(&work_queue->commands);
    return list && list->begun > 0;
}

const struct device_command *work_queue_begin_command(struct work_queue *work_queue,
                                                      struct buffer *out)
{
    const struct command_list *list = command_queue_first(&work_queue->commands);
    if (!list)
        return NULL;
    for (size_t unit = 0; unit < work_queue->sign_count; unit++) {
        if (work_queue->signs[unit].under_way.present || work_queue_can_start(work_queue, unit))
            return NULL;
    }

    const struct device_command *command = command_queue_begin(&work_queue->commands);
    buffer_add(out, command->bytes.data, command->bytes.length);
    if (command->draws)
        frame_assign(&work_queue->signs[list->unit].picture, NULL);
    return command;
}

void work_queue_end_command(struct work_queue *work_queue, usec now, json_t *reply)
{
    struct command_queue *queue = &work_queue->commands;
    if (!command_queue_in_flight(queue)) {
        json_decref(reply);
        return;
    }
    command_queue_end(queue, reply);
    const struct command_list *list = command_queue_first(queue);
    if (list->begun == list->count)
        command_queue_answer_first(queue, now);
}

bool work_queue_keep_wire(struct work_queue *work_queue, usec now)
{
    if (work_queue->wire == WORK_QUEUE_RELEASING && !work_queue_is_commanding(work_queue)) {
        work_queue->wire = WORK_QUEUE_LENT;
        drop_jobs(work_queue);
        command_queue_fail_all(&work_queue->commands, now, PROBLEM_CONFLICT,
                               "A raw client has taken the link");
        work_queue_report(work_queue, &(struct device_event){.kind = DEVICE_RELEASED, .at = now});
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
