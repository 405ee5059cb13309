/* Alerts as held messages, in simulated time: expiry, storms, restarts and other senders. */
#include <string.h>

#include "daemon/alerts/alert_set.h"
#include "daemon/base/memory.h"
#include "daemon/sign/bulk.h"
#include "tests/unit/sign/world.h"

static struct world w;

/* The alerts `first` to `first + count - 1`. Alert 7 has the key "t:7" and the name "A7". */
struct news {
    int first, count;
    enum severity severity;
    bool resolved, dry_run;
    usec ttl;
};

static struct alert_report report_of(struct news news)
{
    struct alert_report report = {
        .options = {.ttl = news.ttl ? news.ttl : DAY, .priority = -1, .style = json_object()}};
    for (int i = news.first; i < news.first + news.count; i++)
        alert_report_add(&report,
                         (struct alert){must_format("t:%d", i), must_format("A%d", i),
                                        must_strdup("bad"), news.severity, !news.resolved});
    return report;
}

static uint64_t tell(struct news news)
{
    struct alert_report report = report_of(news);
    world_write(&w)->dry_run = news.dry_run;
    bool accepted = sign_report_alerts(w.sign, &report, &w.write);
    alert_report_finish(&report);
    return world_written(&w, accepted);
}

static size_t messages(void)
{
    return sign_count(w.sign).messages;
}

static size_t firing(void)
{
    return sign_count_alerts(w.sign, SEVERITY_INFO) + sign_count_alerts(w.sign, SEVERITY_WARNING) +
           sign_count_alerts(w.sign, SEVERITY_CRITICAL);
}

static void start(void)
{
    world_init(&w, "");
    world_text(&w, world_json("{'text': 'Home'}"));
    world_await_text(&w, "Home", SECOND);
}

static void expect_home(void)
{
    assert_int_equal(messages(), 0);
    assert_int_equal(firing(), 0);
    world_await_text(&w, "Home", SECOND);
}

static void fill_with_messages(int count)
{
    for (int i = 0; i < count; i++)
        assert_true(world_message(&w, world_json("{'text': 'm', 'hold': true, 'key': 'm%d'}", i)));
}

TEST(an_alert_expires_a_ttl_after_its_last_repeat)
{
    start();
    tell((struct news){1, 1, .ttl = 10 * MINUTE});
    world_run_for(&w, 9 * MINUTE);
    assert_int_equal(world_await_end(&w, tell((struct news){1, 1, .ttl = 10 * MINUTE}), SECOND),
                     DELIVERY_SHOWN);
    assert_int_equal(messages(), 1);
    assert_in_range(world_await_text(&w, "Home", HOUR), 10 * MINUTE - SECOND, 10 * MINUTE + SECOND);
    expect_home();
    world_finish(&w);
}

TEST(a_repeat_prolongs_every_alert_in_it_and_sends_nothing)
{
    start();
    tell((struct news){1, 3, .ttl = MINUTE});
    world_run_for(&w, 2 * SECOND);
    uint64_t sent = link_counters(sign_link(w.sign))->bytes_sent;
    tell((struct news){1, 3, .ttl = HOUR});
    world_run_for(&w, MILLISECOND);
    assert_int_equal(link_counters(sign_link(w.sign))->bytes_sent, sent);
    world_run_for(&w, 2 * MINUTE);
    assert_int_equal(messages(), 3);
    world_finish(&w);
}

TEST(a_worse_alert_covers_a_milder_one_until_it_is_resolved)
{
    start();
    tell((struct news){1, 1, SEVERITY_WARNING});
    tell((struct news){2, 1, SEVERITY_CRITICAL});
    world_await_text(&w, "A2", SECOND);
    world_run_for(&w, MINUTE);
    assert_string_equal(world_row(&w, 0), "A2");
    tell((struct news){2, 1, .resolved = true});
    world_await_text(&w, "A1", SECOND);
    world_finish(&w);
}

TEST(a_storm_is_one_message_with_the_count_and_the_worst_first)
{
    start();
    tell((struct news){0, 3000, SEVERITY_WARNING});
    tell((struct news){5000, 2, SEVERITY_CRITICAL});
    assert_int_equal(messages(), 1);
    world_await_text(&w, "3002 alerts, 2 critical", SECOND);
    world_run_for(&w, 500 * MILLISECOND);
    assert_string_equal(world_row(&w, 1), "A5000: bad");

    tell((struct news){0, 3000, .resolved = true});
    assert_int_equal(messages(), 2);
    world_await_text(&w, "A5000", SECOND);
    tell((struct news){5000, 2, .resolved = true});
    expect_home();
    world_finish(&w);
}

