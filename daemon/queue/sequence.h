/* One entry of the effect queue: steps, and how many passes to make through them. */
#pragma once

#include <stdatomic.h>

#include "daemon/base/list.h"
#include "daemon/layout/layout.h"
#include "daemon/queue/palette.h"

enum {
    QUEUE_MAX_STEPS = 256,
    REPEAT_FOREVER = 0,
};

/* In order: the palette, then the picture or the non-transfer effect, then the pause. */
struct step {
    struct palette_pair *palettes; /* or NULL */
    int dimming;                   /* per cent taken off the brightness, for this step */
    struct content *content;       /* the picture is this, */
    struct frame *frame;           /* or this, or else stays as it is */
    struct effect_call call;
    usec pause;
    usec reading; /* how long the sign takes to show the picture's rows, if it does so in turn */
};

struct sequence {
    TAILQ_ENTRY(sequence) entry;
    /* Its place in the queue, and its picture on the sign. The pool may release one. */
    atomic_int references;
    uint64_t id;
    json_t *source; /* {"steps", "repeat"} in standard spelling */
    int repeat;
    bool cleans_up; /* its last picture and palette go when it ends */

    int pass;        /* from 0 */
    size_t position; /* the step that is on, or next */
    size_t step_count;
    struct step steps[];
};

/* The fields of a step besides content_fields, and those of a whole sequence. */
extern const struct field step_fields[];
extern const struct field sequence_fields[];

/* With one reference and empty steps. */
struct sequence *sequence_create(size_t step_count);
/* Takes one step, or {"steps", "repeat"}. NULL if any part is refused. */
struct sequence *sequence_read(json_t *body, const struct layout_context *context, json_t *warnings,
                               struct problem *problem);
/* Takes NULL too. */
void sequence_release(struct sequence *sequence);

/* The time of its pictures, effects and pauses: over all passes, or over one if they have no end.
 */
usec sequence_length(const struct sequence *sequence, const struct capabilities *capabilities);

static inline bool step_has_picture(const struct step *step)
{
    return step->content || step->frame;
}
