/* The built-in glyphs and letters. The build generates the tables from the text art in art/. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "daemon/display/frame.h"

enum {
    ART_HEIGHT = 7,
    FULL_ROW = (1 << CELL_WIDTH) - 1,
};

struct art {
    uint32_t ch;
    uint8_t dots[CELL_MAX_HEIGHT];
};

struct art_table {
    const struct art *items; /* by character */
    size_t count;
};

extern const struct art_table art_letters;
extern const struct art_table art_symbols;
/* Letters squeezed to leave room for an accent, and the accents. */
extern const struct art_table art_accents;

/* CELL_MAX_HEIGHT rows, or NULL. */
const uint8_t *art_find(const struct art_table *table, uint32_t ch);