TEST(the_thirty_third_alert_makes_a_storm)
{
    start();
    for (int i = 1; i <= 33; i++) {
        tell((struct news){i, 1});
        assert_int_equal(messages(), i <= 32 ? i : 1);
    }
    tell((struct news){7, 1, .resolved = true});
    assert_int_equal(messages(), 32);
    world_finish(&w);
}

TEST(another_sender_waits_one_turn_of_a_storm)
{
    start();
    tell((struct news){0, 1000, SEVERITY_CRITICAL});
    world_await_text(&w, "1000 critical alerts", SECOND);
    world_message(&w, world_json("{'text': 'Fire', 'priority': 'critical'}"));
    world_await_text(&w, "Fire", 15 * SECOND);
    world_finish(&w);
}

TEST(a_storm_that_is_never_resolved_expires_part_by_part)
{
    start();
    tell((struct news){0, 500, .ttl = MINUTE});
    tell((struct news){500, 100, .ttl = 2 * MINUTE});
    tell((struct news){600, 1, .ttl = 3 * MINUTE});
    world_run_for(&w, MINUTE + SECOND);
    assert_int_equal(firing(), 101);
    /* The message keeps its place, so its second screenful may come before the new count. */
    const char *row = world_row(&w, 0);
    assert_true(strcmp(row, "101 alerts") == 0 || strcmp(row, "A503: bad") == 0);
    usec waited = world_await_text(&w, "101 alerts", 3 * SECOND);
    world_await_text(&w, "A600", MINUTE - waited);
    world_run_for(&w, MINUTE + SECOND);
    expect_home();
    world_finish(&w);
}

TEST(a_full_alert_set_drops_the_least_and_still_clears_whole)
{
    start();
    tell((struct news){0, ALERT_SET_MAX + 5, SEVERITY_INFO});
    assert_true(world_warned(&w, "5 of the least"));
    tell((struct news){-1, 1, SEVERITY_CRITICAL});
    assert_int_equal(firing(), ALERT_SET_MAX);
    assert_int_equal(sign_count_alerts(w.sign, SEVERITY_CRITICAL), 1);
    world_await_text(&w, "20000+ alerts, 1", SECOND);
    tell((struct news){-1, ALERT_SET_MAX + 6, .resolved = true});
    expect_home();
    world_finish(&w);
}

TEST(other_senders_and_alerts_never_keep_each_other_out)
{
    start();
    fill_with_messages(255);
    assert_true(tell((struct news){1, 3, SEVERITY_INFO}));
    assert_true(world_message(&w, world_json("{'text': 'the last', 'hold': true}")));
    assert_true(tell((struct news){4, 1, SEVERITY_CRITICAL}));
    world_await_text(&w, "A4", SECOND);
    world_restart(&w, 0, 0);
    assert_int_equal(messages(), 256 + 4);
    world_finish(&w);
}

TEST(a_dismissed_alert_stays_away_until_it_is_sent_again)
{
    start();
    tell((struct news){1, 2});
    assert_true(sign_delete_message(w.sign, "t:1", world_write(&w)));
    tell((struct news){3, 1});
    world_restart(&w, 0, 0);
    assert_int_equal(messages(), 2);
    tell((struct news){1, 1});
    assert_int_equal(messages(), 3);

    tell((struct news){0, 100});
    assert_true(sign_delete_message(w.sign, "alerts:count", world_write(&w)));
    expect_home();
    world_finish(&w);
}

TEST(a_message_posted_under_an_alerts_key_takes_its_place)
{
    start();
    tell((struct news){1, 1});
    world_message(&w, world_json("{'text': 'On it', 'key': 't:1', 'hold': true}"));
    tell((struct news){2, 1, .resolved = true});
    assert_int_equal(firing(), 0);
    assert_int_equal(messages(), 1);
    world_await_text(&w, "On it", SECOND);
    world_finish(&w);
}

TEST(a_storm_lasts_through_a_restart_and_the_downtime_counts)
{
    start();
    tell((struct news){0, 100, .ttl = HOUR});
    tell((struct news){100, 50, .ttl = 3 * HOUR});
    world_restart(&w, MINUTE, 0);
    assert_string_equal(world_row(&w, 0), "150 alerts");
    world_restart(&w, 2 * HOUR, 0);
    assert_string_equal(world_row(&w, 0), "50 alerts");
    tell((struct news){100, 50, .resolved = true});
    expect_home();
    world_finish(&w);
}

TEST(a_dry_run_gives_the_count_and_changes_nothing)
{
    start();
    tell((struct news){0, 30});
    int unsaved = w.unsaved;
    tell((struct news){20, 30, .dry_run = true});
    assert_string_equal(json_string_value(json_array_get(w.write.lines, 0)), "50 alerts");
    tell((struct news){0, 30, .resolved = true, .dry_run = true});
    assert_int_equal(firing(), 30);
    assert_int_equal(messages(), 30);
    assert_int_equal(w.unsaved, unsaved);
    world_finish(&w);
}

