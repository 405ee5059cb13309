/* Draws a picture of a sign as a PNG. */
#pragma once

#include "firmware/panel/panel.h"

enum {
    PANEL_PNG_MIN_PITCH = 2,
    PANEL_PNG_DEFAULT_PITCH = 8,
    PANEL_PNG_MAX_PITCH = 16,
};

/*
 * `pitch` is pixels from dot to dot, and is brought into range. The caller frees the result; NULL
 * if out of memory, or if the picture has no cells.
 */
uint8_t *panel_png(const struct panel_picture *picture, int pitch, size_t *size);
