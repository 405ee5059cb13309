/* The wall display driver, against the software panel. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/drivers/walldisplay/walldisplay.h"
#include "tests/unit/drivers/family.h"

#define PLAIN_AND_LIST "[{}, {'address': 'B', 'software': '6txt'}]"
#define COLOR_MODEL    "{'model': 'MCWD1x24', 'refresh': '0'}"

enum {
    TEXT_SIZE = 58,
    SHOW_SIZE = 9,
    TEXT_AT = 7,
};

static void start(struct rig *rig, const char *options)
{
    family_start(rig, &(struct rig_setup){&walldisplay_driver, options});
}

static void start_25(struct rig *rig)
{
    struct buffer options = {0};
    for (int i = 0; i < 25; i++)
        buffer_printf(&options, "%s{'address': '%c', 'model': 'MCWD1x8'}", i ? "," : "[", 'A' + i);
    buffer_add_text(&options, "]");
    start(rig, buffer_text(&options));
    buffer_finish(&options);
}

static struct appearance green_appearance(int blank_minutes)
{
    struct appearance appearance = appearance_default();
    appearance.color_scheme =
        (struct color_scheme){true, SCHEME_GREEN, SCHEME_RED, SCHEME_OFF, blank_minutes, 500};
    return appearance;
}

static void change_appearance(struct rig *rig, struct appearance appearance)
{
    buffer_clear(&rig->sent);
    rig_set_appearance(rig, 0, &appearance);
    rig_do(rig, 0, (struct job){0}, SECOND);
}

TEST(every_model_shows_a_full_line)
{
    static const char *const models[] = {"WD1x8",   "wd1x16",   "WD1x24",  "WD2x24",
                                         "MCWD1x8", "MCWD1x16", "MCWD1x24"};
    for (size_t i = 0; i < 7; i++) {
        char options[64], line[] = "abcdefghijklmnopqrstuvwx";
        struct rig rig;
        snprintf(options, sizeof options, "{'model': '%s', 'address': 'y'}", models[i]);
        start(&rig, options);
        family_show(&rig, 0, line);
        assert_int_equal(rig.sent.length, TEXT_SIZE + SHOW_SIZE);
        assert_memory_equal(rig.sent.data, "\rYO0001", TEXT_AT);
        line[strtol(strchr(models[i], 'x') + 1, NULL, 10)] = 0;
        assert_true(family_reads(&rig, 0, line));
        assert_int_equal(capable(rig.driver->capabilities(rig.device, 0), CAN_COLOR_SCHEME), i > 3);
        rig_finish(&rig);
    }
}

TEST(one_line_goes_into_both_halves)
{
    struct rig rig;
    start(&rig, "{'model': 'WD1x8'}");
    family_show(&rig, 0, "half");
    assert_memory_equal(rig.sent.data + TEXT_AT, "half                    half ", 29);
    rig_finish(&rig);
}

TEST(blink_markers_take_the_blanks_around_a_run)
{
    struct rig rig;
    start(&rig, NULL);
    struct frame *frame = rig_frame(&rig, 0, "hallo knipper daar\n a b c d");
    family_flag(frame, 6, 7, CELL_BLINK_A);
    family_flag(frame, 25, 3, CELL_BLINK_A);
    family_show_frame(&rig, 0, family_flag(frame, 31, 1, CELL_BLINK_A));
    assert_memory_equal(rig.sent.data + TEXT_AT,
                        "hallo\002knipper\001daar      \002a b\001c\002d\001 ", 34);
    assert_true(rig_cell(&rig, 0, 6).blink && rig_cell(&rig, 0, 12).blink);
    assert_false(rig_cell(&rig, 0, 4).blink || rig_cell(&rig, 0, 14).blink);
    assert_true(family_reads(&rig, 0, "hallo knipper daar\n a b c d"));
    rig_finish(&rig);
}

TEST(a_run_without_its_blanks_stays_steady_and_loses_no_character)
{
    static const char text[] = "abcdefghijklmnopqrstu wx\nsteady";
    struct rig rig;
    start(&rig, NULL);
    struct frame *frame = family_flag(rig_frame(&rig, 0, text), 0, 2, CELL_BLINK_A);
    family_show_frame(&rig, 0, family_flag(frame, 22, 2, CELL_BLINK_A));
    assert_true(family_reads(&rig, 0, text));
    assert_false(rig_cell(&rig, 0, 24).blink);
    rig_finish(&rig);
}

TEST(only_with_6txt_does_text_that_all_blinks_need_no_markers)
{
    struct rig rig;
    start(&rig, NULL);
    family_show_frame(&rig, 0, family_flag(rig_frame(&rig, 0, " FIRE"), 1, 4, CELL_BLINK_A));
    assert_memory_equal(rig.sent.data, "\rAO0001\002FIRE\001 ", 14);
    family_command(&rig, 0, "[{'command': 'load-text', 'text': 'GO', 'blink': true}]");
    assert_memory_equal(rig.sent.data, "\rAO0001\002GO ", 11);
    rig_finish(&rig);

    start(&rig, "{'software': '6txt'}");
    family_show_frame(&rig, 0, family_flag(rig_frame(&rig, 0, "FIRE"), 0, 4, CELL_BLINK_A));
    assert_memory_equal(rig.sent.data, "\rAK0001FIRE ", 12);
    assert_true(rig_cell(&rig, 0, 0).blink);
    family_show(&rig, 0, "FIRE");
    assert_false(rig_cell(&rig, 0, 0).blink);
    rig_finish(&rig);
}

TEST(twenty_five_signs_switch_together_on_one_show_frame)
{
    struct rig rig;
    start_25(&rig);
    for (size_t unit = 0; unit < 25; unit++) {
        family_submit(&rig, unit, (char[]){(char)('a' + unit), 0});
        rig_run_for(&rig, 50 * MILLISECOND);
        assert_true(family_reads(&rig, 0, ""));
    }
    rig_await(&rig, DEVICE_DONE, SECOND);
    assert_int_equal(rig_count(&rig, DEVICE_DONE, NULL), 25);
    assert_int_equal(rig.sent.length, 25 * TEXT_SIZE + SHOW_SIZE);
    for (size_t unit = 0; unit < 25; unit++)
        assert_true(family_reads(&rig, unit, (char[]){(char)('a' + unit), 0}));
    rig_finish(&rig);
}

/* Keeps a job waiting on each of the first signs for a while. */
static void keep_busy(struct rig *rig, size_t signs, usec duration)
{
    for (usec end = rig->now + duration; rig->now < end; rig_run_for(rig, 30 * MILLISECOND)) {
        char text[24];
        snprintf(text, sizeof text, "%u", (unsigned)rig->last_id);
        for (size_t unit = 0; unit < signs; unit++)
            family_submit(rig, unit, text);
    }
}

