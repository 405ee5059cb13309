/* The state of a Meisaka EDC, shared by its controller (edc.c) and its display (edc_glass.c). */
#pragma once

#include "firmware/panel/family.h"

enum {
    PANEL_EDC_LINE_STRIDE = 0x80,
    PANEL_EDC_GLYPH_RAM = 0x200,
    PANEL_EDC_RAM_END = 0x400,
    PANEL_EDC_FIRST_USER_CODE = 0x80,
    PANEL_EDC_WORDS_PER_GLYPH = 4,
    PANEL_EDC_ACCESSORY_REGISTERS = 16,
    PANEL_EDC_LONGEST_COMMAND = 4,

    PANEL_EDC_POWER = 0x0001,
    PANEL_EDC_BACKLIGHT = 0x0002,
    PANEL_EDC_CURSOR = 0x0004,
    PANEL_EDC_CURSOR_BLINKS = 0x0008,
    PANEL_EDC_CURSOR_UNDERSCORE = 0x0010,
    PANEL_EDC_KEYPAD = 0x0100,
};

enum edc_glass {
    GLASS_REFLECTIVE_LCD,
    GLASS_BACKLIT_LCD,
    GLASS_VFD,
    GLASS_INVERTED_LCD,
};

/* Everything that a restart zeroes. */
struct edc_memory {
    uint16_t control, cursor, notify;
    uint8_t text[PANEL_EDC_GLYPH_RAM];
    uint16_t glyphs[PANEL_EDC_RAM_END - PANEL_EDC_GLYPH_RAM];
    uint16_t accessory[PANEL_EDC_ACCESSORY_REGISTERS];

    uint16_t words[PANEL_EDC_LONGEST_COMMAND]; /* of the command that is arriving */
    size_t bytes_received;
};

struct edc_module {
    struct panel_base *base;
    int columns, rows;
    enum edc_glass medium;
    bool advanced;
    uint16_t keys; /* held down, whether or not the keypad is enabled */
    bool mute;     /* its transmitter is dead */
    int restarts;
    int cursor_drags; /* characters written while the cursor was visible */
    struct edc_memory memory;
};

void edc_glass_screen(void *self, size_t unit, struct panel_screen *screen);
void edc_glass_picture(void *self, size_t unit, struct panel_picture *picture);
int64_t edc_glass_next_change(void *self);
bool edc_glass_user_glyph(void *self, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT]);
