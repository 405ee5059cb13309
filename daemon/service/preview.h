/*
 * Plays a sequence on a scratch copy of a sign, with its own driver and software panel, in
 * simulated time. The caller takes it a small step at a time, and so is never held up for long.
 */
#pragma once

#include "daemon/service/service.h"

#define REHEARSAL_LIMIT (30 * SECOND)

struct rehearsal;

enum rehearsal_news {
    REHEARSAL_WORKING,
    REHEARSAL_FRAME, /* the picture may have changed: see rehearsal_picture */
    /* The rest are ends. */
    REHEARSAL_FINISHED,
    REHEARSAL_CUT, /* at REHEARSAL_LIMIT */
    REHEARSAL_REFUSED,
};

/*
 * `body` is as for sign_enqueue, and `over` is a page's body to show beforehand, or NULL. It keeps
 * references to those and to `warnings`, which it adds to, and borrows nothing.
 */
struct rehearsal *rehearsal_create(const struct service *service, const struct sign *original,
                                   json_t *body, json_t *over, json_t *warnings, struct moment now);
void rehearsal_destroy(struct rehearsal *rehearsal);

/* Not to be called again after an end. */
enum rehearsal_news rehearsal_step(struct rehearsal *rehearsal);

/* How far the simulated time has come since the sequence was posted. */
usec rehearsal_elapsed(const struct rehearsal *rehearsal);
void rehearsal_picture(struct rehearsal *rehearsal, struct panel_picture *picture);
/* The sequence's `lines` and `warnings`, or the `problem` after a refusal. */
const struct write *rehearsal_write(const struct rehearsal *rehearsal);
