/* The EDF driver's effects: keeping panels in step, tickers, fades and aborts. */
#include "tests/unit/drivers/edf_rig.h"

static const char *const pages[] = {
    "The quick brown fox jump\ns over the lazy dog, and\nthen it runs away into t\nhe woods for "
    "good. 12345",
    "Pack my box with five do\n\nzen liquor jugs\n                      67",
};

static void assert_all_idle(struct rig *rig)
{
    assert_false(rig_number(rig, 0, "busy"));
    assert_int_equal(rig_count(rig, DEVICE_RECOVERY, NULL), 0);
}

TEST(all_95_effects_run_back_to_back_on_1_2_and_3_unequal_panels)
{
    for (int panels = 1; panels <= 3; panels++) {
        struct rig rig;
        edf_start(&rig, panels);
        for (size_t i = 0; i < EFFECT_COUNT; i++) {
            bool transfers = effects[i].kind == EFFECT_TRANSFER;
            struct job job = {.call = edf_call(effects[i].name)};
            struct frame *frame = rig_frame(&rig, 0, pages[transfers ? i % 2 : 0]);
            job.frame = transfers ? frame : NULL;
            usec began = rig.now;
            rig_do(&rig, 0, job, MINUTE);
            assert_true(rig_shows(&rig, 0, frame));
            assert_all_idle(&rig);
            assert_true(rig.now - began >=
                        (effect_steps(&job.call, 8 * panels) - 1) * job.call.step_ms * MILLISECOND);
            free(frame);
        }
        rig_finish(&rig);
    }
}

TEST(a_timed_effect_is_followed_by_the_manuals_synchronisation)
{
    struct rig rig;
    const struct panel_options panel = {"edf", .panels = 3, .slow_ppm = {30000}};
    rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel});
    rig_await(&rig, DEVICE_FOUND, SOON);
    edf_show(&rig, "a");
    buffer_clear(&rig.sent);
    edf_submit_text(&rig, "b", "wipe-down", 0);
    rig_await(&rig, DEVICE_DONE, SOON);
    edf_assert_sent(&rig, BYTES(0x21, 0x01, 'b', 0, 0x31, 0x60, 0x02, 0x01, 0, 0xE0, 0x34, 0, 0x15,
                                0x02, 0, 0x15, 0x03, 0, 0xE1, 0x34, 0));
    rig_finish(&rig);
}

TEST(one_panel_needs_no_synchronisation)
{
    struct rig rig;
    edf_start(&rig, 1);
    edf_show(&rig, "a");
    buffer_clear(&rig.sent);
    edf_submit_text(&rig, "b", "wipe-down", 0);
    rig_await(&rig, DEVICE_DONE, SOON);
    edf_assert_sent(&rig, BYTES(0x21, 0x01, 'b', 0, 0x31, 0x60, 0x02, 0x01, 0));
    rig_finish(&rig);
}

static void run_until_busy_is(struct rig *rig, bool busy)
{
    for (usec limit = rig->now + SOON; rig_register(rig, 0, "panel_busy").values[0] != busy;) {
        assert_true(rig->now < limit);
        rig_run_for(rig, 200);
    }
}

TEST(the_gap_between_ticker_pieces_is_no_more_than_the_handshake)
{
    /* In: 10 and E0. Twice, out a poll and in its answer. Out: E1 and the effect. */
    const usec least = (3 + 2 + 2 * (2 + 3) + 3 + 4) * 800 + 3200;
    struct rig rig;
    const struct panel_options panel = {"edf", .panels = 3};
    rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel});
    rig_await(&rig, DEVICE_FOUND, SOON);
    edf_submit_text(&rig, "News\nthe first piece of a tic", "scroll-left", 2);
    rig_await(&rig, DEVICE_STARTED, SOON);
    edf_submit_text(&rig, "News\nker, and the one after i", "scroll-left", 2);
    rig_run_for(&rig, SECOND);

    run_until_busy_is(&rig, false);
    usec ended = rig.now;
    run_until_busy_is(&rig, true);
    assert_in_range(rig.now - ended, 3200, least * 12 / 10 + 3 * rig_latency());
    rig_finish(&rig);
}

