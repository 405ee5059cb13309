/*
 * Passes jobs to one sign, and draws for it the effects and the flashing that it lacks. Above the
 * feed, every sign takes every job by the rules of struct job.
 */
#pragma once

#include "daemon/link/link.h"
#include "daemon/player/flash.h"

enum feed_news {
    FEED_STARTED = 1 << 0, /* the waiting job is now under way */
    FEED_DONE = 1 << 1,    /* the job under way is done */
};

/* An effect that the feed is drawing. */
struct imitation {
    struct job job; /* its id is 0 while there is none */
    struct frame *from;
    usec began, step_time;
    usec next_step;
    int step, steps;
};

/* A zeroed one needs only its link and unit. */
struct feed {
    struct link *link;
    size_t unit;
    double flash_hz;
    enum flash_hold flash_hold;

    struct job waiting; /* its id is 0 while there is none */
    struct frame *waiting_frame;
    bool passed_on; /* the link has the waiting job */
    uint64_t running;
    struct imitation imitation;
    uint64_t own_job; /* a redraw of the feed's own that the link has not finished */
    uint64_t own_count;

    struct frame *shown; /* of the last job to start; NULL if the picture is not known */
    struct frame *scratch;
    bool flashes;
    enum flash_phase phase;
};

void feed_finish(struct feed *feed);

void feed_submit(struct feed *feed, const struct job *job, usec now);
/* Forgets every job and the picture, as the link has. */
void feed_drop(struct feed *feed);
/* Has the link forget them too. */
void feed_abort(struct feed *feed);

/* Both return enum feed_news. */
unsigned feed_notice(struct feed *feed, const struct device_event *event);
unsigned feed_run(struct feed *feed, usec now);
usec feed_deadline(const struct feed *feed, usec now);

/* How long an effect takes on a sign. */
usec effect_length(const struct effect_call *call, const struct capabilities *capabilities);
/* Warns if the sign cannot do an effect as it is meant. */
void effect_warn(const struct effect *effect, const struct capabilities *capabilities,
                 json_t *warnings);
