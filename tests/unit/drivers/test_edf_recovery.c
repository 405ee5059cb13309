/* The EDF driver with a sign that fails: what it reports, and how soon the content is back. */
#include <stdio.h>

#include "tests/unit/drivers/edf_rig.h"

#define TEXT "Room 101 is free\nuntil 12:30, all the day"

/* As the daemon does, it submits the frame again whenever the sign has been found. */
static void run_until_shown(struct rig *rig, const struct frame *frame, usec patience)
{
    for (usec limit = rig->now + patience; !rig_shows(rig, 0, frame);) {
        assert_true(rig->now < limit);
        size_t found = rig_count(rig, DEVICE_FOUND, NULL);
        rig_run_for(rig, 20 * MILLISECOND);
        if (rig_count(rig, DEVICE_FOUND, NULL) > found)
            rig_submit(rig, 0, (struct job){.frame = frame});
    }
}

static void assert_reported_once(struct rig *rig, const char *cause)
{
    rig_run_for(rig, 10 * SECOND);
    assert_int_equal(rig_count(rig, DEVICE_RECOVERY, cause), 1);
    assert_int_equal(rig_count(rig, DEVICE_RECOVERY, NULL), 1);
    assert_int_equal(rig_count(rig, DEVICE_LOST, NULL), 0);
}

static struct frame *full_frame(const struct rig *rig)
{
    struct frame *frame = rig_frame(rig, 0, "");
    for (int i = 0; i < 96; i++) {
        frame->cells[i] = i % 3 == 0 && i < 93 ? edf_drawn(i) : (struct cell){'!' + i % 90};
        frame->cells[i].color = i % 4;
    }
    return frame;
}

TEST(a_silent_reboot_is_repainted_within_5_seconds_whenever_it_comes)
{
    for (usec after = 0; after < 15 * SECOND; after += 875 * MILLISECOND) {
        struct rig rig;
        edf_start(&rig, 3);
        struct appearance appearance = edf_colorful_appearance();
        rig_set_appearance(&rig, 0, &appearance);
        struct frame *frame = full_frame(&rig);
        edf_show_frame(&rig, frame);
        struct edf_light before = edf_light(&rig);
        rig_run_for(&rig, after);

        rig_inject(&rig, PANEL_FAULT_REBOOT, 0);
        run_until_shown(&rig, frame, 5 * SECOND);
        struct edf_light light = edf_light(&rig);
        assert_memory_equal(&light, &before, sizeof light);
        assert_reported_once(&rig, "reboot");
        free(frame);
        rig_finish(&rig);
    }
}

TEST(a_reboot_in_the_middle_of_a_ticker_piece_is_noticed_by_the_missed_acknowledgement)
{
    struct rig rig;
    edf_start(&rig, 3);
    edf_submit_text(&rig, TEXT, "scroll-left", 2);
    rig_run_for(&rig, 300 * MILLISECOND);
    rig_inject(&rig, PANEL_FAULT_REBOOT, 0);
    rig_await(&rig, DEVICE_FOUND, 4500 * MILLISECOND);
    assert_reported_once(&rig, "reboot");
    rig_finish(&rig);
}

