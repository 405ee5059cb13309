/* The EDF driver with old firmware, slow panels, delayed replies or a sign still starting. */
#include "tests/unit/drivers/edf_rig.h"

#define TEXT "Room 101 is free\nuntil 12:30, all the day"

static void start(struct rig *rig, struct panel_options panel, usec delay)
{
    panel.family = "edf";
    rig_init(rig, &(struct rig_setup){&edf_driver, .panel = &panel, .delay = delay});
    rig_await(rig, DEVICE_FOUND, 2 * SOON);
    rig_do(rig, 0, (struct job){0}, 2 * SOON);
}

static void assert_no_recovery(const struct rig *rig)
{
    assert_int_equal(rig_count(rig, DEVICE_RECOVERY, NULL), 0);
    assert_int_equal(rig_count(rig, DEVICE_FOUND, NULL), 1);
}

static struct job long_roll(void)
{
    return (struct job){.call = {effect_by_name("ripple-down"), 80, .cycles = 255}};
}

TEST(an_abort_is_prompt_whether_or_not_a_flush_answers_the_request_for_the_bus)
{
    for (int keeps = 0; keeps <= 1; keeps++) {
        /* Some of these meet the heartbeat that goes out after 3 s. */
        for (usec after = 2980 * MILLISECOND; after < 3030 * MILLISECOND;
             after += 2 * MILLISECOND) {
            struct rig rig;
            start(&rig, (struct panel_options){.panels = 3, .flush_keeps_bus = keeps}, 0);
            rig_submit(&rig, 0, long_roll());
            rig_run_for(&rig, after);
            rig.driver->abort(rig.device, 0);
            edf_submit_text(&rig, "FIRE", NULL, 0);
            rig_await(&rig, DEVICE_DONE, 200 * MILLISECOND);
            assert_true(edf_shows_text(&rig, "FIRE"));
            assert_no_recovery(&rig);
            rig_finish(&rig);
        }
    }
}

TEST(a_reboot_during_a_long_effect_or_a_slow_ticker_is_noticed_within_5_seconds)
{
    for (int kind = 0; kind < 4; kind++) {
        for (usec after = 100 * MILLISECOND; after < 7 * SECOND; after += 730 * MILLISECOND) {
            struct rig rig;
            edf_start(&rig, kind & 1 ? 3 : 1);
            struct frame *frame = rig_frame(&rig, 0, TEXT);
            struct job piece = {.frame = frame,
                                .call = {effect_by_name("scroll-left"), 200},
                                .moving.rows[1] = UINT32_MAX};
            rig_submit(&rig, 0, kind & 2 ? piece : long_roll());
            rig_run_for(&rig, after);
            rig_inject(&rig, PANEL_FAULT_REBOOT, 0);
            rig_await(&rig, DEVICE_FOUND, 5 * SECOND);
            assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, "reboot"), 1);
            free(frame);
            rig_finish(&rig);
        }
    }
}

TEST(heartbeats_disturb_no_effect_wherever_its_end_falls)
{
    for (int panels = 1; panels <= 3; panels += 2) {
        for (usec idle = 0; idle < 40 * MILLISECOND; idle += MILLISECOND) {
            struct rig rig;
            edf_start(&rig, panels);
            rig_run_for(&rig, idle);
            const struct effect_call call = {effect_by_name("cell-wipe-left"), 590};
            struct frame *frame = rig_frame(&rig, 0, "a");
            rig_do(&rig, 0, (struct job){.frame = frame, .call = call}, SOON);
            edf_show(&rig, "b");
            assert_no_recovery(&rig);
            free(frame);
            rig_finish(&rig);
        }
    }
    struct rig rig;
    edf_start(&rig, 3);
    rig_do(&rig, 0, long_roll(), 10 * MINUTE);
    assert_no_recovery(&rig);
    rig_finish(&rig);
}

TEST(one_blinking_word_flashes_no_blank)
{
    struct rig rig;
    edf_start(&rig, 3);
    struct frame *frame = rig_frame(&rig, 0, "FIRE");
    for (int i = 0; i < 4; i++)
        frame->cells[i].flags = CELL_BLINK_A;
    edf_show_frame(&rig, frame);
    for (int i = 0; i < 96; i++)
        assert_int_equal(rig_cell(&rig, 0, i).attribute & 0x7C, i < 4 ? 0x08 : 0);
    edf_show(&rig, "");
    assert_int_equal(rig_cell(&rig, 0, 0).attribute & 0x7C, 0);
    free(frame);
    rig_finish(&rig);
}

