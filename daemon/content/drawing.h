/* A glyph's dots in their text form, with rows such as ".###.". */
#pragma once

#include <jansson.h>

#include "daemon/base/problem.h"
#include "daemon/display/frame.h"

/* Reads a list of rows, or one text with line ends. Returns the height, or 0 if it is refused. */
int drawing_read(const json_t *rows, const char *path, uint8_t dots[CELL_MAX_HEIGHT],
                 struct problem *problem);
