/* Dates, and the local clock. Days and minutes are counted from the start of 1970. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "daemon/base/clock.h"

enum {
    WEEK_DAYS = 7,
    DAY_MINUTES = 24 * 60,
};

struct date {
    int year, month, day; /* as they are written: January is 1 */
};

bool date_exists(struct date date);
/* As strcmp. */
int date_compare(struct date a, struct date b);
/* A day past the end of its month runs on into the next. */
int day_number(struct date date);
struct date date_of_day(int day);
/* Monday is 0. */
int weekday_of_day(int day);
int day_of_minute(int minute);

/* How far the local clock is ahead of UTC at an instant. */
usec utc_offset(usec wall);
/* The minute that the local clock shows. It skips and repeats with daylight saving. */
int local_minute(usec wall);
/* "2027-03-01T07:00:00+01:00" */
json_t *local_time_describe(usec wall);
