/* Dates, days and hours, as people write them. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/memory.h"
#include "daemon/stage/schedule.h"
#include "tests/unit/unit.h"

enum {
    MON,
    TUE,
    WED,
    THU,
    FRI,
    SAT,
    SUN
};

#define PARIS "CET-1CEST,M3.5.0,M10.5.0/3"

/* What reading a schedule gave. `text` is JSON, in which ' may stand for ". */
struct outcome {
    bool good;
    struct schedule schedule;
    struct problem problem;
    char warning[256]; /* the first */
};

static struct outcome try_read(const char *text)
{
    char *json = must_strdup(text);
    for (char *quote = json; (quote = strchr(quote, '\''));)
        *quote = '"';
    json_t *value = json_loads(json, JSON_DECODE_ANY, NULL), *warnings = json_array();
    assert_non_null(value);
    struct outcome read = {0};
    read.good = schedule_read(value, "schedule", &read.schedule, warnings, &read.problem);
    if (json_array_size(warnings))
        snprintf(read.warning, sizeof read.warning, "%s",
                 json_string_value(json_array_get(warnings, 0)));
    json_decref(warnings);
    json_decref(value);
    free(json);
    return read;
}

/* "2027-03-01 07:00", taken as UTC. */
static usec instant(const char *text)
{
    struct tm time = {0};
    assert_non_null(strptime(text, "%Y-%m-%d %H:%M", &time));
    return timegm(&time) * SECOND;
}

static bool holds_in_minute(const char *text, int minute)
{
    struct outcome read = try_read(text);
    assert_true(read.good);
    bool included = schedule_includes(&read.schedule, minute);
    schedule_finish(&read.schedule);
    return included;
}

static bool holds_at(const char *text, const char *time)
{
    return holds_in_minute(text, (int)(instant(time) / MINUTE));
}

static bool holds(const char *text, int day, int hour, int minute)
{
    int monday = (int)(instant("2026-03-02 00:00") / MINUTE);
    return holds_in_minute(text, monday + (day * 24 + hour) * 60 + minute);
}

static void set_zone(const char *zone)
{
    setenv("TZ", zone, 1);
    tzset();
}

/* `expected` is NULL for none. */
static void assert_next(const char *text, const char *now_in_utc, const char *expected)
{
    struct outcome read = try_read(text);
    assert_true(read.good);
    json_t *next = schedule_describe_next(&read.schedule, instant(now_in_utc) + 20 * SECOND);
    assert_string_equal(json_is_null(next) ? "none" : json_string_value(next),
                        expected ? expected : "none");
    json_decref(next);
    schedule_finish(&read.schedule);
}

TEST(hours_include_their_start_and_not_their_end)
{
    const char *office = "\"mon-fri 08:00-17:30\"";
    assert_false(holds(office, MON, 7, 59));
    assert_true(holds(office, MON, 8, 0));
    assert_true(holds(office, FRI, 17, 29));
    assert_false(holds(office, FRI, 17, 30));
    assert_false(holds(office, SAT, 12, 0));
}

TEST(hours_across_midnight_belong_to_the_day_they_begin_on)
{
    const char *late = "{\"days\": [\"sun\"], \"from\": \"22:00\", \"to\": \"06:00\"}";
    assert_false(holds(late, SUN, 5, 0));
    assert_true(holds(late, SUN, 23, 0));
    assert_true(holds(late, MON, 5, 59));
    assert_false(holds(late, MON, 6, 0));
    assert_false(holds(late, MON, 23, 0));
}

TEST(days_alone_are_whole_and_hours_alone_are_daily)
{
    assert_true(holds("\"weekends\"", SAT, 0, 0));
    assert_true(holds("\"weekends\"", SUN, 23, 59));
    assert_false(holds("\"weekends\"", MON, 0, 0));
    assert_true(holds("{\"from\": \"18:00\"}", WED, 23, 59));
    assert_false(holds("{\"from\": \"18:00\"}", THU, 0, 0));
    assert_true(holds("{\"to\": 9}", TUE, 8, 59));
}

