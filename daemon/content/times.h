/* The times that spans are written with: a clock's format, and the end of a countdown. */
#pragma once

#include "daemon/base/clock.h"
#include "daemon/base/problem.h"

enum {
    CLOCK_FORMAT_MAX = 128,
    DEADLINE_TEXT_SIZE = 40,
};

struct deadline {
    usec wall;
    usec mono; /* for one given as a duration, which no jump of the wall clock moves; or NEVER */
};

/* Refuses what strftime does not know, or would blow up. `tick` is how often it can change. */
bool clock_format_check(const char *format, const char *path, usec *tick, struct problem *problem);

/* A duration, the next "17:30", a Unix time, or an ISO 8601 date with or without time and zone. */
bool deadline_parse(const char *text, struct moment now, struct deadline *deadline);
/* In UTC, as deadline_parse reads it. */
void deadline_format(const struct deadline *deadline, char text[DEADLINE_TEXT_SIZE]);
