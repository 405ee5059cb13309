/* A wall clock that starts wrong and is then stepped, as a Pi's is, with restarts around it. */
#include <stdlib.h>
#include <time.h>

#include "daemon/base/memory.h"
#include "tests/unit/sign/world.h"

#define SOON (300 * MILLISECOND)

static struct world w;

/* At 00:00:02 on Monday 2 March 2026, by its own clock. */
static int set_up(void **state __attribute__((unused)))
{
    setenv("TZ", "UTC0", 1);
    tzset();
    world_init(&w, "driver = qedd9008");
    return 0;
}

static int tear_down(void **state __attribute__((unused)))
{
    world_finish(&w);
    return 0;
}

static void step(usec amount)
{
    w.now.wall += amount;
    world_run_for(&w, SOON);
}

static void expect_to_last(const char *text, usec time)
{
    world_run_for(&w, time - 5 * SECOND);
    assert_string_equal(world_row(&w, 0), text);
    world_await_text(&w, "", 6 * SECOND);
}

static void fire_alert(usec ttl)
{
    struct alert_report report = {.options = {.ttl = ttl, .priority = -1, .style = json_object()}};
    alert_report_add(&report, (struct alert){must_strdup("t:1"), must_strdup("Leak"),
                                             must_strdup(""), SEVERITY_CRITICAL, true});
    assert_true(sign_report_alerts(w.sign, &report, world_write(&w)));
    alert_report_finish(&report);
}

TEST(a_page_written_before_the_step_outlives_a_power_cut_after_it)
{
    world_text(&w, world_json("{'text': 'Sale', 'ttl': '24h'}"));
    step(2 * DAY);
    world_restart(&w, HOUR, 0);
    expect_to_last("Sale", 23 * HOUR);
}

TEST(the_step_ends_what_ran_out_while_the_power_was_off)
{
    world_text(&w, world_json("{'text': 'Closed today', 'ttl': '8h'}"));
    world_message(&w, world_json("{'text': 'Held', 'hold': true, 'ttl': '8h'}"));
    fire_alert(8 * HOUR);
    world_restart(&w, 60 * HOUR, -60 * HOUR);
    world_await_text(&w, "Leak", SECOND);
    step(60 * HOUR);
    assert_string_equal(world_row(&w, 0), "");
    assert_int_equal(sign_count_alerts(w.sign, SEVERITY_CRITICAL), 0);
}

TEST(the_step_charges_what_was_restored_and_not_what_was_written_since)
{
    fire_alert(8 * HOUR);
    world_restart(&w, 3 * HOUR, -3 * HOUR);
    world_text(&w, world_json("{'text': 'New', 'ttl': '6h'}"));
    step(3 * HOUR);
    assert_in_range(world_await_text(&w, "New", DAY), 5 * HOUR - 5 * SECOND, 5 * HOUR);
    expect_to_last("New", HOUR + 2 * SECOND);
}

TEST(a_clock_that_boots_years_behind_costs_nothing_however_often_it_boots)
{
    world_text(&w, world_json("{'text': 'Sale', 'ttl': '8h'}"));
    world_restart(&w, HOUR, -1000 * DAY);
    world_settings(&w, world_json("{'brightness': 40}"));
    world_restart(&w, HOUR, 0);
    step(1000 * DAY);
    expect_to_last("Sale", 6 * HOUR - 2 * SECOND);
}

TEST(a_clock_that_is_behind_lengthens_nothing)
{
    world_text(&w, world_json("{'text': 'Sale', 'ttl': '8h'}"));
    world_restart(&w, 0, -DAY);
    step(-DAY);
    expect_to_last("Sale", 8 * HOUR);
}

TEST(a_clock_that_booted_ahead_gives_the_time_back)
{
    world_text(&w, world_json("{'text': 'Sale', 'ttl': '8h'}"));
    world_restart(&w, HOUR, 5 * HOUR);
    step(-5 * HOUR);
    expect_to_last("Sale", 7 * HOUR);
}

TEST(a_countdown_of_two_hours_is_two_hours_after_a_step_and_a_restart)
{
    world_text(&w, world_json("{'lines': [[{'countdown': '2h', 'done': 'Now'}]]}"));
    step(2 * DAY);
    world_restart(&w, HOUR, 0);
    assert_in_range(world_await_text(&w, "Now", DAY), HOUR - 5 * SECOND, HOUR);
}

TEST(a_step_corrects_every_countdown_and_leaves_alone_a_save_that_is_under_way)
{
    world_text(&w, world_json("{'lines': [[{'countdown': '2h'}, {'since': '1h'}]]}"));
    json_t *saved = sign_save(w.sign, w.now), *copy = json_deep_copy(saved);
    step(2 * DAY);
    assert_true(json_equal(saved, copy));

    json_t *page = sign_describe_page(w.sign, "main", w.now);
    json_t *lines =
        world_json("[[{'countdown': '2026-03-04T02:00:02Z'}, {'since': '2026-03-03T23:00:02Z'}]]");
    assert_true(json_equal(json_object_get(page, "lines"), lines));
    json_decref(lines);
    json_decref(page);
    json_decref(copy);
    json_decref(saved);
}