TEST(noon_is_12_pm)
{
    const char *afternoon = "\"12pm-5:30pm\"";
    assert_false(holds(afternoon, MON, 11, 59));
    assert_true(holds(afternoon, MON, 12, 0));
    assert_true(holds(afternoon, MON, 17, 29));
    assert_false(holds(afternoon, MON, 17, 30));
}

TEST(every_spelling_reads_alike)
{
    static const char *const spellings[] = {
        "\"fri-mon 9-24\"",
        "\"fri-mon 9 AM - 12 am\"",
        "\"Fri–Mon\u00a09\u202fAM — 12\u202fAM\"",
        "\"fri, weekends and mon 9-24\"",
        "{\"days\": \"fri-mon\", \"hours\": \"09:00 - 24:00\"}",
        "{\"days\": \"fri-mon\", \"from\": \"9:00 am\", \"to\": \"12AM\"}",
        "\"09:00 - 24:00, Friday, SAT, su, Mon\"",
        "\" weekend,mon,fri  9:00-0:00 \"",
        "{\"days\": \"fri - mon\", \"from\": \"09:00:00\", \"to\": \"24:00\"}",
        "{\"days\": [\"mon\", \"fri-sun\"], \"from\": 9}",
    };
    json_t *expected = json_pack("{s:[ssss], s:s, s:s}", "days", "mon", "fri", "sat", "sun", "from",
                                 "09:00", "to", "24:00");
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        struct outcome read = try_read(spellings[i]);
        assert_true(read.good);
        json_t *described = schedule_describe(&read.schedule);
        schedule_finish(&read.schedule);
        assert_true(json_equal(described, expected));
        json_decref(described);
    }
    json_decref(expected);
}

TEST(any_of_several_windows_will_do)
{
    static const char *const spellings[] = {
        "['mon-fri 07:00-09:00', {'days': 'weekdays', 'from': 17, 'to': 19}]",
        "'mon-fri 07:00-09:00, 5pm-7pm'",
        "'mon-fri 07:00-09:00 and 17:00-19:00'",
        "{'days': 'mon-fri', 'hours': ['7-9', '17-19']}",
        "{'days': 'mon-fri', 'hours': '7-9, 17-19'}",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        for (int hour = 0; hour < 24; hour++) {
            bool rush = hour == 7 || hour == 8 || hour == 17 || hour == 18;
            assert_int_equal(holds(spellings[i], FRI, hour, 30), rush);
            assert_false(holds(spellings[i], SAT, hour, 30));
        }
    }
}

TEST(a_range_of_dates_includes_both_ends_and_the_night_after_the_last)
{
    const char *whole = "'2027-12-24 .. 2027-12-26'", *nights = "'2027-12-24..2027-12-26 22-6'";
    assert_false(holds_at(whole, "2027-12-23 23:59"));
    assert_true(holds_at(whole, "2027-12-24 00:00"));
    assert_true(holds_at(whole, "2027-12-26 23:59"));
    assert_false(holds_at(whole, "2027-12-27 00:00"));
    assert_false(holds_at(whole, "2028-12-25 12:00"));
    assert_false(holds_at(nights, "2027-12-24 05:00"));
    assert_true(holds_at(nights, "2027-12-27 05:00"));
    assert_false(holds_at("'2027-12-24..2027-12-26 weekdays'", "2027-12-25 12:00")); /* Saturday */
}

TEST(a_yearly_date_comes_round_and_may_cross_the_new_year)
{
    assert_true(holds_at("'12-25'", "2031-12-25 08:00"));
    assert_false(holds_at("'12-25'", "2031-12-26 00:00"));
    assert_true(holds_at("'12-24..01-02'", "2030-01-02 23:59"));
    assert_false(holds_at("'12-24..01-02'", "2030-01-03 00:00"));
    assert_false(holds_at("'12-24..01-02'", "2030-12-23 12:00"));
    assert_true(holds_at("'02-29'", "2028-02-29 12:00"));
    assert_false(holds_at("'02-29'", "2027-03-01 12:00"));
    assert_false(holds_at("'02-29'", "2027-02-28 12:00"));
    assert_true(holds_at("'02-29..03-02'", "2027-03-01 12:00"));
}

