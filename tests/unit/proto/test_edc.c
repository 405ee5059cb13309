/* The EDC codec, against the examples in its manual. */
#include "proto/edc.h"
#include "tests/unit/unit.h"

static const struct edc_format plain = {0};
static const struct edc_format swapped = {.low_byte_first = true};
static const struct edc_format padded = {.padded = true};

/* Also reads it back, and checks that no shorter part passes for a command. */
static void assert_encodes(struct edc_format format, struct edc_command command,
                           const char *expected, size_t size)
{
    uint8_t out[EDC_MAX_COMMAND];
    assert_int_equal(edc_encode(format, &command, out), size);
    assert_memory_equal(out, expected, size);

    struct edc_command read;
    for (size_t part = 0; part < size; part++)
        assert_int_equal(edc_decode(format, out, part, &read), 0);
    assert_int_equal(edc_decode(format, out, size, &read), size);
    assert_memory_equal(&read, &command, sizeof read);
}

TEST(a_command_is_its_index_and_then_its_parameter)
{
    const struct edc_command line_3 = {EDC_CURSOR_ADDRESS, {3 * EDC_ROW_STRIDE}};
    assert_encodes(plain, line_3, "\x00\x01\x01\x80", 4);
    assert_encodes(padded, line_3, "\x00\x01\x01\x80", 4);
    assert_encodes(swapped, line_3, "\x01\x00\x80\x01", 4);
}

TEST(a_command_without_a_parameter_is_padded_only_with_32_bit_framing)
{
    assert_encodes(plain, (struct edc_command){EDC_QUERY_DISPLAY}, "\xFF\xFE", 2);
    assert_encodes(padded, (struct edc_command){EDC_QUERY_DISPLAY}, "\xFF\xFE\x00\x00", 4);
    assert_encodes(plain, (struct edc_command){EDC_READ_KEYPAD}, "\x00\x80", 2);
    assert_encodes(plain, (struct edc_command){EDC_RESTART_DISPLAY}, "\xFF\xFF", 2);
}

TEST(writing_an_accessory_takes_three_parameters)
{
    assert_encodes(plain, (struct edc_command){EDC_WRITE_ACCESSORY, {7, 0x1234, 0xABCD}},
                   "\x00\x83\x00\x07\x12\x34\xAB\xCD", 8);
}

TEST(the_manuals_four_versions_decode)
{
    static const struct {
        uint16_t version;
        struct edc_model model;
    } cases[] = {
        {0x0402, {8, 1, EDC_REFLECTIVE_LCD}},
        {0x052A, {40, 2, EDC_BACKLIT_LCD, .backlight = true}},
        {0x0534, {80, 2, EDC_BACKLIT_LCD, .backlight = true}},
        {0x0625, {20, 2, EDC_VFD}},
        /* The largest that its table of bits allows. */
        {0x07FF, {124, 4, EDC_INVERTED_LCD, .backlight = true, .advanced = true}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        struct edc_model model;
        assert_true(edc_read_version(cases[i].version, &model));
        assert_int_equal(model.columns, cases[i].model.columns);
        assert_int_equal(model.rows, cases[i].model.rows);
        assert_int_equal(model.medium, cases[i].model.medium);
        assert_int_equal(model.backlight, cases[i].model.backlight);
        assert_int_equal(model.advanced, cases[i].model.advanced);
    }
}

TEST(a_version_needs_columns_the_one_cell_size_and_no_reserved_bits)
{
    struct edc_model model;
    assert_false(edc_read_version(0x0420, &model));
    assert_false(edc_read_version(0x0802, &model));
    assert_false(edc_read_version(0x1402, &model));
}

static int version_in(struct edc_format format, const char *bytes)
{
    uint16_t version;
    return edc_read_identity(format, (const uint8_t *)bytes, &version) ? version : -1;
}

TEST(the_identity_is_found_in_any_order_of_words)
{
    assert_int_equal(version_in(plain, "\x59\xEA\x57\x42\x70\xE3\xE4\xFF\x06\x25"), 0x0625);
    assert_int_equal(version_in(plain, "\xE4\xFF\x70\xE3\x05\x2A\x57\x42\x59\xEA"), 0x052A);
    assert_int_equal(version_in(swapped, "\x02\x04\xEA\x59\x42\x57\xE3\x70\xFF\xE4"), 0x0402);
}

TEST(another_vendor_or_byte_order_is_no_identity)
{
    assert_int_equal(version_in(plain, "\x59\xEB\x57\x42\x70\xE3\xE4\xFF\x06\x25"), -1);
    assert_int_equal(version_in(plain, "\x59\xEA\x57\x42\x70\xE3\xE4\xFF\x59\xEA"), -1);
    assert_int_equal(version_in(swapped, "\x59\xEA\x57\x42\x70\xE3\xE4\xFF\x06\x25"), -1);
}

TEST(a_glyph_has_two_rows_a_word_with_column_1_in_bit_0)
{
    const uint8_t dots[EDC_GLYPH_ROWS] = {0x10, 0x01, 0x18, 0x00, 0x1F, 0x04, 0x00, 0x1C};
    const uint16_t expected[EDC_GLYPH_WORDS] = {0x1001, 0x0003, 0x041F, 0x0700};
    uint16_t words[EDC_GLYPH_WORDS];
    edc_pack_glyph(dots, words);
    assert_memory_equal(words, expected, sizeof words);
}

TEST(the_pad_is_half_of_no_command)
{
    for (unsigned other = 0; other <= UINT8_MAX; other++) {
        assert_null(edc_command_info(EDC_PAD << 8 | other));
        assert_null(edc_command_info(other << 8 | EDC_PAD));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_command_is_its_index_and_then_its_parameter),
        cmocka_unit_test(a_command_without_a_parameter_is_padded_only_with_32_bit_framing),
        cmocka_unit_test(writing_an_accessory_takes_three_parameters),
        cmocka_unit_test(the_manuals_four_versions_decode),
        cmocka_unit_test(a_version_needs_columns_the_one_cell_size_and_no_reserved_bits),
        cmocka_unit_test(the_identity_is_found_in_any_order_of_words),
        cmocka_unit_test(another_vendor_or_byte_order_is_no_identity),
        cmocka_unit_test(a_glyph_has_two_rows_a_word_with_column_1_in_bit_0),
        cmocka_unit_test(the_pad_is_half_of_no_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
