/* The EDC driver, against the software panel. */
#include <stdlib.h>
#include <string.h>

#include "daemon/drivers/edc/edc.h"
#include "tests/unit/drivers/family.h"

#define QUERY          "\xFF\xFE"
#define STRAY_IDENTITY "\0\0\x59\xEA\x57\x42\x70\xE3\xE4\xFF\x05\xE5"

enum {
    BASIC_VFD = 0x0625,
    ADVANCED_LCD = 0x05E5,
    LARGEST = 0x07FF,
};

static const struct {
    const char *options;
    bool low_byte_first, padded;
} formats[] = {
    {"{}"},
    {"{'byte_order': 'low-first'}", true},
    {"{'framing': '32bit'}", false, true},
    {"{'byte_order': 'low-first', 'framing': '32bit'}", true, true},
};

static void start_in_format(struct rig *rig, uint16_t version, size_t format)
{
    const struct panel_options panel = {
        .family = "edc",
        .version = version,
        .low_byte_first = formats[format].low_byte_first,
        .padded = formats[format].padded,
        .hwq_order = format % 2,
        .accessory = true,
    };
    family_start(rig, &(struct rig_setup){&edc_driver, formats[format].options, .panel = &panel});
}

static void start(struct rig *rig, uint16_t version)
{
    start_in_format(rig, version, 0);
}

static void change_appearance(struct rig *rig, const struct appearance *appearance)
{
    buffer_clear(&rig->sent);
    rig_set_appearance(rig, 0, appearance);
    rig_do(rig, 0, (struct job){0}, SECOND);
}

/* So many different shapes, numbered from `first`. */
static struct frame *shapes(struct rig *rig, int first, int count)
{
    struct frame *frame = rig_frame(rig, 0, "");
    for (int i = 0; i < count; i++) {
        int number = first + i;
        frame->cells[i] =
            (struct cell){'?', {number % 32, number / 32, [7] = 1}, .flags = CELL_DRAWN};
    }
    return frame;
}

TEST(size_medium_and_features_come_from_the_query)
{
    struct rig rig;
    start(&rig, BASIC_VFD);
    const struct capabilities *can = rig.driver->capabilities(rig.device, 0);
    assert_true(can->columns == 20 && can->rows == 2 && can->user_glyphs == 128);
    assert_int_equal(can->features, CAN_ACKNOWLEDGE | CAN_CURSOR);
    json_t *details = json_object();
    rig.driver->describe(rig.device, 0, details);
    family_assert_json(details, "{'version': 1573, 'medium': 'vfd', 'module': 'basic',"
                                " 'glyphs_in_use': 0, 'resyncs': 0}");
    json_decref(details);
    rig_finish(&rig);

    start(&rig, LARGEST);
    can = rig.driver->capabilities(rig.device, 0);
    assert_true(can->columns == 124 && can->rows == 4);
    assert_true(capable(can, CAN_BACKLIGHT | CAN_KEYPAD | CAN_ACCESSORIES));
    rig_finish(&rig);
}

TEST(only_changes_are_sent_and_the_screen_is_cleared_when_that_is_much_shorter)
{
    struct rig rig;
    start(&rig, BASIC_VFD);
    family_show(&rig, 0, "Hi");
    family_assert_sent(&rig, BYTES("\0\2\0\3\0\3\0H\0\3\0i" QUERY));
    family_show(&rig, 0, "Hi!");
    family_assert_sent(&rig, BYTES("\0\3\0!" QUERY));
    family_show(&rig, 0, "Hi!\n x");
    family_assert_sent(&rig, BYTES("\0\1\0\x81\0\3\0x" QUERY));
    family_show(&rig, 0, "y");
    family_assert_sent(&rig, BYTES("\0\2\0\3\0\3\0y" QUERY));
    rig_finish(&rig);
}

/* Clearing would take four commands, and overwriting takes five. */
TEST(text_that_moves_along_is_overwritten_without_a_flicker)
{
    struct rig rig;
    start(&rig, BASIC_VFD);
    family_show(&rig, 0, "wxyz");
    family_assert_sent(&rig, BYTES("\0\2\0\3\0\3\0w\0\3\0x\0\3\0y\0\3\0z" QUERY));
    family_show(&rig, 0, "xyz");
    family_assert_sent(&rig, BYTES("\0\1\0\0\0\3\0x\0\3\0y\0\3\0z\0\3\0 " QUERY));
    rig_finish(&rig);
}

