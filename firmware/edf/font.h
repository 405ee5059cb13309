/* The 5x7 ROM font, which the build makes from font.txt. */
#pragma once

#include <stdint.h>

enum {
    FW_CELL_WIDTH = 5,
    FW_CELL_HEIGHT = 7,
    FW_FIRST_ROM_CODE = 0x20, /* the codes below it are the user's characters */
    FW_ROM_CODES = 0x100 - FW_FIRST_ROM_CODE,
};

struct fw_font {
    /* By code less FW_FIRST_ROM_CODE. The top row is first, and bit 4 is the leftmost dot. */
    uint8_t glyphs[FW_ROM_CODES][FW_CELL_HEIGHT];
};

/* ASCII, then code page 437. */
extern const struct fw_font fw_rom_font;
