/* The wall display codec, against the examples in its manual. */
#include <string.h>

#include "proto/walldisplay.h"
#include "tests/unit/unit.h"

#define SPACES_46 "                                              "

static struct walldisplay_frame text_of(char address, const char *text)
{
    struct walldisplay_frame frame = {.kind = WALLDISPLAY_TEXT, .address = address};
    memset(frame.text.chars, ' ', sizeof frame.text.chars);
    memcpy(frame.text.chars, text, strlen(text));
    return frame;
}

/* Also reads it back. */
static void assert_encodes(struct walldisplay_frame frame, const char *expected)
{
    uint8_t out[WALLDISPLAY_MAX_FRAME];
    size_t size = strlen(expected);
    assert_int_equal(walldisplay_encode(&frame, out), size);
    if (size == 0)
        return;
    assert_memory_equal(out, expected, size);

    struct walldisplay_frame read;
    assert_int_equal(walldisplay_decode(out, size, &read), size);
    assert_int_equal(read.kind, frame.kind);
    assert_int_equal(read.address, frame.address);
    assert_int_equal(read.type, frame.type);
    assert_memory_equal(&read.text, &frame.text, sizeof read.text);
    assert_memory_equal(&read.colors, &frame.colors, sizeof read.colors);
}

TEST(the_show_frame_has_checksum_3c)
{
    assert_encodes((struct walldisplay_frame){.kind = WALLDISPLAY_SHOW}, "\rZD0013C\n");
}

TEST(the_append_frame_sums_to_three_less)
{
    assert_encodes((struct walldisplay_frame){.kind = WALLDISPLAY_APPEND}, "\rZA00139\n");
}

/* 13 + 65 + 272 for "O0001" + 177 for "Hi" + 46 * 32 = 1999, which is 207 modulo 256. */
TEST(a_text_is_48_characters_summed_from_the_cr)
{
    assert_encodes(text_of('A', "Hi"), "\rAO0001Hi" SPACES_46 "CF\n");
}

/* Y is 24 more than A, and K is 4 less than O. */
TEST(k0001_blinks_everything)
{
    struct walldisplay_frame frame = text_of('Y', "Hi");
    frame.text.blink = true;
    assert_encodes(frame, "\rYK0001Hi" SPACES_46 "E3\n");
}

TEST(the_manuals_sample_text_fills_a_frame)
{
    static const char sample[] = "deze walldisplay informatie als voorbeeld pakket";
    uint8_t out[WALLDISPLAY_MAX_FRAME];
    struct walldisplay_frame frame = text_of('C', sample);
    assert_int_equal(walldisplay_encode(&frame, out), 1 + 1 + 5 + 48 + 2 + 1);
    assert_memory_equal(out, "\rCO0001", 7);
    assert_memory_equal(out + 7, sample, 48);
}

TEST(a_text_may_hold_blink_markers_and_no_other_control_character)
{
    uint8_t out[WALLDISPLAY_MAX_FRAME];
    struct walldisplay_frame frame = text_of('A', "hallo \002knipper\001 daar");
    assert_int_equal(walldisplay_encode(&frame, out), WALLDISPLAY_MAX_FRAME);
    assert_encodes(text_of('A', "a\rZD0013C\n"), "");
    assert_encodes(text_of('Z', "not an address"), "");
}

/* 13 + 90 + 80 + 65 + 51 + 231 for "GRN" + 109 for "85" + 118 for "0F" = 757, which is 245. */
TEST(a_colour_frame_sets_bit_7_of_a_blank_time_that_is_on)
{
    struct walldisplay_frame frame = {
        .kind = WALLDISPLAY_COLORS, .address = 'A', .type = 3, .colors = {'G', 'R', 'N', 5, 15}};
    assert_encodes(frame, "\rZPA3GRN850FF5\n");
    frame.colors.blank_minutes = 0;
    assert_encodes(frame, "\rZPA3GRN000FE8\n");
}

TEST(damaged_frames_are_told_from_good_ones)
{
    static const struct {
        const char *bytes;
        size_t size;
        enum walldisplay_kind kind;
    } cases[] = {
        {"\rZD0013D\n", 9, WALLDISPLAY_BAD_CHECKSUM},
        {"\rZD0013c\n", 9, WALLDISPLAY_BAD_CHECKSUM},
        {"\rZD00\rZD0013C\n", 5, WALLDISPLAY_UNKNOWN},
        {"\rZB0013A\n", 9, WALLDISPLAY_UNKNOWN},
        {"\r\n", 2, WALLDISPLAY_UNKNOWN},
        /* 13 + 65 + 79 + 193 for "0001" + 177 for "Hi" = 527, which is 15. */
        {"\rAO0001Hi0F\n", 12, WALLDISPLAY_TEXT},
        {"\rZD0013C\nmore", 9, WALLDISPLAY_SHOW},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        struct walldisplay_frame frame;
        const char *bytes = cases[i].bytes;
        assert_int_equal(walldisplay_decode((const uint8_t *)bytes, strlen(bytes), &frame),
                         cases[i].size);
        assert_int_equal(frame.kind, cases[i].kind);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_show_frame_has_checksum_3c),
        cmocka_unit_test(the_append_frame_sums_to_three_less),
        cmocka_unit_test(a_text_is_48_characters_summed_from_the_cr),
        cmocka_unit_test(k0001_blinks_everything),
        cmocka_unit_test(the_manuals_sample_text_fills_a_frame),
        cmocka_unit_test(a_text_may_hold_blink_markers_and_no_other_control_character),
        cmocka_unit_test(a_colour_frame_sets_bit_7_of_a_blank_time_that_is_on),
        cmocka_unit_test(damaged_frames_are_told_from_good_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
