/*
 * Runs jobs. A job only changes the wanted state of the sign. Each step then sends part of the
 * difference between that and what the sign holds, and the job is done when no difference is left.
 * So a job that a fault interrupts resumes with no special code.
 */
#include <assert.h>

#include "daemon/drivers/edf/state.h"

enum {
    EFFECT_TRIES = 2,
    LONGEST_AUTO_FLASH = 0xFF,
    AUTO_FLASH_OFF = 0x01,
};

static const struct effect_call direct_transfer = {0};

void jobs_submit(struct edf *edf, const struct job *job)
{
    edf->waiting = (struct edf_job){
        .present = true,
        .job = *job,
        .has_frame = job->frame,
        .arrival = ++edf->arrivals,
    };
    edf->waiting.job.frame = NULL;
    if (job->frame)
        frame_assign(&edf->next_frame, job->frame);
}

void jobs_drop(struct edf *edf)
{
    edf->current = edf->waiting = (struct edf_job){0};
}

/* Undoes as much of the owner's commands as stands in the job's way. */
static void want_settings_for(struct edf *edf, const struct edf_job *job)
{
    struct edf_settings of_appearance =
        settings_of_appearance(&edf->appearance, edf->session.panels);
    if (job->has_frame || job->job.call.effect) {
        edf->wanted.panels = of_appearance.panels;
        edf->wanted.scanning = of_appearance.scanning;
    }
    if (!edf->flash_deferred)
        edf->wanted.auto_flash = of_appearance.auto_flash;
    if (!job->job.keep_light)
        edf_want_appearance_light(edf);
}

void jobs_start_waiting(struct edf *edf)
{
    assert(edf->waiting.present && !edf->current.present && !commands_have_started(edf));
    commands_end_bus_loan(edf);
    edf->current = edf->waiting;
    edf->waiting = (struct edf_job){0};
    if (edf->current.has_frame)
        frame_assign(&edf->frame, edf->next_frame);
    want_settings_for(edf, &edf->current);
    if (!edf->current.preloaded)
        refresh_insist(edf, &edf->current.job);
    edf_report(edf, (struct device_event){.kind = DEVICE_STARTED, .id = edf->current.job.id});
}

static struct transition transition_of(const struct job *job, const struct frame *frame)
{
    const struct effect *effect = job->call.effect;
    struct transition transition = {frame,
                                    effect_is_timed(effect) && effect->kind == EFFECT_TRANSFER};
    uint32_t any_moves = 0;
    for (int row = 0; row < EDF_ROWS; row++)
        any_moves |= job->moving.rows[row];
    for (int row = 0; transition.animated && any_moves && row < EDF_ROWS; row++) {
        /* Beyond the sign's edge, a row that moves may hold anything. */
        uint32_t moving = job->moving.rows[row];
        transition.still.rows[row] =
            moving ? ~moving & ~(UINT32_MAX << frame->columns) : UINT32_MAX;
    }
    return transition;
}

void jobs_send_settings(struct edf *edf)
{
    settings_send_size(&edf->held, &edf->wanted, &edf->scratch);
    canvas_restore_pinned(&edf->canvas, &edf->scratch);
    settings_send_rest(&edf->held, &edf->wanted, &edf->scratch);
    edf_send_scratch(edf);
}

void jobs_play(struct edf *edf, const struct effect_call *call)
{
    /* A panel that has rebooted alone has an unloaded buffer, and nothing tells us so. */
    if (call->effect && call->effect->traits & EFFECT_BUFFERED)
        edf->held.buffered = (struct light){0};
    jobs_send_settings(edf);
    edf->before_effect = edf->wanted;
    session_play(&edf->session, call, edf->wanted.panels);

    struct edf_command command = edf_effect(call, edf->session.play.correlator);
    settings_follow(&edf->wanted, &command);
    settings_follow(&edf->held, &command);
    edf->lighting = command.opcode == EDF_NON_TRANSFER_EFFECT;
}

/* Takes the job's effect out of it, since none that has run is played again. */
static void play_own_effect(struct edf *edf)
{
    struct effect_call call = settings_dim_effect(edf->current.job.call, edf->appearance.brightness,
                                                  edf->capabilities.min_contrast);
    edf->current.started = edf->current.job.call;
    edf->current.job.call = direct_transfer;
    jobs_play(edf, &call);
}

