/* The effect queue, the ticker and what the daemon draws itself, in simulated time. */
#include <string.h>

#include "daemon/link/counters.h"
#include "daemon/link/line.h"
#include "daemon/link/sim_port.h"
#include "tests/unit/sign/world.h"

#define SOON (300 * MILLISECOND)

static struct world w;

static int contrast(void)
{
    return world_register(&w, "contrast", 0);
}

static uint64_t bytes_sent(void)
{
    return link_counters(sign_link(w.sign))->bytes_sent;
}

static void start(const char *keys, const char *text)
{
    world_init(&w, keys);
    world_await_end(&w, world_text(&w, world_json("{'text': '%s'}", text)), SECOND);
}

static void cancel(uint64_t id)
{
    char text[24];
    snprintf(text, sizeof text, "%llu", (unsigned long long)id);
    assert_true(sign_dequeue(w.sign, text, world_write(&w)));
}

TEST(steps_play_in_order_and_repeat)
{
    start("", "page");
    uint64_t id = world_enqueue(
        &w, world_json("{'repeat': 3, 'steps': [{'text': 'A'}, {'pause': 2}, {'text': 'B', "
                       "'pause': 1}]}"));
    assert_int_equal(w.write.length, 9 * SECOND);
    for (int pass = 0; pass < 3; pass++) {
        assert_in_range(world_await_text(&w, "A", 2 * SECOND), pass ? SECOND : 0, SECOND + SOON);
        assert_int_equal(world_outcome(&w, id)->ends, 0);
        assert_in_range(world_await_text(&w, "B", 3 * SECOND), 2 * SECOND, 2 * SECOND + SOON);
    }
    assert_int_equal(world_await_end(&w, id, SOON), DELIVERY_SHOWN);
    world_finish(&w);
}

TEST(a_sequence_with_one_bad_step_changes_nothing)
{
    static const char *const cases[][3] = {
        {"{'effect': 'fade', 'to': 37}", "steps[1].to", "from 1 to 36"},
        {"{'effect': 'fade', 'to': 2}", "steps[1].to", "from 3 to 36"},
        {"{'effect': 'fade', 'cycles': 256}", "steps[1].cycles", "from 1 to 255"},
        {"{'effect': 'fade', 'step_ms': 3000}", "steps[1].step_ms", "to 2550"},
        {"{'effect': 'roll-up', 'from': 9}", "steps[1].from", "only for a fade"},
        {"{'text': 'x', 'cycles': 2}", "steps[1].cycles", "non-transfer"},
        {"{'palette': 'sunsett'}", "steps[1].palette", "sunset"},
        {"{'palette': [{'red': 101, 'green': 0}]}", "steps[1].palette[0].red", "0 to 100"},
        {"{'pasue': 1}", "steps[1].pasue", "pause"},
        {"{}", "", "needs"},
        {"7", "steps[1]", "object"},
    };
    start("", "page");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_false(world_enqueue(&w, world_json("{'steps': [{'text': 'A'}, %s]}", cases[i][0])));
        assert_string_equal(w.write.problem.field, cases[i][1]);
        assert_non_null(strstr(w.write.problem.detail, cases[i][2]));
    }
    world_run_for(&w, SECOND);
    assert_string_equal(world_row(&w, 0), "page");
    world_finish(&w);
}

TEST(a_null_in_a_step_is_a_field_left_out)
{
    start("", "page");
    assert_true(world_enqueue(&w, world_json("{'effect': 'fade', 'text': null, 'cycles': null}")));
    json_t *queue = sign_list_queue(w.sign), *expected = world_json("[{'effect': 'fade'}]");
    assert_true(json_equal(json_object_get(json_array_get(queue, 0), "steps"), expected));
    json_decref(queue);
    json_decref(expected);

    assert_false(world_enqueue(&w, world_json("{'effect': 'fade', 'cycels': null}")));
    assert_non_null(strstr(w.write.problem.detail, "cycles"));
    world_finish(&w);
}

