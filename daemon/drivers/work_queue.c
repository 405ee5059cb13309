/* Jobs, commands and the raw lease, for the drivers of signs without effects. */
#include "daemon/drivers/work_queue.h"

#include <stdlib.h>

#include "daemon/base/memory.h"

enum {
    MAX_BATCHES = 32,
};

void agenda_init(struct agenda *agenda, const struct driver *driver,
                 const struct device_setup *setup)
{
    *agenda = (struct agenda){
        .device = {driver},
        .baud = setup->baud > 0 ? setup->baud : driver->baud,
        .allow_unsafe = setup->allow_unsafe,
        .listener = setup->listener,
        .context = setup->context,
        .units = must_alloc(setup->sign_count * sizeof *agenda->units),
        .unit_count = setup->sign_count,
    };
}

static struct batch *take_batch(struct agenda *agenda)
{
    struct batch *batch = agenda->batches;
    agenda->batches = batch->next;
    return batch;
}

static void drop_jobs(struct agenda *agenda)
{
    for (size_t unit = 0; unit < agenda->unit_count; unit++)
        agenda_abort(&agenda->device, unit);
}

static void drop_pictures(struct agenda *agenda)
{
    for (size_t unit = 0; unit < agenda->unit_count; unit++)
        frame_assign(&agenda->units[unit].picture, NULL);
}

void agenda_finish(struct agenda *agenda)
{
    while (agenda->batches)
        batch_destroy(take_batch(agenda));
    drop_jobs(agenda);
    drop_pictures(agenda);
    free(agenda->units);
}

void agenda_tell(const struct agenda *agenda, const struct device_event *event)
{
    agenda->listener(agenda->context, event);
}

void agenda_submit(struct device *device, size_t unit, const struct job *job)
{
    struct agenda *agenda = CONTAINER_OF(device, struct agenda, device);
    struct agenda_unit *sign = &agenda->units[unit];
    sign->waiting = (struct agenda_job){true, job->id};
    sign->waiting_ticket = ++agenda->tickets;
    frame_assign(&sign->waiting_frame, job->frame);
}

/* The picture stays the aim, as half of one is no use, but the next job need not wait for it. */
void agenda_abort(struct device *device, size_t unit)
{
    struct agenda_unit *sign = &CONTAINER_OF(device, struct agenda, device)->units[unit];
    sign->under_way.present = false;
    sign->waiting.present = false;
    frame_assign(&sign->waiting_frame, NULL);
}

void agenda_release(struct device *device)
{
    struct agenda *agenda = CONTAINER_OF(device, struct agenda, device);
    if (agenda->wire == AGENDA_OURS)
        agenda->wire = AGENDA_RELEASING;
}

void agenda_close(struct device *device, usec now)
{
    struct agenda *agenda = CONTAINER_OF(device, struct agenda, device);
    agenda->wire = AGENDA_CLOSED;
    agenda->found = false;
    drop_jobs(agenda);
    drop_pictures(agenda);
    agenda_fail_commands(agenda, now, PROBLEM_UNAVAILABLE, "The port has gone");
}

void agenda_ignore(struct device *device, usec now, const uint8_t *bytes, size_t count)
{
    (void)device, (void)now, (void)bytes, (void)count;
}

void agenda_open(struct agenda *agenda)
{
    agenda->wire = AGENDA_OURS;
    agenda->found = false;
    agenda->client_wrote = false;
}

void agenda_found(struct agenda *agenda, usec now)
{
    agenda->found = true;
    drop_jobs(agenda);
    drop_pictures(agenda);
    agenda_tell(agenda, &(struct device_event){.kind = DEVICE_FOUND, .at = now});
}

void agenda_lost(struct agenda *agenda, const struct device_event *event)
{
    agenda->found = false;
    drop_jobs(agenda);
    drop_pictures(agenda);
    agenda_fail_commands(agenda, event->at, PROBLEM_NO_ANSWER, event->detail);
    agenda_tell(agenda, event);
}

bool agenda_can_start(const struct agenda *agenda, size_t unit)
{
    const struct agenda_unit *sign = &agenda->units[unit];
    return sign->waiting.present && !sign->under_way.present &&
           (!agenda->batches || sign->waiting_ticket < agenda->batches->ticket);
}

bool agenda_can_start_any(const struct agenda *agenda)
{
    for (size_t unit = 0; unit < agenda->unit_count; unit++) {
        if (agenda_can_start(agenda, unit))
            return true;
    }
    return false;
}