TEST(more_than_half_a_panel_of_flashing_blanks_is_a_breach)
{
    struct rig rig;
    struct panel_breach breach;
    edf_start(&rig, 1);
    rig_lend(&rig);
    rig_raw_write(&rig, BYTES(0x23, 0x01, 0x30, 0x0B, 0, 0x31, 0x01, 0x01, 0)); /* two lines: 16 */
    assert_false(panel_take_breach(rig.panel, &breach));
    rig_raw_write(&rig, BYTES(0x22, 0x31, 0x0B, 0, 0x31, 0x01, 0x02, 0));
    rig_run_for(&rig, SECOND);
    assert_true(panel_take_breach(rig.panel, &breach));
    assert_string_equal(breach.kind, "needless-flashing");
    rig_finish(&rig);
}

static int columns_of(const struct rig *rig)
{
    return rig->driver->capabilities(rig->device, 0)->columns;
}

TEST(a_panel_that_was_unheard_at_the_start_is_found_within_30_seconds)
{
    for (int ticking = 0; ticking <= 1; ticking++) {
        for (usec after = 0; after < 20 * SECOND; after += 3 * SECOND) {
            struct rig rig;
            const struct panel_options panel = {"edf", .panels = 3};
            rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel});
            rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 3);
            rig_await(&rig, DEVICE_FOUND, SOON);
            rig_run_for(&rig, after);
            assert_int_equal(columns_of(&rig), 16);
            rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 0);
            for (int second = 0; columns_of(&rig) != 24; second++) {
                assert_true(second < 30);
                if (ticking)
                    edf_submit_text(&rig, second % 2 ? "tick" : "tock", NULL, 0);
                rig_run_for(&rig, SECOND);
            }
            edf_show(&rig, "All three panels in use.");
            rig_finish(&rig);
        }
    }
}

TEST(a_panel_that_missed_two_polls_is_polled_again_once_it_answers)
{
    struct rig rig;
    edf_start(&rig, 3);
    rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 2);
    while (rig_count(&rig, DEVICE_RECOVERY, "silent-panel") == 0) {
        edf_submit_text(&rig, TEXT, "wipe-down", 0);
        rig_await(&rig, DEVICE_DONE, SOON);
    }
    rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 0);
    rig_await(&rig, DEVICE_FOUND, 30 * SECOND);
    buffer_clear(&rig.sent);
    edf_submit_text(&rig, TEXT, "wipe-down", 0);
    rig_await(&rig, DEVICE_DONE, SOON);
    assert_true(edf_has_sent(&rig, BYTES(0x15, 0x02, 0)));
    rig_finish(&rig);
}

TEST(looking_for_panels_that_are_not_there_is_no_fault_and_stops_if_the_size_is_given)
{
    for (int given = 0; given <= 1; given++) {
        struct rig rig;
        edf_start_with(&rig, 1, given ? "{\"panels\": \"1\"}" : NULL, false);
        edf_show(&rig, "steady");
        rig_run_for(&rig, 5 * MINUTE);
        assert_int_equal(edf_has_sent(&rig, BYTES(0x15, 0x03, 0)), !given);
        assert_no_recovery(&rig);
        rig_finish(&rig);
    }
}

TEST(a_job_that_cuts_a_long_effect_short_does_not_wait_for_the_look_for_panels)
{
    struct rig rig;
    start(&rig, (struct panel_options){.panels = 1}, 600 * MILLISECOND);
    rig_submit(&rig, 0, long_roll());
    rig_run_for(&rig, MINUTE);
    buffer_clear(&rig.sent);
    rig.driver->abort(rig.device, 0);
    edf_submit_text(&rig, "FIRE", NULL, 0);
    rig_await(&rig, DEVICE_DONE, SOON);
    assert_false(edf_has_sent(&rig, BYTES(0x15, 0x02, 0)));
    rig_run_for(&rig, SOON);
    assert_true(edf_has_sent(&rig, BYTES(0x15, 0x02, 0)));
    rig_finish(&rig);
}