TEST(each_fault_is_mended_and_reported_once_with_its_cause)
{
    static const struct {
        enum panel_fault fault;
        int argument;
        const char *cause;
    } cases[] = {
        {PANEL_FAULT_OVERFLOW, 0, "overflow"}, {PANEL_FAULT_DROP_REPLY, 2, "lost-ack"},
        {PANEL_FAULT_DROP_REPLY, 0, "noise"},  {PANEL_FAULT_LATE_REPLY, 420, "late-ack"},
        {PANEL_FAULT_NOISE, 20, "noise"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig rig;
        edf_start(&rig, 3);
        rig_inject(&rig, cases[i].fault, cases[i].argument);
        edf_show(&rig, TEXT);
        assert_reported_once(&rig, cases[i].cause);
        assert_int_equal(rig_count(&rig, DEVICE_FOUND, NULL), 1);
        rig_finish(&rig);
    }
}

TEST(an_acknowledgement_that_comes_during_the_search_is_not_taken_for_a_reboot)
{
    struct rig rig;
    edf_start(&rig, 2);
    rig_inject(&rig, PANEL_FAULT_LATE_REPLY, 650);
    edf_submit_text(&rig, TEXT, NULL, 0);
    rig_await(&rig, DEVICE_FOUND, SOON);
    assert_reported_once(&rig, "late-ack");
    rig_finish(&rig);
}

TEST(any_one_byte_lost_or_flipped_in_a_synchronised_effect_is_healed)
{
    static const enum panel_fault faults[] = {PANEL_FAULT_DROP_SENT, PANEL_FAULT_FLIP_SENT,
                                              PANEL_FAULT_DROP_REPLY, PANEL_FAULT_FLIP_REPLY};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        for (int position = 0; position < (i < 2 ? 24 : 12); position++) {
            struct rig rig;
            edf_start(&rig, 3);
            edf_show(&rig, "old");
            struct frame *frame = rig_frame(&rig, 0, "new");
            rig_inject(&rig, faults[i], position);
            rig_submit(&rig, 0, (struct job){.frame = frame, .call = edf_call("cell-wipe-up")});
            run_until_shown(&rig, frame, 15 * SECOND);
            rig_run_for(&rig, 5 * SECOND);
            edf_show(&rig, "next");
            assert_in_range(rig_count(&rig, DEVICE_RECOVERY, NULL), 0, 1);
            free(frame);
            rig_finish(&rig);
        }
    }
}

TEST(a_dissolves_lost_completion_is_not_waited_for_as_if_it_had_1120_steps)
{
    for (int position = 0; position < 3; position++) {
        struct rig rig;
        edf_start(&rig, 1);
        edf_show(&rig, "old");
        rig_inject(&rig, PANEL_FAULT_DROP_REPLY, position);
        edf_submit_text(&rig, "new", "dissolve", 0);
        rig_await(&rig, DEVICE_DONE, SECOND);
        assert_true(edf_shows_text(&rig, "new"));
        rig_finish(&rig);
    }
}

TEST(a_reboot_in_a_dissolve_is_noticed_soon_and_yet_a_slow_one_is_allowed)
{
    struct rig rig;
    const struct panel_options panel = {"edf", .panels = 1, .slow_ppm = {10000000}};
    rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel});
    rig_await(&rig, DEVICE_FOUND, SOON);
    struct frame *frame = rig_frame(&rig, 0, "slow");
    rig_do(&rig, 0, (struct job){.frame = frame, .call = {effect_by_name("dissolve"), 30}}, MINUTE);
    assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 0);

    edf_submit_text(&rig, "lost", "dissolve", 0);
    rig_run_for(&rig, 100 * MILLISECOND);
    rig_inject(&rig, PANEL_FAULT_REBOOT, 0);
    rig_await(&rig, DEVICE_FOUND, 4500 * MILLISECOND);
    free(frame);
    rig_finish(&rig);
}

TEST(a_damaged_answer_at_start_up_does_not_change_the_size)
{
    for (int position = 0; position < 2 * 9; position++) {
        struct rig rig;
        const struct panel_options panel = {"edf", .panels = 3};
        rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel});
        rig_inject(&rig, position < 9 ? PANEL_FAULT_DROP_REPLY : PANEL_FAULT_FLIP_REPLY,
                   position % 9);
        rig_await(&rig, DEVICE_FOUND, SOON);
        assert_int_equal(rig.driver->capabilities(rig.device, 0)->columns, 24);
        rig_finish(&rig);
    }
}

TEST(a_silent_sign_is_lost_once_and_sent_nothing_but_the_call)
{
    static const uint8_t call[] = {0x00, 0xE1, 0x34, 0x00, 0x11, 0x00};
    struct rig rig;
    const struct panel_options panel = {"edf", .panels = 1};
    rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel});
    rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 1);
    assert_string_equal(rig_await(&rig, DEVICE_LOST, 2 * SECOND)->cause, "no-answer");
    rig.wakeups = 0;
    rig_run_for(&rig, MINUTE);
    assert_in_range(rig.wakeups, 10, 60);
    assert_int_equal(rig_count(&rig, DEVICE_LOST, NULL), 1);
    for (size_t i = 0; i < rig.sent.length; i++)
        assert_int_equal(rig.sent.data[i], call[i % sizeof call]);

    rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 0);
    rig_await(&rig, DEVICE_FOUND, 4 * SECOND);
    edf_show(&rig, "back");
    rig_finish(&rig);
}

