/* Turns content into frames for one sign at one moment. */
#pragma once

#include "daemon/content/content.h"
#include "daemon/content/glyphs.h"
#include "daemon/content/values.h"
#include "daemon/display/capabilities.h"
#include "daemon/display/frame.h"

struct layout_context {
    const struct capabilities *capabilities;
    const struct values *values;
    const struct glyphs *glyphs;
    struct moment now;
};

/* Text that goes round in a part of one row: a whole ticker, a span or a cell of a table. */
struct scroller {
    size_t screen;
    int row, column, width;
    struct cell *cells; /* the text, and then the blanks that part it from its own start */
    size_t length;      /* of the text */
    size_t period;      /* of both */
    uint64_t wording;   /* the same for two texts that differ only in their figures */
};

/*
 * Every frame keeps to the capabilities' characters, colours and user glyphs, wherever its
 * scrollers stand. Blinking, flashing and toggling stay in it even where the device lacks them, for
 * the daemon to draw.
 */
struct layout {
    struct frame **screens;     /* with each scroller at its start */
    size_t screen_count;        /* at least 1 */
    struct scroller *scrollers; /* by screen, row and column */
    size_t scroller_count;
    uint64_t *wordings; /* as in a scroller, of each line that is not blank; sorted */
    size_t wording_count;
    usec next_change; /* when a clock, countdown or stale value makes it wrong, or NEVER */
};

/* How many cells of a scroller may be on the sign together, while it moves. */
static inline size_t scroller_reach(const struct scroller *scroller,
                                    const struct capabilities *sign)
{
    bool moves_as_row = capable(sign, CAN_EFFECTS) && scroller->width == sign->columns;
    return (size_t)scroller->width + (moves_as_row ? (size_t)scroller->width : 1);
}

/* It cannot fail: whatever has to change to fit is a warning. `warnings` may be NULL. */
struct layout *layout_create(const struct content *content, const struct layout_context *context,
                             json_t *warnings);
/* One screen with as much of a frame as fits, or blank for NULL. */
struct layout *layout_of_frame(const struct frame *frame, const struct capabilities *sign);
void layout_destroy(struct layout *layout);

/* A layout that is kept so that it need not be made again. Zeroed, it holds none. */
struct kept_layout {
    const struct content *content;
    struct layout *layout;
};

/* Takes the layout, in place of any that was kept. Both may be NULL. */
void layout_keep(struct kept_layout *kept, const struct content *content, struct layout *layout);
/* Gives up the kept layout if it is of this content. Otherwise as layout_create. */
struct layout *layout_reuse(struct kept_layout *kept, const struct content *content,
                            const struct layout_context *context);

/* The scrollers of one screen, and their number. */
const struct scroller *layout_scrollers(const struct layout *layout, size_t screen, size_t *count);
/* Draws the part of it that starts `offset` cells into its text. */
void scroller_draw(const struct scroller *scroller, size_t offset, struct frame *frame);
/* How many lines two layouts share, in any order and whatever their figures. */
size_t layout_shared_lines(const struct layout *a, const struct layout *b);

/* The text as it was laid out, as a list of strings. */
json_t *layout_lines(const struct layout *layout);

/* Refuses content that names a glyph that there is not, with the nearest name. */
bool layout_check(const struct content *content, const struct layout_context *context,
                  struct problem *problem);
