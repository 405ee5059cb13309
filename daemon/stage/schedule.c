/* Tests whether a time is within a schedule, and finds when the schedule next begins. */
#include "daemon/stage/schedule.h"

#include <limits.h>
#include <stdlib.h>

enum {
    NO_START = INT_MAX,
    /* 29 February can take 40 years to fall on a given weekday. */
    SEARCH_DAYS = 41 * 366,
    /* A window may lie in the hour that the clocks skip, year after year. */
    MAX_STOPS = 64,
};

/* No zone has put its clocks back by more. */
#define LONGEST_REPEAT (3 * HOUR)

void schedule_finish(struct schedule *schedule)
{
    free(schedule->windows);
    *schedule = (struct schedule){0};
}

/* The first day from this one on that is among the window's dates, or NO_START. */
static int next_date(const struct window *window, int day)
{
    if (!window->first.month)
        return day;
    if (window->first.year) {
        int first = day_number(window->first);
        return day > day_number(window->last) ? NO_START : day > first ? day : first;
    }

    struct date today = date_of_day(day), first = window->first, last = window->last;
    first.year = last.year = today.year;
    bool begun = date_compare(today, first) >= 0, ended = date_compare(today, last) > 0;
    bool crosses_new_year = date_compare(first, last) > 0;
    if (crosses_new_year ? begun || !ended : begun && !ended)
        return day;
    first.year += begun;
    /* In a common year, 29 February counts as 1 March, which may be past the last date. */
    return date_exists(first) ? day_number(first) : next_date(window, day_number(first));
}

static bool is_among_days(const struct window *window, int day)
{
    return window->days & (1U << weekday_of_day(day));
}

static bool window_includes(const struct window *window, int minute)
{
    int length = (window->to - window->from + DAY_MINUTES - 1) % DAY_MINUTES + 1;
    int day = day_of_minute(minute - window->from); /* on which it last could have begun */
    return minute - (day * DAY_MINUTES + window->from) < length && is_among_days(window, day) &&
           next_date(window, day) == day;
}

bool schedule_includes(const struct schedule *schedule, int minute)
{
    for (size_t i = 0; i < schedule->count; i++) {
        if (window_includes(&schedule->windows[i], minute))
            return true;
    }
    return false;
}

/* The first local minute after this one at which it begins, or NO_START. */
static int window_next_start(const struct window *window, int minute)
{
    int day = next_date(window, day_of_minute(minute - window->from) + 1);
    for (int first = day; day != NO_START && day - first < SEARCH_DAYS;) {
        if (is_among_days(window, day))
            return day * DAY_MINUTES + window->from;
        day = next_date(window, day + 1);
    }
    return NO_START;
}

/* The first minute after `wall` at which the clocks have changed, or `limit` if they have not. */
static usec next_clock_change(usec wall, usec limit)
{
    usec offset = utc_offset(wall);
    if (utc_offset(limit) == offset)
        return limit;
    while (limit - wall > MINUTE) {
        usec middle = wall + (limit - wall) / MINUTE / 2 * MINUTE;
        *(utc_offset(middle) == offset ? &wall : &limit) = middle;
    }
    return limit;
}

/* It stops at each change of the clocks on the way, which may skip a start or repeat one. */
usec schedule_next_due(const struct schedule *schedule, usec wall)
{
    wall -= (wall % MINUTE + MINUTE) % MINUTE;
    for (int stops = 0; stops < MAX_STOPS; stops++) {
        int minute = local_minute(wall), start = NO_START;
        if (schedule_includes(schedule, minute))
            return wall;
        for (size_t i = 0; i < schedule->count; i++)
            start = (int)usec_min(start, window_next_start(&schedule->windows[i], minute));

        usec next = start == NO_START ? NEVER : wall + (start - minute) * MINUTE;
        if (utc_offset(wall + LONGEST_REPEAT) != utc_offset(wall))
            next = usec_min(next, wall + LONGEST_REPEAT);
        if (next == NEVER)
            break;
        wall = next_clock_change(wall, next);
    }
    return NEVER;
}

usec schedule_next_check(struct moment now)
{
    return now.mono + MINUTE - (now.wall % MINUTE + MINUTE) % MINUTE;
}