TEST(a_slow_panels_lag_is_learnt_so_that_polls_do_not_add_to_it)
{
    /* Panel 3 is 3% of 1.2 s behind. Then come its answer, E1 and the effect. */
    const usec least = 36 * MILLISECOND + (3 + 3 + 4) * (usec)800;
    struct rig rig;
    edf_start(&rig, 3);
    edf_submit_text(&rig, "News\nround and round", "scroll-left", 2);
    run_until_busy_is(&rig, true);
    for (int piece = 0; piece < 12; piece++) {
        edf_submit_text(&rig, "News\nround and round", "scroll-left", 2);
        rig_run_for(&rig, 1190 * MILLISECOND);
        run_until_busy_is(&rig, false);
        usec ended = rig.now;
        run_until_busy_is(&rig, true);
        if (piece > 0)
            assert_in_range(rig.now - ended, least - 400, least * 12 / 10 + 3 * rig_latency());
    }
    rig_finish(&rig);
}

static bool row_is_unmoved(const struct panel_picture *a, const struct panel_picture *b, int row)
{
    size_t dots = (size_t)a->columns * PANEL_CELL_WIDTH * a->cell_height;
    return memcmp(a->dots + row * dots, b->dots + row * dots, dots * sizeof *a->dots) == 0;
}

TEST(a_ticker_moves_its_own_row_under_a_heading_that_comes_at_once)
{
    static struct panel_picture early, late;
    for (int panels = 1; panels <= 3; panels++) {
        struct rig rig;
        edf_start(&rig, panels);
        edf_show(&rig, "old\nold\nold\nold");
        edf_submit_text(&rig, "Heading goes all the way\n\nmoving text, moving text", "scroll-left",
                        4);
        rig_run_for(&rig, 200 * MILLISECOND);
        panel_picture(rig.panel, rig.now, 0, &early);
        rig_await(&rig, DEVICE_DONE, SOON);
        panel_picture(rig.panel, rig.now, 0, &late);
        for (int row = 0; row < 4; row++)
            assert_int_equal(row_is_unmoved(&early, &late, row), row != 2);
        assert_true(edf_shows_text(&rig, "Heading goes all the way\n\nmoving text, moving text"));
        rig_finish(&rig);
    }
}

TEST(frames_that_replace_one_another_during_a_flat_out_scroll_never_overflow_the_panel)
{
    struct rig rig;
    edf_start(&rig, 3);
    edf_submit_text(&rig, pages[0], "scroll-left", 0);
    rig_await(&rig, DEVICE_STARTED, SOON);
    buffer_clear(&rig.sent);
    for (int i = 1; i <= 20; i++) {
        edf_submit_text(&rig, pages[i % 2], NULL, 0);
        rig_run_for(&rig, 100 * MILLISECOND);
    }
    assert_in_range(rig.sent.length, 40, 239);
    rig_await(&rig, DEVICE_DONE, SOON);
    assert_int_equal(rig_await(&rig, DEVICE_DONE, SOON)->id, rig.last_id);
    assert_true(edf_shows_text(&rig, pages[0]));
    assert_all_idle(&rig);
    rig_finish(&rig);
}

TEST(a_panel_with_a_dead_transmitter_is_waited_for_and_not_polled)
{
    struct rig rig;
    const struct panel_options panel = {"edf", .panels = 3, .slow_ppm = {0, 0, 30000}};
    rig_init(&rig, &(struct rig_setup){&edf_driver, "{\"panels\": \"3\"}", .panel = &panel});
    rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 3);
    rig_await(&rig, DEVICE_FOUND, SOON);
    for (int i = 0; i < 2; i++) {
        edf_submit_text(&rig, pages[i], "scroll-left", 0);
        rig_await(&rig, DEVICE_DONE, SOON);
        assert_all_idle(&rig);
        assert_true(edf_shows_text(&rig, pages[i]));
    }
    assert_true(edf_has_sent(&rig, BYTES(0x15, 0x02, 0)));
    assert_false(edf_has_sent(&rig, BYTES(0x15, 0x03, 0)));
    rig_finish(&rig);
}

