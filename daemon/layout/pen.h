/* A pen is a blank cell that carries a style, reduced to what this sign can show. */
#pragma once

#include "daemon/layout/draft.h"

/* A blank cell with the style's colours and flags. Whatever the sign lacks is a warning. */
struct cell pen_create(struct draft *draft, const struct style *style);
/* The pen's cell with a character in it. A plain blank comes out the same from every pen. */
struct cell pen_write(const struct cell *pen, uint32_t ch);

/* Finds a glyph and cuts it to the height of the sign's cells, or warns that it has gone. */
bool pen_find_glyph(struct draft *draft, const char *name, struct glyph *glyph);

static inline bool cell_blinks(const struct cell *cell)
{
    return cell->flags & (CELL_BLINK_A | CELL_BLINK_B);
}
