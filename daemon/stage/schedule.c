#include "daemon/stage/schedule.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

enum {
    DAYS = 7,
    EVERY_DAY = 0x7f,
    DAY_MINUTES = 24 * 60,
    LONGEST_LINE = 127,
};

static const char *const day_names[DAYS] = {"monday", "tuesday",  "wednesday", "thursday",
                                            "friday", "saturday", "sunday"};

static const struct {
    const char *name;
    uint8_t days;
} day_groups[] = {{"daily", EVERY_DAY}, {"weekdays", 0x1f}, {"weekends", 0x60}};

const struct field schedule_fields[] = {
    {FIELD(struct schedule_body, days, FIELD_JSON)},
    {FIELD(struct schedule_body, hours, FIELD_JSON)},
    {FIELD(struct schedule_body, from, FIELD_TEXT)},
    {FIELD(struct schedule_body, to, FIELD_TEXT)},
    {0},
};

/* A day by its name or the start of it, or -1. */
static int parse_day(const char *word, size_t length)
{
    for (int day = 0; length >= 2 && day < DAYS; day++) {
        if (strncasecmp(word, day_names[day], length) == 0)
            return day;
    }
    return -1;
}

/* "mon", "fri-mon" or "weekends". */
static bool add_days(const char *word, uint8_t *days)
{
    for (size_t i = 0; i < COUNT_OF(day_groups); i++) {
        if (strlen(word) >= 5 && strncasecmp(word, day_groups[i].name, strlen(word)) == 0) {
            *days |= day_groups[i].days;
            return true;
        }
    }
    const char *dash = strchr(word, '-');
    int first = parse_day(word, dash ? (size_t)(dash - word) : strlen(word));
    int last = dash ? parse_day(dash + 1, strlen(dash + 1)) : first;
    if (first < 0 || last < 0)
        return false;
    for (int day = first; day != last; day = (day + 1) % DAYS)
        *days |= 1U << day;
    *days |= 1U << last;
    return true;
}

/* The length of an "am" or "pm" at the start of a text, with the spaces before it, or 0. */
static size_t half_day_length(const char *text)
{
    size_t spaces = strspn(text, " ");
    bool found =
        strncasecmp(text + spaces, "am", 2) == 0 || strncasecmp(text + spaces, "pm", 2) == 0;
    return found ? spaces + 2 : 0;
}

/* "7", "07:30", "7:30 pm" or "24:00". Returns what follows, or NULL. */
static const char *parse_time(const char *text, int *minute)
{
    if (!isdigit((unsigned char)text[0]))
        return NULL;
    char *end;
    long hours = strtol(text, &end, 10);
    int minutes = 0;
    if (*end == ':' && isdigit((unsigned char)end[1]) && isdigit((unsigned char)end[2])) {
        minutes = (end[1] - '0') * 10 + (end[2] - '0');
        end += 3;
        if (strncmp(end, ":00", 3) == 0)
            end += 3;
    }
    if (half_day_length(end)) {
        if (hours < 1 || hours > 12)
            return NULL;
        end += half_day_length(end);
        hours = hours % 12 + (tolower((unsigned char)end[-2]) == 'p' ? 12 : 0);
    }
    if (hours > 24 || minutes > 59 || hours * 60 + minutes > DAY_MINUTES)
        return NULL;
    *minute = (int)(hours * 60 + minutes) % DAY_MINUTES;
    return end;
}

static bool parse_hours(const char *word, struct schedule *schedule)
{
    const char *dash = parse_time(word, &schedule->from);
    const char *end = dash && *dash == '-' ? parse_time(dash + 1, &schedule->to) : NULL;
    /* "1-5pm" could begin in the night or after noon. */
    return end && !*end && !isalpha((unsigned char)dash[-1]) == !isalpha((unsigned char)end[-1]);
}

/* Copies a line without the spaces that people put around a dash or before "pm". */
static bool tidy_line(const json_t *value, char line[LONGEST_LINE + 1])
{
    if (!json_is_string(value))
        return false;
    const char *text = json_string_value(value);
    size_t length = 0;
    for (; *text && length < LONGEST_LINE; text++) {
        bool beside_dash = (length && line[length - 1] == '-') || text[strspn(text, " ")] == '-';
        if (*text != ' ' || (!beside_dash && !half_day_length(text)))
            line[length++] = *text;
    }
    line[length] = '\0';
    return !*text;
}

