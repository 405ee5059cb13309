/* The mirror: a software panel that is fed what goes to the real sign, and has that sign's font. */
#pragma once

#include "daemon/drivers/driver.h"

/* Start with a zeroed one, and call mirror_reset. */
struct mirror {
    struct panel *panel;
    struct device_font *font; /* NULL until it is known */
};

void mirror_finish(struct mirror *mirror);
/* Replaces the panel with a fresh one like the device's signs. */
void mirror_reset(struct mirror *mirror, const struct device *device, int baud, usec now);

void mirror_set_font(struct mirror *mirror, const struct device_font *font);
/* {"41": "0e11111f11111100", ...}: the rows of each known code. NULL if there is no font. */
json_t *mirror_save_font(const struct mirror *mirror);
/* Ignores a font that is damaged, since the sign can be asked again. */
void mirror_restore_font(struct mirror *mirror, json_t *saved);

/* Runs or holds both flash clocks of a mirror, or of a simulated sign. */
void model_set_flash(struct panel *panel, usec now, double hz, enum flash_hold hold);
