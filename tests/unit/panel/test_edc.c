/* The Meisaka EDC, against its manual. */
#include "tests/unit/panel/testbed.h"

#define WORDS(bed, ...)                                                                            \
    send_words(bed, (uint16_t[]){__VA_ARGS__}, sizeof(uint16_t[]){__VA_ARGS__} / sizeof(uint16_t))

enum {
    CONTROL = 0x0000,
    ADDRESS = 0x0001,
    RESET = 0x0002,
    WRITE = 0x0003,
    READ_KEYPAD = 0x0080,
    NOTIFY = 0x0081,
    READ_ACCESSORY = 0x0082,
    WRITE_ACCESSORY = 0x0083,
    QUERY = 0xFFFE,
    RESTART = 0xFFFF,

    BASIC_2X20 = 0x0625,
    ADVANCED_2X20 = 0x06A5,
};

static struct testbed *create(uint16_t version)
{
    return testbed_create((struct panel_options){"edc", .version = version});
}

static void send_words(struct testbed *bed, const uint16_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        testbed_send(bed, (uint8_t[]){words[i] >> 8, words[i] & 0xFF}, 2);
}

static int brightness(struct panel_rgb color)
{
    return color.r + color.g + color.b;
}

TEST(the_version_gives_the_size_and_whether_active_dots_are_dark)
{
    static const struct {
        uint16_t version;
        int rows, columns;
        bool dark, glows;
    } modules[] = {
        {0x0402, 1, 8, true},         {0x052A, 2, 40, true},   {0x0534, 2, 80, true},
        {0x0625, 2, 20, false, true}, {0x077F, 4, 124, false},
    };
    for (size_t i = 0; i < sizeof modules / sizeof modules[0]; i++) {
        struct testbed *bed = create(modules[i].version);
        WORDS(bed, CONTROL, 3, WRITE, 'T');
        assert_int_equal(testbed_screen(bed, 0)->rows, modules[i].rows);
        assert_int_equal(bed->screen.columns, modules[i].columns);
        int active = brightness(testbed_dot(bed, 0, 0));
        assert_int_equal(active < brightness(bed->picture.unlit), modules[i].dark);
        assert_int_equal(bed->picture.glows, modules[i].glows);
        testbed_destroy(bed);
    }
    assert_no_such_sign((struct panel_options){"edc", .version = 0x0620});
}

TEST(byte_order_framing_and_identity_order_are_options)
{
    struct testbed *bed = testbed_create((struct panel_options){
        "edc", .version = BASIC_2X20, .low_byte_first = true, .padded = true, .hwq_order = true});
    SEND(bed, "\xFE\xFF");
    ASSERT_HEARD(bed, "");
    SEND(bed, "\0\0\3\0X\0");
    ASSERT_HEARD(bed, "\xFF\xE4\xE3\x70\x25\x06\x42\x57\xEA\x59");
    assert_row(bed, 0, 0, "X");
    testbed_destroy(bed);
}

TEST(nothing_is_lit_until_the_power_is_on)
{
    struct testbed *bed = create(BASIC_2X20);
    WORDS(bed, WRITE, 'T');
    assert_false(testbed_screen(bed, 0)->lit || testbed_is_lit(bed, 0, 0));
    WORDS(bed, CONTROL, 1);
    assert_true(testbed_screen(bed, 0)->lit && testbed_is_lit(bed, 0, 0));
    testbed_destroy(bed);
}

TEST(the_character_after_the_end_of_a_line_is_lost_and_turns_the_line)
{
    struct testbed *bed = create(BASIC_2X20);
    WORDS(bed, ADDRESS, 19, WRITE, 'a', WRITE, 'b', WRITE, 'c');
    assert_breach(bed, "offscreen-write");
    assert_row(bed, 0, 0, "                   a");
    assert_row(bed, 0, 1, "c ");
    WORDS(bed, ADDRESS, 0x0400, WRITE, 'd');
    assert_breach(bed, "out-of-range");
    assert_row(bed, 0, 1, "cd");
    testbed_destroy(bed);
}

TEST(bit_8_keeps_the_cursor_and_clearing_does_not_home_it)
{
    struct testbed *bed = create(BASIC_2X20);
    WORDS(bed, WRITE, 0x100 | 'a', WRITE, 'b');
    assert_row(bed, 0, 0, "b ");
    WORDS(bed, RESET, 1, WRITE, 'c');
    assert_row(bed, 0, 0, " c");
    WORDS(bed, RESET, 2, WRITE, 'd');
    assert_row(bed, 0, 0, "dc");
    testbed_destroy(bed);
}

TEST(a_glyph_has_its_upper_row_in_the_low_byte_and_column_1_in_bit_0)
{
    static const uint8_t dots[] = {0x10, 0x08, 0x04, 0x02, 0x01, 0x18, 0x00, 0x1F};
    struct testbed *bed = create(BASIC_2X20);
    /* The last glyph, after which the cursor goes back to the first cell. */
    WORDS(bed, ADDRESS, 0x03FC, WRITE, 0x0201, WRITE, 0x0804, WRITE, 0x0310, WRITE, 0xFFE0);
    WORDS(bed, WRITE, 0xFF);
    assert_int_equal(testbed_cell(bed, 0, 0, 0)->ch, 0);
    assert_memory_equal(testbed_cell(bed, 0, 0, 0)->dots, dots, sizeof dots);
    testbed_destroy(bed);
}

