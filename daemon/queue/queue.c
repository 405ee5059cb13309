#include "daemon/queue/queue.h"

/* Steps that change nothing take no time, and must not spin when they repeat. */
#define SHORTEST_PASS (20 * MILLISECOND)

static const struct step *present_step(const struct queue *queue)
{
    return &queue->first->steps[queue->first->position];
}

static bool at_last_step(const struct sequence *sequence)
{
    return sequence->position + 1 == sequence->step_count;
}

static bool in_last_pass(const struct sequence *sequence)
{
    return sequence->pass + 1 == sequence->repeat;
}

static void append(struct queue *queue, struct sequence *sequence)
{
    struct sequence **end = &queue->first;
    while (*end)
        end = &(*end)->next;
    sequence->next = NULL;
    *end = sequence;
}

static void take_out(struct queue *queue, struct sequence *sequence)
{
    struct sequence **place = &queue->first;
    while (*place != sequence)
        place = &(*place)->next;
    *place = sequence->next;
    queue->step_count -= sequence->step_count;
    sequence_release(sequence);
}

void queue_add(struct queue *queue, struct sequence *sequence)
{
    /* New text is meant to be read, whatever a fade left some time ago. */
    if (!queue->first && step_has_picture(&sequence->steps[0]))
        queue->keeps_light = false;
    append(queue, sequence);
    queue->step_count += sequence->step_count;
}

struct sequence *queue_find(const struct queue *queue, uint64_t id)
{
    struct sequence *sequence = queue->first;
    while (sequence && sequence->id != id)
        sequence = sequence->next;
    return sequence;
}

void queue_cancel(struct queue *queue, struct sequence *sequence)
{
    if (sequence == queue->picture_owner || (sequence == queue->first && queue->in_pass))
        queue_clear_leftovers(queue);
    if (sequence == queue->first)
        queue->in_pass = queue->in_step = false;
    take_out(queue, sequence);
}

void queue_begin_step(struct queue *queue, uint64_t *serial, usec now)
{
    if (queue->in_step)
        return;
    if (!queue->in_pass)
        queue->pass_began = now;
    queue->in_pass = queue->in_step = true;

    const struct step *step = present_step(queue);
    if (step->palettes) {
        queue->has_palettes = true;
        queue->palettes = *step->palettes;
        queue->keeps_light = false;
    }
    if (step_has_picture(step)) {
        queue->first->references++;
        sequence_release(queue->picture_owner);
        queue->picture_owner = queue->first;
        queue->picture = step;
        queue->generation = ++*serial;
    }
    queue->play = step_has_picture(step) ? 0 : ++*serial;
}

void queue_interrupt(struct queue *queue)
{
    queue->in_step = false;
}

/* The sequence whose pass comes after the present one, or NULL. An endless one takes turns. */
static const struct sequence *next_to_pass(const struct sequence *sequence)
{
    bool gives_way =
        in_last_pass(sequence) || (sequence->repeat == REPEAT_FOREVER && sequence->next);
    return gives_way ? sequence->next : sequence;
}

usec queue_step_end(const struct queue *queue, const struct progress *progress, bool last_pass)
{
    if (!queue->in_step ||
        (queue->play ? progress->play != queue->play : progress->generation != queue->generation))
        return NEVER;

    const struct sequence *sequence = queue->first;
    const struct step *step = present_step(queue);
    const struct step *next = step + 1;
    if (at_last_step(sequence)) {
        const struct sequence *following = last_pass ? NULL : next_to_pass(sequence);
        next = following ? following->steps : NULL;
    }

    /* An appearance takes hold at once, so one that is to change waits for the very end. */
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
    struct sequence *sequence = queue->first;
    queue->keeps_light = queue->keeps_light || present_step(queue)->call.effect;
    queue->in_step = false;
    if (++sequence->position < sequence->step_count)
        return 0;

    queue->in_pass = false;
    sequence->position = 0;
    if (in_last_pass(sequence)) {
        uint64_t id = sequence->id;
        if (sequence->tidy)
            queue_clear_leftovers(queue);
        take_out(queue, sequence);
        return id;
    }
    if (sequence->pass < INT32_MAX - 1)
        sequence->pass++;
    if (sequence->repeat == REPEAT_FOREVER) {
        queue->first = sequence->next;
        append(queue, sequence);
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

    const struct step *step = present_step(queue);
    selection->play = queue->play;
    selection->play_owner = queue->first->id;
    selection->call = step->call;
    appearance->brightness -= appearance->brightness * step->dimming / 100;
}

uint64_t queue_closing(const struct queue *queue)
{
    const struct sequence *sequence = queue->first;
    bool closing = queue->in_step && at_last_step(sequence) &&
                   (in_last_pass(sequence) || sequence->repeat == REPEAT_FOREVER);
    return closing ? sequence->id : 0;
}

struct palette_pair queue_final_palettes(const struct queue *queue, struct palette_pair pair)
{
    if (queue->has_palettes)
        pair = queue->palettes;
    for (const struct sequence *sequence = queue->first; sequence; sequence = sequence->next) {
        for (size_t i = 0; i < sequence->step_count; i++)
            pair = sequence->steps[i].palettes ? *sequence->steps[i].palettes : pair;
    }
    return pair;
}

bool queue_has_leftovers(const struct queue *queue)
{
    return queue->picture || queue->has_palettes || queue->keeps_light;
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
    while (queue->first)
        take_out(queue, queue->first);
    queue_clear_leftovers(queue);
}
