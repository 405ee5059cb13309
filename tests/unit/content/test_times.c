/* Clocks in other zones, countdowns at their edges, and the time since an instant. */
#include "tests/unit/content/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/memory.h"
#include "daemon/content/zone.h"

static void go_to(struct rig *rig, const char *zone, const char *local_time)
{
    struct tm time = {.tm_isdst = -1};
    setenv("TZ", zone, 1);
    tzset();
    assert_non_null(strptime(local_time, "%F %R", &time));
    rig->now.wall = mktime(&time) * SECOND;
}

static void assert_spans(struct rig *rig, const char *const cases[][2], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        rig_show_span(rig, cases[i][0]);
        assert_lines(rig, cases[i][1]);
    }
}

RIG_TEST(a_shortened_countdown_is_still_true)
{
    static const char *const cases[][2] = {
        {"'countdown': '61m', 'width': 4", "[1h01]"},
        {"'countdown': '61m', 'width': 3", "[61m]"},
        {"'countdown': '61m', 'width': 2", "[1h]"},
        {"'countdown': '85m', 'width': 2", "[##]"},
        {"'countdown': '4m59s', 'width': 4", "[4:59]"},
        {"'countdown': '4m59s', 'width': 2", "[5m]"},
        {"'countdown': '45s', 'width': 3", "[45s]"},
        {"'countdown': '45s', 'width': 2", "[##]"},
        {"'countdown': '25h', 'width': 3", "[25h]"},
        {"'countdown': '36h', 'width': 2", "[##]"},
    };
    assert_spans(rig, cases, COUNT_OF(cases));
}

RIG_TEST(a_time_of_day_that_looks_like_a_duration_says_how_it_was_read)
{
    rig_show_span(rig, "'countdown': '0:04:30'");
    assert_lines(rig, "[12:04:30]");
    assert_warning(rig, "time of day 00:04:30");
    rig_show_span(rig, "'countdown': '4:30'");
    assert_warning(rig, "time of day 04:30:00");
    static const char *const plain[] = {"'countdown': '17:30'", "'countdown': '09:00'",
                                        "'countdown': '00:00'", "'countdown': '4:30 pm'",
                                        "'countdown': '4m30s'"};
    for (size_t i = 0; i < COUNT_OF(plain); i++) {
        rig_show_span(rig, plain[i]);
        assert_warning(rig, NULL);
    }
}

RIG_TEST(days_to_and_since_a_date_are_calendar_days)
{
    go_to(rig, "Europe/Paris", "2027-10-25 00:30"); /* the 31st has 25 hours */
    rig_show_span(rig, "'countdown': '2027-11-01', 'precision': 'days'");
    assert_lines(rig, "[7d]");
    go_to(rig, "Europe/Paris", "2027-03-25 23:30"); /* the 28th has 23 */
    rig_show_span(rig, "'countdown': '2027-04-01', 'precision': 'days'");
    assert_lines(rig, "[7d]");
    go_to(rig, "Europe/Paris", "2027-04-01 00:30");
    rig_show_span(rig, "'since': '2027-03-25', 'precision': 'days'");
    assert_lines(rig, "[7d]");
}

RIG_TEST(an_instant_after_2038_is_saved_as_it_is)
{
    rig_show(rig, "{'lines': [{'countdown': 2208988800}]}");
    assert_json(json_incref(rig->object), "{'lines': [{'countdown': '2040-01-01T00:00:00Z'}]}");
}

RIG_TEST(since_counts_up)
{
    static const char *const cases[][2] = {
        {"'since': '2030-01-01', 'precision': 'days'", "[6d]"},
        {"'since': '08:30', 'precision': 'minutes'", "[3h 30m]"},
        {"'since': '13:00'", "[23:00:00]"},
        {"'since': '90s'", "[01:30]"},
        {"'since': 'now'", "[00:00]"},
        {"'since': '1969-12-31', 'precision': 'days'", "[21922d]"},
    };
    assert_spans(rig, cases, COUNT_OF(cases));
    assert_json(
        json_incref(json_array_get(json_array_get(json_object_get(rig->object, "lines"), 0), 1)),
        "{'since': '1969-12-31T00:00:00Z', 'precision': 'days'}");

    rig_show_span(rig, "'since': 0, 'thresholds': [{'at_least': 60, 'color': 'red'}]");
    rig_wait(rig, MINUTE - 5);
    assert_lines(rig, "[00:59]");
    assert_changes_in(rig, 5);
    rig_wait(rig, 5);
    assert_colors(rig, 0, "yrrrrry");

    rig_show_span(rig, "'since': '2030-01-07T12:01:10'");
    assert_lines(rig, "[00:00]");
    assert_warning(rig, "still to come");
    assert_changes_in(rig, 11 * SECOND);
}

