/* The QEDD9008 driver, against the software panel. */
#include <stdlib.h>
#include <string.h>

#include "daemon/drivers/qedd9008/qedd9008.h"
#include "tests/unit/drivers/family.h"

#define TWO_WALLS "[{'tiles': '15'}, {'tiles': '1', 'alternative': 'yes'}]"

static void start(struct rig *rig, const char *options)
{
    family_start(rig, &(struct rig_setup){&qedd9008_driver, options});
}

static void set_brightness(struct rig *rig, size_t unit, int brightness, bool power)
{
    struct appearance appearance = appearance_default();
    appearance.brightness = brightness;
    appearance.power = power;
    rig_set_appearance(rig, unit, &appearance);
    rig_do(rig, unit, (struct job){0}, SECOND);
}

TEST(every_number_of_tiles_shows_its_last_tile)
{
    static const char *const options[] = {"{'tiles': '1'}", "{'tiles': '2'}", "{'tiles': '3'}",
                                          "{'tiles': '4'}", "{'tiles': '15'}"};
    static const int sizes[][3] = {{8, 4, 7}, {16, 4, 15}, {24, 4, 23}, {24, 8, 7}, {24, 20, 23}};
    for (size_t i = 0; i < 5; i++) {
        struct rig rig;
        start(&rig, options[i]);
        struct frame *frame = rig_frame(&rig, 0, "");
        assert_int_equal(frame->columns, sizes[i][0]);
        assert_int_equal(frame->rows, sizes[i][1]);
        int last = (frame->rows - 1) * frame->columns + sizes[i][2];
        frame->cells[last].ch = 0x2588;
        family_show_frame(&rig, 0, frame);
        assert_int_equal(rig_cell(&rig, 0, last).code, 192);
        rig_finish(&rig);
    }
}

TEST(a_whole_wall_of_three_tiles_is_two_writes)
{
    struct rig rig;
    start(&rig, NULL);
    family_show(&rig, 0, "HELLO!");
    assert_int_equal(rig.sent.length, 2 * (2 + 96));
    assert_true(family_reads(&rig, 0, "HELLO!"));
    rig_finish(&rig);
}

TEST(a_write_runs_over_a_gap_only_when_that_is_no_longer)
{
    struct rig rig;
    start(&rig, "{'refresh': '0'}");
    family_show(&rig, 0, "............");
    family_show(&rig, 0, "......x.....");
    family_assert_sent(&rig, BYTES("\x01\x81..x"));
    family_show(&rig, 0, ".y..y.x.....");
    family_assert_sent(&rig, BYTES("\x01\x80.y..y"));
    family_show(&rig, 0, "zy..z.x.....");
    family_assert_sent(&rig, BYTES("\x01\x80z\x01\x81z"));
    family_show(&rig, 0, "zy..z.x.....\n\n\nw");
    family_assert_sent(&rig, BYTES("\x01\x92w"));
    rig_finish(&rig);
}

TEST(colours_clocks_and_reveal_are_attribute_bits_sent_before_the_text)
{
    struct rig rig;
    start(&rig, NULL);
    family_show(&rig, 0, "");
    struct frame *frame = rig_frame(&rig, 0, "rg12?");
    frame->cells[0].color = COLOR_RED;
    frame->cells[1].color = COLOR_GREEN;
    frame->cells[2].flags = CELL_BLINK_A;
    frame->cells[3].flags = CELL_BLINK_B;
    frame->cells[4].flags = CELL_REVEAL;
    family_show_frame(&rig, 0, frame);
    family_assert_sent(&rig, BYTES("\002\200ABKGS\001\200rg12?"));

    /* Of the cells that go blank, only the one that would show a '?' needs another attribute. */
    family_show(&rig, 0, "");
    family_assert_sent(&rig, BYTES("\002\201C\001\200     "));
    rig_finish(&rig);
}

TEST(no_character_in_a_frame_can_become_a_command)
{
    struct rig rig;
    start(&rig, NULL);
    family_show(&rig, 0, "\x0E\x0F\x01\x7F");
    assert_true(family_reads(&rig, 0, "????"));
    rig_finish(&rig);
}

