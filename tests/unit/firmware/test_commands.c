/* Framing, the entry buffer, characters, contrast and housekeeping. */
#include <string.h>

#include "tests/unit/firmware/rig.h"

/* The manual's example of a user character, as sent and as dots. */
#define LETTER_A 0x71, 0x89, 0x89, 0xF9, 0x89, 0x89, 0x89
static const uint8_t letter_a[7] = {0x0E, 0x11, 0x11, 0x1F, 0x11, 0x11, 0x11};
static const uint8_t blank[7];

static void expect_contrast(const struct rig *rig, int row, int g1, int r2, int g2, int r1)
{
    for (int i = 0; i < rig->count; i++) {
        assert_int_equal(fw_contrast(&rig->panels[i], row, FW_GREEN1), g1);
        assert_int_equal(fw_contrast(&rig->panels[i], row, FW_RED2), r2);
        assert_int_equal(fw_contrast(&rig->panels[i], row, FW_GREEN2), g2);
        assert_int_equal(fw_contrast(&rig->panels[i], row, FW_RED1), r1);
    }
}

TEST(the_cursor_counts_24_columns_a_line_on_any_sign)
{
    for (int panels = 1; panels <= 3; panels++) {
        struct rig rig;
        rig_start(&rig, panels);
        SEND(&rig, 0x21, 0x17, 'a', 'b', 'c', 'd');
        SEND(&rig, 0x21, 0x49, 'e');
        rig_show(&rig);
        rig_expect_text(&rig, 0, panels == 3 ? "                      ab" : "        ");
        rig_expect_text(&rig, 1, "cd ");
        rig_expect_text(&rig, 3, "e ");
        rig_expect_silence(&rig);
    }
}

TEST(loads_out_of_range_are_ignored_and_never_wrap)
{
    struct rig rig;
    rig_start(&rig, 3);
    SEND(&rig, 0x21, 0x61, 'x');
    SEND(&rig, 0x21, 0xFF, 'x', 'x', 'x', 'x');
    SEND(&rig, 0x22, 0x61, 0x01);
    SEND(&rig, 0x21, 0x60, 'z', 'x', 'x');
    SEND(&rig, 0x22, 0x60, 0x02, 0x01, 0x01);
    rig_show(&rig);
    rig_expect_text(&rig, 0, "   ");
    rig_expect_text(&rig, 3, "                       z");
    assert_int_equal(fw_attribute(&rig.panels[0], 0, 0), 0x03);
    assert_int_equal(fw_attribute(&rig.panels[2], 7, 3), 0x02);
}

TEST(a_fill_goes_on_as_a_load)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x24, 0x02, 0x03, '-', 'o', 'k');
    SEND(&rig, 0x23, 0x02, 0x02, 0x01, 0x02);
    rig_show(&rig);
    rig_expect_text(&rig, 0, " ---ok ");
    const uint8_t expected[] = {0x03, 0x01, 0x01, 0x02, 0x03};
    for (int column = 0; column < 5; column++)
        assert_int_equal(fw_attribute(&rig.panels[0], column, 0), expected[column]);
}

TEST(a_fill_past_the_end_is_rejected_whole)
{
    struct rig rig;
    rig_start(&rig, 3);
    SEND(&rig, 0x24, 0x5F, 0x02, 'y', 'x');
    SEND(&rig, 0x24, 0x5E, 0x04, 'x', 'x');
    SEND(&rig, 0x24, 0xFF, 0x03, 'x', 'x');
    rig_show(&rig);
    rig_expect_text(&rig, 0, "   ");
    rig_expect_text(&rig, 3, "                      yy");
}

TEST(each_bit_of_an_entry_flush_has_its_own_job)
{
    static const uint8_t cases[][3] = {
        /* flags, then what shows; 'o' and 01 are the old display, 'n' and 02 the loaded entry */
        {0x08, 'n', 0x02}, {0x01, 'n', 0x02}, {0x02, 'o', 0x02}, {0x03, ' ', 0x02},
        {0x04, 'n', 0x01}, {0x05, 'n', 0x03}, {0x06, 'o', 0x01}, {0x07, ' ', 0x03},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct rig rig;
        rig_start(&rig, 3);
        rig_fill(&rig, 'o', 0x01);
        rig_show(&rig);
        rig_fill(&rig, 'n', 0x02);
        SEND(&rig, 0x25, cases[i][0]);
        rig_show(&rig);
        assert_int_equal(fw_text(&rig.panels[2], 7, 3), cases[i][1]);
        assert_int_equal(fw_attribute(&rig.panels[2], 7, 3), cases[i][2]);
    }
}

