/*
 * The JSON answers of the control socket. Each call returns a new reference.
 *
 * A unit is one sign on the wire. It is described by `columns`, `rows`, `lit`, `lines` and the
 * device's own registers, such as `contrast`. In `lines`, user character n is U+E000 + n, and a
 * code of unknown shape is U+FFFD.
 */
#pragma once

#include <jansson.h>

#include "firmware/sim/sim.h"

/*
 * `model`, `path`, `plugged`, `host_baud`, `time_us`, `speed` and `units`, with the byte counts
 * `received`, `sent` and `backlog` (still on the wire).
 */
json_t *sim_report_state(struct sim *sim);
/* One unit, with `codes`, `attributes`, `colors`, `blink` and `dots` by row and column. */
json_t *sim_report_screen(struct sim *sim, size_t unit);
/* `dots` by y and x, as lit at this instant: 0xRRGGBB as a number, or 0 for off. */
json_t *sim_report_picture(const struct panel_picture *picture);
/* A character as a list of eight rows, in which bit 4 is the leftmost dot. */
json_t *sim_report_dots(const uint8_t dots[PANEL_MAX_CELL_HEIGHT]);

/*
 * Removes and reports the bytes since the last call, as `hex`. `more` says to call again, and
 * `lost` counts those dropped because over 1 MiB had piled up.
 */
json_t *sim_report_recording(struct sim_recording *recording);
/* Removes and reports the `breaches`, each with `kind`, `detail` and `time_us`. */
json_t *sim_report_breaches(struct sim *sim);