TEST(the_refresh_leaves_the_light_as_each_effect_left_it)
{
    struct rig rig;
    edf_start(&rig, 1);
    struct appearance appearance = edf_colorful_appearance();
    rig_set_appearance(&rig, 0, &appearance);
    for (size_t i = 0; i < EFFECT_COUNT; i++) {
        for (int cycles = 1; cycles <= 2 && effects[i].kind == EFFECT_NON_TRANSFER; cycles++) {
            const struct effect_call call = {&effects[i], 10, cycles, .from = 30, .to = 20};
            rig_do(&rig, 0, (struct job){.call = call}, SOON);
            struct edf_light left = edf_light(&rig);
            buffer_clear(&rig.sent);
            rig_run_for(&rig, 11 * SECOND);
            assert_true(edf_has_sent(&rig, BYTES(0x00, 0x05)));
            struct edf_light refreshed = edf_light(&rig);
            if (memcmp(&left, &refreshed, sizeof left) != 0)
                fail_msg("The refresh undid %d cycles of %s", cycles, effects[i].name);
        }
    }
    rig_finish(&rig);
}

TEST(two_swaps_that_keep_the_light_bring_the_palette_back)
{
    struct rig rig;
    edf_start(&rig, 2);
    struct appearance appearance = edf_colorful_appearance();
    rig_set_appearance(&rig, 0, &appearance);
    edf_show(&rig, "a");
    struct edf_light before = edf_light(&rig);
    rig_do(&rig, 0, (struct job){.call = edf_call("swap")}, SOON);
    assert_int_equal(edf_light(&rig).planes[0][0], 34); /* 95% of 36 */
    rig_do(&rig, 0, (struct job){.call = edf_call("swap"), .keep_light = true}, SOON);
    struct edf_light after = edf_light(&rig);
    assert_memory_equal(&before, &after, sizeof before);
    rig_finish(&rig);
}

TEST(a_frame_goes_back_to_the_appearance_unless_it_keeps_the_light)
{
    struct rig rig;
    edf_start(&rig, 2);
    struct frame *frame = rig_frame(&rig, 0, "in the dark");
    rig_do(&rig, 0, (struct job){.call = edf_call("fade")}, SOON);
    rig_do(&rig, 0, (struct job){.frame = frame, .keep_light = true}, SOON);
    assert_int_equal(rig_number(&rig, 0, "contrast"), 3);
    edf_show(&rig, "in the light");
    assert_int_equal(rig_number(&rig, 0, "contrast"), 36);
    free(frame);
    rig_finish(&rig);
}

TEST(a_fade_is_scaled_by_the_brightness_and_takes_as_long)
{
    struct rig rig;
    edf_start(&rig, 1);
    struct appearance appearance = appearance_default();
    appearance.brightness = 34;
    rig_set_appearance(&rig, 0, &appearance);
    rig_do(&rig, 0, (struct job){.call = edf_call("fade")}, SOON);
    /* 33 steps of 10 ms become 11 of 30 ms. */
    assert_true(edf_has_sent(&rig, BYTES(0x32, 0x03, 0x01, 3, 1, 14, 3, 0)));
    rig_finish(&rig);
}

TEST(a_fade_that_the_brightness_would_flatten_keeps_one_step_and_its_length)
{
    static const struct {
        int brightness, from, to;
        uint8_t ticks, start, finish;
    } cases[] = {{1, 36, 3, 33, 4, 3}, {1, 3, 36, 33, 3, 4}, {34, 36, 35, 1, 14, 13}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig rig;
        edf_start(&rig, 1);
        struct appearance appearance = appearance_default();
        appearance.brightness = cases[i].brightness;
        rig_set_appearance(&rig, 0, &appearance);
        struct effect_call call = edf_call("fade");
        call.from = cases[i].from;
        call.to = cases[i].to;
        rig_do(&rig, 0, (struct job){.call = call}, SOON);
        assert_true(edf_has_sent(
            &rig, BYTES(0x32, 0x03, 0x01, cases[i].ticks, 1, cases[i].start, cases[i].finish, 0)));
        rig_finish(&rig);
    }
}

