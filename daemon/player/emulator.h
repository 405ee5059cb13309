/*
 * Passes jobs to one sign, and draws for it the effects and the flashing that it lacks. Above the
 * emulator, every sign takes every job by the rules of struct job.
 */
#pragma once

#include "daemon/link/link.h"
#include "daemon/player/flash.h"

enum emulator_news {
    EMULATOR_STARTED = 1 << 0, /* the waiting job is now under way */
    EMULATOR_DONE = 1 << 1,    /* the job under way is done */
};

/* An effect that the emulator is drawing. */
struct drawn_effect {
    struct job job; /* its id is 0 while there is none */
    struct frame *from;
    usec began, step_time;
    usec next_step;
    int step, steps;
};

/* A zeroed one needs only its link and unit. */
struct emulator {
    struct link *link;
    size_t unit;
    double flash_hz;
    enum flash_hold flash_hold;

    struct job waiting; /* its id is 0 while there is none */
    struct frame *waiting_frame;
    bool passed_on; /* the link has the waiting job */
    uint64_t running;
    struct drawn_effect drawn_effect;
    uint64_t own_job; /* a redraw of the emulator's own that the link has not finished */
    uint64_t own_count;

    struct frame *shown; /* of the last job to start; NULL if the picture is not known */
    struct frame *scratch;
    bool flashes;
    enum flash_phase phase;
};

void emulator_finish(struct emulator *emulator);

void emulator_submit(struct emulator *emulator, const struct job *job, usec now);
/* Forgets every job and the picture, as the link has. */
void emulator_drop(struct emulator *emulator);
/* Has the link forget them too. */
void emulator_abort(struct emulator *emulator);

/* Both return enum emulator_news. */
unsigned emulator_notice(struct emulator *emulator, const struct device_event *event);
unsigned emulator_run(struct emulator *emulator, usec now);
usec emulator_deadline(const struct emulator *emulator, usec now);

/* How long an effect takes on a sign. */
usec effect_length(const struct effect_call *call, const struct capabilities *capabilities);
/* Warns if the sign cannot do an effect as it is meant. */
void effect_warn(const struct effect *effect, const struct capabilities *capabilities,
                 json_t *warnings);