TEST(a_job_is_done_only_when_the_query_after_it_is_answered)
{
    struct rig rig;
    start(&rig, BASIC_VFD);
    rig_inject(&rig, PANEL_FAULT_LATE_REPLY, 600);
    family_submit(&rig, 0, "late");
    rig_run_for(&rig, 500 * MILLISECOND);
    assert_true(family_reads(&rig, 0, "late"));
    assert_int_equal(rig_count(&rig, DEVICE_DONE, NULL), 0);
    rig_await(&rig, DEVICE_DONE, 200 * MILLISECOND);
    rig_finish(&rig);
}

TEST(all_128_glyphs_can_be_on_show_and_each_is_sent_once)
{
    struct rig rig;
    start(&rig, LARGEST);
    struct frame *frame = shapes(&rig, 0, 128);
    family_show_frame(&rig, 0, frame_clone(frame));
    assert_true(rig_shows(&rig, 0, frame));
    free(frame);

    /* One new shape: its address and four words, then an address and 128 cells on two rows. */
    frame = shapes(&rig, 1, 128);
    family_show_frame(&rig, 0, frame_clone(frame));
    assert_int_equal(rig.sent.length, 4 * (5 + 2 + 128) + 2);
    assert_true(rig_shows(&rig, 0, frame));
    free(frame);
    rig_finish(&rig);
}

TEST(the_appearance_sets_the_control_word_and_the_cursor_returns_after_writing)
{
    struct rig rig;
    start(&rig, ADVANCED_LCD);
    assert_int_equal(rig_number(&rig, 0, "control"), 0x0103);
    struct appearance appearance = appearance_default();
    appearance.backlight = false;
    appearance.cursor = (struct cursor){CURSOR_UNDERSCORE, true, .row = 1, .column = 99};
    appearance.accessories[2] = true;
    change_appearance(&rig, &appearance);
    family_assert_sent(&rig, BYTES("\0\0\x09\x1D\0\1\0\x93" QUERY));
    family_show(&rig, 0, "text");
    assert_int_equal(rig_number(&rig, 0, "cursor"), 0x93);

    appearance.power = false;
    appearance.backlight = true;
    change_appearance(&rig, &appearance);
    assert_int_equal(rig_number(&rig, 0, "control"), 0x0900);
    rig_finish(&rig);
}

TEST(key_changes_become_events_while_idle_and_in_the_middle_of_a_job)
{
    struct rig rig;
    start(&rig, ADVANCED_LCD);
    panel_press_keys(rig.panel, rig.now, 0x8001);
    assert_int_equal(rig_await(&rig, DEVICE_KEYPAD, 10 * MILLISECOND + rig_latency())->keys,
                     0x8001);
    json_t *details = json_object();
    rig.driver->describe(rig.device, 0, details);
    family_assert_json(json_object_get(details, "pressed"), "[0, 15]");
    json_decref(details);

    for (uint16_t keys = 1; keys <= 40; keys++) {
        family_submit(&rig, 0, keys % 2 ? "odd" : "even");
        rig_run_for(&rig, keys * MILLISECOND);
        panel_press_keys(rig.panel, rig.now, keys);
        assert_int_equal(rig_await(&rig, DEVICE_KEYPAD, 100 * MILLISECOND)->keys, keys);
    }
    assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 0);
    rig_finish(&rig);
}

TEST(a_key_pressed_while_a_raw_client_had_the_port_is_read_afterwards)
{
    struct rig rig;
    start(&rig, ADVANCED_LCD);
    rig_lend(&rig);
    rig_raw_write(&rig, BYTES("\0\0\0\1\0\x81\0\0"));
    panel_press_keys(rig.panel, rig.now, 4);
    rig_reclaim(&rig);
    assert_int_equal(rig_await(&rig, DEVICE_KEYPAD, SECOND)->keys, 4);
    assert_int_equal(rig_number(&rig, 0, "control"), 0x0101);
    rig_finish(&rig);
}

