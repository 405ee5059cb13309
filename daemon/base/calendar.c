/* Gregorian date arithmetic, and conversion to local time. */
#include "daemon/base/calendar.h"

#include <stdlib.h>
#include <time.h>

static int64_t floor_divide(int64_t number, int64_t divisor)
{
    return number / divisor - (number % divisor < 0);
}

/* The leap days in the years before this one. */
static int leap_days(int year)
{
    year--;
    return (int)(floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400));
}

static int days_before_month(int year, int month)
{
    static const int in_common_year[] = {0,   31,  59,  90,  120, 151, 181,
                                         212, 243, 273, 304, 334, 365};
    bool is_leap = leap_days(year + 1) > leap_days(year);
    return in_common_year[month - 1] + (is_leap && month > 2);
}

bool date_exists(struct date date)
{
    return date.month >= 1 && date.month <= 12 && date.day >= 1 &&
           date.day <= days_before_month(date.year, date.month + 1) -
                           days_before_month(date.year, date.month);
}

int date_compare(struct date a, struct date b)
{
    return a.year != b.year     ? a.year - b.year
           : a.month != b.month ? a.month - b.month
                                : a.day - b.day;
}

int day_number(struct date date)
{
    return 365 * (date.year - 1970) + leap_days(date.year) - leap_days(1970) +
           days_before_month(date.year, date.month) + date.day - 1;
}

struct date date_of_day(int day)
{
    struct date date = {1971 + day / 365, 1, 1}; /* a year that is never too early */
    while (day_number(date) > day)
        date.year--;
    int day_of_year = day - day_number(date);
    while (days_before_month(date.year, date.month + 1) <= day_of_year)
        date.month++;
    date.day += day_of_year - days_before_month(date.year, date.month);
    return date;
}

int weekday_of_day(int day)
{
    return (day % WEEK_DAYS + WEEK_DAYS + 3) % WEEK_DAYS; /* 1970 began on a Thursday */
}

int day_of_minute(int minute)
{
    return (int)floor_divide(minute, DAY_MINUTES);
}

usec utc_offset(usec wall)
{
    struct tm local = {0};
    localtime_r(&(time_t){(time_t)floor_divide(wall, SECOND)}, &local);
    return local.tm_gmtoff * SECOND;
}

int local_minute(usec wall)
{
    return (int)floor_divide(wall + utc_offset(wall), MINUTE);
}

json_t *local_time_describe(usec wall)
{
    int minute = local_minute(wall), day = day_of_minute(minute);
    struct date date = date_of_day(day);
    minute -= day * DAY_MINUTES;
    int second = (int)((wall % MINUTE + MINUTE) % MINUTE / SECOND);
    int offset = (int)(utc_offset(wall) / MINUTE);
    return json_sprintf("%04d-%02d-%02dT%02d:%02d:%02d%c%02d:%02d", date.year, date.month, date.day,
                        minute / 60, minute % 60, second, offset < 0 ? '-' : '+', abs(offset) / 60,
                        abs(offset) % 60);
}
