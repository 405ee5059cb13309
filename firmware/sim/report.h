/* Tells what the sign holds, as members of a JSON object that is open. */
#pragma once

#include "firmware/sim/json.h"
#include "firmware/sim/sim.h"

void sim_report_state(struct json *json, struct sim *sim);
void sim_report_screen(struct json *json, struct sim *sim, size_t unit);
void sim_report_picture(struct json *json, const struct panel_picture *picture);
void sim_report_dots(struct json *json, const char *key, const uint8_t dots[PANEL_MAX_CELL_HEIGHT]);

/* These two take what they report. */
void sim_report_recording(struct json *json, struct sim_recording *recording);
void sim_report_breaches(struct json *json, struct sim *sim);