RIG_TEST(a_countdown_takes_its_end_from_a_value)
{
    rig_show_span(rig, "'countdown': {'value': 'end'}, 'done': 'Due'");
    assert_lines(rig, "[--]");
    rig_set(rig, "{'end': '2030-01-07T12:10:00Z'}");
    rig_wait(rig, 0);
    assert_lines(rig, "[10:00]");
    rig_set(rig, "{'end': 90}"); /* from when it is set */
    rig_wait(rig, 30 * SECOND);
    assert_lines(rig, "[01:00]");
    rig_set(rig, "{'end': '12:05'}");
    rig_wait(rig, HOUR);
    assert_lines(rig, "[Due]");
    rig_set(rig, "{'end': 'soon'}");
    rig_wait(rig, 0);
    assert_lines(rig, "[--]");
    assert_warning(rig, "is 'soon'");
    assert_refused(rig, "{'lines': [{'countdown': 'end'}]}", "lines[0].countdown",
                   "{'value': 'name'}");
}

RIG_TEST(a_clock_has_a_zone_of_its_own)
{
    rig_show(rig, "{'lines': [{'clock': '%a %R %Z', 'zone': 'Asia/Tokyo'}, {'clock': '%R %z', "
                  "'zone': 'America/St_Johns'}, {'clock': '%a %R', 'locale': 'C.UTF-8'}]}");
    assert_lines(rig, "Mon 21:00 JST|08:30 -0330|Mon 12:00");

    static const char *const zones[] = {"Mars/Olympus",   "Asia",        "../../../etc/localtime",
                                        "/etc/localtime", "leapseconds", "",
                                        "right/UTC"};
    for (size_t i = 0; i < COUNT_OF(zones); i++) {
        assert_false(
            rig_try(rig, json_pack("{s[{ss ss}]}", "lines", "clock", "%R", "zone", zones[i])));
        assert_problem(&rig->problem, "lines[0].zone", zones[i]);
    }
    assert_refused(rig, "{'lines': [{'clock': '%a', 'locale': 'xx_YY'}]}", "lines[0].locale",
                   "xx_YY");
    assert_refused(rig, "{'lines': [{'clock': '%a', 'locale': '/tmp/x'}]}", "lines[0].locale",
                   "/tmp/x");
    assert_refused(rig, "{'lines': [{'clock': '%s', 'zone': 'UTC'}]}", "lines[0].clock", "%s");
}

/* From 2036 to 2040, which runs from the listed changes into the rule for later years. */
TEST(a_zone_agrees_with_the_c_library)
{
    static const char *const names[] = {"UTC",
                                        "Europe/Paris",
                                        "Europe/Dublin",
                                        "America/Santiago",
                                        "America/Nuuk",
                                        "Australia/Lord_Howe",
                                        "Asia/Kathmandu",
                                        "Asia/Jerusalem",
                                        "Africa/Casablanca",
                                        "Pacific/Chatham",
                                        "Etc/GMT+5"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct zone *zone = zone_load(names[i]);
        assert_non_null(zone);
        setenv("TZ", names[i], 1);
        tzset();
        for (time_t instant = 2100000600; instant < 2220000000; instant += 3 * 1800) {
            struct tm ours, theirs;
            zone_local_time(zone, instant, &ours);
            localtime_r(&instant, &theirs);
            if (ours.tm_gmtoff != theirs.tm_gmtoff || ours.tm_hour != theirs.tm_hour ||
                strcmp(ours.tm_zone, theirs.tm_zone) != 0)
                fail_msg("%s at %lld", names[i], (long long)instant);
        }
        zone_destroy(zone);
    }
}

TEST(a_damaged_zone_file_is_read_or_refused)
{
    uint8_t whole[4096];
    FILE *file = fopen("/usr/share/zoneinfo/Asia/Tokyo", "rbe");
    assert_non_null(file);
    size_t length = fread(whole, 1, sizeof whole, file), refused = 0;
    fclose(file);
    for (size_t i = 0; i < 2 * length; i++) {
        size_t size = i < length ? i : length;
        uint8_t *bytes = memcpy(must_alloc(size), whole, size);
        if (i >= length)
            bytes[i - length] ^= 0xFF;
        struct zone *zone = zone_parse(bytes, size);
        if (zone)
            zone_local_time(zone, 2000000000, &(struct tm){0});
        refused += !zone;
        zone_destroy(zone);
        free(bytes);
    }
    assert_in_range(refused, length / 2, 2 * length - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(a_shortened_countdown_is_still_true),
        WITH_RIG(a_time_of_day_that_looks_like_a_duration_says_how_it_was_read),
        WITH_RIG(days_to_and_since_a_date_are_calendar_days),
        WITH_RIG(an_instant_after_2038_is_saved_as_it_is),
        WITH_RIG(since_counts_up),
        WITH_RIG(a_countdown_takes_its_end_from_a_value),
        WITH_RIG(a_clock_has_a_zone_of_its_own),
        cmocka_unit_test(a_zone_agrees_with_the_c_library),
        cmocka_unit_test(a_damaged_zone_file_is_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
