/* The commands of the control socket. */
#pragma once

#include <jansson.h>

#include "firmware/sim/sim.h"

/* Carries out `line`, which it cuts up. Returns a new object, which has "error" if it failed. */
json_t *sim_command(struct sim *sim, char *line);
