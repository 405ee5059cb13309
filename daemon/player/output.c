/* Passes the player's jobs to the link or the emulator, and follows them until they are done. */
#include "daemon/player/output.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/display/blink_run.h"

static void check_invariants(const struct output *output)
{
    assert(output->waiting.job.id || output->waiting_route == ROUTE_NONE);
    assert((output->running.job.id != 0) == (output->running_route != ROUTE_NONE));
    /* The link has room for one waiting job, and the emulator's frames need it. */
    assert(output->waiting_route != ROUTE_LINK || output->running_route != ROUTE_EMULATOR);
    assert(output->waiting_route != ROUTE_EMULATOR);
}

/* Gives the link a job. The flashing that `features` does not cover is drawn in one phase. */
static void send(struct output *output, struct job job, unsigned features, enum flash_phase phase)
{
    if (job.frame) {
        if (!blink_has_room(job.frame, output_capabilities(output)))
            features &= ~CAN_BLINK;
        frame_assign(&output->sent, job.frame);
        output->sent_flashes = flash_resolve(output->sent, features, phase);
        output->sent_phase = phase;
        job.frame = output->sent;
    }
    link_submit(output->link, output->unit, &job);
}

static void send_step(struct output *output, struct job step, usec now)
{
    step.id = output->step_id = ++output->last_id;
    send(output, step, output_capabilities(output)->features,
         flash_phase_at(&output->flash_clock, now));
}

static void send_emulated_step(struct output *output, usec now)
{
    struct job step = {.frame = emulator_step(&output->emulator, now),
                       .keep_light = output->running.job.keep_light};
    if (capable(output_capabilities(output), CAN_DIM))
        step.fade = emulator_fade(&output->emulator);
    send_step(output, step, now);
}

static bool needs_emulator(const struct output *output)
{
    return !capable(output_capabilities(output), CAN_EFFECTS) && output->waiting.length > 0;
}

static enum flash_phase phase_for(const struct output *output, const struct job *job, usec now)
{
    if (!effect_is_timed(job->call.effect) || output->flash_clock.hold != FLASH_RUNNING)
        return flash_phase_at(&output->flash_clock, now);
    /* A cell that scrolls must find its neighbour as that is on the sign. */
    return output->waiting.kind == JOB_SCROLL ? output->sent_phase : PHASE_REST;
}

static void send_waiting(struct output *output, usec now)
{
    struct job job = output->waiting.job;
    unsigned features = output_capabilities(output)->features;
    if (!(features & CAN_EFFECTS)) {
        job.fade = effect_is_plain_fade(job.call.effect) ? job.call.to : 0; /* one of no steps */
        job.call = (struct effect_call){0};
    }
    if (output->waiting.draws_flashing)
        features &= ~FLASH_FEATURES;
    output->waiting_route = ROUTE_LINK;
    output->step_id = 0;
    send(output, job, features, phase_for(output, &job, now));
}

void output_submit(struct output *output, const struct player_job *job, usec now)
{
    assert(job->kind != JOB_NONE);
    bool link_has_older = output->waiting_route == ROUTE_LINK;
    frame_assign(&output->waiting_frame, job->job.frame);
    output->waiting = *job;
    output->waiting.job.id = ++output->last_id;
    output->waiting.job.frame = output->waiting_frame;
    output->waiting_route = ROUTE_NONE;

    if (output->running_route != ROUTE_EMULATOR && !needs_emulator(output))
        send_waiting(output, now);
    else if (link_has_older) /* which cannot be taken back, only replaced by an empty job */
        send_step(output, (struct job){.keep_light = true}, now);
    check_invariants(output);
}

static void start_waiting(struct output *output, enum job_route route, usec now)
{
    assert(output->waiting.job.id && !output->running.job.id);
    struct player_job *running = &output->running;
    *running = output->waiting;
    running->ends = now + running->length;
    if (running->job.frame) {
        frame_assign(&output->shown, running->job.frame);
        running->job.frame = output->shown;
    }
    output->running_route = route;
    output->waiting = (struct player_job){0};
    output->waiting_route = ROUTE_NONE;
}

static void start_emulating(struct output *output, usec now)
{
    struct frame *from = output->shown ? frame_clone(output->shown) : NULL;
    start_waiting(output, ROUTE_EMULATOR, now);
    emulator_begin(&output->emulator, &output->running.job, from, output->running.length, now);
    free(from);
}

static usec step_deadline(const struct output *output)
{
    return output->step_id ? NEVER : output->emulator.next_step;
}

unsigned output_run(struct output *output, usec now)
{
    check_invariants(output);
    if (output->running_route == ROUTE_EMULATOR) {
        if (now >= step_deadline(output))
            send_emulated_step(output, now);
    } else if (output->waiting.job.id && output->waiting_route == ROUTE_NONE) {
        if (!needs_emulator(output)) {
            send_waiting(output, now);
        } else if (!output->running.job.id) {
            start_emulating(output, now);
            return OUTPUT_STARTED;
        }
    }
    return 0;
}

static bool leaves_room_to_flash(const struct player_job *job)
{
    return job->kind == JOB_NONE || job->kind == JOB_SCROLL;
}

static bool may_flash(const struct output *output)
{
    return output->sent_flashes && output->shown && leaves_room_to_flash(&output->running) &&
           leaves_room_to_flash(&output->waiting);
}

bool output_flash_is_due(const struct output *output, usec now)
{
    return may_flash(output) && output->sent_phase != flash_phase_at(&output->flash_clock, now);
}

usec output_deadline(const struct output *output, usec now)
{
    if (output->running_route == ROUTE_EMULATOR)
        return step_deadline(output);
    return may_flash(output) ? flash_next_change(&output->flash_clock, now) : NEVER;
}

unsigned output_notice(struct output *output, const struct device_event *event)
{
    unsigned news = 0;
    if (output->waiting_route == ROUTE_LINK && event->id == output->waiting.job.id) {
        start_waiting(output, ROUTE_LINK, event->at);
        news |= OUTPUT_STARTED;
    }
    if (event->kind != DEVICE_DONE)
        return news;

    bool done = event->id == output->running.job.id;
    if (event->id == output->step_id) {
        output->step_id = 0;
        done = output->running_route == ROUTE_EMULATOR && emulator_has_ended(&output->emulator);
    }
    return done ? news | OUTPUT_DONE : news;
}

void output_retire(struct output *output)
{
    output->running = (struct player_job){0};
    output->running_route = ROUTE_NONE;
}

void output_forget_picture(struct output *output)
{
    /* The emulator is about to paint over it, and needs its frame. */
    if (output->running_route == ROUTE_EMULATOR)
        return;
    output->running.job.frame = NULL;
    frame_assign(&output->shown, NULL);
}

void output_drop(struct output *output)
{
    output_retire(output);
    output->waiting = (struct player_job){0};
    output->waiting_route = ROUTE_NONE;
    output->step_id = 0;
    output_forget_picture(output);
}

void output_abort(struct output *output)
{
    link_abort(output->link, output->unit);
    output_drop(output);
}

void output_finish(struct output *output)
{
    emulator_finish(&output->emulator);
    free(output->waiting_frame);
    free(output->shown);
    free(output->sent);
}