TEST(a_reply_may_have_the_value_of_the_notification_word)
{
    for (size_t format = 0; format < 4; format++) {
        struct rig rig;
        start_in_format(&rig, ADVANCED_LCD, format);
        family_command(
            &rig, 0, "[{'command': 'write-accessory', 'pair': 7, 'first': '0xEDB5', 'second': 2}]");
        assert_int_equal(rig_register(&rig, 0, "accessory").values[15], 2);
        panel_press_keys(rig.panel, rig.now, 0x0030);
        json_t *answer = family_command(
            &rig, 0, "[{'command': 'read-accessory', 'pair': 7}, {'command': 'read-keypad'}]");
        family_assert_json(answer, "[{'command': 'read-accessory', 'first': 60853, 'second': 2},"
                                   " {'command': 'read-keypad', 'keys': 48, 'pressed': [4, 5]}]");
        assert_int_equal(rig_count(&rig, DEVICE_KEYPAD, NULL), 1);
        rig_finish(&rig);
    }
}

TEST(a_reply_may_have_the_value_of_the_version)
{
    struct rig rig;
    start(&rig, ADVANCED_LCD);
    panel_press_keys(rig.panel, rig.now, ADVANCED_LCD);
    json_t *answer = json_array_get(family_command(&rig, 0, "[{'command': 'read-keypad'}]"), 0);
    assert_int_equal(json_integer_value(json_object_get(answer, "keys")), ADVANCED_LCD);
    rig_finish(&rig);
}

TEST(a_restart_is_followed_by_everything_that_the_display_held)
{
    struct rig rig;
    start(&rig, ADVANCED_LCD);
    struct frame *frame = shapes(&rig, 0, 10);
    family_show_frame(&rig, 0, frame_clone(frame));
    family_command(&rig, 0, "[{'command': 'restart-display'}]");
    assert_false(rig.events[rig.event_count - 1].drew);
    rig_run_for(&rig, SECOND);
    assert_int_equal(rig_number(&rig, 0, "restarts"), 1);
    assert_true(rig_shows(&rig, 0, frame));
    assert_int_equal(rig_number(&rig, 0, "control"), 0x0103);
    assert_int_not_equal(rig_number(&rig, 0, "notify"), 0);
    free(frame);
    rig_finish(&rig);
}

TEST(what_commands_set_holds_until_the_next_job)
{
    struct rig rig;
    start(&rig, ADVANCED_LCD);
    family_show_frame(&rig, 0, shapes(&rig, 0, 1));
    family_command(&rig, 0,
                   "[{'command': 'display-control', 'backlight': false, 'accessory_1': true},"
                   " {'command': 'set-keypad-notify', 'enabled': false},"
                   " {'command': 'cursor-address', 'address': 512},"
                   " {'command': 'write-display', 'codes': [7967]}]");
    rig_run_for(&rig, 2 * MINUTE);
    assert_int_equal(rig_number(&rig, 0, "control"), 0x0301);
    assert_int_equal(rig_number(&rig, 0, "notify"), 0);
    assert_int_equal(rig_cell(&rig, 0, 0).dots[0], 0x1F);

    family_show_frame(&rig, 0, shapes(&rig, 0, 1));
    assert_int_equal(rig_number(&rig, 0, "control"), 0x0303); /* all but the accessory */
    assert_int_equal(rig_cell(&rig, 0, 0).dots[0], 0);
    rig_finish(&rig);
}

TEST(a_basic_module_answers_the_query_and_is_not_asked_for_what_it_lacks)
{
    struct rig rig;
    start(&rig, BASIC_VFD);
    family_assert_json(family_command(&rig, 0, "[{'command': 'query-display'}]"),
                       "[{'command': 'query-display', 'version': 1573, 'columns': 20, 'rows': 2,"
                       "  'medium': 'vfd', 'module': 'basic'}]");
    family_assert_sent(&rig, BYTES(QUERY));
    family_assert_refused(&rig, "[{'command': 'read-keypad'}]", "commands[0].command",
                          "needs an advanced module");
    family_assert_refused(&rig, "[{'command': 'cursor-address', 'address': 1024}]",
                          "commands[0].address", "from 0 to 1023");
    rig_finish(&rig);
}

