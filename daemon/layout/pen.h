/* A pen is a blank cell that carries a style, reduced to what this sign can show. */
#pragma once

#include "daemon/layout/draft.h"

/* A blank cell with the style's colours and flags. Whatever the sign lacks is a warning. */
struct cell pen_create(struct draft *draft, const struct style *style);
/* The pen's cell with a character in it. A plain blank comes out the same from every pen. */
struct cell pen_write(const struct cell *pen, uint32_t ch);

/*
 * A token with these dots, which stand for the character `meaning`. It shows `plain` if it gets no
 * user glyph, and takes none if it is all dark, or all lit and the ROM has a block.
 */
struct token pen_draw(const struct draft *draft, const struct cell *pen,
                      const uint8_t dots[CELL_MAX_HEIGHT], uint32_t meaning, uint32_t plain);
/* The ROM's nearest to a cell that is all lit. */
uint32_t pen_block(const struct draft *draft);

/* Finds a glyph and cuts it to the height of the sign's cells, or warns that it has gone. */
bool pen_find_glyph(struct draft *draft, const char *name, struct glyph *glyph);
