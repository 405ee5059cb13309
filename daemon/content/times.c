/* The times that spans are written with: a clock's format, and the end of a countdown. */
#include "daemon/content/times.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "daemon/base/scalar.h"

#define DIGITS            "0123456789"
#define LONGEST_COUNTDOWN (DAY * 366 * 10)

enum {
    TM_FIRST_YEAR = 1900,
    FIRST_YEAR = 1970,
    LAST_YEAR = 2999,
};

bool clock_format_check(const char *format, const char *path, usec *tick, struct problem *problem)
{
    if (strlen(format) > CLOCK_FORMAT_MAX)
        return problem_in_field(problem, path, "must be at most %d bytes long", CLOCK_FORMAT_MAX);

    *tick = MINUTE;
    for (const char *at = format; (at = strchr(at, '%')); at++) {
        const char *start = at++;
        at += strspn(at, "_-0^#");
        size_t width_digits = strspn(at, DIGITS);
        at += width_digits;
        at += *at == 'E' || *at == 'O';
        if (width_digits > 2 || !*at || !strchr("aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%", *at)) {
            return problem_in_field(problem, path,
                                    "has \"%.*s\", which a clock cannot show: use the codes of "
                                    "strftime, as in \"%%a %%H:%%M\", and \"%%%%\" for \"%%\"",
                                    (int)(at - start) + 1, start);
        }
        if (strchr("crsSTX", *at))
            *tick = SECOND;
    }
    return true;
}

/* Moves past what matches a strptime format, or leaves everything as it was. */
static bool scan(const char **text, const char *format, struct tm *time)
{
    struct tm attempt = *time;
    const char *end = strptime(*text, format, &attempt);
    if (!end)
        return false;
    *text = end;
    *time = attempt;
    return true;
}

static usec scan_fraction(const char **text)
{
    usec fraction = 0;
    if (**text != '.' || !isdigit((unsigned char)(*text)[1]))
        return 0;
    ++*text;
    for (usec place = SECOND / 10; isdigit((unsigned char)**text); ++*text, place /= 10)
        fraction += (**text - '0') * place;
    return fraction;
}

static bool scan_time_of_day(const char **text, struct tm *time)
{
    time->tm_min = time->tm_sec = 0;
    return scan(text, "%I %p", time) || scan(text, "%I:%M %p", time) ||
           scan(text, "%H:%M:%S", time) || scan(text, "%H:%M", time);
}

static bool at_end(const char *text)
{
    return !text[strspn(text, " ")];
}

static usec local_instant(struct tm time)
{
    time.tm_isdst = -1;
    return mktime(&time) * SECOND;
}

static bool parse_time_of_day(const char *text, usec now, usec *wall)
{
    struct tm time;
    localtime_r(&(time_t){now / SECOND}, &time);
    if (!scan_time_of_day(&text, &time) || !at_end(text))
        return false;
    if (local_instant(time) <= now)
        time.tm_mday++;
    *wall = local_instant(time);
    return true;
}

/* strptime lets 30 February through, and timegm would make March of it. */
static bool date_exists(struct tm date)
{
    int day = date.tm_mday, year = date.tm_year + TM_FIRST_YEAR;
    return year >= FIRST_YEAR && year <= LAST_YEAR && timegm(&date) != -1 && date.tm_mday == day;
}

static bool parse_date(const char *text, usec *wall)
{
    struct tm time = {0}, zone = {0};
    if (!scan(&text, "%Y-%m-%d", &time) || !date_exists(time))
        return false;
    if (!at_end(text) && (!strchr("Tt ", *text++) || !scan_time_of_day(&text, &time)))
        return false;
    usec fraction = scan_fraction(&text);
    if (scan(&text, "%z", &zone))
        *wall = ((usec)timegm(&time) - zone.tm_gmtoff) * SECOND + fraction;
    else
        *wall = local_instant(time) + fraction;
    return at_end(text);
}

/* In seconds or milliseconds, from the year 2001 on: no duration is as long. */
static bool parse_unix_time(const char *text, usec *wall)
{
    double number;
    if (!parse_number(text, &number))
        return false;
    double seconds = number >= 1e12 ? number / 1000 : number;
    if (seconds < 1e9 || seconds >= 1e10)
        return false;
    *wall = llround(seconds * 1000) * MILLISECOND;
    return true;
}

bool deadline_parse(const char *text, struct moment now, struct deadline *deadline)
{
    deadline->mono = NEVER;
    if (parse_unix_time(text, &deadline->wall))
        return true;
    usec duration;
    if (parse_duration(text, &duration)) {
        *deadline = (struct deadline){now.wall + duration, now.mono + duration};
        return duration <= LONGEST_COUNTDOWN;
    }
    bool known =
        parse_time_of_day(text, now.wall, &deadline->wall) || parse_date(text, &deadline->wall);
    return known && deadline->wall >= 0;
}

void deadline_format(const struct deadline *deadline, char text[DEADLINE_TEXT_SIZE])
{
    struct tm time;
    gmtime_r(&(time_t){deadline->wall / SECOND}, &time);
    size_t length = strftime(text, DEADLINE_TEXT_SIZE, "%Y-%m-%dT%H:%M:%S", &time);
    int milliseconds = (int)(deadline->wall % SECOND / MILLISECOND);
    if (milliseconds)
        snprintf(text + length, DEADLINE_TEXT_SIZE - length, ".%03dZ", milliseconds);
    else
        snprintf(text + length, DEADLINE_TEXT_SIZE - length, "Z");
}
