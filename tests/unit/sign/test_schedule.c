/* Days and hours, as people write them. */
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

static bool try_read(const char *text, struct schedule *schedule, struct problem *problem)
{
    json_t *value = json_loads(text, JSON_DECODE_ANY, NULL);
    assert_non_null(value);
    bool good = schedule_read(value, "schedule", schedule, problem);
    json_decref(value);
    return good;
}

static bool holds(const char *text, int day, int hour, int minute)
{
    struct schedule schedule;
    struct problem problem;
    assert_true(try_read(text, &schedule, &problem));
    return schedule_includes(&schedule, (day * 24 + hour) * 60 + minute);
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
        struct schedule schedule;
        struct problem problem;
        assert_true(try_read(spellings[i], &schedule, &problem));
        json_t *described = schedule_describe(&schedule);
        assert_true(json_equal(described, expected));
        json_decref(described);
    }
    json_decref(expected);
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
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct schedule schedule;
        struct problem problem;
        assert_false(try_read(cases[i][0], &schedule, &problem));
        assert_string_equal(problem.field, cases[i][1]);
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
        cmocka_unit_test(a_mistake_is_refused_by_its_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
