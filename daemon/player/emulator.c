/* Times the frames of an imitated effect, and warns of effects that a sign lacks. */
#include "daemon/player/emulator.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/warnings.h"

/* A sign that shows its rows in turn would start its list again at every step. */
static bool is_dropped(const struct effect *effect, const struct capabilities *capabilities)
{
    return effect->kind == EFFECT_TRANSFER && capabilities->row_time;
}

usec effect_length(const struct effect_call *call, const struct capabilities *capabilities)
{
    if (!effect_is_timed(call->effect) || is_dropped(call->effect, capabilities))
        return 0;
    return effect_length_ms(call, capabilities->columns) * MILLISECOND;
}

bool effect_is_imitated(const struct effect *effect, const struct capabilities *capabilities)
{
    if (effect->kind == EFFECT_TRANSFER)
        return !is_dropped(effect, capabilities);
    return effect_is_plain_fade(effect) && capable(capabilities, CAN_DIM);
}

void effect_warn(const struct effect *effect, const struct capabilities *capabilities,
                 json_t *warnings)
{
    if (!effect_is_timed(effect) || capable(capabilities, CAN_EFFECTS))
        return;
    if (is_dropped(effect, capabilities))
        warnings_add(warnings, "This sign cannot show the effect \"%s\"", effect->name);
    else if (!effect_is_imitated(effect, capabilities))
        warnings_add(warnings, "This sign cannot show the effect \"%s\": it becomes a pause",
                     effect->name);
    else if (effect->kind == EFFECT_TRANSFER && !(effect->traits & EFFECT_BY_CHARACTER))
        warnings_add(warnings, "This sign shows the effect \"%s\" in whole characters",
                     effect->name);
}

void emulator_begin(struct emulator *emulator, const struct job *job, const struct frame *from,
                    usec length, usec now)
{
    const struct frame *to = job->frame;
    assert(length > 0);
    frame_assign(&emulator->picture, to);
    frame_assign(&emulator->from, from);
    if (to && !from)
        emulator->from = frame_create(to->columns, to->rows);

    emulator->wipe = (struct wipe){job->call.effect->motion, emulator->from, to};
    emulator->step = 0;
    emulator->call = job->call;
    if (effect_is_plain_fade(job->call.effect))
        emulator->steps = effect_steps(&job->call, 0);
    else
        emulator->steps = to ? wipe_steps(&emulator->wipe) : 1;
    emulator->step_time = usec_max(1, length / emulator->steps);
    emulator->began = now;
    emulator->next_step = now + emulator->step_time;
}

/* On a slow wire a wipe leaves steps out to keep its time, and a scroll takes longer. */
const struct frame *emulator_step(struct emulator *emulator, usec now)
{
    assert(!emulator_has_ended(emulator) && now >= emulator->next_step);
    if (motion_scrolls(emulator->wipe.motion)) {
        emulator->step++;
        emulator->next_step = usec_max(now, emulator->next_step + emulator->step_time);
    } else {
        emulator->step =
            (int)usec_min(emulator->steps, (now - emulator->began) / emulator->step_time);
        emulator->next_step = emulator->began + (emulator->step + 1) * emulator->step_time;
    }
    if (emulator->picture)
        wipe_draw(&emulator->wipe, emulator->step, emulator->picture);
    return emulator->picture;
}

/* Each cycle goes the other way. */
int emulator_fade(const struct emulator *emulator)
{
    const struct effect_call *call = &emulator->call;
    if (!effect_is_plain_fade(call->effect))
        return 0;
    int depth = abs(call->to - call->from), place = emulator->step % (2 * depth);
    int gone = place <= depth ? place : 2 * depth - place;
    return call->to > call->from ? call->from + gone : call->from - gone;
}

void emulator_finish(struct emulator *emulator)
{
    free(emulator->from);
    free(emulator->picture);
}