TEST(a_cursor_alternates_with_its_letter_on_every_version)
{
    static struct panel_picture picture, expected;
    for (int firmware = 104; firmware <= 106; firmware++) {
        for (int active = 0; active <= 1; active++) {
            struct rig rig;
            start(&rig, (struct panel_options){.panels = 1, .firmware = firmware}, 0);
            panel_set_flash(rig.panel, rig.now, 1,
                            active ? PANEL_FLASH_ACTIVE : PANEL_FLASH_INACTIVE);
            struct frame *frame = rig_frame(&rig, 0, "a ");
            for (int i = 0; active && i < 2; i++)
                frame->cells[i] = edf_drawn(7);
            edf_show_frame(&rig, frame);
            panel_picture(rig.panel, rig.now, 0, &expected);

            for (int i = 0; i < 2; i++) {
                frame->cells[i] = (struct cell){"a "[i], .flags = CELL_TOGGLE};
                memcpy(frame->cells[i].other_dots, edf_drawn(7).dots, CELL_MAX_HEIGHT);
            }
            rig_do(&rig, 0, (struct job){.frame = frame}, SOON);
            rig_run_for(&rig, 100 * MILLISECOND);
            panel_picture(rig.panel, rig.now, 0, &picture);
            assert_memory_equal(picture.dots, expected.dots, sizeof picture.dots[0] * 40 * 28);
            free(frame);
            rig_finish(&rig);
        }
    }
}

TEST(an_effect_that_old_firmware_lacks_fails_and_leaves_the_light_alone)
{
    for (int panels = 1; panels <= 3; panels += 2) {
        for (int firmware = 105; firmware <= 106; firmware++) {
            struct rig rig;
            start(&rig, (struct panel_options){.panels = panels, .firmware = firmware}, 0);
            const struct effect *effect = effect_by_code(EFFECT_NON_TRANSFER, 0x05);
            rig_submit(&rig, 0, (struct job){.call = edf_call(effect->name)});
            const struct problem *problem = rig_await(&rig, DEVICE_DONE, SECOND)->problem;
            assert_int_equal(problem != NULL, firmware == 105);
            if (problem) {
                assert_non_null(strstr(problem->detail, effect->name));
                assert_int_equal(edf_light(&rig).planes[0][0], 36);
            }
            rig_finish(&rig);
        }
    }
}

TEST(an_effect_whose_command_was_damaged_is_played_after_all)
{
    struct rig rig;
    edf_start(&rig, 3);
    rig_inject(&rig, PANEL_FAULT_FLIP_SENT, 0); /* 32 becomes 36, which is no command */
    usec began = rig.now;
    rig_submit(&rig, 0, (struct job){.call = {effect_by_name("ripple-down"), 100, .cycles = 1}});
    assert_null(rig_await(&rig, DEVICE_DONE, SOON)->problem);
    assert_true(rig.now - began >= 14 * 100 * MILLISECOND);
    rig_finish(&rig);
}

TEST(a_stray_byte_as_the_bus_is_let_go_resends_nothing)
{
    for (int stray = 0; stray <= 0xFF; stray += 0x11) {
        struct rig rig;
        edf_start(&rig, 3);
        edf_submit_text(&rig, TEXT, "wipe-down", 0);
        while (rig.received.data[rig.received.length - 1] != 0xE0)
            rig_step(&rig, NEVER);
        buffer_clear(&rig.sent);
        rig.driver->receive(rig.device, rig.now, (uint8_t[]){stray}, 1);
        rig_await(&rig, DEVICE_DONE, SECOND);
        assert_false(edf_has_sent(&rig, BYTES(0x31, 0x01)));
        assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, "lost-ack"), 0);
        rig_finish(&rig);
    }
}

TEST(a_dump_has_time_for_as_long_as_it_flows)
{
    struct rig rig;
    struct problem problem;
    start(&rig, (struct panel_options){.panels = 1, .dump_pause = 2 * MILLISECOND}, 0);
    usec began = rig.now;
    const struct rig_event *event =
        rig_command(&rig, 0, "{\"command\": \"dump-characters\"}", &problem);
    assert_int_equal(
        json_array_size(json_object_get(json_array_get(event->answer, 0), "characters")), 255);
    assert_true(rig.now - began > 5 * SECOND);
    assert_no_recovery(&rig);
    rig_finish(&rig);
}

/* Whether the first cell, a letter that blinks, is in its dark half. */
static bool heading_is_dark(struct rig *rig)
{
    static struct panel_picture picture;
    panel_picture(rig->panel, rig->now, 0, &picture);
    return memcmp(&picture.dots[0], &picture.unlit, sizeof picture.unlit) == 0;
}