TEST(brightness_spans_the_safe_contrasts)
{
    struct rig rig;
    start(&rig, NULL);
    assert_int_equal(rig_number(&rig, 0, "contrast"), 98);
    set_brightness(&rig, 0, 1, true);
    family_assert_sent(&rig, BYTES("\x04\x42"));
    set_brightness(&rig, 0, 50, true);
    assert_int_equal(rig_number(&rig, 0, "contrast"), 82);
    rig_finish(&rig);
}

TEST(two_walls_share_the_contrast_of_the_dimmer_one_that_is_on)
{
    struct rig rig;
    start(&rig, "[{}, {'alternative': 'yes', 'min_contrast': '75'}]");
    set_brightness(&rig, 0, 1, true);
    set_brightness(&rig, 1, 100, true);
    assert_int_equal(rig_number(&rig, 1, "contrast"), 75);
    set_brightness(&rig, 0, 1, false);
    assert_int_equal(rig_number(&rig, 1, "contrast"), 98);
    rig_finish(&rig);
}

TEST(a_small_wall_does_not_wait_for_a_large_one)
{
    struct rig rig;
    start(&rig, TWO_WALLS);
    family_show(&rig, 1, "");
    family_submit(&rig, 0, "large");
    rig_await(&rig, DEVICE_STARTED, SECOND);
    family_submit(&rig, 1, "small");
    assert_int_equal(rig_await(&rig, DEVICE_DONE, 200 * MILLISECOND)->unit, 1);
    assert_int_equal(rig_await(&rig, DEVICE_DONE, SECOND)->unit, 0);
    assert_true(family_reads(&rig, 0, "large"));
    assert_true(family_reads(&rig, 1, "small"));
    rig_finish(&rig);
}

TEST(panels_that_wake_late_are_refreshed_early_with_their_contrast)
{
    struct rig rig;
    start(&rig, "{'refresh': '1h'}");
    set_brightness(&rig, 0, 1, true);
    family_show(&rig, 0, "awake");
    rig_run_for(&rig, 3 * SECOND);
    rig_inject(&rig, PANEL_FAULT_REBOOT, 0);
    rig_run_for(&rig, 3 * SECOND);
    assert_true(family_reads(&rig, 0, "awake"));
    assert_int_equal(rig_number(&rig, 0, "contrast"), 66);

    rig.wakeups = 0;
    rig_run_for(&rig, 59 * MINUTE);
    assert_int_equal(rig.wakeups, 0);
    rig_finish(&rig);
}

TEST(commands_reach_the_wall_of_their_sign)
{
    struct rig rig;
    start(&rig, TWO_WALLS);
    json_t *answer = family_command(
        &rig, 1,
        "[{'command': 'write-text', 'position': 24, 'codes': [72, '0x69', 192]},"
        " {'command': 'write-attributes', 'count': 2, 'color': 'red', 'clock_2': true}]");
    family_assert_json(answer, "[{'command': 'write-text'}, {'command': 'write-attributes'}]");
    family_assert_sent(&rig, BYTES("\005\206Hi\300\006\200EE"));
    rig_finish(&rig);
}

TEST(a_contrast_command_holds_until_the_next_job)
{
    struct rig rig;
    start(&rig, NULL);
    family_show(&rig, 0, "text");
    family_command(&rig, 0, "[{'command': 'set-contrast', 'contrast': 70}]");
    assert_false(rig.events[rig.event_count - 1].drew);
    rig_run_for(&rig, 2 * MINUTE);
    assert_int_equal(rig_number(&rig, 0, "contrast"), 70);
    family_show(&rig, 0, "text");
    assert_int_equal(rig_number(&rig, 0, "contrast"), 98);
    rig_finish(&rig);
}

TEST(commands_that_could_do_harm_are_refused)
{
    struct rig rig;
    start(&rig, NULL);
    family_assert_refused(&rig, "[{'command': 'write-text', 'codes': [65, 14]}]",
                          "commands[0].codes[1]", "from 32 to 255");
    family_assert_refused(&rig, "[{'command': 'write-text', 'text': '\\u000fL'}]",
                          "commands[0].text", "U+000F");
    family_assert_refused(&rig, "[{'command': 'write-text', 'position': 6, 'text': 'x'}]",
                          "commands[0].position", "multiple of 4");
    family_assert_refused(&rig, "[{'command': 'write-text', 'position': 476, 'text': '12345'}]",
                          "commands[0].text", "room for 4");
    family_assert_refused(&rig, "[{'command': 'write-attributes', 'position': 4, 'count': 480}]",
                          "commands[0].count", "from 1 to 476");
    family_assert_refused(&rig, "[{'command': 'set-contrast', 'contrast': 65}]",
                          "commands[0].contrast", "allow_unsafe");
    family_assert_refused(&rig, "[{'command': 'set-contrast', 'contrast': 14}]",
                          "commands[0].contrast", "from 64 to 98");
    family_assert_refused(&rig, "[{'command': 'write-txt'}]", "commands[0].command",
                          "did you mean \"write-text\"");
    rig_finish(&rig);
}