TEST(the_queue_holds_256_steps)
{
    start("", "page");
    for (int i = 0; i < 255; i++)
        assert_true(world_enqueue(&w, world_json("{'pause': 60}")));
    assert_false(world_enqueue(&w, world_json("{'steps': [{'pause': 1}, {'pause': 1}]}")));
    assert_int_equal(w.write.problem.kind, PROBLEM_FULL);
    assert_true(world_enqueue(&w, world_json("{'pause': 1}")));
    assert_true(sign_dequeue(w.sign, NULL, world_write(&w)));
    assert_int_equal(sign_count(w.sign).queue_steps, 0);
    world_finish(&w);
}

TEST(the_next_frame_is_loaded_while_an_effect_runs)
{
    start("", "page");
    const char *full =
        "The quick brown fox jumps over the lazy dog, and then does it all over again";
    uint64_t first = world_enqueue(&w, world_json("{'text': 'A', 'effect': 'wipe-down', "
                                                  "'step_ms': 100}"));
    uint64_t second = world_enqueue(&w, world_json("{'text': '%s'}", full));
    assert_string_equal(world_reason(&w, second), "its turn in the queue");
    assert_int_equal(world_await_end(&w, first, 4 * SECOND), DELIVERY_SHOWN);
    assert_int_equal(world_await_end(&w, second, SECOND), DELIVERY_SHOWN);
    /* Loading 76 characters only now would take 61 ms by itself. */
    assert_true(world_outcome(&w, second)->ended_at - world_outcome(&w, first)->ended_at <
                50 * MILLISECOND);
    world_finish(&w);
}

TEST(what_is_left_stays_until_the_next_write)
{
    start("", "page");
    world_enqueue(&w, world_json("{'steps': [{'text': 'left'}, {'effect': 'fade', 'to': 10}]}"));
    world_run_for(&w, HOUR);
    assert_string_equal(world_row(&w, 0), "left");
    assert_int_equal(contrast(), 10);

    world_await_end(&w, world_text(&w, world_json("{'text': 'page'}")), SOON);
    assert_string_equal(world_row(&w, 0), "page");
    assert_int_equal(contrast(), 36);
    world_finish(&w);
}

TEST(what_is_left_gives_way_to_a_page_that_is_due)
{
    start("", "page");
    world_page(&w, "other", world_json("{'text': 'other'}"));
    world_enqueue(&w, world_json("{'text': 'left'}"));
    world_await_text(&w, "left", SOON);
    assert_in_range(world_await_text(&w, "page", 11 * SECOND), 10 * SECOND, 10 * SECOND + SOON);
    world_finish(&w);
}

TEST(text_can_be_swapped_in_the_dark_of_a_fade)
{
    start("", "page");
    world_enqueue(&w, world_json("{'steps': [{'effect': 'fade', 'from': 36, 'to': 3}, {'text': "
                                 "'new', 'pause': 1}, {'effect': 'fade', 'from': 3, 'to': 36}]}"));
    world_await_text(&w, "new", 5 * SECOND);
    world_run_for(&w, 500 * MILLISECOND);
    assert_int_equal(contrast(), 3);
    world_run_for(&w, 5 * SECOND);
    assert_int_equal(contrast(), 36);
    world_finish(&w);
}

TEST(a_cancelled_fade_does_not_leave_the_sign_dim)
{
    start("", "page");
    uint64_t id = world_enqueue(&w, world_json("{'effect': 'fade', 'to': 3, 'step_ms': 1000}"));
    world_run_for(&w, 20500 * MILLISECOND);
    assert_in_range(contrast(), 15, 17);
    cancel(id);
    assert_int_equal(world_await_end(&w, w.write.delivery.id, SECOND), DELIVERY_SHOWN);
    assert_int_equal(world_outcome(&w, id)->delivery.state, DELIVERY_CANCELLED);
    assert_int_equal(contrast(), 36);
    assert_string_equal(world_row(&w, 0), "page");
    world_finish(&w);
}

