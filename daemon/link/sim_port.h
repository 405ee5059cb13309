/* `device = sim`: a software panel, reached by the same bytes at the same pace as a real one. */
#pragma once

#include "daemon/link/port.h"
#include "firmware/panel/panel.h"

/* Switches the sign on. The options must describe one, or have no family: then nothing is there. */
struct port *sim_port_create(const struct panel_options *options, int baud, usec now);

/* For tests. The sign behind the port, for as long as the port lasts; NULL for a real port. */
struct panel *sim_port_panel(struct port *port);
/* Pulls the adapter out, or puts it back. The sign itself stays on. */
void sim_port_plug(struct port *port, bool plugged);
