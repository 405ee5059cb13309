/* The command line of ledsign-sim. */
#pragma once

#include "firmware/panel/panel.h"

enum {
    SIM_MAX_SPEED = 1000,
    SIM_MAX_FLASH_HZ = 100,
};

/* The strings are those of argv. */
struct sim_options {
    struct panel_options panel; /* whose baud is 0 without pacing */
    int baud;                   /* what a host must set, paced or not */
    int latency_ms, delay_ms;   /* of the adapter */
    double speed;
    const char *link, *control, *png; /* NULL if not wanted */
    int pitch;
    bool unplugged, no_view;
};

enum sim_parse {
    SIM_RUN,
    SIM_DONE,   /* help or the version has been printed */
    SIM_MISUSE, /* the error has been printed */
};

enum sim_parse sim_options_parse(struct sim_options *options, int argc, char **argv);

/* Each reads the whole of `text`, and is false if that is not a number in the range. */
bool sim_read_integer(const char *text, int min, int max, int *value); /* decimal, or 0x... */
bool sim_read_number(const char *text, double min, double max, double *value);