/* Adds the days that a line names and, if they are allowed, its one span of hours. */
static bool parse_line(const json_t *value, bool hours_allowed, struct schedule *schedule)
{
    char line[LONGEST_LINE + 1];
    if (!tidy_line(value, line))
        return false;

    bool any = false;
    char *rest;
    for (char *word = strtok_r(line, ", \t", &rest); word; word = strtok_r(NULL, ", \t", &rest)) {
        if (hours_allowed && parse_hours(word, schedule))
            hours_allowed = false;
        else if (!add_days(word, &schedule->days))
            return false;
        any = true;
    }
    return any;
}

static bool read_days(const json_t *value, const char *path, struct schedule *schedule,
                      struct problem *problem)
{
    bool good = json_array_size(value) > 0 || parse_line(value, false, schedule);
    for (size_t i = 0; good && i < json_array_size(value); i++)
        good = parse_line(json_array_get(value, i), false, schedule);
    return good || problem_in_field(problem, field_path_key(path, "days").text,
                                    "must name days of the week, as in [\"sat\", \"sun\"], "
                                    "\"mon-fri\" or \"weekdays\"");
}

static bool read_time(const json_t *value, const char *path, const char *key, int *minute,
                      struct problem *problem)
{
    if (!value)
        return true;
    const char *text = json_string_value(value);
    const char *rest = parse_time(text + strspn(text, " "), minute);
    return (rest && !rest[strspn(rest, " ")]) ||
           problem_in_field(problem, field_path_key(path, key).text,
                            "must be a time of day from 00:00 to 24:00, not \"%.40s\"", text);
}

static bool read_hours(const struct schedule_body *body, const char *path,
                       struct schedule *schedule, struct problem *problem)
{
    if (!body->hours)
        return read_time(body->from, path, "from", &schedule->from, problem) &&
               read_time(body->to, path, "to", &schedule->to, problem);

    struct field_path field = field_path_key(path, "hours");
    if (body->from || body->to)
        return problem_in_field(problem, field.text,
                                "cannot be given with \"from\" or \"to\": keep one of the two");
    char line[LONGEST_LINE + 1];
    return (tidy_line(body->hours, line) && parse_hours(line, schedule)) ||
           problem_in_field(problem, field.text,
                            "must be one span, as in \"08:00-17:30\" or \"9am-5pm\"");
}

bool schedule_from_body(const struct schedule_body *body, const char *path,
                        struct schedule *schedule, struct problem *problem)
{
    *schedule = (struct schedule){.days = body->days ? 0 : EVERY_DAY};
    return (!body->days || read_days(body->days, path, schedule, problem)) &&
           read_hours(body, path, schedule, problem);
}

bool schedule_read(json_t *value, const char *path, struct schedule *schedule,
                   struct problem *problem)
{
    if (json_is_object(value)) {
        struct schedule_body body = {0};
        return fields_read(value, path, &(struct field_target){schedule_fields, &body}, problem) &&
               schedule_from_body(&body, path, schedule, problem);
    }
    *schedule = (struct schedule){0};
    if (!parse_line(value, true, schedule))
        return problem_in_field(problem, path,
                                "must give days, hours or both, as in \"mon-fri 08:00-18:00\" or "
                                "{\"days\": [\"sat\"], \"from\": \"22:00\", \"to\": \"06:00\"}");
    schedule->days = schedule->days ? schedule->days : EVERY_DAY;
    return true;
}

static json_t *describe_time(int minute)
{
    return json_sprintf("%02d:%02d", minute / 60, minute % 60);
}

json_t *schedule_describe(const struct schedule *schedule)
{
    json_t *days = json_array();
    for (int day = 0; day < DAYS; day++) {
        if (schedule->days & (1U << day))
            json_array_append_new(days, json_stringn(day_names[day], 3));
    }
    return json_pack("{s:o, s:o, s:o}", "days", days, "from", describe_time(schedule->from), "to",
                     describe_time(schedule->to ? schedule->to : DAY_MINUTES));
}

int minute_of_week(usec wall)
{
    time_t seconds = (time_t)(wall / SECOND);
    struct tm local = {0};
    localtime_r(&seconds, &local);
    return (local.tm_wday + DAYS - 1) % DAYS * DAY_MINUTES + local.tm_hour * 60 + local.tm_min;
}

bool schedule_includes(const struct schedule *schedule, int minute)
{
    int length = (schedule->to - schedule->from + DAY_MINUTES - 1) % DAY_MINUTES + 1;
    int since_monday_start = (minute - schedule->from + DAYS * DAY_MINUTES) % (DAYS * DAY_MINUTES);
    return (schedule->days & (1U << since_monday_start / DAY_MINUTES)) &&
           since_monday_start % DAY_MINUTES < length;
}

usec schedule_next_check(struct moment now)
{
    return now.mono + MINUTE - (now.wall % MINUTE + MINUTE) % MINUTE;
}
