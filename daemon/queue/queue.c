/* Goes through the queue's sequences step by step. */
#include "daemon/queue/queue.h"

#include <assert.h>

/* Steps that change nothing take no time, and must not spin when they repeat. */
#define SHORTEST_PASS (20 * MILLISECOND)

static const struct step *current_step(const struct queue *queue)
{
    const struct sequence *sequence = queue_first(queue);
    assert(sequence && sequence->position < sequence->step_count);
    return &sequence->steps[sequence->position];
}

static bool at_last_step(const struct sequence *sequence)
{
    return sequence->position + 1 == sequence->step_count;
}

static bool in_last_pass(const struct sequence *sequence)
{
    return sequence->pass + 1 == sequence->repeat;
}

void queue_init(struct queue *queue)
{
    *queue = (struct queue){0};
    TAILQ_INIT(&queue->sequences);
}

static void remove_sequence(struct queue *queue, struct sequence *sequence)
{
    assert(queue->step_count >= sequence->step_count);
    TAILQ_REMOVE(&queue->sequences, sequence, entry);
    queue->step_count -= sequence->step_count;
    sequence_release(sequence);
}

void queue_add(struct queue *queue, struct sequence *sequence)
{
    assert(queue->step_count + sequence->step_count <= QUEUE_MAX_STEPS);
    /* If a fade left the sign dim, new text restores the brightness. */
    if (!queue_first(queue) && step_has_picture(&sequence->steps[0]))
        queue->keeps_light = false;
    TAILQ_INSERT_TAIL(&queue->sequences, sequence, entry);
    queue->step_count += sequence->step_count;
}

struct sequence *queue_find(const struct queue *queue, uint64_t id)
{
    struct sequence *sequence;
    TAILQ_FOREACH (sequence, &queue->sequences, entry) {
        if (sequence->id == id)
            break;
    }
    return sequence;
}

void queue_cancel(struct queue *queue, struct sequence *sequence)
{
    if (sequence == queue->picture_owner || (sequence == queue_first(queue) && queue->in_pass))
        queue_clear_leftovers(queue);
    if (sequence == queue_first(queue))
        queue->in_pass = queue->in_step = false;
    remove_sequence(queue, sequence);
}

void queue_follow_clock(struct queue *queue, struct moment now)
{
    struct sequence *sequence;
    TAILQ_FOREACH (sequence, &queue->sequences, entry) {
        for (size_t i = 0; i < sequence->step_count; i++)
            content_follow_clock(sequence->steps[i].content, &sequence->source, now);
    }
    if (queue->picture)
        content_follow_clock(queue->picture->content, NULL, now);
}

void queue_begin_step(struct queue *queue, uint64_t *last_generation, usec now)
{
    if (queue->in_step)
        return;
    if (!queue->in_pass)
        queue->pass_began = now;
    queue->in_pass = queue->in_step = true;

    const struct step *step = current_step(queue);
    if (step->palettes) {
        queue->has_palettes = true;
        queue->palettes = *step->palettes;
        queue->keeps_light = false;
    }
    if (step_has_picture(step)) {
        queue_first(queue)->references++;
        sequence_release(queue->picture_owner);
        queue->picture_owner = queue_first(queue);
        queue->picture = step;
        queue->generation = ++*last_generation;
    }
    queue->play = step_has_picture(step) ? 0 : ++*last_generation;
}

void queue_interrupt(struct queue *queue)
{
    queue->in_step = false;
}

/* The sequence whose pass comes after the present one, or NULL. An endless one takes turns. */
static const struct sequence *next_to_pass(const struct sequence *sequence)
{
    const struct sequence *next = TAILQ_NEXT(sequence, entry);
    bool gives_way = in_last_pass(sequence) || (sequence->repeat == REPEAT_FOREVER && next);
    return gives_way ? next : sequence;
}