TEST(what_could_be_misread_keeps_its_meaning_and_says_how_it_was_read)
{
    static const struct {
        const char *text, *holds_at, *not_at, *warning;
    } cases[] = {
        {"'9-5'", "2027-06-01 03:00", "2027-06-01 06:00", "09:00 to 05:00 the next day"},
        {"{'from': '8:30', 'to': 5}", "2027-06-01 03:00", "2027-06-01 06:00", "write 17:00"},
        {"'09:00-05:00'", "2027-06-01 03:00", "2027-06-01 06:00", ""},
        {"'22-6'", "2027-06-01 03:00", "2027-06-01 06:00", ""},
        {"'9am-5am'", "2027-06-01 03:00", "2027-06-01 06:00", ""},
        {"'12-24'", "2027-06-01 13:00", "2027-12-24 08:00", "write \"12-24..12-24\""},
        {"'12-24..12-24'", "2027-12-24 08:00", "2027-06-01 13:00", ""},
        {"{'date': '12-24'}", "2027-12-24 08:00", "2027-06-01 13:00", ""},
        {"'12-24 07:00-09:00'", "2027-12-24 08:00", "2027-06-01 08:00", ""},
        {"'12-24 7-9'", "2027-12-24 08:00", "2027-06-01 08:00", "read as a date"},
        {"['12-25', '01-01']", "2027-01-01 08:00", "2027-06-01 08:00", "read as a date"},
        {"['09-12', '14-17']", "2027-06-01 10:00", "2027-09-12 08:00", "read as the hours"},
        {"['tue 09-12']", "2027-06-01 10:00", "2027-09-12 10:00", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(holds_at(cases[i].text, cases[i].holds_at));
        assert_false(holds_at(cases[i].text, cases[i].not_at));
        struct outcome read = try_read(cases[i].text);
        if (*cases[i].warning ? !strstr(read.warning, cases[i].warning) : *read.warning)
            fail_msg("%s gave the warning '%s'", cases[i].text, read.warning);
        schedule_finish(&read.schedule);
    }
}

TEST(it_says_when_it_is_next_due)
{
    set_zone("UTC0");
    const char *rush = "['mon-fri 07:00-09:00', 'mon-fri 17:00-19:00']";
    assert_next(rush, "2027-03-01 06:59", "2027-03-01T07:00:00+00:00");
    assert_next(rush, "2027-03-01 07:00", NULL);
    assert_next(rush, "2027-03-01 09:00", "2027-03-01T17:00:00+00:00");
    assert_next(rush, "2027-03-05 19:00", "2027-03-08T07:00:00+00:00");
    assert_next("'12-25'", "2027-12-26 00:00", "2028-12-25T00:00:00+00:00");
    assert_next("'12-25 mon'", "2024-01-01 00:00", "2028-12-25T00:00:00+00:00");
    assert_next("'02-29'", "2028-03-01 00:00", "2032-02-29T00:00:00+00:00");
    assert_next("'2100-03-01'", "2027-03-02 00:00", "2100-03-01T00:00:00+00:00");
    assert_next("'2027-03-01'", "2027-03-02 00:00", NULL);
    assert_next("'2027-03-01 tue'", "2027-01-01 00:00", NULL);
    set_zone("NST3:30");
    assert_next("'7-9'", "2027-03-01 02:00", "2027-03-01T07:00:00-03:30");
}

/* In 2027, Paris skips 02:00 to 03:00 on 28 March, and has it twice on 31 October. */
TEST(the_next_due_time_follows_daylight_saving)
{
    set_zone(PARIS);
    assert_next("'07-01..07-01 9-17'", "2027-01-01 12:00", "2027-07-01T09:00:00+02:00");
    assert_next("'02:00-02:30'", "2027-03-27 12:00", "2027-03-29T02:00:00+02:00");
    assert_next("'02:30-04:00'", "2027-03-27 12:00", "2027-03-28T03:00:00+02:00");
    assert_next("'02:00-02:30'", "2027-10-30 12:00", "2027-10-31T02:00:00+02:00");
    assert_next("'2027-10-31 02:00-02:30'", "2027-10-31 00:45", "2027-10-31T02:00:00+01:00");
    assert_next("'2027-03-28 02:00-02:30'", "2027-01-01 12:00", NULL);
}

TEST(every_date_for_three_centuries_follows_the_one_before)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    struct date date = {1969, 1, 1};
    for (int day = -365; date.year < 2270; day++) {
        assert_int_equal(day_number(date), day);
        assert_int_equal(date_compare(date_of_day(day), date), 0);
        assert_true(date_exists(date));
        bool leap = date.year % 4 == 0 && date.year != 2100 && date.year != 2200;
        if (++date.day > lengths[date.month - 1] + (leap && date.month == 2)) {
            assert_false(date_exists(date));
            date = (struct date){date.year + date.month / 12, date.month % 12 + 1, 1};
        }
    }
}

