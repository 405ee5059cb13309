/* A daemon on a software sign, made anew for each input. Only fixture_run_for moves time. */
#pragma once

#include "daemon/service/service.h"
#include "tests/fuzz/fuzz.h"

/* The digits '0' to '7' are three EDF walls, three EDCs, a QEDD9008 and a wall display. */
enum {
    FIXTURE_COUNT = 8
};

struct fixture {
    const char *keys;
    struct config *config;
    struct service *service;
    struct sign *sign;
    struct link *link;
};

/* Sets the clock back to its start. The link has not yet run. */
void fixture_init(struct fixture *fixture, uint8_t choice);
void fixture_finish(struct fixture *fixture);

/* Stops early after some hundreds of wake-ups, to keep each input quick. */
void fixture_run_for(struct fixture *fixture, usec duration);
/* Writes one of a few pages, by the first byte of `choice`. */
void fixture_write(struct fixture *fixture, struct slice choice);
/* Reads the status and the trace, which put the traffic into words. */
void fixture_inspect(struct fixture *fixture);
/* What the sign would save now must be taken back whole by a new one. */
void fixture_check_saving(struct fixture *fixture);
