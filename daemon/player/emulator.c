#include "daemon/player/emulator.h"

#include <stdlib.h>

#include "daemon/base/warnings.h"
#include "daemon/player/wipe.h"

/* Keeps the ids of the emulator's own jobs apart from those that it is given. */
#define OWN_JOB ((uint64_t)1 << 62)

static bool is_timed(const struct effect *effect)
{
    return effect && effect != &effects[0];
}

/* A sign that shows its rows in turn would start its list again at every step. */
static bool is_dropped(const struct effect *effect, const struct capabilities *capabilities)
{
    return effect->kind == EFFECT_TRANSFER && capabilities->row_time;
}

usec effect_length(const struct effect_call *call, const struct capabilities *capabilities)
{
    if (!is_timed(call->effect) || is_dropped(call->effect, capabilities))
        return 0;
    return effect_length_ms(call, capabilities->columns) * MILLISECOND;
}

void effect_warn(const struct effect *effect, const struct capabilities *capabilities,
                 json_t *warnings)
{
    if (!is_timed(effect) || capable(capabilities, CAN_EFFECTS))
        return;
    if (is_dropped(effect, capabilities))
        warnings_add(warnings, "This sign cannot show the effect \"%s\"", effect->name);
    else if (effect->kind == EFFECT_NON_TRANSFER)
        warnings_add(warnings, "This sign cannot show the effect \"%s\": it becomes a pause",
                     effect->name);
    else if (!(effect->traits & EFFECT_BY_CHARACTER))
        warnings_add(warnings, "This sign shows the effect \"%s\" in whole characters",
                     effect->name);
}

static const struct capabilities *capabilities_of(const struct emulator *emulator)
{
    return link_capabilities(emulator->link, emulator->unit);
}

static usec half_period(const struct emulator *emulator)
{
    return (usec)((double)SECOND / (2 * emulator->flash_hz));
}

static enum flash_phase phase_at(const struct emulator *emulator, usec now)
{
    if (emulator->flash_hold != FLASH_RUNNING)
        return emulator->flash_hold == FLASH_HELD_ACTIVE ? PHASE_A : PHASE_REST;
    return (now / half_period(emulator)) % 2 ? PHASE_A : PHASE_B;
}

/* Gives the link a job, with its frame as it looks in one phase. */
static void send(struct emulator *emulator, struct job job, enum flash_phase phase)
{
    if (job.frame) {
        frame_assign(&emulator->scratch, job.frame);
        emulator->flashes =
            flash_resolve(emulator->scratch, capabilities_of(emulator)->features, phase);
        emulator->phase = phase;
        job.frame = emulator->scratch;
    }
    link_submit(emulator->link, emulator->unit, &job);
}

static void send_own(struct emulator *emulator, const struct frame *frame, bool keep_light,
                     enum flash_phase phase)
{
    emulator->own_job = OWN_JOB | ++emulator->own_count;
    send(emulator, (struct job){.id = emulator->own_job, .frame = frame, .keep_light = keep_light},
         phase);
}

static bool needs_drawn_effect(const struct emulator *emulator, const struct job *job)
{
    const struct capabilities *capabilities = capabilities_of(emulator);
    return !capable(capabilities, CAN_EFFECTS) && effect_length(&job->call, capabilities) > 0;
}

static void pass_on(struct emulator *emulator, usec now)
{
    struct job job = emulator->waiting;
    if (!capable(capabilities_of(emulator), CAN_EFFECTS))
        job.call = (struct effect_call){0};
    emulator->passed_on = true;
    emulator->own_job = 0;
    send(emulator, job, is_timed(job.call.effect) ? PHASE_REST : phase_at(emulator, now));
}

void emulator_submit(struct emulator *emulator, const struct job *job, usec now)
{
    bool link_has_older = emulator->passed_on;
    frame_assign(&emulator->waiting_frame, job->frame);
    emulator->waiting = *job;
    emulator->waiting.frame = emulator->waiting_frame;
    emulator->passed_on = false;

    if (!emulator->drawn_effect.job.id && !needs_drawn_effect(emulator, job))
        pass_on(emulator, now);
    else if (link_has_older)
        send_own(emulator, NULL, true, PHASE_REST);
}

static void start_waiting(struct emulator *emulator)
{
    if (emulator->waiting.frame)
        frame_assign(&emulator->shown, emulator->waiting.frame);
    emulator->running = emulator->waiting.id;
    emulator->waiting.id = 0;
    emulator->passed_on = false;
}

static struct wipe wipe_of(const struct emulator *emulator)
{
    const struct drawn_effect *drawn_effect = &emulator->drawn_effect;
    return (struct wipe){drawn_effect->job.call.effect->motion, drawn_effect->from, emulator->shown,
                         drawn_effect->job.moving_rows};
}