TEST(a_harmful_contrast_is_sent_when_the_owner_allows_it)
{
    struct rig rig;
    family_start(&rig, &(struct rig_setup){&qedd9008_driver, .allow_unsafe = true});
    family_command(&rig, 0, "[{'command': 'set-contrast', 'contrast': 64}]");
    family_assert_sent(&rig, BYTES("\x04\x40"));
    family_pardon(&rig);
    rig_finish(&rig);
}

TEST(a_client_that_leaves_after_byte_14_does_not_start_the_debugger)
{
    struct rig rig;
    start(&rig, NULL);
    rig_lend(&rig);
    rig_raw_write(&rig, BYTES("\x0E"));
    rig_reclaim(&rig);
    family_show(&rig, 0, "fine");
    assert_int_equal(rig.sent.data[0], 127);
    assert_false(rig_number(&rig, 0, "halted"));
    assert_true(family_reads(&rig, 0, "fine"));
    family_pardon(&rig);
    rig_finish(&rig);
}

TEST(wrong_options_name_the_sign_and_the_cure)
{
    const struct driver *driver = &qedd9008_driver;
    family_assert_misconfigured(driver, "[{'tiles': '16'}]", 0, "tiles", "from 1 to 15");
    family_assert_misconfigured(driver, "[{'min_contrast': '65'}]", 0, "min_contrast",
                                "allow_unsafe");
    family_assert_misconfigured(driver, "[{'characters': '127:é'}]", 0, "characters", "128 to 255");
    family_assert_misconfigured(driver, "[{'characters': '255:éü'}]", 0, "characters", "past code");
    family_assert_misconfigured(driver, "[{'characters': '128:a'}]", 0, "characters", "ASCII");
    family_assert_misconfigured(driver, "[{'characters': '192:é'}]", 0, "characters", "U+2588");
    family_assert_misconfigured(driver, "[{}, {}]", 1, "alternative", "\"first\" and \"second\"");
    family_assert_misconfigured(driver, "[{}, {'alternative': 'yes'}, {}]", 2, "alternative",
                                "two walls");
}

TEST(traffic_is_put_into_words)
{
    struct rig rig;
    start(&rig, NULL);
    family_assert_explains(&rig, true, BYTES("lo\001\206Hi\300\006\200A\004P\016?"),
                           "2 stray bytes; text at 24 \"Hi\\xC0\"; alternative attributes at 0 "
                           "\"A\"; contrast 80; enter the debugger");
    rig_finish(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_number_of_tiles_shows_its_last_tile),
        cmocka_unit_test(a_whole_wall_of_three_tiles_is_two_writes),
        cmocka_unit_test(a_write_runs_over_a_gap_only_when_that_is_no_longer),
        cmocka_unit_test(colours_clocks_and_reveal_are_attribute_bits_sent_before_the_text),
        cmocka_unit_test(no_character_in_a_frame_can_become_a_command),
        cmocka_unit_test(brightness_spans_the_safe_contrasts),
        cmocka_unit_test(two_walls_share_the_contrast_of_the_dimmer_one_that_is_on),
        cmocka_unit_test(a_small_wall_does_not_wait_for_a_large_one),
        cmocka_unit_test(panels_that_wake_late_are_refreshed_early_with_their_contrast),
        cmocka_unit_test(commands_reach_the_wall_of_their_sign),
        cmocka_unit_test(a_contrast_command_holds_until_the_next_job),
        cmocka_unit_test(commands_that_could_do_harm_are_refused),
        cmocka_unit_test(a_harmful_contrast_is_sent_when_the_owner_allows_it),
        cmocka_unit_test(a_client_that_leaves_after_byte_14_does_not_start_the_debugger),
        cmocka_unit_test(wrong_options_name_the_sign_and_the_cure),
        cmocka_unit_test(traffic_is_put_into_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
