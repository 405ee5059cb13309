/* The commands of the control socket. */
#pragma once

#include <stdio.h>

#include "firmware/sim/sim.h"

/* Carries out `line`, which it cuts up, and writes one line of JSON: with "error" if it failed. */
void sim_command(struct sim *sim, char *line, FILE *out);
