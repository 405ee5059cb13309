/* Parses schedules, such as "mon-fri 08:00-18:00" or the same as an object. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/stage/schedule.h"

enum {
    LONGEST_LINE = 127,
    MAX_WORDS = LONGEST_LINE / 2 + 1,
    NOON = 12 * 60,
    LEAP_YEAR = 2000,
    FIRST_YEAR = 1970,
    LAST_YEAR = 2999,
};

struct schedule_reader {
    struct schedule *schedule;
    json_t *warnings;
    struct problem *problem;
    bool prefers_dates; /* for a line such as "12-24", which could be a date or hours */
};

static const char *const day_names[WEEK_DAYS] = {"monday", "tuesday",  "wednesday", "thursday",
                                                 "friday", "saturday", "sunday"};

static const struct {
    const char *name;
    uint8_t days;
} day_groups[] = {{"daily", EVERY_DAY}, {"weekdays", 0x1f}, {"weekends", 0x60}};

const struct field window_fields[] = {
    {FIELD(struct window_body, date, FIELD_TEXT)},  {FIELD(struct window_body, days, FIELD_JSON)},
    {FIELD(struct window_body, hours, FIELD_JSON)}, {FIELD(struct window_body, from, FIELD_TEXT)},
    {FIELD(struct window_body, to, FIELD_TEXT)},    {0},
};

