/* Pages, messages, values and the night, on a three-panel EDF sign in simulated time. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/link/counters.h"
#include "daemon/link/line.h"
#include "daemon/link/sim_port.h"
#include "tests/unit/sign/world.h"

/* A whole frame takes a sixth of a second on the wire. */
#define SOON (300 * MILLISECOND)

static struct world w;

static int set_up(void **state __attribute__((unused)))
{
    setenv("TZ", "UTC0", 1);
    tzset();
    world_init(&w, "");
    return 0;
}

static int tear_down(void **state __attribute__((unused)))
{
    world_finish(&w);
    return 0;
}

/* The text comes up after this long, give or take the wire's time. */
static void expect_after(const char *text, usec time)
{
    for (usec early = time - SOON; early > 0; early -= HOUR) {
        world_run_for(&w, usec_min(early, HOUR));
        assert_string_not_equal(world_row(&w, 0), text);
    }
    world_await_text(&w, text, usec_min(time, SOON) + SOON);
}

static void run_to(usec wall)
{
    world_run_for(&w, wall - w.now.wall);
}

TEST(pages_rotate_in_order_each_for_its_duration)
{
    world_page(&w, "a", world_json("{'text': 'A', 'duration': 3}"));
    world_page(&w, "b", world_json("{'text': 'B'}"));
    uint64_t c = world_page(&w, "c", world_json("{'text': 'C', 'duration': '1m'}"));
    assert_string_equal(world_reason(&w, c), "its turn in the rotation");
    expect_after("A", 0);
    for (int round = 0; round < 3; round++) {
        expect_after("B", 3 * SECOND);
        expect_after("C", 10 * SECOND);
        expect_after("A", MINUTE);
    }
    assert_int_equal(world_outcome(&w, c)->delivery.state, DELIVERY_SHOWN);
}

TEST(writing_the_text_turns_the_rotation_to_it)
{
    world_page(&w, "a", world_json("{'text': 'A'}"));
    world_run_for(&w, 4 * SECOND);
    world_text(&w, world_json("{'text': 'main'}"));
    expect_after("main", 0);
    expect_after("A", 10 * SECOND);
}

static void put_pages(const char *names)
{
    for (; *names; names++)
        world_page(&w, (char[]){*names, 0}, world_json("{'text': '%c'}", *names));
}

TEST(the_rotation_goes_on_from_where_the_text_turned_it_away)
{
    world_text(&w, world_json("{'text': 'main'}"));
    put_pages("ABC");
    world_await_text(&w, "B", 21 * SECOND);
    world_run_for(&w, 4 * SECOND);
    world_text(&w, world_json("{'text': 'new'}"));
    world_run_for(&w, SECOND);
    world_text(&w, world_json("{'text': 'newer'}"));
    put_pages("B");
    expect_after("B", 10 * SECOND);
    expect_after("C", 6 * SECOND);
    expect_after("newer", 10 * SECOND);
    expect_after("A", 10 * SECOND);

    world_text(&w, world_json("{'text': 'last'}"));
    assert_true(sign_delete_page(w.sign, "A", world_write(&w)));
    expect_after("B", 10 * SECOND);
    expect_after("C", 10 * SECOND);
}

TEST(text_that_is_written_every_minute_keeps_no_page_off_a_long_rotation)
{
    put_pages("ABCDEFG");
    uint64_t last = world_page(&w, "H", world_json("{'text': 'H'}"));
    for (int minute = 0; minute < 2; minute++) {
        world_text(&w, world_json("{'text': 'minute %d'}", minute));
        world_run_for(&w, MINUTE);
    }
    assert_int_equal(world_outcome(&w, last)->delivery.state, DELIVERY_SHOWN);
}

TEST(a_long_page_keeps_its_turn_until_all_of_it_was_seen)
{
    world_page(&w, "a", world_json("{'text': '1\\n2\\n3\\n4\\n5', 'duration': 1}"));
    world_page(&w, "b", world_json("{'text': 'B'}"));
    expect_after("1", 0);
    expect_after("5", 2 * SECOND + 160 * MILLISECOND);
    expect_after("B", 2 * SECOND + 40 * MILLISECOND);
}

TEST(a_page_that_is_rewritten_all_the_time_still_gives_way)
{
    world_page(&w, "busy", world_json("{'text': 'start'}"));
    uint64_t calm = world_page(&w, "calm", world_json("{'text': 'calm'}"));
    for (int i = 0; i < 120; i++) {
        world_page(&w, "busy", world_json("{'text': '%d\\n\\n\\n\\nmore', 'effect': 'random'}", i));
        world_run_for(&w, 100 * MILLISECOND);
    }
    assert_int_equal(world_outcome(&w, calm)->delivery.state, DELIVERY_SHOWN);
}

