/* The QEDD9008's original firmware, against its manual. Escapes are octal: \200 is 128. */
#include "firmware/panel/paint.h"
#include "tests/unit/panel/testbed.h"

static struct testbed *create(int tiles)
{
    return testbed_create((struct panel_options){"qedd9008", .signs = {{tiles}}, .sign_count = 1});
}

static struct testbed *create_two_walls(void)
{
    return testbed_create(
        (struct panel_options){"qedd9008", .signs = {{1}, {2, true}}, .sign_count = 2});
}

TEST(it_starts_with_a_mass_of_text_and_a_mirror_starts_blank)
{
    struct testbed *bed = create(1);
    assert_row(bed, 0, 0, "QUICK EU");
    SEND(bed, "\1\200HELLO!");
    assert_row(bed, 0, 0, "HELLO!EU");
    assert_inject(bed, PANEL_FAULT_REBOOT, 0);
    assert_row(bed, 0, 0, "QUICK EU");
    testbed_destroy(bed);

    bed = testbed_create(
        (struct panel_options){"qedd9008", .mirror = true, .signs = {{1}}, .sign_count = 1});
    assert_row(bed, 0, 0, "        ");
    testbed_destroy(bed);
}

TEST(the_lines_of_one_tile_are_at_128_134_140_and_146)
{
    struct testbed *bed = create(1);
    SEND(bed, "\1\206two\1\214three\1\222four\1\201abcd0123456789abcdefTW");
    assert_row(bed, 0, 0, "QUICabcd");
    assert_row(bed, 0, 1, "TWo");
    assert_row(bed, 0, 2, "three");
    assert_row(bed, 0, 3, "four");
    testbed_destroy(bed);
}

TEST(fifteen_tiles_end_at_position_479)
{
    struct testbed *bed = create(15);
    SEND(bed, "\1\367last");
    assert_int_equal(testbed_cell(bed, 0, 19, 23)->ch, 't');
    SEND(bed, "x");
    assert_breach(bed, "out-of-range");
    testbed_destroy(bed);
}

TEST(a_tile_that_is_not_fitted_stays_dark)
{
    struct testbed *bed = create(4);
    SEND(bed, "\1\231\300\300\300\300\300");
    assert_int_equal(testbed_cell(bed, 0, 4, 7)->ch, U'█');
    assert_int_equal(testbed_cell(bed, 0, 4, 8)->ch, ' ');
    assert_true(testbed_is_lit(bed, 39, 28));
    assert_true(paint_same(testbed_dot(bed, 40, 28), bed->picture.background));
    testbed_destroy(bed);
}

TEST(a_is_red_b_is_green_and_both_c_and_0_are_yellow)
{
    static const char *const colors[] = {"red", "green", "yellow", "yellow"};
    struct testbed *bed = create(1);
    SEND(bed, "\2\200ABC@");
    for (int i = 0; i < 4; i++)
        assert_string_equal(testbed_cell(bed, 0, 0, i)->color, colors[i]);
    testbed_destroy(bed);
}

/* Whether the first three cells have their bottom left dot, which a block has and a ? has not. */
static int corners(struct testbed *bed)
{
    return testbed_is_lit(bed, 0, 6) * 100 + testbed_is_lit(bed, 5, 6) * 10 +
           testbed_is_lit(bed, 10, 6);
}

TEST(bit_2_is_on_clock_2_and_bits_3_and_4_on_clock_1_where_4_wins)
{
    struct testbed *bed = create(1);
    SEND(bed, "\1\200\300\300\300\2\200\x47\x4B\x5B");
    assert_int_equal(corners(bed), 111);
    panel_set_flash(bed->panel, 0, 2, PANEL_FLASH_ACTIVE);
    assert_int_equal(corners(bed), 11);
    panel_set_flash(bed->panel, 0, 2, PANEL_FLASH_INACTIVE);
    panel_set_flash(bed->panel, 0, 1, PANEL_FLASH_ACTIVE);
    assert_int_equal(corners(bed), 100);
    assert_false(testbed_is_lit(bed, 7, 0));
    assert_true(testbed_is_lit(bed, 12, 0)); /* the top of the question mark */
    testbed_destroy(bed);
}

TEST(contrast_runs_from_64_to_98_and_the_lowest_two_are_harmful)
{
    struct testbed *bed = create(1);
    SEND(bed, "\1\200\300\2\200A\4\x51");
    assert_true(paint_same(testbed_dot(bed, 0, 0), paint_led(0.5F, 0)));
    SEND(bed, "\4\x63\4\x3F");
    assert_breach(bed, "out-of-range");
    assert_breach(bed, "out-of-range");
    assert_int_equal(testbed_register(bed, 0, "contrast", 0), 81);
    SEND(bed, "\4\x62\4\x42\4\x41");
    assert_breach(bed, "harmful-contrast");
    testbed_destroy(bed);
}