/* A day by its name or the start of it, or -1. */
static int parse_day(const char *word, size_t length)
{
    for (int day = 0; length >= 2 && day < WEEK_DAYS; day++) {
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
    for (int day = first; day != last; day = (day + 1) % WEEK_DAYS)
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

/* "9-17", "22:00-06:00" or "9am-5pm". It leaves the window alone if the word is not that. */
static bool parse_hours(const char *word, struct window *window)
{
    int from, to;
    const char *dash = parse_time(word, &from);
    const char *end = dash && *dash == '-' ? parse_time(dash + 1, &to) : NULL;
    /* "1-5pm" could begin in the night or after noon. */
    if (!end || *end || !isalpha((unsigned char)dash[-1]) != !isalpha((unsigned char)end[-1]))
        return false;
    window->from = from;
    window->to = to;
    return true;
}

/* Whether a text starts like a pattern, in which 0 stands for any digit. */
static bool starts_like(const char *text, const char *pattern)
{
    for (; *pattern; pattern++, text++) {
        if (*pattern == '0' ? !isdigit((unsigned char)*text) : *text != *pattern)
            return false;
    }
    return true;
}

/* "2027-12-24", or "12-24" for every year. Returns what follows, or NULL. */
static const char *parse_date(const char *text, struct date *date)
{
    bool has_year = starts_like(text, "0000-");
    date->year = has_year ? (int)strtol(text, NULL, 10) : 0;
    text += has_year ? strlen("0000-") : 0;
    if (!starts_like(text, "00-00") ||
        (has_year && (date->year < FIRST_YEAR || date->year > LAST_YEAR)))
        return NULL;
    date->month = (int)strtol(text, NULL, 10);
    date->day = (text[3] - '0') * 10 + (text[4] - '0');
    bool exists =
        date_exists((struct date){has_year ? date->year : LEAP_YEAR, date->month, date->day});
    return exists ? text + strlen("00-00") : NULL;
}

/* One date, or two with ".." between. It leaves the window alone if the word is not that. */
static bool parse_dates(const char *word, struct window *window)
{
    struct date first, last;
    const char *end = parse_date(word, &first);
    if (end)
        end = parse_date(strncmp(end, "..", 2) == 0 ? end + 2 : word, &last);
    if (!end || *end || !first.year != !last.year || (first.year && date_compare(first, last) > 0))
        return false;
    window->first = first;
    window->last = last;
    return true;
}

static bool is_hours(const char *word)
{
    return parse_hours(word, &(struct window){0});
}

/* Hours with no minutes, "am" or "pm", such as "9-17". */
static bool is_bare_hours(const char *word)
{
    return is_hours(word) && !word[strspn(word, "0123456789-")];
}

/* A line in words. */
struct line_words {
    char text[LONGEST_LINE + 1];
    const char *words[MAX_WORDS];
    size_t count;
};

/* What phones and word processors make of a typed line, and what it was typed as. */
static const struct {
    const char *typeset, *typed;
} typography[] = {{"–", "-"},      {"—", "-"},      {"‑", "-"},
                  {"\u00a0", " "}, {"\u202f", " "}, {"…", ".."}};

static void undo_typography(const char *text, struct buffer *plain)
{
    while (*text) {
        size_t i = 0;
        while (i < COUNT_OF(typography) &&
               strncmp(text, typography[i].typeset, strlen(typography[i].typeset)) != 0)
            i++;
        if (i == COUNT_OF(typography)) {
            buffer_add_byte(plain, (uint8_t)*text++);
        } else {
            buffer_add_text(plain, typography[i].typed);
            text += strlen(typography[i].typeset);
        }
    }
}

/* It leaves out the spaces that people put around "-" and "..", and before "pm". */
static bool split_line(const json_t *value, struct line_words *line)
{
    if (!json_is_string(value))
        return false;
    struct buffer plain = {0};
    undo_typography(json_string_value(value), &plain);
    const char *text = buffer_text(&plain);
    size_t length = 0;
    for (; *text && length < LONGEST_LINE; text++) {
        char after = text[strspn(text, " ")];
        bool joined = (length && strchr("-.", line->text[length - 1])) || after == '-' ||
                      after == '.' || half_day_length(text);
        if (*text != ' ' || !joined)
            line->text[length++] = *text;
    }
    line->text[length] = '\0';
    bool fits = !*text;
    buffer_finish(&plain);

    char *rest;
    line->count = 0;
    for (char *word = strtok_r(line->text, ", \t", &rest); word;
         word = strtok_r(NULL, ", \t", &rest)) {
        if (strcasecmp(word, "and") != 0)
            line->words[line->count++] = word;
    }
    return fits && line->count > 0;
}

static bool add_window(const struct schedule_reader *r, const char *path, struct window window)
{
    struct schedule *schedule = r->schedule;
    if (schedule->count == SCHEDULE_MAX_WINDOWS)
        return problem_in_field(r->problem, path,
                                "is one too many: a schedule can have at most %d windows",
                                SCHEDULE_MAX_WINDOWS);
    window.days = window.days ? window.days : EVERY_DAY;
    schedule->windows = must_resize(schedule->windows, schedule->count + 1, sizeof window);
    schedule->windows[schedule->count++] = window;
    return true;
}

/* "9-5" most likely means office hours. "22-6", "9-05" and "9am-5am" say what they mean. */
static void warn_of_overnight(const struct schedule_reader *r, const struct window *window,
                              const char *end_text)
{
    bool is_explicit = end_text[0] == '0' || strpbrk(end_text, "aApP");
    if (is_explicit || window->to == 0 || window->to >= window->from || window->from >= NOON + 60)
        return;
    warnings_add(r->warnings,
                 "The hours were read as %02d:%02d to %02d:%02d the next day: to end in the "
                 "afternoon, write %02d:%02d",
                 window->from / 60, window->from % 60, window->to / 60, window->to % 60,
                 window->to / 60 % 12 + 12, window->to % 60);
}

static bool add_hours(const struct schedule_reader *r, const char *path, struct window window,
                      const char *word)
{
    parse_hours(word, &window);
    warn_of_overnight(r, &window, strchr(word, '-') + 1);
    return add_window(r, path, window);
}

static bool refuse_date(const struct schedule_reader *r, const char *path, const char *word)
{
    return problem_in_field(r->problem, path,
                            "cannot have the date \"%.40s\": give one that exists, as in "
                            "\"2027-03-01\", \"2027-12-24..2027-12-26\" (the earlier first) or "
                            "\"12-25\" for every year",
                            word);
}

/*
 * Takes a line's first word as its date, if it is one. "12-24" could also be noon to midnight: it
 * is a date if other hours follow, or if it stands alone in a list of dates.
 */
static bool take_date(const struct schedule_reader *r, const struct line_words *line,
                      struct window *window)
{
    const char *word = line->words[0];
    struct window dated = {0}, timed = {0};
    if (!parse_dates(word, &dated))
        return false;

    bool is_date = true;
    if (parse_hours(word, &timed)) {
        const char *hours = NULL;
        for (size_t i = 1; i < line->count; i++)
            hours = is_hours(line->words[i]) ? line->words[i] : hours;
        is_date = hours || (r->prefers_dates && line->count == 1);
        if (!is_date && line->count == 1)
            warnings_add(
                r->warnings,
                "\"%s\" was read as the hours %.2s:00 to %s:00: for a date, write \"%s..%s\"", word,
                word, word + 3, word, word);
        else if (is_date && (!hours || is_bare_hours(hours)))
            warnings_add(r->warnings,
                         "\"%s\" was read as a date: for hours, write \"%.2s:00-%s:00\"", word,
                         word, word + 3);
    }
    if (is_date)
        *window = dated;
    return is_date;
}

static bool refuse_line(const struct schedule_reader *r, const char *path)
{
    return problem_in_field(r->problem, path,
                            "must give a date, days or hours, as in \"mon-fri 08:00-18:00\", "
                            "\"12-25\" or {\"days\": [\"sat\"], \"from\": \"22:00\", \"to\": "
                            "\"06:00\"}, or be a list of these");
}

/* A date, then days and hours. Several spans of hours come last, and share what is before them. */
static bool read_line(const struct schedule_reader *r, const json_t *value, const char *path)
{
    struct line_words line;
    if (!split_line(value, &line))
        return refuse_line(r, path);
    struct window window = {0};
    size_t first = take_date(r, &line, &window);
    if (!first && (starts_like(line.text, "0000-") || strstr(line.text, "..")))
        return refuse_date(r, path, line.text);

    const char *spans[MAX_WORDS];
    size_t count = 0;
    bool is_unclear = false;
    for (size_t i = first; i < line.count; i++) {
        const char *word = line.words[i];
        if (is_hours(word))
            spans[count++] = word;
        else if (!add_days(word, &window.days))
            return refuse_line(r, path);
        is_unclear |= is_hours(word) ? is_bare_hours(word) : count > 0;
    }
    if (count > 1 && is_unclear)
        return problem_in_field(
            r->problem, path,
            "is ambiguous: to give several time ranges, put them after the days and include the "
            "minutes, as in \"mon-fri 07:00-09:00 17:00-19:00\", or use a list");
    for (size_t i = 0; i < count; i++) {
        if (!add_hours(r, path, window, spans[i]))
            return false;
    }
    return count > 0 || add_window(r, path, window);
}

static bool parse_days(const json_t *value, uint8_t *days)
{
    struct line_words line;
    bool good = split_line(value, &line);
    for (size_t i = 0; good && i < line.count; i++)
        good = add_days(line.words[i], days);
    return good;
}

static bool read_days(const struct schedule_reader *r, const json_t *value, const char *path,
                      uint8_t *days)
{
    bool good = !value || json_array_size(value) > 0 || parse_days(value, days);
    for (size_t i = 0; good && i < json_array_size(value); i++)
        good = parse_days(json_array_get(value, i), days);
    return good || problem_in_field(r->problem, field_path_key(path, "days").text,
                                    "must name days of the week, as in [\"sat\", \"sun\"], "
                                    "\"mon-fri\" or \"weekdays\"");
}

static bool read_date(const struct schedule_reader *r, const json_t *value, const char *path,
                      struct window *window)
{
    struct line_words line;
    return !value ||
           (split_line(value, &line) && line.count == 1 && parse_dates(line.words[0], window)) ||
           refuse_date(r, field_path_key(path, "date").text, json_string_value(value));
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

static bool read_from_and_to(const struct schedule_reader *r, const struct window_body *body,
                             const char *path, struct window window)
{
    if (!read_time(body->from, path, "from", &window.from, r->problem) ||
        !read_time(body->to, path, "to", &window.to, r->problem))
        return false;
    if (body->to)
        warn_of_overnight(r, &window, json_string_value(body->to));
    return add_window(r, path, window);
}

/* A window for each span of hours in a line. */
static bool read_hours(const struct schedule_reader *r, const json_t *value, const char *path,
                       struct window window)
{
    struct line_words line;
    bool good = split_line(value, &line);
    for (size_t i = 0; good && i < line.count; i++)
        good = is_hours(line.words[i]);
    if (!good)
        return problem_in_field(r->problem, path,
                                "must be time ranges, as in \"08:00-17:30\" or \"9am-5pm\"");
    for (size_t i = 0; good && i < line.count; i++)
        good = add_hours(r, path, window, line.words[i]);
    return good;
}

static bool read_body(const struct schedule_reader *r, const struct window_body *body,
                      const char *path)
{
    struct window window = {0};
    if (!read_date(r, body->date, path, &window) || !read_days(r, body->days, path, &window.days))
        return false;
    if (!body->hours)
        return read_from_and_to(r, body, path, window);

    struct field_path field = field_path_key(path, "hours");
    if (body->from || body->to)
        return problem_in_field(r->problem, field.text,
                                "cannot be given with \"from\" or \"to\": keep one of the two");
    bool good = json_array_size(body->hours) > 0 || read_hours(r, body->hours, field.text, window);
    for (size_t i = 0; good && i < json_array_size(body->hours); i++)
        good = read_hours(r, json_array_get(body->hours, i), field.text, window);
    return good;
}

bool schedule_from_body(const struct window_body *body, const char *path, struct schedule *schedule,
                        json_t *warnings, struct problem *problem)
{
    return read_body(&(struct schedule_reader){schedule, warnings, problem}, body, path);
}

static bool read_line_or_object(const struct schedule_reader *r, json_t *value, const char *path)
{
    if (!json_is_object(value))
        return read_line(r, value, path);
    struct window_body body = {0};
    return fields_read(value, path, &(struct field_target){window_fields, &body}, r->problem) &&
           read_body(r, &body, path);
}

/* ["12-25", "01-01"] is a list of dates, and ["09-12", "14-17"] is not: there is no month 14. */
static bool could_be_dates(const json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        struct line_words line;
        if (split_line(json_array_get(list, i), &line) && line.count == 1 &&
            is_bare_hours(line.words[0]) && !parse_dates(line.words[0], &(struct window){0}))
            return false;
    }
    return true;
}

bool schedule_read(json_t *value, const char *path, struct schedule *schedule, json_t *warnings,
                   struct problem *problem)
{
    struct schedule_reader r = {schedule, warnings, problem};
    if (json_array_size(value) == 0)
        return read_line_or_object(&r, value, path);
    r.prefers_dates = could_be_dates(value);
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (!read_line_or_object(&r, json_array_get(value, i), field_path_index(path, i).text))
            return false;
    }
    return true;
}

void schedule_warn_if_over(const struct schedule *schedule, const char *path, usec wall,
                           json_t *warnings)
{
    if (warnings && schedule->count > 0 && schedule_next_due(schedule, wall) == NEVER)
        warnings_add(warnings,
                     "\"%s\" will never be due: its dates have passed, or never fall on its days "
                     "of the week",
                     path);
}
