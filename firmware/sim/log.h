/* The log of ledsign-sim, on standard error. */
#pragma once

#include <stdio.h>

/* Takes a literal format and its arguments, and adds the line's end. */
#define sim_log(format, ...) fprintf(stderr, "ledsign-sim: " format "\n", ##__VA_ARGS__)
