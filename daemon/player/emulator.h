/*
 * Imitates a timed effect for a sign that has none of its own: says which plain frame to show
 * when. A transfer effect becomes the nearest wipe, the plain fade a series
 * of contrasts, and any other a pause of the same length.
 */
#pragma once

#include "daemon/display/capabilities.h"
#include "daemon/drivers/driver.h"
#include "daemon/player/wipe.h"

/* A zeroed one is ready for emulator_begin. */
struct emulator {
    struct wipe wipe; /* its `to` is NULL for a pause */
    struct frame *from, *picture;
    usec began, step_time;
    usec next_step; /* when emulator_step is due */
    int step, steps;
    struct effect_call call;
};

void emulator_finish(struct emulator *emulator);

/* `from` is NULL if the picture is not known. The job's frame must last until the last step. */
void emulator_begin(struct emulator *emulator, const struct job *job, const struct frame *from,
                    usec length, usec now);
/* The frame to show now, which is good until the next call. NULL at the end of a pause. */
const struct frame *emulator_step(struct emulator *emulator, usec now);

/* The contrast of the last step, as for `fade` in struct job. */
int emulator_fade(const struct emulator *emulator);

static inline bool emulator_has_ended(const struct emulator *emulator)
{
    return emulator->step == emulator->steps;
}

/* How long an effect takes on a sign. */
usec effect_length(const struct effect_call *call, const struct capabilities *capabilities);
/* Whether a sign without effects gets anything of this one but a pause. */
bool effect_is_imitated(const struct effect *effect, const struct capabilities *capabilities);
/* Warns if the sign cannot do an effect as it is meant. */
void effect_warn(const struct effect *effect, const struct capabilities *capabilities,
                 json_t *warnings);
