/*
 * Draws a frame as a plain character display would show it. The mirror uses this for a driver that
 * has no software panel.
 */
#pragma once

#include "daemon/display/capabilities.h"
#include "daemon/display/frame.h"
#include "firmware/panel/panel.h"

struct frame_view {
    struct capabilities capabilities;
    struct frame *frame; /* of that size, or NULL for a blank one */
    bool power, backlight;
};

void frame_view_screen(const struct frame_view *view, struct panel_screen *screen);
/* Blinking cells are drawn lit: nothing is known of the real display's rhythm. */
void frame_view_picture(const struct frame_view *view, struct panel_picture *picture);
/* Our own font's shape for a code of the sign's character set. False if there is no such code. */
bool frame_view_rom_glyph(const struct frame_view *view, uint8_t code,
                          uint8_t dots[CELL_MAX_HEIGHT]);