TEST(alerts_that_fire_again_just_after_thousands_have_ended_are_all_kept)
{
    start();
    tell((struct news){0, 3000});
    tell((struct news){0, 3000, .resolved = true});
    assert_int_equal(firing(), 0);
    tell((struct news){2000, 900, .resolved = true});
    tell((struct news){2000, 1500});
    world_run_for(&w, SECOND);
    assert_int_equal(firing(), 1500);
    tell((struct news){2000, 1500, .resolved = true});
    expect_home();
    world_finish(&w);
}

TEST(a_trial_is_outdated_by_any_change_and_otherwise_is_the_report)
{
    const struct news changes[] = {{40, 1}, {5, 1}, {5, 1, .resolved = true}};
    start();
    tell((struct news){0, 40});
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        struct alert_trial *trial = alert_trial_create(w.sign);
        tell(changes[i]);
        assert_false(alert_trial_is_current(trial, w.sign));
        alert_trial_destroy(trial);
    }

    struct alert_report report = report_of((struct news){30, 70});
    struct alert_trial *trial = alert_trial_create(w.sign);
    alert_trial_run(trial, &report, w.now.mono);
    world_run_for(&w, SECOND);
    assert_int_equal(firing(), 40);
    assert_true(alert_trial_is_current(trial, w.sign));
    world_written(&w, sign_take_trial(w.sign, trial, &report, world_write(&w)));
    alert_trial_destroy(trial);
    alert_report_finish(&report);
    assert_int_equal(firing(), 99); /* 0 to 99, but for 5 */
    world_finish(&w);
}

TEST(a_snapshot_has_the_alerts_of_its_moment_whenever_it_is_finished)
{
    start();
    tell((struct news){0, 3});
    struct chores rest = {0};
    json_t *saved = sign_snapshot(w.sign, w.now, &rest);
    tell((struct news){0, 3, .resolved = true});
    world_finish(&w);
    chores_do_all(&rest);
    const json_t *alerts = json_object_get(saved, "alerts");
    assert_int_equal(json_array_size(alerts), 3);
    assert_string_equal(json_string_value(json_object_get(json_array_get(alerts, 2), "name")),
                        "A2");
    json_decref(saved);
}

/* The pool may be reading them, so even an equal value must not take another's place. */
TEST(making_a_message_leaves_the_options_in_a_snapshot_untouched)
{
    start();
    struct alert_report report = report_of((struct news){0, 1});
    json_t *options = world_json("{'columns': [{'width': 9, 'align': 'right'}]}");
    json_object_update_new(report.options.style, options);
    world_written(&w, sign_report_alerts(w.sign, &report, world_write(&w)));
    alert_report_finish(&report);

    json_t *saved = sign_save(w.sign, w.now), *column;
    assert_int_equal(
        json_unpack(saved, "{s:[{s:{s:[o]}}]}", "alerts", "options", "columns", &column), 0);
    json_t *align = json_incref(json_object_get(column, "align"));
    tell((struct news){1, 1});
    assert_ptr_equal(json_object_get(column, "align"), align);
    json_decref(align);
    json_decref(saved);
    world_finish(&w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_alert_expires_a_ttl_after_its_last_repeat),
        cmocka_unit_test(a_repeat_prolongs_every_alert_in_it_and_sends_nothing),
        cmocka_unit_test(a_worse_alert_covers_a_milder_one_until_it_is_resolved),
        cmocka_unit_test(a_storm_is_one_message_with_the_count_and_the_worst_first),
        cmocka_unit_test(the_thirty_third_alert_makes_a_storm),
        cmocka_unit_test(another_sender_waits_one_turn_of_a_storm),
        cmocka_unit_test(a_storm_that_is_never_resolved_expires_part_by_part),
        cmocka_unit_test(a_full_alert_set_drops_the_least_and_still_clears_whole),
        cmocka_unit_test(other_senders_and_alerts_never_keep_each_other_out),
        cmocka_unit_test(a_dismissed_alert_stays_away_until_it_is_sent_again),
        cmocka_unit_test(a_message_posted_under_an_alerts_key_takes_its_place),
        cmocka_unit_test(a_storm_lasts_through_a_restart_and_the_downtime_counts),
        cmocka_unit_test(a_dry_run_gives_the_count_and_changes_nothing),
        cmocka_unit_test(alerts_that_fire_again_just_after_thousands_have_ended_are_all_kept),
        cmocka_unit_test(a_trial_is_outdated_by_any_change_and_otherwise_is_the_report),
        cmocka_unit_test(a_snapshot_has_the_alerts_of_its_moment_whenever_it_is_finished),
        cmocka_unit_test(making_a_message_leaves_the_options_in_a_snapshot_untouched),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
