/*
 * The effect queue: sequences in order of arrival. The picture and palette that a sequence ends
 * with stay on the sign, so the next sequence starts from them.
 */
#pragma once

#include "daemon/player/selection.h"
#include "daemon/queue/sequence.h"

/*
 * Only the first sequence plays. `in_step` implies `in_pass`, which implies that there is one.
 * There are at most QUEUE_MAX_STEPS steps in all.
 */
struct queue {
    TAILQ_HEAD(, sequence) sequences;
    size_t step_count;
    bool in_pass; /* the first sequence is part of the way through its steps */
    bool in_step; /* its current step is on show */
    usec pass_began;
    uint64_t play; /* as in struct selection; 0 for a step with a picture */

    /* The leftovers: what the steps so far have left on the sign. */
    const struct step *picture;     /* or NULL */
    struct sequence *picture_owner; /* a reference, which keeps `picture` alive */
    uint64_t generation;            /* of the picture */
    bool has_palettes;
    struct palette_pair palettes;
    bool keeps_light; /* an effect may have left the brightness or the palette changed */
};

void queue_init(struct queue *queue);
void queue_finish(struct queue *queue);

/* NULL if it is empty. */
static inline struct sequence *queue_first(const struct queue *queue)
{
    return TAILQ_FIRST(&queue->sequences);
}

/* Takes the reference. The caller has checked that there is room. */
void queue_add(struct queue *queue, struct sequence *sequence);
struct sequence *queue_find(const struct queue *queue, uint64_t id);
/* Takes it out, with whatever it has put on the sign. */
void queue_cancel(struct queue *queue, struct sequence *sequence);

/* As content_follow_clock, for every step and the leftover picture. */
void queue_follow_clock(struct queue *queue, struct moment now);

/* Begins the next step if none is on, counting on from `last_generation` for its numbers. */
void queue_begin_step(struct queue *queue, uint64_t *last_generation, usec now);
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
uint64_t queue_ending_id(const struct queue *queue);

/* The palettes that the queue will have left, if the sign has these now. */
struct palette_pair queue_final_palettes(const struct queue *queue, struct palette_pair pair);

bool queue_has_leftovers(const struct queue *queue);
/* The content that a finished sequence has left on the sign, or NULL. */
const struct content *queue_leftover_content(const struct queue *queue);
/* Forgets the palettes and the light that steps left, but not their picture. */
void queue_clear_light(struct queue *queue);
void queue_clear_leftovers(struct queue *queue);
