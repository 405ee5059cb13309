/* Parses a clock's format and locale, and the time of a countdown or `since`. */
#include "daemon/content/times.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/calendar.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"

static_assert(sizeof(time_t) == 8, "Dates after 2038 need -D_TIME_BITS=64 on a 32-bit system");

#define DIGITS            "0123456789"
#define LONGEST_COUNTDOWN (DAY * 366 * 10)

enum {
    TM_FIRST_YEAR = 1900,
    FIRST_YEAR = 1900,
    LAST_YEAR = 2999,
};

bool clock_format_check(const char *format, bool has_zone, const char *path, usec *tick,
                        struct problem *problem)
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
        if (*at == 's' && has_zone) /* strftime would take the zone's time for local time */
            return problem_in_field(
                problem, path,
                "has \"%%s\", the Unix time, which has no time zone: leave \"zone\" out");
        if (strchr("crsSTX", *at))
            *tick = SECOND;
    }
    return true;
}

locale_t clock_locale_load(const char *name)
{
    /* With a '/' it would be a path, and if empty it would be the environment's. */
    if (!isalpha((unsigned char)*name) || strpbrk(name, "/;=") || strlen(name) > NAME_MAX_LENGTH)
        return 0;
    if (strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0)
        return newlocale(LC_ALL_MASK, name, 0);

    int stem = (int)strcspn(name, ".@");
    char *standard = must_format("%.*s.UTF-8%s", stem, name, name + strcspn(name, "@"));
    char *hyphen = memchr(standard, '-', (size_t)stem);
    if (hyphen)
        *hyphen = '_';
    locale_t locale = newlocale(LC_TIME_MASK | LC_CTYPE_MASK, standard, 0);
    free(standard);
    return locale;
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

static bool parse_time_of_day(const char *text, usec now, bool looks_back, usec *wall)
{
    struct tm time;
    localtime_r(&(time_t){now / SECOND}, &time);
    if (!scan_time_of_day(&text, &time) || !at_end(text))
        return false;
    if ((local_instant(time) > now) == looks_back)
        time.tm_mday += looks_back ? -1 : 1;
    *wall = local_instant(time);
    return true;
}

/* strptime lets 30 February through, and timegm would make March of it. */
static bool is_valid_date(const struct tm *time)
{
    struct date date = {time->tm_year + TM_FIRST_YEAR, time->tm_mon + 1, time->tm_mday};
    return date.year >= FIRST_YEAR && date.year <= LAST_YEAR && date_exists(date);
}

static bool parse_date(const char *text, usec *wall)
{
    struct tm time = {0}, zone = {0};
    if (!scan(&text, "%Y-%m-%d", &time) || !is_valid_date(&time))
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

bool deadline_parse(const char *text, struct moment now, bool looks_back, struct deadline *deadline)
{
    deadline->mono = NEVER;
    if (parse_unix_time(text, &deadline->wall))
        return true;
    usec duration = 0;
    if (parse_duration(text, &duration) || (looks_back && strcasecmp(text, "now") == 0)) {
        usec ahead = looks_back ? -duration : duration;
        *deadline = (struct deadline){now.wall + ahead, now.mono + ahead};
        return duration <= LONGEST_COUNTDOWN;
    }
    bool known = parse_time_of_day(text, now.wall, looks_back, &deadline->wall) ||
                 parse_date(text, &deadline->wall);
    return known && (looks_back || deadline->wall >= 0);
}

void deadline_warn_if_unclear(const char *text, const char *name, json_t *warnings)
{
    struct tm time = {0};
    const char *start = text + strspn(text, " "), *rest = start;
    bool has_seconds = scan(&rest, "%H:%M:%S", &time);
    if ((!has_seconds && !scan(&rest, "%H:%M", &time)) || !at_end(rest))
        return;
    if (!has_seconds && strspn(start, DIGITS) == 2 && (time.tm_hour > 0 || time.tm_min == 0))
        return;
    warnings_add(warnings,
                 "\"%s\" is \"%.40s\", which was read as the time of day %02d:%02d:%02d: write a "
                 "duration with units, as in \"4m30s\"",
                 name, text, time.tm_hour, time.tm_min, time.tm_sec);
}

void deadline_format(const struct deadline *deadline, char text[DEADLINE_TEXT_SIZE])
{
    struct tm time;
    usec fraction = (deadline->wall % SECOND + SECOND) % SECOND; /* also before 1970 */
    gmtime_r(&(time_t){(deadline->wall - fraction) / SECOND}, &time);
    size_t length = strftime(text, DEADLINE_TEXT_SIZE, "%Y-%m-%dT%H:%M:%S", &time);
    int milliseconds = (int)(fraction / MILLISECOND);
    if (milliseconds)
        snprintf(text + length, DEADLINE_TEXT_SIZE - length, ".%03dZ", milliseconds);
    else
        snprintf(text + length, DEADLINE_TEXT_SIZE - length, "Z");
}
