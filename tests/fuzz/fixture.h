/* A daemon on a software sign, for the length of one input. Only site_run_for moves the clock. */
#pragma once

#include "daemon/service/service.h"
#include "tests/fuzz/fuzz.h"

/* The digits '0' to '7' are three EDF walls, three EDCs, a QEDD9008 and a wall display. */
enum {
    SITE_COUNT = 8
};

struct site {
    const char *keys;
    struct config *config;
    struct service *service;
    struct sign *sign;
    struct link *link;
};

/* Sets the clock back to its start. The link has not yet run. */
void site_init(struct site *site, uint8_t choice);
void site_finish(struct site *site);

/* Stops early after some hundreds of wake-ups, to keep each input quick. */
void site_run_for(struct site *site, usec duration);
/* Writes one of a few pages, by the first byte of `choice`. */
void site_write(struct site *site, struct slice choice);
/* Reads the status and the trace, which put the traffic into words. */
void site_inspect(struct site *site);
/* What the sign would save now must be taken back whole by a new one. */
void site_check_saving(struct site *site);
