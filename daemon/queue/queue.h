/*
 * The effect queue: sequences in the order they came, and what their steps have left on the sign.
 * A picture or palette that one sequence leaves is there for the next to work on.
 */
#pragma once

#include "daemon/player/selection.h"
#include "daemon/queue/sequence.h"

/* A zeroed one is empty. */
struct queue {
    struct sequence *first;
    size_t step_count;
    bool in_pass; /* the first sequence is part of the way through its steps */
    bool in_step;
    usec pass_began;
    uint64_t play;

    struct sequence *picture_owner;
    const struct step *picture;
    uint64_t generation;
    bool has_palettes;
    struct palette_pair palettes;
    bool keeps_light; /* an effect may have left the light changed */
};

void queue_finish(struct queue *queue);

/* Takes the reference. */
void queue_add(struct queue *queue, struct sequence *sequence);
struct sequence *queue_find(const struct queue *queue, uint64_t id);
/* Takes it out, with whatever it has put on the sign. */
void queue_cancel(struct queue *queue, struct sequence *sequence);

/* Begins the next step if none is on, taking new generation and play numbers from `serial`. */
void queue_begin_step(struct queue *queue, uint64_t *serial, usec now);
/* The step that is on starts again when the queue is next on show. */
void queue_interrupt(struct queue *queue);
/*
 * When the step that is on gives way: a little before its end if the next can be loaded meanwhile.
 * With `last_pass`, something else is to follow the present pass.
 */
usec queue_step_end(const struct queue *queue, const struct progress *progress, bool last_pass);
/* Returns the id of the sequence that this finishes, or 0. */
uint64_t queue_end_step(struct queue *queue);

/* Lays the step that is on, and what earlier ones left, over a selection and an appearance. */
void queue_apply(const struct queue *queue, struct selection *selection,
                 struct appearance *appearance);
/* The sequence that counts as shown once the step that is on has reached the sign, or 0. */
uint64_t queue_closing(const struct queue *queue);

/* The palettes that the queue will have left, if the sign has these now. */
struct palette_pair queue_final_palettes(const struct queue *queue, struct palette_pair pair);

bool queue_has_leftovers(const struct queue *queue);
void queue_clear_light(struct queue *queue);
void queue_clear_leftovers(struct queue *queue);