TEST(an_echo_is_named_whether_it_is_there_from_the_start_or_not)
{
    for (int later = 0; later <= 1; later++) {
        struct rig rig;
        rig_init(&rig, &(struct rig_setup){&edf_driver});
        if (later) {
            rig_await(&rig, DEVICE_FOUND, SOON);
            edf_show(&rig, "old");
            edf_submit_text(&rig, TEXT, "wipe-left", 0);
        }
        rig_inject(&rig, PANEL_FAULT_ECHO, 1);
        assert_string_equal(rig_await(&rig, DEVICE_LOST, 10 * SECOND)->cause, "echo");
        rig_run_for(&rig, 20 * SECOND);
        assert_int_equal(rig_count(&rig, DEVICE_LOST, NULL), 1);
        rig_inject(&rig, PANEL_FAULT_ECHO, 0);
        rig_await(&rig, DEVICE_FOUND, SOON);
        rig_finish(&rig);
    }
}

TEST(a_transmitter_that_dies_later_is_reported_and_then_waited_for)
{
    struct rig rig;
    edf_start(&rig, 3);
    rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 3);
    for (int i = 0; i < 5; i++) {
        edf_submit_text(&rig, &TEXT[i], "wipe-down", 0);
        rig_await(&rig, DEVICE_DONE, SOON);
        assert_true(edf_shows_text(&rig, &TEXT[i]));
    }
    assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, "silent-panel"), 1);
    assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 2);
    rig_finish(&rig);
}

TEST(a_lone_reboot_of_panel_3_heals_in_the_time_that_the_docs_give)
{
    for (int full = 0; full <= 1; full++) {
        for (usec after = 0; after < 40 * SECOND; after += 4 * SECOND) {
            struct rig rig;
            edf_start(&rig, 3);
            struct appearance appearance = appearance_default();
            appearance.brightness = 34;
            rig_set_appearance(&rig, 0, &appearance);
            struct frame *frame = full ? full_frame(&rig) : rig_frame(&rig, 0, TEXT);
            edf_show_frame(&rig, frame);
            rig_run_for(&rig, after);
            rig_inject(&rig, PANEL_FAULT_REBOOT, 3);
            rig_run_for(&rig, (full ? 60 : 11) * SECOND);
            assert_true(rig_shows(&rig, 0, frame));
            assert_int_equal(rig_register(&rig, 0, "panel_contrast").values[2], 14);
            free(frame);
            rig_finish(&rig);
        }
    }
}

TEST(the_refresh_changes_no_dot_and_never_keeps_the_wire_for_100_ms)
{
    static struct panel_picture before, now;
    struct rig rig;
    edf_start(&rig, 3);
    struct appearance appearance = edf_colorful_appearance();
    rig_set_appearance(&rig, 0, &appearance);
    struct frame *frame = full_frame(&rig);
    edf_show_frame(&rig, frame);
    panel_picture(rig.panel, rig.now, 0, &before);
    buffer_clear(&rig.sent);

    for (usec limit = rig.now + MINUTE; rig.now < limit;) {
        rig_step(&rig, rig.now < rig.wire_free ? rig.now + 4 * MILLISECOND : limit);
        assert_true(rig.wire_free - rig.now < 100 * MILLISECOND);
        panel_picture(rig.panel, rig.now, 0, &now);
        assert_memory_equal(now.dots, before.dots, sizeof now.dots[0] * 120 * 28);
    }
    assert_true(rig.sent.length > 31 * 10 + 2 * 96);
    free(frame);
    rig_finish(&rig);
}

TEST(an_idle_sign_has_one_exchange_every_3_or_4_seconds)
{
    struct rig rig;
    edf_start(&rig, 3);
    edf_show(&rig, TEXT);
    int exchanges = 0;
    for (usec limit = rig.now + 10 * MINUTE; rig.now < limit;) {
        buffer_clear(&rig.sent);
        rig_step(&rig, limit);
        exchanges += rig.sent.length > 0;
    }
    assert_in_range(exchanges, 600 / 4, 600 / 3);
    rig_finish(&rig);
}