TEST(the_cursor_is_a_block_or_an_underscore_over_the_glyph_and_can_blink)
{
    struct testbed *bed = create(BASIC_2X20);
    WORDS(bed, WRITE, 0x100 | 'T', CONTROL, 0x05);
    assert_true(testbed_is_lit(bed, 0, 3));
    assert_true(panel_next_change(bed->panel, 0) == PANEL_NEVER);
    WORDS(bed, CONTROL, 0x1D);
    assert_true(testbed_is_lit(bed, 0, 0) && !testbed_is_lit(bed, 0, 3));
    assert_true(testbed_is_lit(bed, 0, 7));
    bed->now = panel_next_change(bed->panel, 0);
    assert_true(testbed_is_lit(bed, 0, 0) && !testbed_is_lit(bed, 0, 7));
    testbed_destroy(bed);
}

TEST(keys_read_as_0_while_disabled_and_notify_when_they_change)
{
    struct testbed *bed = create(ADVANCED_2X20);
    WORDS(bed, NOTIFY, 0xBEEF);
    assert_true(panel_press_keys(bed->panel, 0, 0x8001));
    WORDS(bed, READ_KEYPAD, CONTROL, 0x0100, READ_KEYPAD);
    ASSERT_HEARD(bed, "\0\0\x80\1");
    panel_press_keys(bed->panel, 0, 0x8001);
    panel_press_keys(bed->panel, 0, 0x0008);
    ASSERT_HEARD(bed, "\xBE\xEF\0\x08");
    WORDS(bed, NOTIFY, 0);
    panel_press_keys(bed->panel, 0, 0);
    ASSERT_HEARD(bed, "");
    testbed_destroy(bed);
}

TEST(accessory_registers_read_as_all_ones_unless_one_is_attached)
{
    for (int attached = 0; attached < 2; attached++) {
        struct testbed *bed = testbed_create(
            (struct panel_options){"edc", .version = ADVANCED_2X20, .accessory = attached});
        WORDS(bed, WRITE_ACCESSORY, 7, 0x1234, 0x5678, READ_ACCESSORY, 15);
        assert_breach(bed, "out-of-range");
        assert_heard(bed, attached ? "\x12\x34\x56\x78" : "\xFF\xFF\xFF\xFF", 4);
        assert_int_equal(testbed_register(bed, 0, "accessory", 15), 0x5678);
        testbed_destroy(bed);
    }
}

TEST(a_basic_module_has_no_keypad)
{
    struct testbed *bed = create(BASIC_2X20);
    assert_false(panel_press_keys(bed->panel, 0, 1));
    WORDS(bed, READ_KEYPAD, 0x0004);
    ASSERT_HEARD(bed, "");
    assert_breach(bed, "not-supported");
    assert_breach(bed, "unknown-command");
    testbed_destroy(bed);
}

TEST(a_restart_zeroes_settings_and_memory)
{
    struct testbed *bed = create(BASIC_2X20);
    WORDS(bed, CONTROL, 1, WRITE, 'x', ADDRESS, 0x0200, WRITE, 0x1F1F, RESTART);
    assert_false(testbed_screen(bed, 0)->lit);
    assert_row(bed, 0, 0, " ");
    WORDS(bed, WRITE, 0x80);
    assert_int_equal(testbed_cell(bed, 0, 0, 0)->code, 0x80);
    assert_int_equal(testbed_cell(bed, 0, 0, 0)->dots[0], 0);
    testbed_destroy(bed);
}

TEST(a_lost_byte_leaves_it_half_a_word_out_until_the_host_pads)
{
    struct testbed *bed = create(BASIC_2X20);
    assert_inject(bed, PANEL_FAULT_DROP_SENT, 0);
    WORDS(bed, QUERY, QUERY);
    ASSERT_HEARD(bed, "");
    SEND(bed, "\0");
    WORDS(bed, QUERY);
    ASSERT_HEARD(bed, "\x59\xEA\x57\x42\x70\xE3\xE4\xFF\x06\x25");
    assert_breach(bed, "none");
    WORDS(bed, 0x1234);
    assert_breach(bed, "unknown-command");
    testbed_destroy(bed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_version_gives_the_size_and_whether_active_dots_are_dark),
        cmocka_unit_test(byte_order_framing_and_identity_order_are_options),
        cmocka_unit_test(nothing_is_lit_until_the_power_is_on),
        cmocka_unit_test(the_character_after_the_end_of_a_line_is_lost_and_turns_the_line),
        cmocka_unit_test(bit_8_keeps_the_cursor_and_clearing_does_not_home_it),
        cmocka_unit_test(a_glyph_has_its_upper_row_in_the_low_byte_and_column_1_in_bit_0),
        cmocka_unit_test(the_cursor_is_a_block_or_an_underscore_over_the_glyph_and_can_blink),
        cmocka_unit_test(keys_read_as_0_while_disabled_and_notify_when_they_change),
        cmocka_unit_test(accessory_registers_read_as_all_ones_unless_one_is_attached),
        cmocka_unit_test(a_basic_module_has_no_keypad),
        cmocka_unit_test(a_restart_zeroes_settings_and_memory),
        cmocka_unit_test(a_lost_byte_leaves_it_half_a_word_out_until_the_host_pads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
