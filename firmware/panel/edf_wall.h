/* The state of an EDF wall, shared by its bus (edf_wall.c) and its LEDs (edf_leds.c). */
#pragma once

#include "firmware/edf/firmware.h"
#include "firmware/panel/family.h"

/* One panel: a copy of the firmware, and the board around it. */
struct edf_board {
    struct fw fw;
    int64_t fraction;      /* of a microsecond of its own, left over from the last advance */
    int64_t uart_free_at;  /* when the byte that it is sending has left */
    int64_t driving_until; /* the same, if that byte is on the bus */
    bool overflashing;     /* more than half of its cells are blanks that flash */
    bool mute;             /* its transmitter is dead */
};

/* The last three bytes of a stream, the newest first. */
struct edf_recent {
    uint8_t bytes[3];
};

struct edf_wall {
    struct panel_base *base;
    int64_t advanced_to;
    struct edf_recent commands, replies;
    int64_t bus_free_at; /* from when the host may poll, after the bus was last released */
    int count;
    struct edf_board boards[];
};

/* Brings every panel's time and flash clocks up to the panel base's. */
void edf_wall_advance(struct edf_wall *wall);

/* Turns what the firmware has noticed into breaches, one for all the panels that saw it. */
void edf_collect_breaches(struct edf_wall *wall);

/* Reports a panel that has just been given too much needless flashing. */
void edf_check_flashing(struct edf_wall *wall);

void edf_leds_screen(void *self, size_t unit, struct panel_screen *screen);
void edf_leds_picture(void *self, size_t unit, struct panel_picture *picture);
void edf_leds_registers(void *self, size_t unit, struct panel_registers *registers);
int64_t edf_leds_next_change(void *self);
bool edf_leds_user_glyph(void *self, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT]);