/* Like the sign above it, sends the text again whenever the display is found anew. */
static void show_despite_faults(struct rig *rig, const char *text)
{
    size_t done = rig_count(rig, DEVICE_DONE, NULL), found = 0;
    for (usec end = rig->now + 5 * SECOND; rig_count(rig, DEVICE_DONE, NULL) == done;) {
        assert_true(rig->now < end);
        if (found != rig_count(rig, DEVICE_FOUND, NULL))
            family_submit(rig, 0, text);
        found = rig_count(rig, DEVICE_FOUND, NULL);
        rig_step(rig, end);
    }
}

TEST(a_byte_lost_anywhere_in_a_job_or_its_answer_is_mended_before_it_is_done)
{
    for (size_t format = 0; format < 4; format++) {
        for (int at = 0; at < 24; at++) {
            struct rig rig;
            start_in_format(&rig, ADVANCED_LCD, format);
            if (at < 14)
                rig_inject(&rig, PANEL_FAULT_DROP_SENT, at);
            else
                rig_inject(&rig, PANEL_FAULT_DROP_REPLY, at - 14);
            show_despite_faults(&rig, "ok");
            assert_true(family_reads(&rig, 0, "ok"));
            assert_int_equal(rig_number(&rig, 0, "control"), 0x0103);
            assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 1);
            assert_int_equal(rig_count(&rig, DEVICE_LOST, NULL), 0);
            family_pardon(&rig);
            rig_finish(&rig);
        }
    }
}

TEST(a_reply_that_comes_too_late_does_not_leave_every_answer_one_behind)
{
    for (int late = 900; late < 2400; late += 23) {
        struct rig rig;
        start(&rig, ADVANCED_LCD);
        rig_inject(&rig, PANEL_FAULT_LATE_REPLY, late);
        show_despite_faults(&rig, "late");
        rig_run_for(&rig, 3 * SECOND);
        size_t recoveries = rig_count(&rig, DEVICE_RECOVERY, NULL);
        family_show(&rig, 0, "on time");
        rig_run_for(&rig, 20 * SECOND);
        assert_true(family_reads(&rig, 0, "on time"));
        assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), recoveries);
        rig_finish(&rig);
    }
}

static void run_with_latency(struct rig *rig, int latency_ms, usec duration)
{
    for (usec end = rig->now + duration; rig->now < end; rig_step(rig, end))
        rig_inject(rig, PANEL_FAULT_LATE_REPLY, latency_ms);
}

/* Asking again while an answer is on its way would have each taken for that of the next query. */
TEST(on_a_slow_line_noise_with_a_query_outstanding_costs_one_fresh_start)
{
    for (int latency = 20; latency < 480; latency += 30) {
        for (int noise_at = 10; noise_at < latency; noise_at += 40) {
            struct rig rig;
            start(&rig, ADVANCED_LCD);
            family_submit(&rig, 0, "x");
            run_with_latency(&rig, latency, noise_at * MILLISECOND);
            rig.driver->receive(rig.device, rig.now, (const uint8_t *)BYTES(STRAY_IDENTITY));
            rig_poke(&rig);
            run_with_latency(&rig, latency, 20 * SECOND);
            assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 1);
            assert_int_equal(rig_count(&rig, DEVICE_FOUND, NULL), 2);
            assert_int_equal(rig_count(&rig, DEVICE_LOST, NULL), 0);
            rig_finish(&rig);
        }
    }
}

TEST(a_line_that_is_never_quiet_is_a_loss)
{
    struct rig rig;
    start(&rig, BASIC_VFD);
    for (int i = 0; i < 1000; i++) {
        rig_inject(&rig, PANEL_FAULT_NOISE, 3);
        rig_run_for(&rig, 20 * MILLISECOND);
    }
    assert_int_equal(rig_count(&rig, DEVICE_LOST, "garbled-reply"), 1);
    rig_await(&rig, DEVICE_FOUND, 15 * SECOND);
    family_pardon(&rig);
    rig_finish(&rig);
}

TEST(a_display_that_rebooted_unseen_has_everything_back_in_about_five_seconds)
{
    for (usec idle = 0; idle < 11 * SECOND; idle += 130 * MILLISECOND) {
        struct rig rig;
        start(&rig, ADVANCED_LCD);
        struct frame *frame = shapes(&rig, 0, 4);
        family_show_frame(&rig, 0, frame_clone(frame));
        rig_run_for(&rig, idle);
        rig_inject(&rig, PANEL_FAULT_REBOOT, 0);
        rig_run_for(&rig, 6 * SECOND);
        /* A reboot in the middle of a word takes a fresh start, and then the picture comes anew. */
        assert_true(rig_shows(&rig, 0, frame) || rig_count(&rig, DEVICE_FOUND, NULL) == 2);
        assert_int_equal(rig_number(&rig, 0, "control"), 0x0103);
        free(frame);
        rig_finish(&rig);
    }
}