TEST(a_page_goes_when_its_time_to_live_ends)
{
    world_page(&w, "a", world_json("{'text': 'A', 'duration': 100, 'ttl': 7}"));
    uint64_t b = world_page(&w, "b", world_json("{'text': 'B', 'ttl': 5}"));
    world_page(&w, "c", world_json("{'text': 'C'}"));
    expect_after("C", 7 * SECOND);
    assert_int_equal(world_outcome(&w, b)->delivery.state, DELIVERY_EXPIRED);
    assert_int_equal(sign_count(w.sign).pages, 1);
}

TEST(durations_ignore_a_wall_clock_that_jumps)
{
    world_text(&w, world_json("{'text': 'page'}"));
    world_message(&w, world_json("{'text': 'note', 'duration': 5, 'ttl': 60}"));
    expect_after("note", 0);
    w.now.wall += 400 * DAY;
    expect_after("page", 5 * SECOND);
}

TEST(a_schedule_follows_the_local_clock_over_midnight_and_daylight_saving)
{
    /* Central Europe goes from UTC+1 to UTC+2 at 01:00 UTC on Sunday 29 March 2026. */
    world_finish(&w);
    world_init(&w, "driver = walldisplay");
    setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
    tzset();
    const usec saturday = WORLD_EPOCH + 26 * DAY;
    w.now.wall = saturday + 20 * HOUR;
    uint64_t id =
        world_page(&w, "late", world_json("{'text': 'late', 'schedule': 'sat,sun 22-6'}"));
    assert_string_equal(world_reason(&w, id), "outside its schedule");

    expect_after("late", HOUR);
    expect_after("", 7 * HOUR);
    expect_after("late", 16 * HOUR);
    expect_after("", 8 * HOUR);
    world_run_for(&w, 17 * HOUR);
    assert_string_equal(world_row(&w, 0), "");
}

TEST(a_schedule_notices_a_clock_that_is_set)
{
    world_page(&w, "noon", world_json("{'text': 'noon', 'schedule': '12:00-13:00'}"));
    world_run_for(&w, SECOND);
    w.now.wall += 12 * HOUR;
    world_await_text(&w, "noon", SOON);
}

TEST(a_message_interrupts_and_the_page_returns_for_the_rest_of_its_turn)
{
    world_page(&w, "a", world_json("{'text': 'A'}"));
    world_page(&w, "b", world_json("{'text': 'B'}"));
    world_run_for(&w, 4 * SECOND);
    world_message(&w, world_json("{'text': 'note', 'duration': 30}"));
    expect_after("note", 0);
    expect_after("A", 30 * SECOND);
    expect_after("B", 6 * SECOND);
}

TEST(a_higher_priority_interrupts_and_the_lower_one_loses_no_time)
{
    world_message(&w, world_json("{'text': 'info', 'duration': 8}"));
    world_run_for(&w, 3 * SECOND);
    world_message(&w, world_json("{'text': 'warn', 'priority': 'warning', 'duration': 20}"));
    uint64_t late = world_message(&w, world_json("{'text': 'late', 'ttl': 10}"));
    assert_string_equal(world_reason(&w, late), "higher priority");
    expect_after("warn", 0);
    expect_after("info", 20 * SECOND);
    expect_after("", 5 * SECOND);
    assert_int_equal(world_outcome(&w, late)->delivery.state, DELIVERY_EXPIRED);
}

TEST(equals_take_turns_held_or_timed)
{
    world_message(&w, world_json("{'text': 'held', 'hold': true, 'duration': 4}"));
    world_message(&w, world_json("{'text': 'long', 'duration': 25}"));
    expect_after("held", 0);
    expect_after("long", 4 * SECOND);
    expect_after("held", 10 * SECOND);
    expect_after("long", 4 * SECOND);
    expect_after("held", 10 * SECOND);
    expect_after("long", 4 * SECOND);
    expect_after("held", 5 * SECOND);
    world_run_for(&w, HOUR);
    assert_string_equal(world_row(&w, 0), "held");
    assert_int_equal(sign_count(w.sign).messages, 1);
}