TEST(a_busy_sign_delays_another_by_one_text)
{
    struct rig rig;
    start_25(&rig);
    keep_busy(&rig, 1, SECOND);
    family_submit(&rig, 24, "me too");
    keep_busy(&rig, 1, 200 * MILLISECOND);
    assert_true(family_reads(&rig, 24, "me too"));
    rig_finish(&rig);
}

TEST(a_round_ends_although_every_sign_is_busy)
{
    struct rig rig;
    start_25(&rig);
    keep_busy(&rig, 25, 3100 * MILLISECOND);
    assert_int_equal(rig_count(&rig, DEVICE_DONE, NULL), 50);
    rig_finish(&rig);
}

TEST(the_colours_are_stored_once_for_each_change_of_the_settings)
{
    struct rig rig;
    start(&rig, COLOR_MODEL);
    change_appearance(&rig, appearance_default());
    family_assert_sent(&rig, BYTES(""));
    change_appearance(&rig, green_appearance(5));
    family_assert_sent(&rig, BYTES("\rZPA0GRN850FF2\n"));

    struct appearance appearance = green_appearance(5);
    appearance.brightness = 10;
    appearance.color_scheme.blink_ms = 501;
    change_appearance(&rig, appearance);
    rig.driver->close(rig.device, rig.now);
    rig.driver->open(rig.device, rig.now);
    rig_poke(&rig);
    rig_await(&rig, DEVICE_FOUND, SECOND);
    change_appearance(&rig, appearance);
    family_show(&rig, 0, "text");
    rig_run_for(&rig, HOUR);
    assert_int_equal(rig_number(&rig, 0, "eeprom_writes"), 1);
    assert_int_equal(rig_number(&rig, 0, "normal_color"), 'G');
    rig_finish(&rig);
}