TEST(a_fade_stops_at_3_unless_unsafe_contrasts_are_allowed)
{
    for (int unsafe = 0; unsafe <= 1; unsafe++) {
        struct rig rig;
        edf_start_with(&rig, 1, NULL, unsafe);
        struct effect_call call = edf_call("fade");
        call.to = 1;
        rig_do(&rig, 0, (struct job){.call = call}, SOON);
        assert_int_equal(rig_number(&rig, 0, "contrast"), unsafe ? 1 : 3);
        struct panel_breach breach;
        while (unsafe && panel_take_breach(rig.panel, &breach))
            assert_non_null(strstr(breach.kind, "contrast"));
        rig_finish(&rig);
    }
}

TEST(brightness_changes_during_a_long_scroll)
{
    struct rig rig;
    edf_start(&rig, 3);
    edf_submit_text(&rig, pages[0], "line-scroll-left", 0);
    rig_run_for(&rig, SECOND);
    struct appearance appearance = appearance_default();
    appearance.brightness = 1;
    rig_set_appearance(&rig, 0, &appearance);
    rig_run_for(&rig, 100 * MILLISECOND);
    assert_true(rig_number(&rig, 0, "busy"));
    assert_int_equal(rig_number(&rig, 0, "contrast"), 3);
    rig_finish(&rig);
}

TEST(an_abort_at_any_moment_leaves_a_whole_frame_at_full_brightness)
{
    static const char *const names[] = {"fade", "split-both-ways", "cell-scroll-left"};
    for (int panels = 1; panels <= 3; panels += 2) {
        struct rig rig;
        edf_start(&rig, panels);
        for (int i = 0; i < 90; i++) {
            const char *page = pages[i % 2];
            edf_submit_text(&rig, page, names[i % 3], 0);
            rig_run_for(&rig, (1 + 5 * i) * MILLISECOND);
            rig.driver->abort(rig.device, 0);
            size_t done = rig_count(&rig, DEVICE_DONE, NULL);
            rig_do(&rig, 0, (struct job){.keep_light = true}, SECOND);
            assert_int_equal(rig_count(&rig, DEVICE_DONE, NULL), done + 1);
            assert_true(edf_shows_text(&rig, page));
            assert_int_equal(rig_number(&rig, 0, "contrast"), 36);
            assert_all_idle(&rig);
        }
        rig_finish(&rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_95_effects_run_back_to_back_on_1_2_and_3_unequal_panels),
        cmocka_unit_test(a_timed_effect_is_followed_by_the_manuals_synchronisation),
        cmocka_unit_test(one_panel_needs_no_synchronisation),
        cmocka_unit_test(the_gap_between_ticker_pieces_is_no_more_than_the_handshake),
        cmocka_unit_test(a_slow_panels_lag_is_learnt_so_that_polls_do_not_add_to_it),
        cmocka_unit_test(a_ticker_moves_its_own_row_under_a_heading_that_comes_at_once),
        cmocka_unit_test(
            frames_that_replace_one_another_during_a_flat_out_scroll_never_overflow_the_panel),
        cmocka_unit_test(a_panel_with_a_dead_transmitter_is_waited_for_and_not_polled),
        cmocka_unit_test(the_refresh_leaves_the_light_as_each_effect_left_it),
        cmocka_unit_test(two_swaps_that_keep_the_light_bring_the_palette_back),
        cmocka_unit_test(a_frame_goes_back_to_the_appearance_unless_it_keeps_the_light),
        cmocka_unit_test(a_fade_is_scaled_by_the_brightness_and_takes_as_long),
        cmocka_unit_test(a_fade_that_the_brightness_would_flatten_keeps_one_step_and_its_length),
        cmocka_unit_test(a_fade_stops_at_3_unless_unsafe_contrasts_are_allowed),
        cmocka_unit_test(brightness_changes_during_a_long_scroll),
        cmocka_unit_test(an_abort_at_any_moment_leaves_a_whole_frame_at_full_brightness),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