TEST(noise_leads_to_a_fresh_start)
{
    struct rig rig;
    start(&rig, BASIC_VFD);
    rig_inject(&rig, PANEL_FAULT_NOISE, 301);
    assert_string_equal(rig_await(&rig, DEVICE_RECOVERY, SECOND)->cause, "garbled-reply");
    rig_await(&rig, DEVICE_FOUND, 3 * SECOND);
    family_show(&rig, 0, "quiet");
    assert_true(family_reads(&rig, 0, "quiet"));
    rig_finish(&rig);
}

TEST(a_command_that_is_not_answered_fails)
{
    struct rig rig;
    struct problem problem;
    start(&rig, ADVANCED_LCD);
    rig_inject(&rig, PANEL_FAULT_DROP_REPLY, 0);
    const struct rig_event *event =
        rig_command(&rig, 0, "[{\"command\": \"read-keypad\"}]", &problem);
    assert_int_equal(event->problem->kind, PROBLEM_NO_ANSWER);
    rig_await(&rig, DEVICE_FOUND, SECOND);
    rig_finish(&rig);
}

TEST(a_silent_display_is_lost_once_and_found_when_it_answers_without_switching_accessories)
{
    for (size_t format = 0; format < 4; format++) {
        struct rig rig;
        start_in_format(&rig, ADVANCED_LCD, format);
        for (usec end = rig.now + MINUTE; rig.now < end; rig_step(&rig, end)) {
            rig_inject(&rig, PANEL_FAULT_DROP_REPLY, 0);
            assert_int_equal(rig_number(&rig, 0, "control") & 0x0E00, 0);
        }
        assert_int_equal(rig_count(&rig, DEVICE_LOST, NULL), 1);
        rig_await(&rig, DEVICE_FOUND, 20 * SECOND);
        family_pardon(&rig);
        rig_finish(&rig);
    }
}

TEST(the_wrong_byte_order_is_a_loss_that_still_lets_a_raw_client_in)
{
    struct rig rig;
    const struct panel_options panel = {"edc", .version = BASIC_VFD, .low_byte_first = true};
    rig_init(&rig, &(struct rig_setup){&edc_driver, .panel = &panel});
    assert_string_equal(rig_await(&rig, DEVICE_LOST, 4 * SECOND)->cause, "no-answer");
    rig_lend(&rig);
    rig_reclaim(&rig);
    rig_run_for(&rig, MINUTE);
    assert_int_equal(rig_count(&rig, DEVICE_LOST, NULL), 1);
    assert_int_equal(rig_count(&rig, DEVICE_FOUND, NULL), 0);
    family_pardon(&rig);
    rig_finish(&rig);
}

TEST(wrong_options_name_the_sign_and_the_cure)
{
    family_assert_misconfigured(&edc_driver, "[{'framing': '32'}]", 0, "framing", "16bit, 32bit");
    family_assert_misconfigured(&edc_driver, "[{'version': '0x0420'}]", 0, "version", "columns");
    family_assert_misconfigured(&edc_driver, "[{}, {}]", 1, "", "a device of its own");
}

TEST(traffic_is_put_into_words)
{
    struct rig rig;
    start(&rig, BASIC_VFD);
    family_assert_explains(&rig, true, BYTES("\0\1\0\x80\0\3\0H\0\3\0\x80\x70" QUERY "\0"),
                           "cursor-address 0080; write-display \"H\\x80\"; pad; query-display; "
                           "1 stray byte");
    family_assert_explains(&rig, false,
                           BYTES("\xED\xB5\0\1\x12\x34\x59\xEA\x57\x42\x70\xE3\xE4\xFF\x06\x25"),
                           "keys 0001; word 1234; identity, version 0625");
    rig_finish(&rig);
}