TEST(a_countdown_is_still_two_hours_after_its_page_is_patched)
{
    world_text(&w, world_json("{'lines': [[{'countdown': '2h', 'done': 'Now'}]]}"));
    world_run_for(&w, HOUR);
    json_t *changes = world_json("{'align': 'left'}");
    assert_true(sign_patch_page(w.sign, "main", changes, world_write(&w)));
    json_decref(changes);
    step(2 * DAY);
    assert_in_range(world_await_text(&w, "Now", DAY), HOUR - SECOND, HOUR);
}

TEST(a_countdown_to_a_time_of_day_runs_to_the_next_true_one)
{
    world_enqueue(&w, world_json("{'lines': [[{'countdown': '17:30', 'done': 'Now'}]]}"));
    world_run_for(&w, SECOND);
    step(2 * DAY + 17 * HOUR);
    assert_in_range(world_await_text(&w, "Now", DAY), 30 * MINUTE - 5 * SECOND, 30 * MINUTE);
}

TEST(a_countdown_to_a_date_keeps_its_date)
{
    world_text(&w, world_json("{'lines': [[{'countdown': '2026-03-04T00:10', 'done': 'Now'}]]}"));
    step(2 * DAY);
    assert_in_range(world_await_text(&w, "Now", DAY), 10 * MINUTE - 5 * SECOND, 10 * MINUTE);
}

TEST(a_clock_and_the_night_follow_a_step_at_once)
{
    world_settings(&w, world_json("{'night': '22:00-23:00'}"));
    world_text(&w, world_json("{'lines': [[{'clock': '%%a %%H:%%M'}]]}"));
    world_await_text(&w, "Mon 00:00", SOON);
    step(2 * DAY + 9 * HOUR);
    assert_string_equal(world_row(&w, 0), "Wed 09:00");
    step(13 * HOUR);
    assert_string_equal(world_row(&w, 0), "");
}

TEST(an_alert_that_expires_within_a_storm_stays_away_too)
{
    struct alert_report storm = {.options = {.ttl = DAY, .priority = -1, .style = json_object()}};
    for (int i = 0; i < 300; i++)
        alert_report_add(&storm, (struct alert){must_format("storm:%d", i), must_strdup("Down"),
                                                must_strdup(""), SEVERITY_WARNING, true});
    assert_true(sign_report_alerts(w.sign, &storm, world_write(&w)));
    alert_report_finish(&storm);
    fire_alert(MINUTE);
    world_run_for(&w, 2 * MINUTE);
    world_restart(&w, 0, -DAY);
    assert_int_equal(sign_count_alerts(w.sign, SEVERITY_WARNING), 300);
    assert_int_equal(sign_count_alerts(w.sign, SEVERITY_CRITICAL), 0);
}

TEST(an_alert_that_has_expired_stays_away_when_the_clock_then_boots_behind)
{
    for (int while_off = 0; while_off <= 1; while_off++) {
        fire_alert(MINUTE);
        if (while_off)
            world_restart(&w, HOUR, 0);
        else
            world_run_for(&w, HOUR);
        world_restart(&w, 0, -DAY);
        assert_int_equal(sign_count(w.sign).messages, 0);
    }
}

#define WORLD_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WORLD_TEST(a_page_written_before_the_step_outlives_a_power_cut_after_it),
        WORLD_TEST(the_step_ends_what_ran_out_while_the_power_was_off),
        WORLD_TEST(the_step_charges_what_was_restored_and_not_what_was_written_since),
        WORLD_TEST(a_clock_that_boots_years_behind_costs_nothing_however_often_it_boots),
        WORLD_TEST(a_clock_that_is_behind_lengthens_nothing),
        WORLD_TEST(a_clock_that_booted_ahead_gives_the_time_back),
        WORLD_TEST(a_countdown_of_two_hours_is_two_hours_after_a_step_and_a_restart),
        WORLD_TEST(a_step_corrects_every_countdown_and_leaves_alone_a_save_that_is_under_way),
        WORLD_TEST(a_countdown_is_still_two_hours_after_its_page_is_patched),
        WORLD_TEST(a_countdown_to_a_time_of_day_runs_to_the_next_true_one),
        WORLD_TEST(a_countdown_to_a_date_keeps_its_date),
        WORLD_TEST(a_clock_and_the_night_follow_a_step_at_once),
        WORLD_TEST(an_alert_that_expires_within_a_storm_stays_away_too),
        WORLD_TEST(an_alert_that_has_expired_stays_away_when_the_clock_then_boots_behind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
