/*
 * Plays a sequence on a scratch copy of a sign, with its own driver and software panel, in
 * simulated time. The caller takes it a small step at a time, and so is never held up for long.
 */
#pragma once

#include "daemon/service/service.h"

#define PREVIEW_LIMIT (30 * SECOND)

struct preview;

enum preview_news {
    PREVIEW_WORKING,
    PREVIEW_FRAME, /* the picture may have changed: see preview_picture */
    /* The rest are ends. */
    PREVIEW_FINISHED,
    PREVIEW_CUT, /* at PREVIEW_LIMIT */
    PREVIEW_REFUSED,
};

/*
 * `body` is as for sign_enqueue, and `over` is a page's body to show beforehand, or NULL. It keeps
 * references to those and to `warnings`, which it adds to, and borrows nothing.
 */
struct preview *preview_create(const struct service *service, const struct sign *original,
                               json_t *body, json_t *over, json_t *warnings, struct moment now);
void preview_destroy(struct preview *preview);

/* Not to be called again after an end. */
enum preview_news preview_step(struct preview *preview);

/* How far the simulated time has come since the sequence was posted. */
usec preview_elapsed(const struct preview *preview);
void preview_picture(struct preview *preview, struct panel_picture *picture);
/* The sequence's `lines` and `warnings`, or the `problem` after a refusal. */
const struct write *preview_write(const struct preview *preview);
