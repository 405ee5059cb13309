/* Formats schedules as JSON, in one standard form. */
#include "daemon/base/buffer.h"
#include "daemon/base/scalar.h"
#include "daemon/stage/schedule.h"

static const char *const short_day_names[WEEK_DAYS] = {"mon", "tue", "wed", "thu",
                                                       "fri", "sat", "sun"};

static json_t *describe_time(int minute)
{
    return json_sprintf("%02d:%02d", minute / 60, minute % 60);
}

static void add_date(struct buffer *text, struct date date)
{
    if (date.year)
        buffer_printf(text, "%04d-", date.year);
    buffer_printf(text, "%02d-%02d", date.month, date.day);
}

/* NULL for every date. */
static json_t *describe_dates(const struct window *window)
{
    if (!window->first.month)
        return NULL;
    struct buffer text = {0};
    add_date(&text, window->first);
    if (date_compare(window->first, window->last) != 0) {
        buffer_add_text(&text, "..");
        add_date(&text, window->last);
    }
    json_t *dates = json_string(buffer_text(&text));
    buffer_finish(&text);
    return dates;
}

static json_t *describe_window(const struct window *window)
{
    json_t *days = json_array();
    for (int day = 0; day < WEEK_DAYS; day++) {
        if (window->days & (1U << day))
            json_array_append_new(days, json_string(short_day_names[day]));
    }
    return json_pack("{s:o*, s:o, s:o, s:o}", "date", describe_dates(window), "days", days, "from",
                     describe_time(window->from), "to",
                     describe_time(window->to ? window->to : DAY_MINUTES));
}

json_t *schedule_describe(const struct schedule *schedule)
{
    if (schedule->count == 1)
        return describe_window(schedule->windows);
    json_t *list = json_array();
    for (size_t i = 0; i < schedule->count; i++)
        json_array_append_new(list, describe_window(&schedule->windows[i]));
    return list;
}

json_t *schedule_describe_next(const struct schedule *schedule, usec wall)
{
    usec next = schedule_next_due(schedule, wall);
    return next == NEVER || next <= wall ? json_null() : local_time_describe(next);
}