TEST(a_mistake_is_refused_by_its_field)
{
    static const char *const cases[][2] = {
        {"\"someday\"", "schedule"},
        {"\"\"", "schedule"},
        {"\"8-12 14-18\"", "schedule"},
        {"\"08:00\"", "schedule"},
        {"7", "schedule"},
        {"{\"days\": []}", "schedule.days"},
        {"{\"days\": [\"s\"]}", "schedule.days"},
        {"{\"days\": [1]}", "schedule.days"},
        {"{\"from\": \"24:01\"}", "schedule.from"},
        {"{\"to\": \"7:60\"}", "schedule.to"},
        {"{\"to\": \"13pm\"}", "schedule.to"},
        {"\"1-5pm\"", "schedule"},
        {"{\"hours\": [9, 17]}", "schedule.hours"},
        {"{\"hours\": \"9\"}", "schedule.hours"},
        {"{\"hours\": \"9-17\", \"to\": 18}", "schedule.hours"},
        {"{\"to\": \"99999999999999999999\"}", "schedule.to"},
        {"{\"form\": \"7:00\"}", "schedule.form"},
        {"[]", "schedule"},
        {"['mon', 'someday']", "schedule[1]"},
        {"[['mon']]", "schedule[0]"},
        {"'2027-02-29'", "schedule"},
        {"'02-30'", "schedule"},
        {"'2027-12-26..2027-12-24'", "schedule"},
        {"'2027-12-24..12-26'", "schedule"},
        {"'2027-12-24..'", "schedule"},
        {"'mon 2027-03-01'", "schedule"},
        {"'mon 09:00-12:00, tue 14:00-18:00'", "schedule"},
        {"[{'date': '25/12'}]", "schedule[0].date"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome read = try_read(cases[i][0]);
        assert_false(read.good);
        assert_string_equal(read.problem.field, cases[i][1]);
        schedule_finish(&read.schedule);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hours_include_their_start_and_not_their_end),
        cmocka_unit_test(hours_across_midnight_belong_to_the_day_they_begin_on),
        cmocka_unit_test(days_alone_are_whole_and_hours_alone_are_daily),
        cmocka_unit_test(noon_is_12_pm),
        cmocka_unit_test(every_spelling_reads_alike),
        cmocka_unit_test(any_of_several_windows_will_do),
        cmocka_unit_test(a_range_of_dates_includes_both_ends_and_the_night_after_the_last),
        cmocka_unit_test(a_yearly_date_comes_round_and_may_cross_the_new_year),
        cmocka_unit_test(what_could_be_misread_keeps_its_meaning_and_says_how_it_was_read),
        cmocka_unit_test(it_says_when_it_is_next_due),
        cmocka_unit_test(the_next_due_time_follows_daylight_saving),
        cmocka_unit_test(every_date_for_three_centuries_follows_the_one_before),
        cmocka_unit_test(a_mistake_is_refused_by_its_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