TEST(a_palette_lasts_for_later_steps_and_goes_with_the_next_write)
{
    start("", "page");
    world_enqueue(&w, world_json("{'effect': 'roll-down'}"));
    assert_true(world_warned(&w, "all alike"));
    world_enqueue(&w, world_json("{'palette': 'sunset'}"));
    uint64_t id = world_enqueue(&w, world_json("{'effect': 'swap', 'cycles': 1}"));
    assert_false(world_warned(&w, "all alike"));
    world_await_end(&w, id, 10 * SECOND);
    world_run_for(&w, MINUTE);
    /* A sunset runs from yellow down to red, and the buffer that was swapped in, the other way. */
    assert_int_equal(world_register(&w, "green1", 0), 3);
    assert_int_equal(world_register(&w, "green1", 6), 36);

    world_await_end(&w, world_text(&w, world_json("{'text': 'plain'}")), SECOND);
    assert_int_equal(world_register(&w, "green1", 0), 36);
    world_finish(&w);
}

TEST(a_message_waits_for_the_pass_and_a_critical_one_cuts_in)
{
    start("", "page");
    world_enqueue(&w, world_json("{'repeat': 'forever', 'steps': [{'text': 'A', 'pause': 5}, "
                                 "{'effect': 'fade', 'step_ms': 100}]}"));
    world_await_text(&w, "A", SOON);
    uint64_t note = world_message(&w, world_json("{'text': 'note', 'duration': 2}"));
    assert_string_equal(world_reason(&w, note), "effect queue");

    world_run_for(&w, 7 * SECOND);
    world_message(&w, world_json("{'text': 'fire', 'priority': 'critical', 'duration': 3}"));
    world_await_text(&w, "fire", SOON);
    world_run_for(&w, SOON);
    assert_int_equal(contrast(), 36);

    /* The fade of 66 steps starts over, on the sequence's own picture. */
    world_await_text(&w, "A", 3 * SECOND);
    assert_in_range(world_await_text(&w, "note", 8 * SECOND), 6600 * MILLISECOND, 7 * SECOND);
    world_await_text(&w, "A", 2 * SECOND + SOON);
    world_finish(&w);
}

TEST(an_endless_sequence_takes_turns_and_never_spins)
{
    start("", "page");
    uint64_t endless = world_enqueue(&w, world_json("{'text': 'A', 'repeat': 'forever'}"));
    uint64_t other = world_enqueue(&w, world_json("{'text': 'B', 'pause': 1}"));
    world_await_text(&w, "B", SOON);
    world_await_text(&w, "A", SECOND + SOON);
    world_run_for(&w, 10 * SECOND);
    assert_int_equal(world_outcome(&w, endless)->delivery.state, DELIVERY_SHOWN);
    assert_int_equal(world_outcome(&w, other)->delivery.state, DELIVERY_SHOWN);
    cancel(endless);
    world_await_text(&w, "page", SOON);
    world_finish(&w);
}

/* Runs until a row says this, while the top row stands still. */
static void await_under_heading(int row, const char *text, const char *heading, usec patience)
{
    usec limit = w.now.mono + patience;
    while (strcmp(world_row(&w, row), text) != 0) {
        assert_true(w.now.mono < limit);
        assert_string_equal(world_row(&w, 0), heading);
        world_step(&w, limit);
    }
}

