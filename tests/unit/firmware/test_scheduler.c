/* The effect queue, flushes and overspeed. */
#include "tests/unit/firmware/rig.h"

/* Red blocks are on show and green ones are loaded. */
static void start_red_to_green(struct rig *rig, int panels)
{
    rig_start(rig, panels);
    rig_fill(rig, BLOCK, 0x01);
    rig_show(rig);
    rig_fill(rig, BLOCK, 0x02);
}

/* Two effects of 80 ms each, with correlators 1 and 2. */
static void start_two(struct rig *rig)
{
    rig_start(rig, 1);
    SEND(rig, 0x31, 0x08, 0x01, 0x01);
    SEND(rig, 0x32, 0x03, 0x02, 0x01, 0x01, 20, 12);
    EXPECT(rig, 0x00, 0x11, 0x02);
}

TEST(the_queue_is_one_deep_and_using_it_is_a_breach)
{
    struct rig rig;
    start_two(&rig);
    rig_expect_breach(&rig, FW_BREACH_EFFECT_WHILE_BUSY, 0x32, 0x03);
    SEND(&rig, 0x31, 0x01, 0x03);
    EXPECT(&rig, 0x00, 0x12, 0x03);
    rig_wait_ms(&rig, 80);
    EXPECT(&rig, 0x00, 0x10, 0x01);
    rig_wait_ms(&rig, 80);
    EXPECT(&rig, 0x00, 0x10, 0x02);
    assert_int_equal(fw_next_event(&rig.panels[0]), FW_NEVER);
}

TEST(an_effect_takes_the_entry_buffer_as_it_starts)
{
    struct rig rig;
    rig_start(&rig, 1);
    rig_fill(&rig, 'a', 0x03);
    SEND(&rig, 0x31, 0x08, 0x01, 0x01);
    rig_fill(&rig, 'b', 0x03);
    SEND(&rig, 0x31, 0x09, 0x02, 0x01);
    rig_fill(&rig, 'c', 0x03);
    rig_wait_ms(&rig, 80 + 30);
    rig_expect_text(&rig, 0, "aaaaaccc");
}

TEST(a_step_takes_its_interval_in_centiseconds)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x31, 0x10, 0x01, 0xFF);
    rig_wait_us(&rig, 5 * 2550000 - 1);
    rig_expect_silence(&rig);
    rig_wait_us(&rig, 1);
    EXPECT(&rig, 0x00, 0x10, 0x01);
}

TEST(flushing_the_queue_spares_the_running_effect)
{
    struct rig rig;
    start_two(&rig);
    SEND(&rig, 0x33, 0x01);
    rig_wait_ms(&rig, 1000);
    EXPECT(&rig, 0x00, 0x10, 0x01);
}

TEST(flushing_the_running_effect_starts_the_queued_one)
{
    struct rig rig;
    start_two(&rig);
    SEND(&rig, 0x33, 0x02);
    rig_wait_ms(&rig, 80);
    EXPECT(&rig, 0x00, 0x10, 0x02);
}

TEST(flushing_both_leaves_only_the_acknowledgement)
{
    struct rig rig;
    start_two(&rig);
    SEND(&rig, 0x33, 0x07);
    rig_wait_ms(&rig, 1000);
    EXPECT(&rig, 0x00, 0x13);
}

TEST(flushing_nothing_is_acknowledged_and_harmless)
{
    struct rig rig;
    start_two(&rig);
    SEND(&rig, 0x33, 0x04);
    rig_wait_ms(&rig, 160);
    EXPECT(&rig, 0x00, 0x13, 0x00, 0x10, 0x01, 0x00, 0x10, 0x02);
    SEND(&rig, 0x33, 0x07);
    EXPECT(&rig, 0x00, 0x13);
}

TEST(a_flushed_scroll_stays_garbled_until_a_resync)
{
    struct rig rig;
    start_red_to_green(&rig, 1);
    SEND(&rig, 0x31, 0x20, 0x01, 0x02);
    rig_wait_ms(&rig, 3 * 20);
    SEND(&rig, 0x33, 0x02);
    rig_wait_ms(&rig, 1000);
    assert_int_equal(rig_dot(&rig, 2, 0), GREEN);
    assert_int_equal(rig_dot(&rig, 3, 0), RED);
    SEND(&rig, 0x33, 0x08);
    assert_int_equal(rig_dot(&rig, 39, 27), GREEN);
    rig_expect_silence(&rig);
}

static uint8_t color_after_abort(uint8_t effect, int steps)
{
    struct rig rig;
    start_red_to_green(&rig, 1);
    SEND(&rig, 0x31, effect, 0x01, 0x01);
    rig_wait_ms(&rig, steps * 10);
    SEND(&rig, 0x33, 0x0A);
    return rig_dot(&rig, 20, 0);
}

