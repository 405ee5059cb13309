/*
 * The mirror knows what the signs on a link show, for /screen, events and previews. It is a
 * software panel that is fed the real sign's traffic, and has that sign's font. For a driver that
 * has no software panel, it shows the last frame that the driver began to send.
 */
#pragma once

#include "daemon/drivers/driver.h"
#include "firmware/panel/panel.h"

struct mirror;

/* What its readers ask. See the functions of the same names in panel.h. */
void mirror_screen(struct mirror *mirror, usec now, size_t unit, struct panel_screen *screen);
void mirror_picture(struct mirror *mirror, usec now, size_t unit, struct panel_picture *picture);
usec mirror_next_change(struct mirror *mirror, usec now);
bool mirror_rom_glyph(const struct mirror *mirror, size_t unit, uint8_t code,
                      uint8_t dots[CELL_MAX_HEIGHT]);

/* The rest is for the link. A new mirror needs mirror_reset before anything else. */
struct mirror *mirror_create(size_t sign_count);
void mirror_destroy(struct mirror *mirror);
/* Starts again with blank signs like the device's. The font is kept. */
void mirror_reset(struct mirror *mirror, const struct device *device, int baud, usec now);

void mirror_note_traffic(struct mirror *mirror, usec now, bool sent, const uint8_t *bytes,
                         size_t count);
void mirror_note_submitted(struct mirror *mirror, size_t unit, const struct job *job);
/* The job last submitted has started. Returns whether the picture changes by that. */
bool mirror_note_started(struct mirror *mirror, size_t unit);
void mirror_note_appearance(struct mirror *mirror, size_t unit,
                            const struct appearance *appearance);
void mirror_set_flash(struct mirror *mirror, usec now, double hz, enum flash_hold hold);

bool mirror_has_font(const struct mirror *mirror);
void mirror_set_font(struct mirror *mirror, const struct device_font *font);
/* {"41": "0e11111f11111100", ...}: the rows of each known code. NULL if there is no font. */
json_t *mirror_save_font(const struct mirror *mirror);
/* Ignores a font that is damaged, since the sign can be asked again. */
void mirror_restore_font(struct mirror *mirror, json_t *saved);

/* Runs or stops both flash clocks of any software panel. */
void set_panel_flash(struct panel *panel, usec now, double hz, enum flash_hold hold);