TEST(colours_changed_while_the_port_is_gone_are_sent_when_it_is_back)
{
    struct rig rig;
    start(&rig, COLOR_MODEL);
    change_appearance(&rig, appearance_default());
    rig.driver->close(rig.device, rig.now);
    const struct appearance appearance = green_appearance(0);
    rig_set_appearance(&rig, 0, &appearance);
    rig_run_for(&rig, SECOND);
    rig.driver->open(rig.device, rig.now);
    rig_poke(&rig);
    rig_run_for(&rig, SECOND);
    assert_int_equal(rig_number(&rig, 0, "eeprom_writes"), 1);
    rig_finish(&rig);
}

TEST(a_monochrome_display_gets_no_colours)
{
    struct rig rig;
    start(&rig, NULL);
    change_appearance(&rig, appearance_default());
    change_appearance(&rig, green_appearance(5));
    family_assert_sent(&rig, BYTES(""));
    rig_finish(&rig);
}

TEST(text_is_resent_before_the_blank_time_even_beside_a_busy_sign)
{
    struct rig rig;
    start(&rig, "[{}, {'address': 'B', 'model': 'MCWD1x8', 'refresh': '0'}]");
    family_show(&rig, 1, "alive");
    family_command(&rig, 1, "[{'command': 'set-colors', 'normal': 'red', 'blank_minutes': 1}]");
    for (int second = 0; second < 200; second++) {
        keep_busy(&rig, second > 100, SECOND);
        assert_true(family_reads(&rig, 1, "alive"));
    }
    rig.driver->close(rig.device, rig.now);
    rig_run_for(&rig, MINUTE);
    assert_true(family_reads(&rig, 1, ""));
    rig_finish(&rig);
}

TEST(a_list_shows_its_rows_in_turn_without_the_blank_ones_at_its_end)
{
    static const char *const turns[] = {"one", "", "three", "one"};
    struct rig rig;
    start(&rig, "{'software': '6txt'}");
    const struct capabilities *can = rig.driver->capabilities(rig.device, 0);
    assert_true(can->columns == 24 && can->rows == 6 && can->row_time == 3 * SECOND);

    family_show(&rig, 0, "one\n\nthree");
    assert_int_equal(rig.sent.length, 3 * (TEXT_SIZE + SHOW_SIZE));
    assert_memory_equal(rig.sent.data + TEXT_SIZE, "\rZD001", 6);
    assert_memory_equal(rig.sent.data + rig.sent.length - SHOW_SIZE, "\rZA001", 6);
    for (size_t turn = 0; turn < 4; turn++) {
        assert_true(family_reads(&rig, 0, turns[turn]));
        rig_run_for(&rig, 3 * SECOND);
    }
    family_show(&rig, 0, "new\nlist\ntoo");
    assert_true(family_reads(&rig, 0, "new"));
    rig_finish(&rig);
}

TEST(lists_of_different_lengths_are_all_sent_again_after_a_show_frame)
{
    struct rig rig;
    start(&rig, "[{}, {'address': 'B', 'software': '6txt'}, {'address': 'C', 'software': '6txt'}]");
    family_show(&rig, 1, "1\n2\n3\n4\n5\n6");
    family_show(&rig, 2, "x\ny");
    family_show(&rig, 0, "plain");
    rig_run_for(&rig, SECOND);
    assert_int_equal(rig_number(&rig, 1, "listed"), 6);
    assert_int_equal(rig_number(&rig, 2, "listed"), 2);

    family_command(&rig, 0, "[{'command': 'show'}]");
    rig_run_for(&rig, SECOND);
    assert_int_equal(rig_number(&rig, 1, "listed"), 6);
    rig_finish(&rig);
}