TEST(a_cut_command_does_nothing_and_is_a_breach)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x00, 0x00);
    rig_expect_no_breach(&rig);
    SEND(&rig, 0x05, 0xFF, 0x05, 0x05, 0x05);
    expect_contrast(&rig, 0, 0x24, 0x24, 0x24, 0x24);
    rig_expect_breach(&rig, FW_BREACH_CUT_COMMAND, 0x05, 4);
    SEND(&rig, 0x31, 0x08, 0x01);
    rig_expect_breach(&rig, FW_BREACH_CUT_COMMAND, 0x31, 2);
    SEND(&rig, 0x32, 0x01, 0x01, 0x01, 0x01, 0x10);
    rig_expect_breach(&rig, FW_BREACH_CUT_COMMAND, 0x32, 5);
    assert_false(fw_effect_running(&rig.panels[0]));
    rig_expect_silence(&rig);
}

TEST(a_fixed_command_acts_on_its_last_parameter_and_ignores_the_rest)
{
    struct rig rig;
    rig_start(&rig, 1);
    rig_write(&rig, BYTES(0x31, 0x01, 0x07));
    EXPECT(&rig, 0x00, 0x10, 0x07);
    SEND(&rig, 0x31, 0x01, 0x08);
    rig_expect_silence(&rig);
}

TEST(unknown_commands_and_effects_are_ignored_up_to_the_terminator)
{
    static const uint8_t known[] = {0x04, 0x05, 0x06, 0x11, 0x12, 0x13, 0x14, 0x15,
                                    0x21, 0x22, 0x23, 0x24, 0x25, 0x31, 0x32, 0x33,
                                    0x34, 0x3E, 0x3F, 0x40, 0xE0, 0xE1};
    struct rig rig;
    rig_start(&rig, 1);
    for (int code = 1; code <= 0xFF; code++) {
        if (!memchr(known, code, sizeof known))
            SEND(&rig, code, 0x31, 0x01, 0x01);
    }
    SEND(&rig, 0x31, 0x53, 0x31, 0x01, 0x01);
    SEND(&rig, 0x32, 0x06, 0x31, 0x01, 0x01);
    rig_wait_ms(&rig, 10000);
    rig_expect_silence(&rig);
    rig_expect_no_breach(&rig);
    rig_show(&rig);
}

TEST(a_wrong_magic_number_spoils_its_command)
{
    struct rig rig;
    rig_start(&rig, 2);
    SEND(&rig, 0x12, 0x34, 0x56, 0x79);
    SEND(&rig, 0x12, 0x35, 0x34, 0x56, 0x78);
    SEND(&rig, 0x13, 0x34, 0x57, 0x78, 0x80, 0x80);
    SEND(&rig, 0x14, 0x33, 0x01);
    SEND(&rig, 0x3E, 0x01, 0x03);
    SEND(&rig, 0xE0, 0x56);
    rig_fill(&rig, 'x', 0x03);
    rig_show(&rig);
    rig_expect_text(&rig, 0, "xxxxxxxxx");
    assert_true(fw_scanning(&rig.panels[0]));
}

TEST(a_panel_beyond_the_size_keeps_its_picture_but_takes_settings)
{
    struct rig rig;
    rig_start(&rig, 2);
    rig_fill(&rig, 'a', 0x03);
    rig_show(&rig);
    SEND(&rig, 0x14, 0x34, 0x01);
    SEND(&rig, 0x14, 0x34, 0x04);
    rig_fill(&rig, 'b', 0x03);
    rig_show(&rig);
    SEND(&rig, 0x04, 0x10);
    SEND(&rig, 0x3F, 0x01, LETTER_A);
    rig_expect_text(&rig, 0, "bbbbbbbbaaaaaaaa");
    expect_contrast(&rig, 0, 0x10, 0x10, 0x10, 0x10);
    assert_memory_equal(fw_glyph(&rig.panels[1], 0x01), letter_a, 7);

    SEND(&rig, 0x14, 0x34, 0x02);
    rig_show(&rig);
    rig_expect_text(&rig, 0, "bbbbbbbbaaaaaaaa"); /* it missed the load, too */
}

TEST(contrast_follows_each_value_that_is_in_range)
{
    struct rig rig;
    rig_start(&rig, 3);
    rig_write(&rig, BYTES(0x04, 0x03));
    expect_contrast(&rig, 0, 3, 3, 3, 3);
    rig_write(&rig, BYTES(0x25));
    expect_contrast(&rig, 3, 3, 3, 3, 3);
    rig_write(&rig, BYTES(0x24));
    expect_contrast(&rig, 6, 0x24, 0x24, 0x24, 0x24);
    rig_expect_no_breach(&rig);
}