TEST(deadlines_follow_a_round_trip_of_up_to_2_seconds)
{
    for (usec delay = 100 * MILLISECOND; delay <= 2 * SECOND; delay += 100 * MILLISECOND) {
        struct rig rig;
        rig_init(&rig, &(struct rig_setup){&edc_driver, .delay = delay});
        /* Beyond a second, the first probes are given up too soon, and pads follow them. */
        rig_run_for(&rig, delay < SECOND ? 2 * SECOND : MINUTE);
        if (delay >= SECOND)
            family_pardon(&rig);
        size_t recoveries = rig_count(&rig, DEVICE_RECOVERY, NULL);
        family_show(&rig, 0, "far away");
        rig_run_for(&rig, MINUTE);
        assert_true(family_reads(&rig, 0, "far away"));
        assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), delay < SECOND ? 0 : recoveries);
        rig_finish(&rig);
    }
}

static struct appearance with_cursor(void)
{
    struct appearance appearance = appearance_default();
    appearance.cursor = (struct cursor){CURSOR_BLOCK, .row = 1, .column = 2};
    return appearance;
}

TEST(neither_a_write_nor_the_refresh_drags_the_cursor)
{
    struct rig rig;
    start(&rig, ADVANCED_LCD);
    struct appearance appearance = with_cursor();
    change_appearance(&rig, &appearance);
    family_show(&rig, 0, "Ready");
    int shown = 0, looks = 600;
    for (int i = 0; i < looks; i++) {
        rig_run_for(&rig, 100 * MILLISECOND);
        if (rig_number(&rig, 0, "control") & 0x04) {
            assert_int_equal(rig_number(&rig, 0, "cursor"), 0x82);
            shown++;
        }
    }
    assert_in_range(shown, looks * 85 / 100, looks - 1);
    assert_int_equal(rig_number(&rig, 0, "cursor_drags"), 0);
    rig_finish(&rig);
}

TEST(an_accessory_set_by_command_stays_until_the_settings_change_that_line)
{
    struct rig rig;
    start(&rig, ADVANCED_LCD);
    family_command(&rig, 0,
                   "{'command': 'display-control', 'accessory_1': true, 'accessory_3': true}");
    family_show(&rig, 0, "12:01");
    struct appearance appearance = with_cursor();
    change_appearance(&rig, &appearance);
    rig_inject(&rig, PANEL_FAULT_NOISE, 5);
    rig_run_for(&rig, MINUTE);
    assert_int_equal(rig_number(&rig, 0, "control") & 0x0E00, 0x0A00);

    for (int on = 1; on >= 0; on--) {
        appearance.accessories[0] = on;
        change_appearance(&rig, &appearance);
        assert_int_equal(rig_number(&rig, 0, "control") & 0x0E00, on ? 0x0A00 : 0x0800);
    }
    rig_finish(&rig);
}

TEST(replies_may_be_padded_to_32_bits)
{
    for (size_t format = 2; format < 4; format++) {
        struct rig rig;
        const struct panel_options panel = {"edc",
                                            .version = LARGEST,
                                            .low_byte_first = formats[format].low_byte_first,
                                            .padded = true,
                                            .padded_replies = true,
                                            .hwq_order = format % 2};
        family_start(&rig,
                     &(struct rig_setup){&edc_driver, formats[format].options, .panel = &panel});
        assert_int_equal(rig.driver->capabilities(rig.device, 0)->columns, 124);
        family_show(&rig, 0, "padded");
        panel_press_keys(rig.panel, rig.now, 0x0010);
        family_assert_json(family_command(&rig, 0, "{'command': 'read-keypad'}"),
                           "[{'command': 'read-keypad', 'keys': 16, 'pressed': [4]}]");
        rig_run_for(&rig, MINUTE);
        assert_int_equal(rig_count(&rig, DEVICE_KEYPAD, NULL), 1);
        assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 0);
        rig_finish(&rig);
    }
}