TEST(a_key_replaces_and_deletes)
{
    world_text(&w, world_json("{'text': 'page'}"));
    world_message(&w, world_json("{'text': 'top', 'priority': 'critical', 'duration': 2}"));
    uint64_t first = world_message(&w, world_json("{'text': 'open', 'key': 'door', 'hold': true}"));
    world_message(&w, world_json("{'text': 'ajar', 'key': 'door', 'hold': true}"));
    assert_int_equal(world_outcome(&w, first)->delivery.state, DELIVERY_SUPERSEDED);
    expect_after("ajar", 2 * SECOND);
    assert_true(sign_delete_message(w.sign, "door", world_write(&w)));
    expect_after("page", 0);
    assert_false(sign_delete_message(w.sign, "door", world_write(&w)));
    assert_int_equal(w.write.problem.kind, PROBLEM_NOT_FOUND);
}

TEST(only_a_critical_message_cuts_into_a_running_effect)
{
    /* 120 steps of a tenth of a second. */
    uint64_t page =
        world_text(&w, world_json("{'text': 'slow', 'effect': 'wipe-right', 'step_ms': 100}"));
    world_run_for(&w, SECOND);
    uint64_t warning = world_message(&w, world_json("{'text': 'warn', 'priority': 'warning'}"));
    assert_string_equal(world_reason(&w, warning), "running effect");
    world_run_for(&w, 5 * SECOND);
    assert_int_equal(world_outcome(&w, warning)->ends, 0);

    world_message(&w, world_json("{'text': 'fire', 'priority': 'critical', 'duration': 3}"));
    expect_after("fire", 0);
    assert_string_equal(world_reason(&w, page), "higher priority");
    assert_int_equal(world_await_end(&w, page, 30 * SECOND), DELIVERY_SHOWN);
}

TEST(of_a_burst_of_writes_the_newest_is_shown_and_the_unsent_are_superseded)
{
    uint64_t first = world_text(&w, world_json("{'text': 'number 0'}"));
    world_run_for(&w, MILLISECOND);
    uint64_t second = world_text(&w, world_json("{'text': 'number 1'}"));
    uint64_t last = world_text(&w, world_json("{'text': 'number 2'}"));
    assert_int_equal(world_await_end(&w, last, SOON), DELIVERY_SHOWN);
    assert_int_equal(world_outcome(&w, first)->delivery.state, DELIVERY_SHOWN);
    assert_int_equal(world_outcome(&w, second)->delivery.state, DELIVERY_SUPERSEDED);
    assert_string_equal(world_row(&w, 0), "number 2");
}

TEST(a_changed_value_costs_its_own_cell_and_does_not_replay_the_effect)
{
    world_values(&w, world_json("{'t': 21}"));
    uint64_t page = world_text(&w, world_json("{'lines': [[{'text': 'Lab '}, {'value': 't'}]], "
                                              "'effect': 'scroll-left'}"));
    world_await_end(&w, page, 10 * SECOND);
    world_run_for(&w, SOON);

    uint64_t before = link_counters(sign_link(w.sign))->bytes_sent;
    uint64_t id = world_values(&w, world_json("{'t': 22}"));
    assert_int_equal(world_await_end(&w, id, 20 * MILLISECOND), DELIVERY_SHOWN);
    assert_int_equal(link_counters(sign_link(w.sign))->bytes_sent - before, 8);
    assert_string_equal(world_row(&w, 0), "Lab 22");
}

TEST(a_value_waits_for_the_page_that_shows_it)
{
    world_page(&w, "a", world_json("{'text': 'A'}"));
    world_page(&w, "b", world_json("{'lines': [[{'value': 't'}]]}"));
    uint64_t old = world_values(&w, world_json("{'t': 1}"));
    uint64_t id = world_values(&w, world_json("{'t': 2}"));
    uint64_t unused = world_values(&w, world_json("{'other': 3}"));
    assert_string_equal(world_reason(&w, id), "its turn in the rotation");
    assert_int_equal(world_outcome(&w, old)->delivery.state, DELIVERY_SUPERSEDED);
    assert_int_equal(world_await_end(&w, unused, SOON), DELIVERY_SHOWN);
    assert_int_equal(world_await_end(&w, id, 11 * SECOND), DELIVERY_SHOWN);
    assert_string_equal(world_row(&w, 0), "2");
}

TEST(a_value_gives_the_reason_that_its_page_does)
{
    world_page(&w, "a", world_json("{'text': 'A', 'duration': '2h'}"));
    uint64_t page =
        world_page(&w, "b", world_json("{'lines': [{'value': 't'}], 'schedule': '0:05-9'}"));
    uint64_t id = world_values(&w, world_json("{'t': 2}"));
    assert_string_equal(world_reason(&w, id), "outside its schedule");
    world_run_for(&w, 5 * MINUTE);
    assert_string_equal(world_reason(&w, page), "its turn in the rotation");
    assert_string_equal(world_reason(&w, id), "its turn in the rotation");
    world_message(&w, world_json("{'text': 'M'}"));
    assert_string_equal(world_reason(&w, page), "higher priority");
    assert_string_equal(world_reason(&w, id), "higher priority");
}

