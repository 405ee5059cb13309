/* A list of drawn shapes and their characters, most recently used first. */
#include "daemon/sign/glyph_map.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

enum {
    /* Two frames of the device with the most user glyphs, as during an effect. */
    GLYPH_MAP_SIZE = 256,
};

struct glyph_map_entry {
    uint8_t dots[CELL_MAX_HEIGHT];
    uint32_t ch;
};

static size_t index_of(const struct glyph_map *glyph_map, const uint8_t dots[CELL_MAX_HEIGHT])
{
    size_t i = 0;
    while (i < glyph_map->count && memcmp(glyph_map->entries[i].dots, dots, CELL_MAX_HEIGHT) != 0)
        i++;
    return i;
}

static void learn(struct glyph_map *glyph_map, const uint8_t dots[CELL_MAX_HEIGHT], uint32_t ch)
{
    size_t index = index_of(glyph_map, dots);
    if (index == GLYPH_MAP_SIZE)
        index--;
    else if (index == glyph_map->count)
        glyph_map->entries =
            must_resize(glyph_map->entries, ++glyph_map->count, sizeof *glyph_map->entries);
    memmove(&glyph_map->entries[1], glyph_map->entries, index * sizeof *glyph_map->entries);
    memcpy(glyph_map->entries[0].dots, dots, CELL_MAX_HEIGHT);
    glyph_map->entries[0].ch = ch;
}

void glyph_map_learn(struct glyph_map *glyph_map, const struct frame *frame)
{
    for (size_t i = 0; i < frame_cell_count(frame); i++) {
        const struct cell *cell = &frame->cells[i];
        if (cell->flags & CELL_TOGGLE)
            learn(glyph_map, cell->other_dots, cell->ch);
        if (cell->flags & CELL_DRAWN)
            learn(glyph_map, cell->dots, cell->ch);
    }
}

uint32_t glyph_map_look_up(const struct glyph_map *glyph_map, const uint8_t dots[CELL_MAX_HEIGHT])
{
    size_t index = index_of(glyph_map, dots);
    return index < glyph_map->count ? glyph_map->entries[index].ch : 0;
}

void glyph_map_finish(struct glyph_map *glyph_map)
{
    free(glyph_map->entries);
}
