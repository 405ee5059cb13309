/* Draws a character: from its own art, or by putting accents on a letter. */
#pragma once

#include "daemon/display/frame.h"

/* `mark` is one more combining accent, or 0. False, leaving `dots` blank, if we cannot draw it. */
bool accents_draw(uint32_t ch, uint32_t mark, uint8_t dots[CELL_MAX_HEIGHT]);
