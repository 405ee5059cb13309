#include "daemon/player/emulator.h"

#include <stdlib.h>

#include "daemon/base/warnings.h"
#include "daemon/player/wipe.h"

/* Keeps the ids of the feed's own jobs apart from those that it is given. */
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

static const struct capabilities *capabilities_of(const struct feed *feed)
{
    return link_capabilities(feed->link, feed->unit);
}

static usec half_period(const struct feed *feed)
{
    return (usec)((double)SECOND / (2 * feed->flash_hz));
}

static enum flash_phase phase_at(const struct feed *feed, usec now)
{
    if (feed->flash_hold != FLASH_RUNNING)
        return feed->flash_hold == FLASH_HELD_ACTIVE ? PHASE_A : PHASE_REST;
    return (now / half_period(feed)) % 2 ? PHASE_A : PHASE_B;
}

/* Gives the link a job, with its frame as it looks in one phase. */
static void send(struct feed *feed, struct job job, enum flash_phase phase)
{
    if (job.frame) {
        frame_assign(&feed->scratch, job.frame);
        feed->flashes = flash_resolve(feed->scratch, capabilities_of(feed)->features, phase);
        feed->phase = phase;
        job.frame = feed->scratch;
    }
    link_submit(feed->link, feed->unit, &job);
}

static void send_own(struct feed *feed, const struct frame *frame, bool keep_light,
                     enum flash_phase phase)
{
    feed->own_job = OWN_JOB | ++feed->own_count;
    send(feed, (struct job){.id = feed->own_job, .frame = frame, .keep_light = keep_light}, phase);
}

static bool needs_imitation(const struct feed *feed, const struct job *job)
{
    const struct capabilities *capabilities = capabilities_of(feed);
    return !capable(capabilities, CAN_EFFECTS) && effect_length(&job->call, capabilities) > 0;
}

static void pass_on(struct feed *feed, usec now)
{
    struct job job = feed->waiting;
    if (!capable(capabilities_of(feed), CAN_EFFECTS))
        job.call = (struct effect_call){0};
    feed->passed_on = true;
    feed->own_job = 0;
    send(feed, job, is_timed(job.call.effect) ? PHASE_REST : phase_at(feed, now));
}

void feed_submit(struct feed *feed, const struct job *job, usec now)
{
    bool link_has_older = feed->passed_on;
    frame_assign(&feed->waiting_frame, job->frame);
    feed->waiting = *job;
    feed->waiting.frame = feed->waiting_frame;
    feed->passed_on = false;

    if (!feed->imitation.job.id && !needs_imitation(feed, job))
        pass_on(feed, now);
    else if (link_has_older)
        send_own(feed, NULL, true, PHASE_REST);
}

static void start_waiting(struct feed *feed)
{
    if (feed->waiting.frame)
        frame_assign(&feed->shown, feed->waiting.frame);
    feed->running = feed->waiting.id;
    feed->waiting.id = 0;
    feed->passed_on = false;
}

static struct wipe wipe_of(const struct feed *feed)
{
    const struct imitation *imitation = &feed->imitation;
    return (struct wipe){imitation->job.call.effect->motion, imitation->from, feed->shown,
                         imitation->job.moving_rows};
}

static void begin_imitation(struct feed *feed, usec now)
{
    struct imitation *imitation = &feed->imitation;
    const struct capabilities *capabilities = capabilities_of(feed);
    if (!feed->shown)
        feed->shown = frame_create(capabilities->columns, capabilities->rows);
    frame_assign(&imitation->from, feed->shown);
    imitation->job = feed->waiting;
    start_waiting(feed);

    struct wipe wipe = wipe_of(feed);
    imitation->steps = imitation->job.frame ? wipe_steps(&wipe) : 1;
    imitation->step = 0;
    imitation->step_time =
        latest(1, effect_length(&imitation->job.call, capabilities) / imitation->steps);
    imitation->began = now;
    imitation->next_step = now + imitation->step_time;
}

/* On a slow wire a wipe leaves steps out to keep its time, and a scroll takes longer. */
static void step_imitation(struct feed *feed, usec now)
{
    struct imitation *imitation = &feed->imitation;
    struct wipe wipe = wipe_of(feed);
    if (motion_scrolls(wipe.motion)) {
        imitation->step++;
        imitation->next_step = latest(now, imitation->next_step + imitation->step_time);
    } else {
        imitation->step =
            (int)earliest(imitation->steps, (now - imitation->began) / imitation->step_time);
        imitation->next_step = imitation->began + (imitation->step + 1) * imitation->step_time;
    }

    if (imitation->job.frame) {
        frame_assign(&feed->scratch, feed->shown);
        wipe_draw(&wipe, imitation->step, feed->scratch);
    }
    send_own(feed, imitation->job.frame ? feed->scratch : NULL, imitation->job.keep_light,
             phase_at(feed, now));
}

static bool may_flash(const struct feed *feed)
{
    return feed->flashes && feed->shown && !feed->running && !feed->waiting.id && !feed->own_job;
}

unsigned feed_run(struct feed *feed, usec now)
{
    if (feed->imitation.job.id) {
        if (!feed->own_job && now >= feed->imitation.next_step)
            step_imitation(feed, now);
    } else if (feed->waiting.id && !feed->passed_on) {
        if (!needs_imitation(feed, &feed->waiting)) {
            pass_on(feed, now);
        } else if (!feed->running) {
            begin_imitation(feed, now);
            return FEED_STARTED;
        }
    } else if (may_flash(feed) && feed->phase != phase_at(feed, now)) {
        send_own(feed, feed->shown, true, phase_at(feed, now));
    }
    return 0;
}

usec feed_deadline(const struct feed *feed, usec now)
{
    if (feed->imitation.job.id)
        return feed->own_job ? NEVER : feed->imitation.next_step;
    if (may_flash(feed) && feed->flash_hold == FLASH_RUNNING)
        return (now / half_period(feed) + 1) * half_period(feed);
    return NEVER;
}

unsigned feed_notice(struct feed *feed, const struct device_event *event)
{
    unsigned news = 0;
    if (feed->passed_on && event->id == feed->waiting.id) {
        start_waiting(feed);
        news |= FEED_STARTED;
    }
    if (event->kind != DEVICE_DONE)
        return news;

    if (event->id == feed->own_job) {
        feed->own_job = 0;
        if (!feed->imitation.job.id || feed->imitation.step < feed->imitation.steps)
            return news;
        feed->imitation.job.id = 0;
    } else if (event->id != feed->running) {
        return news;
    }
    feed->running = 0;
    return news | FEED_DONE;
}

void feed_drop(struct feed *feed)
{
    feed->waiting.id = feed->running = feed->imitation.job.id = feed->own_job = 0;
    feed->passed_on = false;
    frame_assign(&feed->shown, NULL);
}

void feed_abort(struct feed *feed)
{
    link_abort(feed->link, feed->unit);
    feed_drop(feed);
}

void feed_finish(struct feed *feed)
{
    free(feed->waiting_frame);
    free(feed->imitation.from);
    free(feed->shown);
    free(feed->scratch);
}