TEST(a_bidirectional_scroll_resyncs_to_the_old_text_in_its_first_phase)
{
    assert_int_equal(color_after_abort(0x34, 39), RED);
    assert_int_equal(color_after_abort(0x35, 39), RED);
    assert_int_equal(color_after_abort(0x34, 41), GREEN);
    assert_int_equal(color_after_abort(0x30, 1), GREEN);
    assert_int_equal(color_after_abort(0x50, 1), GREEN);
}

static void expect_pace(uint8_t effect, uint8_t interval, int lines, int ms, bool overspeed)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x24, 0x01, 24 * lines, 'x');
    SEND(&rig, 0x31, effect, 0x42, interval);
    rig_wait_ms(&rig, ms - 1);
    rig_expect_silence(&rig);
    rig_wait_ms(&rig, 1);
    if (overspeed)
        EXPECT(&rig, 0x00, 0x31, 0x42, interval, 0x00, 0x10, 0x42);
    else
        EXPECT(&rig, 0x00, 0x10, 0x42);
}

TEST(a_full_frame_scroll_runs_at_half_speed_and_says_so)
{
    expect_pace(0x20, 1, 4, 40 * 20, true);
    expect_pace(0x22, 2, 4, 40 * 20, false);
    expect_pace(0x21, 1, 2, 40 * 10, false);
    expect_pace(0x23, 1, 4, 160 * 10, false);
    expect_pace(0x30, 1, 4, 80 * 10, false);
}

TEST(cell_scrolls_keep_pace_from_40_and_20_ms)
{
    expect_pace(0x28, 3, 4, 5 * 40, true);
    expect_pace(0x29, 4, 4, 5 * 40, false);
    expect_pace(0x2A, 1, 4, 7 * 20, true);
    expect_pace(0x2B, 2, 4, 7 * 20, false);
    expect_pace(0x2B, 1, 2, 7 * 10, false);
}

TEST(a_flush_is_slow_to_reach_a_flat_out_scroll)
{
    struct rig rig;
    start_red_to_green(&rig, 3);
    SEND(&rig, 0x31, 0x20, 0x01, 0x01);
    for (int i = 0; i < 10; i++)
        rig_fill(&rig, 'x', 0x03);
    SEND(&rig, 0x33, 0x06);
    rig_wait_ms(&rig, 1000);
    rig_expect_silence(&rig);
    rig_wait_ms(&rig, 100);
    EXPECT(&rig, 0x00, 0x13);
}

TEST(an_effect_can_be_finished_early_by_its_correlator)
{
    struct rig rig;
    start_red_to_green(&rig, 1);
    SEND(&rig, 0x31, 0x24, 0x01, 0x09);
    SEND(&rig, 0x31, 0x08, 0x02, 0x09);
    fw_finish_effect(&rig.panels[0], 0x02);
    assert_int_equal(rig_dot(&rig, 0, 27), RED);
    fw_finish_effect(&rig.panels[0], 0x01);
    assert_int_equal(rig_dot(&rig, 0, 27), GREEN);
    rig_wait_ms(&rig, 8 * 90 - 1);
    EXPECT(&rig, 0x00, 0x11, 0x02, 0x00, 0x10, 0x01);
}

TEST(a_panel_dropped_from_the_sign_does_not_start_its_queued_effect)
{
    struct rig rig;
    start_red_to_green(&rig, 2);
    SEND(&rig, 0x31, 0x50, 0x01, 0x01);
    rig_fill(&rig, BLOCK, 0x03);
    SEND(&rig, 0x31, 0x10, 0x02, 0x01);
    SEND(&rig, 0x14, 0x34, 0x01);
    rig_wait_ms(&rig, 810);
    assert_false(fw_effect_running(&rig.panels[1]));
    assert_int_equal(rig_dot(&rig, 35, 0), YELLOW);
    assert_int_equal(rig_dot(&rig, 75, 0), GREEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_queue_is_one_deep_and_using_it_is_a_breach),
        cmocka_unit_test(an_effect_takes_the_entry_buffer_as_it_starts),
        cmocka_unit_test(a_step_takes_its_interval_in_centiseconds),
        cmocka_unit_test(flushing_the_queue_spares_the_running_effect),
        cmocka_unit_test(flushing_the_running_effect_starts_the_queued_one),
        cmocka_unit_test(flushing_both_leaves_only_the_acknowledgement),
        cmocka_unit_test(flushing_nothing_is_acknowledged_and_harmless),
        cmocka_unit_test(a_flushed_scroll_stays_garbled_until_a_resync),
        cmocka_unit_test(a_bidirectional_scroll_resyncs_to_the_old_text_in_its_first_phase),
        cmocka_unit_test(a_full_frame_scroll_runs_at_half_speed_and_says_so),
        cmocka_unit_test(cell_scrolls_keep_pace_from_40_and_20_ms),
        cmocka_unit_test(a_flush_is_slow_to_reach_a_flat_out_scroll),
        cmocka_unit_test(an_effect_can_be_finished_early_by_its_correlator),
        cmocka_unit_test(a_panel_dropped_from_the_sign_does_not_start_its_queued_effect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