TEST(a_ticker_rolls_under_a_heading_whose_value_can_change)
{
    start("", "page");
    world_values(&w, world_json("{'n': 1}"));
    world_text(&w, world_json("{'lines': [[{'value': 'n'}], 'aaaaaaaaaaaaaaaaaaaaaaaabbbbbbbbbbbbbb"
                              "bbbbbbbbbbccc'], 'overflow': 'scroll'}"));
    world_await_text(&w, "1", SOON);
    await_under_heading(1, "bbbbbbbbbbbbbbbbbbbbbbbb", "1", 5 * SECOND);
    await_under_heading(1, "ccc      aaaaaaaaaaaaaaa", "1", 4 * SECOND);

    uint64_t id = world_values(&w, world_json("{'n': 2}"));
    assert_int_equal(world_await_end(&w, id, SOON), DELIVERY_SHOWN);
    await_under_heading(1, "aaaaaaaaaaaaaaaaaaaaaaaa", "2", 8 * SECOND);

    world_message(&w, world_json("{'text': 'note'}"));
    world_await_text(&w, "note", SOON);
    world_finish(&w);
}

TEST(a_value_that_never_rests_does_not_stall_a_ticker)
{
    start("", "page");
    world_text(&w, world_json("{'lines': [[{'value': 'n'}], 'aaaaaaaaaaaaaaaaaaaaaaaabbb'], "
                              "'overflow': 'scroll', 'step_ms': 10}"));
    for (int n = 0; strcmp(world_row(&w, 1), "bbb      aaaaaaaaaaaaaaa") != 0; n++) {
        assert_true(n < 1000);
        world_values(&w, world_json("{'n': %d}", n));
        world_run_for(&w, 5 * MILLISECOND);
    }
    world_finish(&w);
}

TEST(a_sign_without_effects_gets_its_scroll_a_character_at_a_time)
{
    start("driver = walldisplay\nmodel = WD1x8", "abcdefgh");
    uint64_t id = world_text(&w, world_json("{'text': 'ABCDEFGH', 'effect': 'scroll-left'}"));
    assert_true(world_warned(&w, "whole characters"));
    static const char joined[] = "abcdefghABCDEFGH";
    for (int step = 1; step <= 8; step++) {
        char expected[9] = {0};
        memcpy(expected, joined + step, 8);
        world_await_text(&w, expected, SOON);
    }
    assert_int_equal(world_await_end(&w, id, SOON), DELIVERY_SENT);
    world_finish(&w);
}

TEST(a_critical_message_cuts_into_a_drawn_effect)
{
    start("driver = qedd9008", "page");
    world_text(&w, world_json("{'text': 'slow', 'effect': 'char-wipe-right', 'step_ms': 2000}"));
    world_await_text(&w, "sage", 3 * SECOND);
    world_message(&w, world_json("{'text': 'fire', 'priority': 'critical'}"));
    world_await_text(&w, "fire", SOON);
    world_finish(&w);
}

TEST(a_software_flash_clock_blinks_by_redrawing_at_its_rate)
{
    start("flash_clock = software\nflash_hz = 1", "page");
    world_text(&w, world_json("{'lines': [[{'text': 'a'}, {'text': 'b', 'blink': true}]]}"));
    world_await_text(&w, "a", 2 * SECOND);
    world_await_text(&w, "ab", SECOND);
    for (int i = 0; i < 3; i++) {
        assert_in_range(world_await_text(&w, "a", SECOND), 450 * MILLISECOND, 550 * MILLISECOND);
        assert_in_range(world_await_text(&w, "ab", SECOND), 450 * MILLISECOND, 550 * MILLISECOND);
    }

    world_await_end(&w, world_text(&w, world_json("{'text': 'steady'}")), SECOND);
    uint64_t before = bytes_sent();
    world_run_for(&w, 2 * SECOND);
    assert_in_range(bytes_sent() - before, 0, 3); /* at most a heartbeat */
    world_finish(&w);
}

TEST(the_self_test_goes_through_its_parts_and_back_to_the_content)
{
    start("", "page");
    uint64_t id = world_written(&w, sign_selftest(w.sign, world_write(&w)));
    world_await_text(&w, "************************", SOON);
    world_await_text(&w, "red red red red red red", 10 * SECOND);
    world_await_text(&w, "contrast contrast contra", 10 * SECOND);
    world_run_for(&w, SECOND);
    assert_in_range(contrast(), 3, 18);
    world_await_text(&w, "!\"#$%&'()*+,-./012345678", 10 * SECOND);
    assert_int_equal(world_await_end(&w, id, 10 * SECOND), DELIVERY_SHOWN);
    world_await_text(&w, "page", SOON);
    assert_int_equal(contrast(), 36);
    world_finish(&w);
}