TEST(plane_contrast_reaches_only_its_rows_and_planes)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x05, 0x83, 4, 5, 6, 7);
    SEND(&rig, 0x05, 0xC2, 0xFF, 8, 0x25, 9);
    SEND(&rig, 0x06, 0xFF, 20, 20, 20, 20);
    expect_contrast(&rig, 0, 4, 5, 6, 7);
    expect_contrast(&rig, 1, 4, 8, 6, 9);
    expect_contrast(&rig, 2, 0x24, 0x24, 0x24, 0x24);
    expect_contrast(&rig, 6, 0x24, 8, 0x24, 9);
}

TEST(contrast_under_3_is_a_breach_in_any_command)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x04, 0x10, 0x02);
    rig_expect_breach(&rig, FW_BREACH_HARMFUL_CONTRAST, 0x04, 2);
    expect_contrast(&rig, 0, 2, 2, 2, 2);
    SEND(&rig, 0x05, 0x81, 9, 9, 9, 1);
    rig_expect_breach(&rig, FW_BREACH_HARMFUL_CONTRAST, 0x05, 1);
    SEND(&rig, 0x06, 0x81, 2, 9, 9, 9);
    rig_expect_breach(&rig, FW_BREACH_HARMFUL_CONTRAST, 0x06, 2);
    SEND(&rig, 0x32, 0x10, 0x01, 0x01, 0x01, 9, 2);
    rig_expect_breach(&rig, FW_BREACH_HARMFUL_CONTRAST, 0x32, 2);
}

TEST(the_scan_stops_on_one_panel_or_on_all)
{
    struct rig rig;
    rig_start(&rig, 3);
    SEND(&rig, 0x13, 0x34, 0x56, 0x78, 0xFE, 0xFE);
    assert_true(fw_scanning(&rig.panels[0]));
    assert_false(fw_scanning(&rig.panels[1]));
    assert_true(fw_scanning(&rig.panels[2]));
    SEND(&rig, 0x13, 0x34, 0x56, 0x78, 0x80, 0x80);
    assert_false(fw_scanning(&rig.panels[2]));
    rig_expect_breach(&rig, FW_BREACH_SCAN_STOPPED, 0x13, 1);
    rig_show(&rig);
    SEND(&rig, 0x13, 0x34, 0x56, 0x78, 0x80, 0x81);
    assert_true(fw_scanning(&rig.panels[1]));
    rig_expect_no_breach(&rig);
}

TEST(a_user_character_is_drawn_as_the_manual_draws_it)
{
    static const char *const art[] = {".###.", "#...#", "#...#", "#####",
                                      "#...#", "#...#", "#...#"};
    struct rig rig;
    rig_start(&rig, 1);
    assert_memory_equal(fw_glyph(&rig.panels[0], 0x1F), blank, 7);
    SEND(&rig, 0x3F, 0x1F, LETTER_A);
    SEND(&rig, 0x3F, 0x02, 0x87, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01);
    SEND(&rig, 0x21, 0x01, 0x1F, 0x02);
    rig_show(&rig);
    for (int y = 0; y < 7; y++) {
        for (int x = 0; x < 5; x++) {
            assert_int_equal(rig_dot(&rig, x, y), art[y][x] == '#' ? YELLOW : 0);
            assert_int_equal(rig_dot(&rig, 5 + x, y), x == 0 && y == 0 ? YELLOW : 0);
        }
    }
}

TEST(a_redefined_character_shows_at_its_next_transfer)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x21, 0x01, 0x05);
    rig_show(&rig);
    SEND(&rig, 0x40, 0x05, BLOCK);
    assert_int_equal(rig_dot(&rig, 0, 0), 0);
    rig_show(&rig);
    assert_int_equal(rig_dot(&rig, 0, 0), YELLOW);
}

TEST(user_character_numbers_are_masked_and_20_means_00)
{
    struct rig rig;
    rig_start(&rig, 1);
    SEND(&rig, 0x3F, 0x20, LETTER_A);
    assert_memory_equal(fw_glyph(&rig.panels[0], 0x00), letter_a, 7);
    SEND(&rig, 0x3F, 0xE3, LETTER_A);
    SEND(&rig, 0x40, 0x44, 0x03);
    assert_memory_equal(fw_glyph(&rig.panels[0], 0x04), letter_a, 7);
    SEND(&rig, 0x40, 0x20, 0x20);
    assert_memory_equal(fw_glyph(&rig.panels[0], 0x00), blank, 7);
}

TEST(every_rom_character_has_a_shape_of_its_own)
{
    for (int code = 0x21; code < 0xFF; code++) {
        for (int other = 0x20; other < code; other++) {
            /* Five dots across leave these two lines no way to differ from the ASCII signs. */
            bool twins = (other == '|' && code == 0xB3) || (other == '=' && code == 0xCD);
            if (!twins &&
                memcmp(fw_rom_font.glyphs[code - 0x20], fw_rom_font.glyphs[other - 0x20], 7) == 0)
                fail_msg("%02X looks like %02X", code, other);
        }
    }
}