TEST(a_list_gets_through_all_its_rows_beside_a_busy_sign)
{
    struct rig rig;
    start(&rig, PLAIN_AND_LIST);
    family_show(&rig, 1, "1\n2\n3\n4\n5\n6");
    keep_busy(&rig, 1, SECOND);
    for (int turn = 0; turn < 8; turn++) {
        assert_int_equal(rig_cell(&rig, 1, 0).ch, '1' + turn % 6);
        keep_busy(&rig, 1, 3 * SECOND);
    }
    rig_finish(&rig);
}

TEST(a_job_does_not_wait_for_the_refresh_of_a_list)
{
    struct rig rig;
    start(&rig, PLAIN_AND_LIST);
    family_show(&rig, 1, "1\n2\n3\n4\n5\n6");
    rig_run_for(&rig, MINUTE + 80 * MILLISECOND);
    family_submit(&rig, 0, "urgent");
    rig_await(&rig, DEVICE_DONE, 200 * MILLISECOND);
    rig_run_for(&rig, SECOND);
    assert_int_equal(rig_number(&rig, 1, "listed"), 6);
    rig_finish(&rig);
}

TEST(commands_build_a_list_and_store_colours)
{
    struct rig rig;
    start(&rig, "{'model': 'MCWD1x24', 'software': '6txt'}");
    family_command(&rig, 0,
                   "[{'command': 'load-text', 'codes': [2, 65, 1, 66]}, {'command': 'show'},"
                   " {'command': 'load-text', 'text': 'C', 'blink': true}, {'command': 'append'}]");
    assert_true(family_reads(&rig, 0, " A B"));
    assert_int_equal(rig_number(&rig, 0, "listed"), 2);
    family_command(&rig, 0,
                   "[{'command': 'set-colors', 'normal': 'green', 'blank_minutes': 5,"
                   "  'store_model': true}]");
    family_assert_sent(&rig, BYTES("\rZPA3GRN850FF5\n"));
    rig_finish(&rig);
}

TEST(commands_that_the_display_cannot_take_are_refused)
{
    struct rig rig;
    start(&rig, NULL);
    family_assert_refused(&rig, "[{'command': 'load-text', 'codes': [13]}]", "commands[0].codes[0]",
                          "from 32 to 255");
    family_assert_refused(&rig, "[{'command': 'load-text'}]", "commands[0].text", "\"codes\"");
    family_assert_refused(&rig, "[{'command': 'show', 'text': 'x'}]", "commands[0].text",
                          "not a known field");
    family_assert_refused(&rig, "[{'command': 'append'}]", "commands[0].command", "6txt");
    family_assert_refused(&rig, "[{'command': 'set-colors', 'normal': 'red'}]",
                          "commands[0].command", "this is a WD2x24");
    rig_finish(&rig);
}

TEST(wrong_options_name_the_sign_and_the_cure)
{
    const struct driver *driver = &walldisplay_driver;
    family_assert_misconfigured(driver, "[{'model': 'WD2x42'}]", 0, "model",
                                "did you mean \"WD2x24\"");
    family_assert_misconfigured(driver, "[{'address': 'Z'}]", 0, "address", "from A to Y");
    family_assert_misconfigured(driver, "[{'address': 'c'}, {}, {'address': 'C'}]", 2, "address",
                                "is C for both the signs \"first\" and \"third\"");
    family_assert_misconfigured(driver, "[{'model': 'WD2x24', 'software': '6TXT'}]", 0, "software",
                                "one-line model");
}

TEST(traffic_is_put_into_words)
{
    struct rig rig;
    start(&rig, NULL);
    family_show(&rig, 0, "Hi");
    family_assert_explains(&rig, true, buffer_text(&rig.sent), rig.sent.length,
                           "text for A \"Hi\"; show");
    family_assert_explains(&rig, true, BYTES("\rZPA3GRN850FF5\n\rZD00100\n\rZ"),
                           "colours for A: green, blinking red and off every 15/30 s, blank after "
                           "5 min, 24 columns; a frame with a wrong checksum; 2 stray bytes");
    rig_finish(&rig);
}

