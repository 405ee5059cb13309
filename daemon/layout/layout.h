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

/*
 * Every frame keeps to the capabilities' characters, colours and user glyphs. Blinking, flashing
 * and toggling stay in it even where the device lacks them, for the daemon to draw.
 *
 * If `moving_rows` is not 0, the screens are the pieces of a ticker: those rows, joined from
 * screen to screen, are strips that end in at least a third of a width of blanks, and the other
 * rows are the same in all. Two neighbours, the last and first too, fit the user glyphs together.
 */
struct layout {
    struct frame **screens;
    size_t screen_count; /* at least 1 */
    uint32_t moving_rows;
    usec next_change; /* when a clock, countdown or stale value makes it wrong, or NEVER */
};

/* It cannot fail: whatever has to change to fit is a warning. `warnings` may be NULL. */
struct layout *layout_create(const struct content *content, const struct layout_context *context,
                             json_t *warnings);
/* One screen with as much of a frame as fits, or blank for NULL. */
struct layout *layout_of_frame(const struct frame *frame, const struct capabilities *sign);
void layout_destroy(struct layout *layout);

/* The text as it was laid out, as a list of strings. */
json_t *layout_lines(const struct layout *layout);

/* Refuses content that names a glyph that there is not, with the nearest name. */
bool layout_check(const struct content *content, const struct layout_context *context,
                  struct problem *problem);