TEST(a_second_wall_takes_commands_5_and_6_and_shares_the_contrast)
{
    struct testbed *bed = create_two_walls();
    SEND(bed, "\1\200one\5\200two\2\200A\6\200B\4\x50");
    assert_row(bed, 0, 0, "one");
    assert_row(bed, 1, 0, "two");
    assert_string_equal(testbed_cell(bed, 0, 0, 0)->color, "red");
    assert_string_equal(testbed_cell(bed, 1, 0, 0)->color, "green");
    assert_int_equal(testbed_register(bed, 1, "contrast", 0), 80);
    testbed_destroy(bed);
}

TEST(the_debugger_blanks_the_tile_that_it_selects)
{
    struct testbed *bed = create_two_walls();
    SEND(bed, "\16\x3F"); /* all links open: tile 1 of the normal wall */
    assert_breach(bed, "debugger");
    assert_row(bed, 0, 0, "        ");
    assert_row(bed, 1, 0, "QUICK EU");
    SEND(bed, "\16\x2F"); /* only JP4 made */
    assert_breach(bed, "debugger");
    assert_row(bed, 1, 0, "        QUICK EU");
    assert_inject(bed, PANEL_FAULT_REBOOT, 0);
    SEND(bed, "\4b\16\x20"); /* all links made, which is tile 1 too */
    assert_breach(bed, "debugger");
    assert_row(bed, 1, 0, "        QUICK EU");
    SEND(bed, "\17L");
    assert_breach(bed, "download");
    assert_false(testbed_screen(bed, 1)->lit);
    testbed_destroy(bed);
}

TEST(whatever_the_manual_does_not_describe_is_a_breach)
{
    struct testbed *bed = create(1);
    SEND(bed, "x\3\1\2\100\1\200\201\177");
    assert_breach(bed, "stray-data");
    assert_breach(bed, "unknown-command");
    assert_breach(bed, "cut-command");
    assert_breach(bed, "out-of-range");
    assert_breach(bed, "unknown-character");
    testbed_destroy(bed);
}

TEST(a_reboot_excuses_only_the_command_that_it_cut)
{
    struct testbed *bed = create(1);
    SEND(bed, "\1\200be");
    assert_inject(bed, PANEL_FAULT_REBOOT, 1);
    SEND(bed, "fore\4\x40");
    assert_breach(bed, "harmful-contrast");
    testbed_destroy(bed);
}

TEST(impossible_walls_are_refused)
{
    assert_no_such_sign((struct panel_options){"qedd9008"});
    assert_no_such_sign((struct panel_options){"qedd9008", .signs = {{16}}, .sign_count = 1});
    assert_no_such_sign((struct panel_options){"qedd9008", .signs = {{1}, {1}}, .sign_count = 2});
}

TEST(g_11cf_brings_a_tile_back_from_the_debugger)
{
    struct testbed *bed = create(1);
    SEND(bed, "\16\x3F"
              "g 11CE\r");
    assert_row(bed, 0, 0, "        ");
    SEND(bed, "g 11CF\r");
    assert_row(bed, 0, 0, "QUICK EU");
    for (struct panel_breach breach; panel_take_breach(bed->panel, &breach);)
        continue;
    testbed_destroy(bed);
}

TEST(a_mirror_lights_up_again_when_the_host_goes_on_writing)
{
    struct testbed *bed = testbed_create(
        (struct panel_options){"qedd9008", .mirror = true, .signs = {{1}}, .sign_count = 1});
    SEND(bed, "\1\200before\16\x3F");
    assert_row(bed, 0, 0, "      ");
    SEND(bed, "\17L\1\200after!");
    assert_row(bed, 0, 0, "after!");
    assert_true(testbed_screen(bed, 0)->lit);
    testbed_destroy(bed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_starts_with_a_mass_of_text_and_a_mirror_starts_blank),
        cmocka_unit_test(the_lines_of_one_tile_are_at_128_134_140_and_146),
        cmocka_unit_test(fifteen_tiles_end_at_position_479),
        cmocka_unit_test(a_tile_that_is_not_fitted_stays_dark),
        cmocka_unit_test(a_is_red_b_is_green_and_both_c_and_0_are_yellow),
        cmocka_unit_test(bit_2_is_on_clock_2_and_bits_3_and_4_on_clock_1_where_4_wins),
        cmocka_unit_test(contrast_runs_from_64_to_98_and_the_lowest_two_are_harmful),
        cmocka_unit_test(a_second_wall_takes_commands_5_and_6_and_shares_the_contrast),
        cmocka_unit_test(the_debugger_blanks_the_tile_that_it_selects),
        cmocka_unit_test(whatever_the_manual_does_not_describe_is_a_breach),
        cmocka_unit_test(a_reboot_excuses_only_the_command_that_it_cut),
        cmocka_unit_test(impossible_walls_are_refused),
        cmocka_unit_test(g_11cf_brings_a_tile_back_from_the_debugger),
        cmocka_unit_test(a_mirror_lights_up_again_when_the_host_goes_on_writing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