TEST(a_value_stops_waiting_when_its_page_is_deleted)
{
    world_page(&w, "a", world_json("{'text': 'A'}"));
    world_page(&w, "b", world_json("{'lines': [[{'value': 't'}]]}"));
    uint64_t id = world_values(&w, world_json("{'t': 2}"));
    assert_true(sign_delete_page(w.sign, "b", world_write(&w)));
    world_await_end(&w, id, SOON);
}

TEST(a_stale_value_and_a_clock_change_by_themselves)
{
    world_values(&w, world_json("{'t': {'value': 21, 'ttl': 30}}"));
    world_text(&w, world_json("{'lines': [[{'clock': '%%H:%%M'}], [{'value': 't'}]]}"));
    world_run_for(&w, 29 * SECOND);
    assert_string_equal(world_row(&w, 1), "21");
    world_run_for(&w, 2 * SECOND);
    assert_null(strstr(world_row(&w, 1), "21"));
    run_to(WORLD_EPOCH + 59 * SECOND);
    assert_string_equal(world_row(&w, 0), "00:00");
    expect_after("00:01", SECOND);
}

TEST(while_the_link_is_down_writes_wait_and_messages_lose_no_time)
{
    struct port *port = link_port(sign_link(w.sign));
    sim_port_plug(port, false);
    world_run_for(&w, 5 * SECOND);
    uint64_t id = world_message(&w, world_json("{'text': 'note', 'duration': 5}"));
    assert_string_equal(world_reason(&w, id), "link down");
    world_run_for(&w, HOUR);
    sim_port_plug(port, true);
    world_await_text(&w, "note", 5 * SECOND);
    expect_after("", 5 * SECOND);
}

TEST(with_the_power_off_the_sign_is_blank_and_writes_wait)
{
    world_text(&w, world_json("{'text': 'page'}"));
    expect_after("page", 0);
    uint64_t off = world_settings(&w, world_json("{'power': false}"));
    assert_int_equal(world_await_end(&w, off, SOON), DELIVERY_SHOWN);
    assert_string_equal(world_row(&w, 0), "");

    uint64_t id = world_message(&w, world_json("{'text': 'fire', 'priority': 'critical'}"));
    world_run_for(&w, MINUTE);
    assert_string_equal(world_reason(&w, id), "power off");
    world_settings(&w, world_json("{'power': true}"));
    expect_after("fire", 0);
}

TEST(the_night_switches_off_and_a_critical_message_wakes_it)
{
    world_text(&w, world_json("{'text': 'page'}"));
    world_settings(&w, world_json("{'night': '01:00-02:00'}"));
    expect_after("page", 0);
    run_to(WORLD_EPOCH + HOUR + SOON);
    assert_string_equal(world_row(&w, 0), "");

    uint64_t info = world_message(&w, world_json("{'text': 'info'}"));
    assert_string_equal(world_reason(&w, info), "power off");
    uint64_t warning =
        world_message(&w, world_json("{'text': 'w', 'priority': 'warning', 'ttl': 60}"));
    assert_string_equal(world_reason(&w, warning), "power off");
    world_message(&w, world_json("{'text': 'fire', 'priority': 'critical'}"));
    expect_after("fire", 0);
    expect_after("", 10 * SECOND);
    run_to(WORLD_EPOCH + 2 * HOUR + SOON);
    assert_string_equal(world_row(&w, 0), "info");
}

TEST(the_night_can_dim_and_can_refuse_to_wake)
{
    world_settings(&w, world_json("{'night': {'from': '0:00', 'to': '0:05', 'brightness': 1}}"));
    world_run_for(&w, SECOND);
    assert_int_equal(world_register(&w, "contrast", 0), 3);
    world_message(&w, world_json("{'text': 'fire', 'priority': 'critical', 'hold': true}"));
    world_run_for(&w, SECOND);
    assert_int_equal(world_register(&w, "contrast", 0), 36);

    world_settings(&w, world_json("{'night': {'to': '0:05', 'power': false, 'wake': false}}"));
    expect_after("", 0);
    run_to(WORLD_EPOCH + 5 * MINUTE + SOON);
    assert_string_equal(world_row(&w, 0), "fire");
}