static void tell_of_job(const struct agenda *agenda, enum device_event_kind kind, size_t unit,
                        usec now)
{
    uint64_t id = agenda->units[unit].under_way.id;
    agenda_tell(agenda, &(struct device_event){.kind = kind, .at = now, .unit = unit, .id = id});
}

void agenda_start(struct agenda *agenda, size_t unit, usec now)
{
    struct agenda_unit *sign = &agenda->units[unit];
    sign->under_way = sign->waiting;
    sign->waiting.present = false;
    if (sign->waiting_frame)
        frame_assign(&sign->picture, sign->waiting_frame);
    tell_of_job(agenda, DEVICE_STARTED, unit, now);
}

void agenda_done(struct agenda *agenda, size_t unit, usec now)
{
    if (!agenda->units[unit].under_way.present)
        return;
    agenda->units[unit].under_way.present = false;
    tell_of_job(agenda, DEVICE_DONE, unit, now);
}

bool agenda_queue_commands(struct agenda *agenda, const struct batch_verb *verbs, size_t unit,
                           uint64_t id, json_t *commands, struct problem *problem)
{
    size_t queued = 0;
    struct batch **end = &agenda->batches;
    for (; *end; end = &(*end)->next)
        queued++;
    if (queued >= MAX_BATCHES)
        return problem_set(problem, PROBLEM_FULL,
                           "%d lists of commands are waiting already: try again when they are sent",
                           MAX_BATCHES);

    *end = batch_create(verbs, &agenda->device, unit, commands, problem);
    if (!*end)
        return false;
    (*end)->id = id;
    (*end)->ticket = ++agenda->tickets;
    return true;
}

bool agenda_is_commanding(const struct agenda *agenda)
{
    return agenda->batches && agenda->batches->begun > 0;
}

const struct batch_command *agenda_begin_command(struct agenda *agenda, struct buffer *out)
{
    struct batch *batch = agenda->batches;
    if (!batch)
        return NULL;
    for (size_t unit = 0; unit < agenda->unit_count; unit++) {
        if (agenda->units[unit].under_way.present || agenda_can_start(agenda, unit))
            return NULL;
    }

    const struct batch_command *command = &batch->commands[batch->begun++];
    buffer_add(out, command->bytes.data, command->bytes.length);
    if (command->draws) {
        batch->drew = true;
        frame_assign(&agenda->units[batch->unit].picture, NULL);
    }
    return command;
}

static void answer_batch(struct agenda *agenda, usec now, const struct problem *problem)
{
    struct batch *batch = take_batch(agenda);
    agenda_tell(agenda, &(struct device_event){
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

void agenda_end_command(struct agenda *agenda, usec now, json_t *reply)
{
    struct batch *batch = agenda->batches;
    if (batch && batch->begun > json_array_size(batch->answers)) {
        json_t *answer = json_pack("{s:s}", "command", batch->commands[batch->begun - 1].name);
        json_object_update(answer, reply);
        json_array_append_new(batch->answers, answer);
        if (batch->begun == batch->count)
            answer_batch(agenda, now, NULL);
    }
    json_decref(reply);
}

void agenda_fail_commands(struct agenda *agenda, usec now, enum problem_kind kind,
                          const char *reason)
{
    while (agenda->batches) {
        struct problem problem;
        problem_set(&problem, kind, "%s. Commands sent by then: %zu of %zu", reason,
                    agenda->batches->begun, agenda->batches->count);
        answer_batch(agenda, now, &problem);
    }
}

bool agenda_keep_wire(struct agenda *agenda, usec now)
{
    if (agenda->wire == AGENDA_RELEASING && !agenda_is_commanding(agenda)) {
        agenda->wire = AGENDA_LENT;
        drop_jobs(agenda);
        agenda_fail_commands(agenda, now, PROBLEM_CONFLICT, "A raw client has taken the link");
        agenda_tell(agenda, &(struct device_event){.kind = DEVICE_RELEASED, .at = now});
    }
    return agenda->wire == AGENDA_OURS || agenda->wire == AGENDA_RELEASING;
}

void agenda_note_client(struct agenda *agenda)
{
    agenda->client_wrote = true;
}

bool agenda_reclaim(struct agenda *agenda)
{
    bool wrote = agenda->client_wrote;
    agenda->client_wrote = false;
    if (agenda->wire != AGENDA_CLOSED)
        agenda->wire = AGENDA_OURS;
    if (wrote)
        drop_pictures(agenda);
    return wrote;
}