usec queue_step_end(const struct queue *queue, const struct progress *progress, bool last_pass)
{
    if (!queue->in_step ||
        (queue->play ? progress->play != queue->play : progress->generation != queue->generation))
        return NEVER;

    const struct sequence *sequence = queue_first(queue);
    const struct step *step = current_step(queue);
    const struct step *next = step + 1;
    if (at_last_step(sequence)) {
        const struct sequence *following = last_pass ? NULL : next_to_pass(sequence);
        next = following ? following->steps : NULL;
    }

    /* A new palette or brightness applies at once, so such a step is not loaded ahead. */
    bool ahead = next && !step->pause && !next->palettes && next->dimming == step->dimming;
    const struct milestone *milestone = queue->play ? &progress->played : &progress->pass;
    usec end = milestone->reached == NEVER ? NEVER : milestone->reached + step->pause;
    if (ahead)
        end = usec_min(end, milestone->near);
    if (at_last_step(sequence) && !in_last_pass(sequence))
        end = usec_max(end, queue->pass_began + SHORTEST_PASS);
    return end;
}

uint64_t queue_end_step(struct queue *queue)
{
    assert(queue->in_step && queue->in_pass);
    struct sequence *sequence = queue_first(queue);
    queue->keeps_light = queue->keeps_light || current_step(queue)->call.effect;
    queue->in_step = false;
    if (++sequence->position < sequence->step_count)
        return 0;

    queue->in_pass = false;
    sequence->position = 0;
    if (in_last_pass(sequence)) {
        uint64_t id = sequence->id;
        if (sequence->cleans_up)
            queue_clear_leftovers(queue);
        remove_sequence(queue, sequence);
        return id;
    }
    if (sequence->pass < INT32_MAX - 1)
        sequence->pass++;
    if (sequence->repeat == REPEAT_FOREVER) {
        TAILQ_REMOVE(&queue->sequences, sequence, entry);
        TAILQ_INSERT_TAIL(&queue->sequences, sequence, entry);
    }
    return 0;
}

void queue_apply(const struct queue *queue, struct selection *selection,
                 struct appearance *appearance)
{
    if (queue->picture) {
        *selection = (struct selection){.generation = queue->generation,
                                        .generation_owner = queue->picture_owner->id,
                                        .content = queue->picture->content,
                                        .frame = queue->picture->frame};
    }
    if (queue->has_palettes) {
        appearance->palette = queue->palettes.live;
        appearance->buffered_palette = queue->palettes.buffered;
    }
    selection->keep_light = queue->keeps_light;
    if (!queue->in_step)
        return;

    const struct step *step = current_step(queue);
    selection->play = queue->play;
    selection->play_owner = queue_first(queue)->id;
    selection->call = step->call;
    appearance->brightness -= appearance->brightness * step->dimming / 100;
}

uint64_t queue_ending_id(const struct queue *queue)
{
    const struct sequence *sequence = queue_first(queue);
    bool ending = queue->in_step && at_last_step(sequence) &&
                  (in_last_pass(sequence) || sequence->repeat == REPEAT_FOREVER);
    return ending ? sequence->id : 0;
}

struct palette_pair queue_final_palettes(const struct queue *queue, struct palette_pair pair)
{
    if (queue->has_palettes)
        pair = queue->palettes;
    const struct sequence *sequence;
    TAILQ_FOREACH (sequence, &queue->sequences, entry) {
        for (size_t i = 0; i < sequence->step_count; i++)
            pair = sequence->steps[i].palettes ? *sequence->steps[i].palettes : pair;
    }
    return pair;
}

bool queue_has_leftovers(const struct queue *queue)
{
    return queue->picture || queue->has_palettes || queue->keeps_light;
}

const struct content *queue_leftover_content(const struct queue *queue)
{
    bool has_ended = queue->picture && !queue_find(queue, queue->picture_owner->id);
    return has_ended ? queue->picture->content : NULL;
}

void queue_clear_light(struct queue *queue)
{
    queue->has_palettes = queue->keeps_light = false;
}

void queue_clear_leftovers(struct queue *queue)
{
    queue_clear_light(queue);
    sequence_release(queue->picture_owner);
    queue->picture_owner = NULL;
    queue->picture = NULL;
}

void queue_finish(struct queue *queue)
{
    struct sequence *sequence, *next;
    TAILQ_FOREACH_SAFE (sequence, &queue->sequences, entry, next)
        remove_sequence(queue, sequence);
    queue_clear_leftovers(queue);
}
