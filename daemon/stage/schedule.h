/* Schedules: dates, weekdays and hours. They are in local time, and so follow daylight saving. */
#pragma once

#include <jansson.h>
#include <stdint.h>

#include "daemon/base/calendar.h"
#include "daemon/base/fields.h"

enum {
    SCHEDULE_MAX_WINDOWS = 32,
    EVERY_DAY = 0x7f,
};

/* Hours that cross midnight belong to the day on which they begin. */
struct window {
    /* Both are included. A month of 0 is every date, and a year of 0 is every year. */
    struct date first, last;
    uint8_t days; /* bit 0 is Monday; never 0 */
    int from, to; /* minutes from midnight; equal for a whole day */
};

/* It holds while any of its windows does. A zeroed one is no schedule at all. */
struct schedule {
    size_t count;
    struct window *windows;
};

void schedule_finish(struct schedule *schedule);

/* `minute` is a local_minute. */
bool schedule_includes(const struct schedule *schedule, int minute);
/* The first instant from this minute on at which it holds, on the wall clock, or NEVER. */
usec schedule_next_due(const struct schedule *schedule, usec wall);
/* The next full minute. Looking that often also catches a wall clock that has jumped. */
usec schedule_next_check(struct moment now);

/* These are in schedule_text.c. */

/* One window's fields, for a body that has others beside them. */
struct window_body {
    json_t *date, *days, *hours, *from, *to;
};

extern const struct field window_fields[];

/*
 * Reads a line ("mon-fri 08:00-18:00"), an object with window_fields, or a list of either. These
 * two add to a zeroed schedule, which the caller finishes even after a refusal.
 */
bool schedule_read(json_t *value, const char *path, struct schedule *schedule, json_t *warnings,
                   struct problem *problem);
bool schedule_from_body(const struct window_body *body, const char *path, struct schedule *schedule,
                        json_t *warnings, struct problem *problem);
/* Warns if it will never hold again, as with a date that is past. */
void schedule_warn_if_over(const struct schedule *schedule, const char *path, usec wall,
                           json_t *warnings);

/* These are in schedule_describe.c. */

/* An object for one window, and a list of them for more. */
json_t *schedule_describe(const struct schedule *schedule);
/* When it next begins, in local time. null while it holds, and if it never will. */
json_t *schedule_describe_next(const struct schedule *schedule, usec wall);