TEST(nothing_flickers_in_a_tickers_gaps_and_the_flashing_returns_after_it)
{
    struct rig rig;
    const struct panel_options panel = {"edf", .panels = 3, .slow_ppm = {0, 10000, 30000}};
    rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel, .latency = 16 * MILLISECOND});
    rig_await(&rig, DEVICE_FOUND, SOON);
    panel_set_flash(rig.panel, rig.now, 1, PANEL_FLASH_ACTIVE);
    struct frame *frame = rig_frame(&rig, 0, "H\nrolls");
    frame->cells[0].flags = CELL_BLINK_A;
    edf_show_frame(&rig, frame);
    rig_run_for(&rig, 100 * MILLISECOND);
    assert_true(heading_is_dark(&rig));

    const struct job piece = {
        .frame = frame, .call = edf_call("scroll-left"), .moving.rows[1] = UINT32_MAX};
    rig_submit(&rig, 0, piece);
    rig_await(&rig, DEVICE_STARTED, SOON);
    rig_run_for(&rig, 100 * MILLISECOND);
    for (int i = 0; i < 4; i++) {
        size_t started = rig_count(&rig, DEVICE_STARTED, NULL);
        rig_submit(&rig, 0, piece);
        for (int after = 0; after<10; after += rig_count(&rig, DEVICE_STARTED, NULL)> started) {
            rig_run_for(&rig, 5 * MILLISECOND);
            assert_false(heading_is_dark(&rig));
        }
    }
    while (rig_await(&rig, DEVICE_DONE, SOON)->id != rig.last_id)
        continue;
    rig_run_for(&rig, 100 * MILLISECOND);
    assert_true(heading_is_dark(&rig));
    free(frame);
    rig_finish(&rig);
}

static void assert_works(struct rig *rig)
{
    static const char *const names[] = {"direct", "cell-wipe-up", "scroll-left"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        edf_submit_text(rig, &TEXT[i], names[i], 0);
        while (rig_await(rig, DEVICE_DONE, 3 * SOON)->id != rig->last_id)
            continue;
        assert_true(edf_shows_text(rig, &TEXT[i]));
    }
    rig_run_for(rig, MINUTE);
}

TEST(deadlines_follow_a_round_trip_of_up_to_2_seconds)
{
    for (usec delay = 50 * MILLISECOND; delay <= 2 * SECOND; delay += 50 * MILLISECOND) {
        struct rig rig;
        int panels = delay / (50 * MILLISECOND) % 2 ? 2 : 3;
        start(&rig, (struct panel_options){.panels = panels}, delay);
        assert_int_equal(columns_of(&rig), 8 * panels);
        assert_works(&rig);
        assert_no_recovery(&rig);
        rig_finish(&rig);
    }
}

TEST(a_round_trip_that_grows_later_is_learnt_after_one_recovery_or_two)
{
    for (usec delay = 400 * MILLISECOND; delay <= 1200 * MILLISECOND; delay += 100 * MILLISECOND) {
        struct rig rig;
        edf_start(&rig, 3);
        panel_set_adapter(rig.panel, rig_latency(), delay);
        rig_run_for(&rig, 20 * SECOND);
        size_t recoveries = rig_count(&rig, DEVICE_RECOVERY, NULL);
        assert_in_range(recoveries, 0, 2);
        assert_works(&rig);
        assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), recoveries);
        rig_finish(&rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_abort_is_prompt_whether_or_not_a_flush_answers_the_request_for_the_bus),
        cmocka_unit_test(
            a_reboot_during_a_long_effect_or_a_slow_ticker_is_noticed_within_5_seconds),
        cmocka_unit_test(heartbeats_disturb_no_effect_wherever_its_end_falls),
        cmocka_unit_test(one_blinking_word_flashes_no_blank),
        cmocka_unit_test(more_than_half_a_panel_of_flashing_blanks_is_a_breach),
        cmocka_unit_test(a_panel_that_was_unheard_at_the_start_is_found_within_30_seconds),
        cmocka_unit_test(a_panel_that_missed_two_polls_is_polled_again_once_it_answers),
        cmocka_unit_test(
            looking_for_panels_that_are_not_there_is_no_fault_and_stops_if_the_size_is_given),
        cmocka_unit_test(a_job_that_cuts_a_long_effect_short_does_not_wait_for_the_look_for_panels),
        cmocka_unit_test(an_effect_that_old_firmware_lacks_fails_and_leaves_the_light_alone),
        cmocka_unit_test(an_effect_whose_command_was_damaged_is_played_after_all),
        cmocka_unit_test(a_stray_byte_as_the_bus_is_let_go_resends_nothing),
        cmocka_unit_test(a_dump_has_time_for_as_long_as_it_flows),
        cmocka_unit_test(nothing_flickers_in_a_tickers_gaps_and_the_flashing_returns_after_it),
        cmocka_unit_test(deadlines_follow_a_round_trip_of_up_to_2_seconds),
        cmocka_unit_test(a_round_trip_that_grows_later_is_learnt_after_one_recovery_or_two),
        cmocka_unit_test(a_cursor_alternates_with_its_letter_on_every_version),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