/* The heading is damaged on its way, and from then on only the second row changes. */
static void assert_heals_under(const char *effect, usec pause, usec patience)
{
    struct rig rig;
    edf_start(&rig, 3);
    edf_show(&rig, "");
    rig_inject(&rig, PANEL_FAULT_FLIP_SENT, 2);
    edf_submit_text(&rig, "Heading", NULL, 0);
    rig_await(&rig, DEVICE_DONE, SOON);
    assert_int_not_equal(rig_cell(&rig, 0, 0).ch, 'H');

    char text[32];
    usec limit = rig.now + patience;
    for (int count = 0; rig_cell(&rig, 0, 0).ch != 'H'; count++) {
        assert_true(rig.now < limit);
        snprintf(text, sizeof text, "Heading\n%d", count);
        edf_submit_text(&rig, text, effect, 2);
        rig_await(&rig, DEVICE_STARTED, SOON);
        if (pause)
            rig_run_for(&rig, pause);
    }
    rig_finish(&rig);
}

TEST(a_flipped_byte_heals_under_a_clock_a_ticker_and_a_flood)
{
    assert_heals_under(NULL, SECOND, 12 * SECOND);
    assert_heals_under("scroll-left", 0, 34 * SECOND);
    assert_heals_under(NULL, 40 * MILLISECOND, 31 * SECOND);
}

TEST(a_panel_that_reboots_alone_under_a_ticker_is_back_after_one_refresh)
{
    struct rig rig;
    edf_start(&rig, 3);
    edf_show(&rig, "A heading on every panel");
    rig_inject(&rig, PANEL_FAULT_REBOOT, 3);
    for (usec limit = rig.now + 34 * SECOND; rig_cell(&rig, 0, 23).ch != 'l';) {
        assert_true(rig.now < limit);
        edf_submit_text(&rig, "A heading on every panel\nand a ticker", "scroll-left", 2);
        rig_await(&rig, DEVICE_STARTED, SOON);
    }
    rig_finish(&rig);
}

TEST(a_damaged_font_is_waited_out_and_fetched_again)
{
    struct rig rig;
    edf_start(&rig, 1);
    rig.driver->fetch_font(rig.device);
    while (!edf_has_sent(&rig, BYTES(0x3E, 0x34)))
        rig_step(&rig, NEVER);
    rig_inject(&rig, PANEL_FAULT_FLIP_REPLY, 100);
    edf_show(&rig, "meanwhile");
    assert_int_equal(rig_count(&rig, DEVICE_FONT, NULL), 0);
    rig_await(&rig, DEVICE_FONT, MINUTE);
    rig_finish(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_silent_reboot_is_repainted_within_5_seconds_whenever_it_comes),
        cmocka_unit_test(
            a_reboot_in_the_middle_of_a_ticker_piece_is_noticed_by_the_missed_acknowledgement),
        cmocka_unit_test(each_fault_is_mended_and_reported_once_with_its_cause),
        cmocka_unit_test(an_acknowledgement_that_comes_during_the_search_is_not_taken_for_a_reboot),
        cmocka_unit_test(any_one_byte_lost_or_flipped_in_a_synchronised_effect_is_healed),
        cmocka_unit_test(a_dissolves_lost_completion_is_not_waited_for_as_if_it_had_1120_steps),
        cmocka_unit_test(a_reboot_in_a_dissolve_is_noticed_soon_and_yet_a_slow_one_is_allowed),
        cmocka_unit_test(a_damaged_answer_at_start_up_does_not_change_the_size),
        cmocka_unit_test(a_silent_sign_is_lost_once_and_sent_nothing_but_the_call),
        cmocka_unit_test(an_echo_is_named_whether_it_is_there_from_the_start_or_not),
        cmocka_unit_test(a_transmitter_that_dies_later_is_reported_and_then_waited_for),
        cmocka_unit_test(a_lone_reboot_of_panel_3_heals_in_the_time_that_the_docs_give),
        cmocka_unit_test(the_refresh_changes_no_dot_and_never_keeps_the_wire_for_100_ms),
        cmocka_unit_test(an_idle_sign_has_one_exchange_every_3_or_4_seconds),
        cmocka_unit_test(a_flipped_byte_heals_under_a_clock_a_ticker_and_a_flood),
        cmocka_unit_test(a_panel_that_reboots_alone_under_a_ticker_is_back_after_one_refresh),
        cmocka_unit_test(a_damaged_font_is_waited_out_and_fetched_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