/* Once may be a damaged byte. */
void jobs_note_ignored(struct edf *edf)
{
    struct edf_job *job = &edf->current;
    edf->wanted.live = edf->before_effect.live;
    edf->wanted.buffered = edf->before_effect.buffered;
    if (job->present && ++job->times_ignored < EFFECT_TRIES)
        job->job.call = job->started;
}

static void report_done(struct edf *edf)
{
    const struct edf_job job = edf->current;
    struct problem problem;
    bool ignored = job.times_ignored >= EFFECT_TRIES;
    if (ignored)
        problem_set(
            &problem, PROBLEM_NO_ANSWER,
            "The sign ignores the effect \"%s\", so its firmware is probably older than 1.06",
            job.started.effect->name);
    edf->current = (struct edf_job){0};
    edf->refresh.last_work = edf->session.now;
    edf_report(edf, (struct device_event){.kind = DEVICE_DONE,
                                          .id = job.job.id,
                                          .problem = ignored ? &problem : NULL});
}

/* The light follows the loads, so that the old picture is not seen in the new light meanwhile. */
static bool advance_picture(struct edf *edf)
{
    struct transition transition = transition_of(&edf->current.job, edf->frame);
    settings_send_size(&edf->held, &edf->wanted, &edf->scratch);
    enum canvas_next next = canvas_load(&edf->canvas, &transition, &edf->scratch);
    if (next == CANVAS_NOTHING)
        return false;

    canvas_transferred(&edf->canvas, edf->capabilities.columns);
    if (next == CANVAS_TRANSFER && transition.animated)
        play_own_effect(edf);
    else
        jobs_play(edf, &direct_transfer);
    return true;
}

bool jobs_advance(struct edf *edf)
{
    if (edf->frame && advance_picture(edf))
        return true;
    const struct effect *effect = edf->current.job.call.effect;
    if (effect && effect->kind == EFFECT_NON_TRANSFER) {
        play_own_effect(edf);
        return true;
    }

    jobs_send_settings(edf);
    if (edf->session.unconfirmed && !edf->session.host_has_bus) {
        session_confirm(&edf->session);
        return true;
    }
    if (!edf->current.present)
        return false;
    report_done(edf);
    return true;
}

/* A change of appearance need not wait for the end of an effect that leaves the light alone. */
static void preload_settings(struct edf *edf)
{
    struct edf_settings held = edf->held;
    settings_send_rest(&held, &edf->wanted, &edf->scratch);
    if (edf->lighting || edf->scratch.length > session_room(&edf->session)) {
        buffer_clear(&edf->scratch);
        return;
    }
    edf->held = held;
    edf_send_scratch(edf);
}

/* Whether the sign stops flashing during this job, and starts again after the auto-flash time. */
static bool stops_flashing(const struct edf_job *job)
{
    const struct effect *effect = job->job.call.effect;
    return job->present && effect_is_timed(effect) && effect->kind == EFFECT_TRANSFER &&
           !(effect->traits & EFFECT_BY_CHARACTER);
}

/*
 * The gap between two effects takes several round trips. If the auto-flash time ran out in it, what
 * flashes would flicker once for each piece of a ticker.
 */
static void defer_flashing(struct edf *edf)
{
    if (!stops_flashing(&edf->waiting) || edf->wanted.auto_flash == AUTO_FLASH_OFF ||
        !canvas_flashes(&edf->canvas))
        return;
    edf->flash_deferred = true;
    edf->wanted.auto_flash = LONGEST_AUTO_FLASH;
}

void jobs_resume_flashing(struct edf *edf)
{
    if (!edf->flash_deferred || stops_flashing(&edf->waiting))
        return;
    edf->flash_deferred = false;
    edf->wanted.auto_flash =
        settings_of_appearance(&edf->appearance, edf->session.panels).auto_flash;
}

void jobs_preload(struct edf *edf)
{
    defer_flashing(edf);
    struct edf_job *next = &edf->waiting;
    if (next->has_frame && !next->preloaded && !edf->commands.queue.count && edf->frame) {
        next->preloaded = true;
        struct transition transition = transition_of(&next->job, edf->next_frame);
        /* A refresh has the running job draw its frame again, before the next gets its turn. */
        if (refresh_insist(edf, &next->job)) {
            transition = (struct transition){edf->frame};
            settings_send_size(&edf->held, &edf->wanted, &edf->scratch);
            edf_send_scratch(edf);
        }
        canvas_preload(&edf->canvas, &transition, session_room(&edf->session), &edf->scratch);
        edf_send_scratch(edf);
    }
    preload_settings(edf);
}
