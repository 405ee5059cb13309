/* What the sign holds, as JSON for the control socket. Each call returns a new reference. */
#pragma once

#include <jansson.h>

#include "firmware/sim/sim.h"

json_t *sim_report_state(struct sim *sim);
json_t *sim_report_screen(struct sim *sim, size_t unit);
json_t *sim_report_picture(const struct panel_picture *picture);
/* A list of rows, where the others give an object. */
json_t *sim_report_dots(const uint8_t dots[PANEL_MAX_CELL_HEIGHT]);

/* These two remove what they report. */
json_t *sim_report_recording(struct sim_recording *recording);
json_t *sim_report_breaches(struct sim *sim);
