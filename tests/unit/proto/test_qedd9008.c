/* The QEDD9008 codec, against the examples in its manual. */
#include <string.h>

#include "proto/qedd9008.h"
#include "tests/unit/unit.h"

static struct qedd9008_command write_of(enum qedd9008_plane plane, int position, const char *data)
{
    return (struct qedd9008_command){.kind = QEDD9008_WRITE,
                                     .plane = plane,
                                     .position = position,
                                     .data = (const uint8_t *)data,
                                     .length = strlen(data)};
}

static void assert_encodes(struct qedd9008_command command, const char *expected)
{
    uint8_t out[QEDD9008_HEADER_SIZE + QEDD9008_POSITIONS];
    assert_int_equal(qedd9008_encode(&command, out), strlen(expected));
    assert_memory_equal(out, expected, strlen(expected));
}

static struct qedd9008_command contrast_of(int contrast)
{
    return (struct qedd9008_command){.kind = QEDD9008_SET_CONTRAST, .contrast = contrast};
}

TEST(hello_is_1_128_and_the_text)
{
    assert_encodes(write_of(QEDD9008_PLANE_TEXT, 0, "HELLO!"), "\x01\x80HELLO!");
}

TEST(the_four_lines_of_a_module_start_at_128_134_140_and_146)
{
    static const uint8_t starts[] = {128, 134, 140, 146};
    for (int line = 0; line < 4; line++) {
        const char expected[] = {1, (char)starts[line], 'x', 0};
        assert_encodes(write_of(QEDD9008_PLANE_TEXT, line * QEDD9008_COLUMNS, "x"), expected);
    }
}

TEST(red_green_and_yellow_are_a_b_and_c)
{
    const char colors[] = {QEDD9008_ATTRIBUTE | QEDD9008_RED, QEDD9008_ATTRIBUTE | QEDD9008_GREEN,
                           QEDD9008_ATTRIBUTE | QEDD9008_YELLOW, 0};
    assert_encodes(write_of(QEDD9008_PLANE_ATTRIBUTES, 4, colors), "\002\201ABC");
}

TEST(the_alternative_wall_takes_5_and_6)
{
    struct qedd9008_command write = write_of(QEDD9008_PLANE_TEXT, 8, "Z");
    write.alternative = true;
    assert_encodes(write, "\x05\x82Z");
    write.plane = QEDD9008_PLANE_ATTRIBUTES;
    assert_encodes(write, "\x06\x82Z");
}

TEST(contrast_runs_from_64_to_98)
{
    assert_encodes(contrast_of(64), "\x04\x40");
    assert_encodes(contrast_of(98), "\x04\x62");
    assert_encodes(contrast_of(63), "");
    assert_encodes(contrast_of(99), "");
}

TEST(nothing_is_encoded_that_could_start_the_debugger_or_a_download)
{
    assert_encodes((struct qedd9008_command){.kind = QEDD9008_ENTER_DEBUGGER}, "");
    assert_encodes((struct qedd9008_command){.kind = QEDD9008_START_DOWNLOAD}, "");
    for (char code = 1; code < 32; code++)
        assert_encodes(write_of(QEDD9008_PLANE_TEXT, 0, (char[]){'a', code, '?', 0}), "");
}

TEST(a_write_starts_at_a_multiple_of_four_and_ends_on_the_wall)
{
    assert_encodes(write_of(QEDD9008_PLANE_TEXT, 2, "x"), "");
    assert_encodes(write_of(QEDD9008_PLANE_TEXT, 476, "wxyz"), "\x01\xF7wxyz");
    assert_encodes(write_of(QEDD9008_PLANE_TEXT, 476, "vwxyz"), "");
}

TEST(a_command_ends_where_the_next_begins)
{
    const uint8_t bytes[] = {6, 134, 'A', 'B', 4, 70, 14, 63, 1};
    struct qedd9008_command command;
    assert_int_equal(qedd9008_decode(bytes, sizeof bytes, &command), 4);
    assert_true(command.kind == QEDD9008_WRITE && command.alternative);
    assert_int_equal(command.plane, QEDD9008_PLANE_ATTRIBUTES);
    assert_int_equal(command.position, 24);
    assert_int_equal(command.length, 2);

    assert_int_equal(qedd9008_decode(bytes + 4, 5, &command), 2);
    assert_int_equal(command.contrast, 70);
    assert_int_equal(qedd9008_decode(bytes + 6, 3, &command), 2);
    assert_int_equal(command.kind, QEDD9008_ENTER_DEBUGGER);
    assert_int_equal(qedd9008_decode(bytes + 8, 1, &command), 1);
    assert_int_equal(command.kind, QEDD9008_UNKNOWN);
}

TEST(an_idle_parameter_selects_no_tile_and_no_contrast)
{
    assert_false(qedd9008_idle_parameter(14) >= 32 && qedd9008_idle_parameter(14) <= 63);
    assert_int_not_equal(qedd9008_idle_parameter(15), 'L');
    assert_in_range(qedd9008_idle_parameter(4), 99, 255);
    assert_in_range(qedd9008_idle_parameter(5), 128, 247);
    assert_int_equal(qedd9008_idle_parameter('x'), -1);
}

TEST(tiles_fill_rows_of_three)
{
    assert_true(qedd9008_is_fitted(1, 3 * 24 + 7));
    assert_false(qedd9008_is_fitted(1, 8));
    assert_true(qedd9008_is_fitted(4, 4 * 24 + 7));
    assert_false(qedd9008_is_fitted(4, 4 * 24 + 8));
    assert_true(qedd9008_is_fitted(15, 479));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hello_is_1_128_and_the_text),
        cmocka_unit_test(the_four_lines_of_a_module_start_at_128_134_140_and_146),
        cmocka_unit_test(red_green_and_yellow_are_a_b_and_c),
        cmocka_unit_test(the_alternative_wall_takes_5_and_6),
        cmocka_unit_test(contrast_runs_from_64_to_98),
        cmocka_unit_test(nothing_is_encoded_that_could_start_the_debugger_or_a_download),
        cmocka_unit_test(a_write_starts_at_a_multiple_of_four_and_ends_on_the_wall),
        cmocka_unit_test(a_command_ends_where_the_next_begins),
        cmocka_unit_test(an_idle_parameter_selects_no_tile_and_no_contrast),
        cmocka_unit_test(tiles_fill_rows_of_three),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
