#include "daemon/sign/glyph_map.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

enum {
    /* Two frames of the device with the most user glyphs, as during an effect. */
    LEGEND_SIZE = 256,
};

struct legend_entry {
    uint8_t dots[CELL_MAX_HEIGHT];
    uint32_t ch;
};

static size_t index_of(const struct legend *legend, const uint8_t dots[CELL_MAX_HEIGHT])
{
    size_t i = 0;
    while (i < legend->count && memcmp(legend->entries[i].dots, dots, CELL_MAX_HEIGHT) != 0)
        i++;
    return i;
}

static void learn(struct legend *legend, const uint8_t dots[CELL_MAX_HEIGHT], uint32_t ch)
{
    size_t index = index_of(legend, dots);
    if (index == LEGEND_SIZE)
        index--;
    else if (index == legend->count)
        legend->entries = must_resize(legend->entries, ++legend->count, sizeof *legend->entries);
    memmove(&legend->entries[1], legend->entries, index * sizeof *legend->entries);
    memcpy(legend->entries[0].dots, dots, CELL_MAX_HEIGHT);
    legend->entries[0].ch = ch;
}

void legend_learn(struct legend *legend, const struct frame *frame)
{
    for (size_t i = 0; i < frame_cell_count(frame); i++) {
        const struct cell *cell = &frame->cells[i];
        if (cell->flags & CELL_TOGGLE)
            learn(legend, cell->other_dots, cell->ch);
        if (cell->flags & CELL_DRAWN)
            learn(legend, cell->dots, cell->ch);
    }
}

uint32_t legend_look_up(const struct legend *legend, const uint8_t dots[CELL_MAX_HEIGHT])
{
    size_t index = index_of(legend, dots);
    return index < legend->count ? legend->entries[index].ch : 0;
}

void legend_finish(struct legend *legend)
{
    free(legend->entries);
}
