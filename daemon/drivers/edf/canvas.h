/* What the sign holds of the picture (text, attributes, user characters), and how to change it. */
#pragma once

#include "daemon/display/frame.h"
#include "daemon/drivers/edf/planner.h"
#include "daemon/drivers/slots.h"

struct canvas {
    struct sheet entry, display;
    struct slots slots;
    uint32_t slots_leaving; /* those on show before the last transfer, which may still be running */
};

/* A frame, and how it is to come onto the sign. */
struct transition {
    const struct frame *frame;
    bool animated;         /* by a timed effect, which has to find every character that it moves */
    struct cell_set still; /* the cells that the effect is to leave alone */
};

/* What has to follow the bytes. */
enum canvas_next {
    CANVAS_NOTHING,  /* the display is right */
    CANVAS_PREPARE,  /* a direct transfer that makes ready for the transition; then load it again */
    CANVAS_TRANSFER, /* the transition's own transfer */
};

/* Knows nothing, and has no characters of the owner's. */
void canvas_init(struct canvas *canvas);

enum canvas_next canvas_load(struct canvas *canvas, const struct transition *transition,
                             struct buffer *out);
/* Does as much of canvas_load as is safe while an effect runs, and fits in `room` bytes. */
void canvas_preload(struct canvas *canvas, const struct transition *transition, size_t room,
                    struct buffer *out);
/* A transfer effect has been sent to a sign this wide. */
void canvas_transferred(struct canvas *canvas, int columns);
/* Sends again those of the owner's characters that are in doubt. */
void canvas_restore_pinned(struct canvas *canvas, struct buffer *out);

uint32_t canvas_slots_on_show(const struct canvas *canvas);
/* Whether any cell on show has a flash bit. */
bool canvas_flashes(const struct canvas *canvas);

/* What is in doubt is sent again when it is next needed. */
void canvas_doubt_row(struct canvas *canvas, int row);
void canvas_doubt_display(struct canvas *canvas);
void canvas_doubt_all(struct canvas *canvas);
/* Someone else has written to the buffers, so nothing of ours is on show any more. */
void canvas_disown(struct canvas *canvas);
