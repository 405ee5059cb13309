/* Days of the week and hours on the local clock, so that daylight saving moves them with it. */
#pragma once

#include <jansson.h>
#include <stdint.h>

#include "daemon/base/clock.h"
#include "daemon/base/fields.h"

/* Hours that cross midnight belong to the day on which they begin. */
struct schedule {
    uint8_t days; /* bit 0 is Monday */
    int from, to; /* minutes from midnight; equal for a whole day */
};

/* For a body that has other fields beside these. */
struct schedule_body {
    json_t *days, *hours, *from, *to;
};

extern const struct field schedule_fields[];

bool schedule_from_body(const struct schedule_body *body, const char *path,
                        struct schedule *schedule, struct problem *problem);
/* Reads {"days", "from", "to"}, {"days", "hours"} or a line: "mon-fri 08:00-18:00". */
bool schedule_read(json_t *value, const char *path, struct schedule *schedule,
                   struct problem *problem);
json_t *schedule_describe(const struct schedule *schedule);

/* Minutes since Monday began, on the local clock. */
int minute_of_week(usec wall);
bool schedule_includes(const struct schedule *schedule, int minute);
/* The next full minute. Looking that often also catches a wall clock that has jumped. */
usec schedule_next_check(struct moment now);