TEST(colours_that_went_out_before_a_restart_go_out_again_only_at_another_rate)
{
    struct rig rig;
    start(&rig, COLOR_MODEL);
    change_appearance(&rig, green_appearance(5));
    json_t *saved = rig.driver->save(rig.device);
    rig_finish(&rig);

    for (int baud = 2400; baud <= 9600; baud *= 4) {
        family_start(&rig, &(struct rig_setup){&walldisplay_driver, COLOR_MODEL, .baud = baud});
        rig.driver->restore(rig.device, saved);
        change_appearance(&rig, green_appearance(5));
        assert_int_equal(rig_number(&rig, 0, "eeprom_writes"), baud == 2400);
        struct panel_options options = {0};
        rig.driver->describe_panel(rig.device, &options);
        assert_string_equal(options.signs[0].stored_colors, "GRN850F");
        rig_finish(&rig);
    }
    json_decref(saved);
}

TEST(colours_that_are_set_again_are_sent_again_but_a_script_cannot_wear_the_eeprom_out)
{
    struct rig rig;
    start(&rig, COLOR_MODEL);
    struct appearance appearance = green_appearance(0);
    for (int minute = 0; minute < 24 * 60; minute++) {
        appearance.color_scheme.writes++;
        rig_set_appearance(&rig, 0, &appearance);
        rig_run_for(&rig, MINUTE);
        if (minute < 6)
            assert_int_equal(rig_number(&rig, 0, "eeprom_writes"), minute + 1);
    }
    assert_int_equal(rig_number(&rig, 0, "eeprom_writes"), 6 + 23); /* then one an hour */
    rig_finish(&rig);
}

TEST(colours_that_were_cut_off_by_an_unplug_are_sent_again)
{
    struct rig rig;
    start(&rig, COLOR_MODEL);
    const struct appearance appearance = green_appearance(0);
    rig_set_appearance(&rig, 0, &appearance);
    rig_run_for(&rig, 5 * MILLISECOND);
    rig.driver->close(rig.device, rig.now);
    rig_run_for(&rig, SECOND);
    buffer_clear(&rig.sent);
    rig.driver->open(rig.device, rig.now);
    rig_poke(&rig);
    rig_run_for(&rig, SECOND);
    assert_non_null(strstr(buffer_text(&rig.sent), "\rZPA0GRN000F"));
    rig_finish(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_model_shows_a_full_line),
        cmocka_unit_test(one_line_goes_into_both_halves),
        cmocka_unit_test(blink_markers_take_the_blanks_around_a_run),
        cmocka_unit_test(a_run_without_its_blanks_stays_steady_and_loses_no_character),
        cmocka_unit_test(only_with_6txt_does_text_that_all_blinks_need_no_markers),
        cmocka_unit_test(twenty_five_signs_switch_together_on_one_show_frame),
        cmocka_unit_test(a_busy_sign_delays_another_by_one_text),
        cmocka_unit_test(a_round_ends_although_every_sign_is_busy),
        cmocka_unit_test(the_colours_are_stored_once_for_each_change_of_the_settings),
        cmocka_unit_test(colours_changed_while_the_port_is_gone_are_sent_when_it_is_back),
        cmocka_unit_test(a_monochrome_display_gets_no_colours),
        cmocka_unit_test(text_is_resent_before_the_blank_time_even_beside_a_busy_sign),
        cmocka_unit_test(a_list_shows_its_rows_in_turn_without_the_blank_ones_at_its_end),
        cmocka_unit_test(lists_of_different_lengths_are_all_sent_again_after_a_show_frame),
        cmocka_unit_test(a_list_gets_through_all_its_rows_beside_a_busy_sign),
        cmocka_unit_test(a_job_does_not_wait_for_the_refresh_of_a_list),
        cmocka_unit_test(commands_build_a_list_and_store_colours),
        cmocka_unit_test(commands_that_the_display_cannot_take_are_refused),
        cmocka_unit_test(wrong_options_name_the_sign_and_the_cure),
        cmocka_unit_test(traffic_is_put_into_words),
        cmocka_unit_test(colours_that_went_out_before_a_restart_go_out_again_only_at_another_rate),
        cmocka_unit_test(
            colours_that_are_set_again_are_sent_again_but_a_script_cannot_wear_the_eeprom_out),
        cmocka_unit_test(colours_that_were_cut_off_by_an_unplug_are_sent_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