TEST(the_257th_page_or_message_is_refused_but_a_replacement_is_not)
{
    for (int i = 0; i < 256; i++) {
        char name[16];
        snprintf(name, sizeof name, "p%d", i);
        assert_true(world_page(&w, name, world_json("{'text': 'x'}")));
        assert_true(world_message(&w, world_json("{'text': 'x', 'key': '%s'}", name)));
    }
    assert_false(world_page(&w, "more", world_json("{'text': 'x'}")));
    assert_int_equal(w.write.problem.kind, PROBLEM_FULL);
    assert_false(world_message(&w, world_json("{'text': 'x'}")));
    assert_int_equal(w.write.problem.kind, PROBLEM_FULL);
    assert_true(world_page(&w, "p7", world_json("{'text': 'y'}")));
    assert_true(world_message(&w, world_json("{'text': 'y', 'key': 'p7'}")));
}

TEST(a_full_screenful_stays_40_ms_longer_for_each_character)
{
    const char *row = "abcdefghijklmnopqrstuvwx";
    world_text(&w, world_json("{'lines': ['%s', '%s', '%s', '%s', 'end']}", row, row, row, row));
    expect_after(row, 0);
    usec time = 2 * SECOND + 40 * MILLISECOND * 96;
    assert_in_range(world_await_text(&w, "end", MINUTE), time, time + SOON);
}

TEST(a_glyph_that_is_changed_while_on_show_is_drawn_again)
{
    for (int dots = 1; dots <= 2; dots++) {
        json_t *body = world_json("{'rows': [%d, 0, 0, 0, 0, 0, 31]}", dots);
        assert_true(sign_put_glyph(w.sign, "mine", body, world_write(&w)));
        json_decref(body);
        if (dots == 1)
            assert_true(world_text(&w, world_json("{'lines': [{'glyph': 'mine'}]}")));
        world_run_for(&w, SOON);
        struct panel_screen screen;
        panel_screen(world_panel(&w), w.now.mono, 0, &screen);
        assert_int_equal(screen.cells[0].dots[0], dots);
    }
}

#define WORLD_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WORLD_TEST(pages_rotate_in_order_each_for_its_duration),
        WORLD_TEST(writing_the_text_turns_the_rotation_to_it),
        WORLD_TEST(the_rotation_goes_on_from_where_the_text_turned_it_away),
        WORLD_TEST(text_that_is_written_every_minute_keeps_no_page_off_a_long_rotation),
        WORLD_TEST(a_long_page_keeps_its_turn_until_all_of_it_was_seen),
        WORLD_TEST(a_page_that_is_rewritten_all_the_time_still_gives_way),
        WORLD_TEST(a_page_goes_when_its_time_to_live_ends),
        WORLD_TEST(durations_ignore_a_wall_clock_that_jumps),
        WORLD_TEST(a_schedule_follows_the_local_clock_over_midnight_and_daylight_saving),
        WORLD_TEST(a_schedule_notices_a_clock_that_is_set),
        WORLD_TEST(a_message_interrupts_and_the_page_returns_for_the_rest_of_its_turn),
        WORLD_TEST(a_higher_priority_interrupts_and_the_lower_one_loses_no_time),
        WORLD_TEST(equals_take_turns_held_or_timed),
        WORLD_TEST(a_key_replaces_and_deletes),
        WORLD_TEST(only_a_critical_message_cuts_into_a_running_effect),
        WORLD_TEST(of_a_burst_of_writes_the_newest_is_shown_and_the_unsent_are_superseded),
        WORLD_TEST(a_changed_value_costs_its_own_cell_and_does_not_replay_the_effect),
        WORLD_TEST(a_value_waits_for_the_page_that_shows_it),
        WORLD_TEST(a_value_gives_the_reason_that_its_page_does),
        WORLD_TEST(a_value_stops_waiting_when_its_page_is_deleted),
        WORLD_TEST(a_stale_value_and_a_clock_change_by_themselves),
        WORLD_TEST(while_the_link_is_down_writes_wait_and_messages_lose_no_time),
        WORLD_TEST(with_the_power_off_the_sign_is_blank_and_writes_wait),
        WORLD_TEST(the_night_switches_off_and_a_critical_message_wakes_it),
        WORLD_TEST(the_night_can_dim_and_can_refuse_to_wake),
        WORLD_TEST(the_257th_page_or_message_is_refused_but_a_replacement_is_not),
        WORLD_TEST(a_full_screenful_stays_40_ms_longer_for_each_character),
        WORLD_TEST(a_glyph_that_is_changed_while_on_show_is_drawn_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