TEST(new_settings_leave_the_light_of_a_running_sequence_alone)
{
    start("", "page");
    world_enqueue(
        &w, world_json("{'steps': [{'effect': 'fade', 'to': 10, 'step_ms': 10}, {'pause': 60}]}"));
    world_run_for(&w, 5 * SECOND);
    world_settings(&w, world_json("{'message_ttl': 60}"));
    world_run_for(&w, SECOND);
    assert_int_equal(contrast(), 10);
    world_finish(&w);
}

TEST(a_fade_that_an_outage_cuts_short_is_played_again)
{
    start("", "page");
    uint64_t id = world_enqueue(&w, world_json("{'effect': 'fade', 'to': 10, 'step_ms': 200}"));
    world_run_for(&w, SECOND);
    sim_port_plug(link_port(sign_link(w.sign)), false);
    world_run_for(&w, SECOND);
    sim_port_plug(link_port(sign_link(w.sign)), true);
    assert_int_equal(world_await_end(&w, id, MINUTE), DELIVERY_SHOWN);
    assert_int_equal(contrast(), 10);
    world_finish(&w);
}

TEST(a_chart_that_a_sequence_left_on_the_sign_keeps_its_history)
{
    start("", "Home");
    world_await_end(&w, world_enqueue(&w, world_json("{'lines': [{'chart': 'v', 'width': 4}]}")),
                    SECOND);
    world_run_for(&w, SECOND);
    assert_int_equal(sign_count(w.sign).queue_steps, 0);
    for (int number = 1; number <= 3; number++)
        world_values(&w, world_json("{'v': %d}", number));
    assert_int_equal(values_history(sign_values(w.sign), "v", 4).count, 3);
    world_finish(&w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_play_in_order_and_repeat),
        cmocka_unit_test(a_sequence_with_one_bad_step_changes_nothing),
        cmocka_unit_test(a_null_in_a_step_is_a_field_left_out),
        cmocka_unit_test(the_queue_holds_256_steps),
        cmocka_unit_test(the_next_frame_is_loaded_while_an_effect_runs),
        cmocka_unit_test(what_is_left_stays_until_the_next_write),
        cmocka_unit_test(what_is_left_gives_way_to_a_page_that_is_due),
        cmocka_unit_test(text_can_be_swapped_in_the_dark_of_a_fade),
        cmocka_unit_test(a_cancelled_fade_does_not_leave_the_sign_dim),
        cmocka_unit_test(a_palette_lasts_for_later_steps_and_goes_with_the_next_write),
        cmocka_unit_test(a_message_waits_for_the_pass_and_a_critical_one_cuts_in),
        cmocka_unit_test(an_endless_sequence_takes_turns_and_never_spins),
        cmocka_unit_test(a_ticker_rolls_under_a_heading_whose_value_can_change),
        cmocka_unit_test(a_value_that_never_rests_does_not_stall_a_ticker),
        cmocka_unit_test(a_sign_without_effects_gets_its_scroll_a_character_at_a_time),
        cmocka_unit_test(a_critical_message_cuts_into_a_drawn_effect),
        cmocka_unit_test(a_software_flash_clock_blinks_by_redrawing_at_its_rate),
        cmocka_unit_test(the_self_test_goes_through_its_parts_and_back_to_the_content),
        cmocka_unit_test(new_settings_leave_the_light_of_a_running_sequence_alone),
        cmocka_unit_test(a_fade_that_an_outage_cuts_short_is_played_again),
        cmocka_unit_test(a_chart_that_a_sequence_left_on_the_sign_keeps_its_history),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
