/* What a family of signs provides to panel.c, and helpers that all of them use. */
#pragma once

#include "firmware/panel/base.h"

/* What a code shows as when the manual does not give its shape. */
#define FAMILY_UNKNOWN_CHARACTER 0xFFFD

/*
 * `self` is `size` bytes, zeroed at first. The time is the panel base's, and every `unit` is one
 * that exists. The entries from `deadline` on may be NULL.
 */
struct panel_family {
    const char *name;
    size_t (*size)(const struct panel_options *options);
    /* Returns the number of signs, or 0 if the panel base's options describe no such device. */
    size_t (*init)(void *self, struct panel_base *base);
    void (*receive)(void *self, uint8_t byte);
    /* Restarts a panel or sign, from 1, or all for 0. False if there is no such one. */
    bool (*reboot)(void *self, int which);

    /* These three are handed a zeroed result; a picture's dots are left as they were. */
    void (*screen)(void *self, size_t unit, struct panel_screen *screen);
    void (*picture)(void *self, size_t unit, struct panel_picture *picture);
    void (*registers)(void *self, size_t unit, struct panel_registers *registers);
    /* When the picture next changes by blinking and the like, apart from `deadline`. */
    int64_t (*next_change)(void *self);
    bool (*in_rom)(uint8_t code);

    /* When `run` must next be called, or PANEL_NEVER. */
    int64_t (*deadline)(const void *self);
    void (*run)(void *self);
    void (*overhear)(void *self, uint8_t byte);
    void (*font_changed)(void *self);
    bool (*user_glyph)(void *self, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT]);
    /* For the faults that are not of the wire. */
    bool (*inject)(void *self, enum panel_fault fault, int argument);
    bool (*press_keys)(void *self, uint16_t keys);
};

extern const struct panel_family edf_family, qedd9008_family, walldisplay_family, edc_family;

/* What our own font has at a code, as Unicode; 0 for a user character. */
uint32_t family_font_character(uint8_t code);
/* The reverse: the shape of a character. `dots` is left as it is if the font lacks it. */
void family_draw_character(const struct panel_base *base, uint32_t ch,
                           uint8_t dots[PANEL_MAX_CELL_HEIGHT]);
bool family_is_ascii(uint8_t code);
/* Fills in a cell's character: printable ASCII from the font, and a box for any other code. */
void family_ascii_cell(const struct panel_base *base, uint8_t code, struct panel_cell *cell);

void family_add_number(struct panel_registers *registers, const char *name, int value);
void family_add_flag(struct panel_registers *registers, const char *name, bool value);
void family_add_letter(struct panel_registers *registers, const char *name, char value);
/* Returns the list's `count` values, to be filled in. */
int *family_add_list(struct panel_registers *registers, const char *name, size_t count);