static void begin_drawn_effect(struct emulator *emulator, usec now)
{
    struct drawn_effect *drawn_effect = &emulator->drawn_effect;
    const struct capabilities *capabilities = capabilities_of(emulator);
    if (!emulator->shown)
        emulator->shown = frame_create(capabilities->columns, capabilities->rows);
    frame_assign(&drawn_effect->from, emulator->shown);
    drawn_effect->job = emulator->waiting;
    start_waiting(emulator);

    struct wipe wipe = wipe_of(emulator);
    drawn_effect->steps = drawn_effect->job.frame ? wipe_steps(&wipe) : 1;
    drawn_effect->step = 0;
    drawn_effect->step_time =
        usec_max(1, effect_length(&drawn_effect->job.call, capabilities) / drawn_effect->steps);
    drawn_effect->began = now;
    drawn_effect->next_step = now + drawn_effect->step_time;
}

/* On a slow wire a wipe leaves steps out to keep its time, and a scroll takes longer. */
static void step_drawn_effect(struct emulator *emulator, usec now)
{
    struct drawn_effect *drawn_effect = &emulator->drawn_effect;
    struct wipe wipe = wipe_of(emulator);
    if (motion_scrolls(wipe.motion)) {
        drawn_effect->step++;
        drawn_effect->next_step = usec_max(now, drawn_effect->next_step + drawn_effect->step_time);
    } else {
        drawn_effect->step = (int)usec_min(drawn_effect->steps,
                                           (now - drawn_effect->began) / drawn_effect->step_time);
        drawn_effect->next_step =
            drawn_effect->began + (drawn_effect->step + 1) * drawn_effect->step_time;
    }

    if (drawn_effect->job.frame) {
        frame_assign(&emulator->scratch, emulator->shown);
        wipe_draw(&wipe, drawn_effect->step, emulator->scratch);
    }
    send_own(emulator, drawn_effect->job.frame ? emulator->scratch : NULL,
             drawn_effect->job.keep_light, phase_at(emulator, now));
}

static bool may_flash(const struct emulator *emulator)
{
    return emulator->flashes && emulator->shown && !emulator->running && !emulator->waiting.id &&
           !emulator->own_job;
}

unsigned emulator_run(struct emulator *emulator, usec now)
{
    if (emulator->drawn_effect.job.id) {
        if (!emulator->own_job && now >= emulator->drawn_effect.next_step)
            step_drawn_effect(emulator, now);
    } else if (emulator->waiting.id && !emulator->passed_on) {
        if (!needs_drawn_effect(emulator, &emulator->waiting)) {
            pass_on(emulator, now);
        } else if (!emulator->running) {
            begin_drawn_effect(emulator, now);
            return EMULATOR_STARTED;
        }
    } else if (may_flash(emulator) && emulator->phase != phase_at(emulator, now)) {
        send_own(emulator, emulator->shown, true, phase_at(emulator, now));
    }
    return 0;
}

usec emulator_deadline(const struct emulator *emulator, usec now)
{
    if (emulator->drawn_effect.job.id)
        return emulator->own_job ? NEVER : emulator->drawn_effect.next_step;
    if (may_flash(emulator) && emulator->flash_hold == FLASH_RUNNING)
        return (now / half_period(emulator) + 1) * half_period(emulator);
    return NEVER;
}

unsigned emulator_notice(struct emulator *emulator, const struct device_event *event)
{
    unsigned news = 0;
    if (emulator->passed_on && event->id == emulator->waiting.id) {
        start_waiting(emulator);
        news |= EMULATOR_STARTED;
    }
    if (event->kind != DEVICE_DONE)
        return news;

    if (event->id == emulator->own_job) {
        emulator->own_job = 0;
        if (!emulator->drawn_effect.job.id ||
            emulator->drawn_effect.step < emulator->drawn_effect.steps)
            return news;
        emulator->drawn_effect.job.id = 0;
    } else if (event->id != emulator->running) {
        return news;
    }
    emulator->running = 0;
    return news | EMULATOR_DONE;
}

void emulator_drop(struct emulator *emulator)
{
    emulator->waiting.id = emulator->running = emulator->drawn_effect.job.id = emulator->own_job =
        0;
    emulator->passed_on = false;
    frame_assign(&emulator->shown, NULL);
}

void emulator_abort(struct emulator *emulator)
{
    link_abort(emulator->link, emulator->unit);
    emulator_drop(emulator);
}

void emulator_finish(struct emulator *emulator)
{
    free(emulator->waiting_frame);
    free(emulator->drawn_effect.from);
    free(emulator->shown);
    free(emulator->scratch);
}
