/* Remembers which character each drawn shape stood for, so that a screen can be read as text. */
#pragma once

#include "daemon/display/frame.h"

/* A zeroed one is empty. */
struct glyph_map {
    struct glyph_map_entry *entries; /* the most lately used first */
    size_t count;
};

void glyph_map_finish(struct glyph_map *glyph_map);
void glyph_map_learn(struct glyph_map *glyph_map, const struct frame *frame);
/* 0 if it is not known. */
uint32_t glyph_map_look_up(const struct glyph_map *glyph_map, const uint8_t dots[CELL_MAX_HEIGHT]);