TEST(with_a_version_and_no_reply_wire_text_is_sent_and_answers_are_used_once_they_come)
{
    for (int padded = 0; padded <= 1; padded++) {
        struct rig rig;
        const char *options = padded ? "{\"version\": \"0x05E5\", \"framing\": \"32bit\"}"
                                     : "{\"version\": \"0x05E5\"}";
        rig_init(&rig, &(struct rig_setup){&edc_driver, options});
        rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 1);
        rig_await(&rig, DEVICE_FOUND, 4 * SECOND);
        const struct capabilities *capabilities = rig.driver->capabilities(rig.device, 0);
        assert_false(capable(capabilities, CAN_ACKNOWLEDGE));
        family_assert_json(family_command(&rig, 0, "{'command': 'reset-control'}"),
                           "[{'command': 'reset-control'}]");
        family_assert_refused(&rig, "{'command': 'read-keypad'}", "command", "reply wire");
        for (int i = 0; i < 20; i++) {
            family_show(&rig, 0, i % 2 ? "one way" : "no answer");
            assert_true(family_reads(&rig, 0, i % 2 ? "one way" : "no answer"));
            rig_run_for(&rig, SECOND);
        }
        rig_lend(&rig);
        rig_raw_write(&rig, "\0", 1);
        rig_reclaim(&rig);
        family_show(&rig, 0, "after a client");
        assert_true(family_reads(&rig, 0, "after a client"));

        rig_inject(&rig, PANEL_FAULT_DEAD_TRANSMITTER, 0);
        rig_await(&rig, DEVICE_FOUND, 10 * SECOND);
        assert_true(capable(capabilities, CAN_ACKNOWLEDGE | CAN_KEYPAD));
        family_show(&rig, 0, "both ways");
        assert_true(family_reads(&rig, 0, "both ways"));
        assert_int_equal(rig_count(&rig, DEVICE_LOST, NULL), 0);
        family_pardon(&rig);
        rig_finish(&rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(size_medium_and_features_come_from_the_query),
        cmocka_unit_test(only_changes_are_sent_and_the_screen_is_cleared_when_that_is_much_shorter),
        cmocka_unit_test(text_that_moves_along_is_overwritten_without_a_flicker),
        cmocka_unit_test(a_job_is_done_only_when_the_query_after_it_is_answered),
        cmocka_unit_test(all_128_glyphs_can_be_on_show_and_each_is_sent_once),
        cmocka_unit_test(the_appearance_sets_the_control_word_and_the_cursor_returns_after_writing),
        cmocka_unit_test(key_changes_become_events_while_idle_and_in_the_middle_of_a_job),
        cmocka_unit_test(a_key_pressed_while_a_raw_client_had_the_port_is_read_afterwards),
        cmocka_unit_test(a_reply_may_have_the_value_of_the_notification_word),
        cmocka_unit_test(a_reply_may_have_the_value_of_the_version),
        cmocka_unit_test(a_restart_is_followed_by_everything_that_the_display_held),
        cmocka_unit_test(what_commands_set_holds_until_the_next_job),
        cmocka_unit_test(a_basic_module_answers_the_query_and_is_not_asked_for_what_it_lacks),
        cmocka_unit_test(a_byte_lost_anywhere_in_a_job_or_its_answer_is_mended_before_it_is_done),
        cmocka_unit_test(a_reply_that_comes_too_late_does_not_leave_every_answer_one_behind),
        cmocka_unit_test(on_a_slow_line_noise_with_a_query_outstanding_costs_one_fresh_start),
        cmocka_unit_test(a_line_that_is_never_quiet_is_a_loss),
        cmocka_unit_test(a_display_that_rebooted_unseen_has_everything_back_in_about_five_seconds),
        cmocka_unit_test(noise_leads_to_a_fresh_start),
        cmocka_unit_test(a_command_that_is_not_answered_fails),
        cmocka_unit_test(
            a_silent_display_is_lost_once_and_found_when_it_answers_without_switching_accessories),
        cmocka_unit_test(the_wrong_byte_order_is_a_loss_that_still_lets_a_raw_client_in),
        cmocka_unit_test(wrong_options_name_the_sign_and_the_cure),
        cmocka_unit_test(traffic_is_put_into_words),
        cmocka_unit_test(deadlines_follow_a_round_trip_of_up_to_2_seconds),
        cmocka_unit_test(neither_a_write_nor_the_refresh_drags_the_cursor),
        cmocka_unit_test(an_accessory_set_by_command_stays_until_the_settings_change_that_line),
        cmocka_unit_test(replies_may_be_padded_to_32_bits),
        cmocka_unit_test(
            with_a_version_and_no_reply_wire_text_is_sent_and_answers_are_used_once_they_come),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