TEST(another_font_shows_at_once_and_outlasts_a_reboot)
{
    struct fw_font font = {0};
    font.glyphs[0][6] = 0x01;
    struct rig rig;
    rig_start(&rig, 1);
    fw_set_font(&rig.panels[0], &font);
    assert_int_equal(rig_dot(&rig, 4, 6), YELLOW);
    fw_reboot(&rig.panels[0]);
    assert_int_equal(fw_glyph(&rig.panels[0], ' ')[6], 0x01);
}

TEST(a_reboot_forgets_everything)
{
    struct rig rig;
    rig_start(&rig, 2);
    rig_fill(&rig, BLOCK, 0x01);
    rig_show(&rig);
    SEND(&rig, 0x04, 0x05);
    SEND(&rig, 0x3F, 0x01, LETTER_A);
    SEND(&rig, 0x31, 0x50, 0x01, 0x01);
    SEND(&rig, 0x12, 0x34, 0x56, 0x78);
    rig_wait_ms(&rig, 4000);
    SEND(&rig, 0x31, 0x01, 0x02);
    rig_expect_silence(&rig);
    assert_int_equal(rig_dot(&rig, 0, 0), 0);
    expect_contrast(&rig, 0, 0x24, 0x24, 0x24, 0x24);
    assert_memory_equal(fw_glyph(&rig.panels[0], 0x01), blank, 7);

    SEND(&rig, 0xE1, 0x34);
    rig_fill(&rig, 'x', 0x03);
    rig_show(&rig);
    rig_expect_text(&rig, 0, "xxxxxxxx        ");
}

TEST(the_sign_on_comes_after_5_silent_seconds)
{
    struct rig rig;
    rig_power_on(&rig, 3);
    rig_wait_ms(&rig, 4999);
    rig_expect_text(&rig, 1, "        ");
    rig_wait_ms(&rig, 1);
    rig_expect_text(&rig, 1, "* FW 1 ** FW 2 ** FW 3 *");
    assert_int_equal(fw_next_event(&rig.panels[0]), FW_NEVER);

    rig_set_clocks(&rig, FW_CLOCK_A);
    assert_int_equal(rig_dot(&rig, 2, 10), YELLOW);
    assert_int_equal(rig_dot(&rig, 37, 10), RED);
    rig_set_clocks(&rig, FW_CLOCK_B);
    assert_int_equal(rig_dot(&rig, 2, 10), RED);
    assert_int_equal(rig_dot(&rig, 37, 10), YELLOW);
}

TEST(one_byte_forestalls_the_sign_on)
{
    struct rig rig;
    rig_power_on(&rig, 1);
    rig_write(&rig, BYTES(0x00));
    assert_int_equal(fw_next_event(&rig.panels[0]), FW_NEVER);
    rig_wait_us(&rig, UINT32_MAX);
    rig_expect_text(&rig, 1, "        ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cursor_counts_24_columns_a_line_on_any_sign),
        cmocka_unit_test(loads_out_of_range_are_ignored_and_never_wrap),
        cmocka_unit_test(a_fill_goes_on_as_a_load),
        cmocka_unit_test(a_fill_past_the_end_is_rejected_whole),
        cmocka_unit_test(each_bit_of_an_entry_flush_has_its_own_job),
        cmocka_unit_test(a_cut_command_does_nothing_and_is_a_breach),
        cmocka_unit_test(a_fixed_command_acts_on_its_last_parameter_and_ignores_the_rest),
        cmocka_unit_test(unknown_commands_and_effects_are_ignored_up_to_the_terminator),
        cmocka_unit_test(a_wrong_magic_number_spoils_its_command),
        cmocka_unit_test(a_panel_beyond_the_size_keeps_its_picture_but_takes_settings),
        cmocka_unit_test(contrast_follows_each_value_that_is_in_range),
        cmocka_unit_test(plane_contrast_reaches_only_its_rows_and_planes),
        cmocka_unit_test(contrast_under_3_is_a_breach_in_any_command),
        cmocka_unit_test(the_scan_stops_on_one_panel_or_on_all),
        cmocka_unit_test(a_user_character_is_drawn_as_the_manual_draws_it),
        cmocka_unit_test(a_redefined_character_shows_at_its_next_transfer),
        cmocka_unit_test(user_character_numbers_are_masked_and_20_means_00),
        cmocka_unit_test(every_rom_character_has_a_shape_of_its_own),
        cmocka_unit_test(another_font_shows_at_once_and_outlasts_a_reboot),
        cmocka_unit_test(a_reboot_forgets_everything),
        cmocka_unit_test(the_sign_on_comes_after_5_silent_seconds),
        cmocka_unit_test(one_byte_forestalls_the_sign_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
