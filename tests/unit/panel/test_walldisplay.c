/* CyberTech wall displays, against their manual. */
#include <stdio.h>

#include "firmware/panel/paint.h"
#include "tests/unit/panel/testbed.h"

#define SHOW "\rZD0013C\n" /* the manual's own example */

enum unit {
    TWO_LINES,
    ONE_LINE,
    LISTS,
};

static struct testbed *create(void)
{
    return testbed_create((struct panel_options){
        "walldisplay",
        .signs = {{.address = 'A', 24, 2},
                  {.address = 'B', 8, 1},
                  {.address = 'Y', 24, 1, .lists = true}},
        .sign_count = 3,
    });
}

static struct testbed *create_color(void)
{
    return testbed_create((struct panel_options){
        "walldisplay", .signs = {{.address = 'A', 24, 1, true}}, .sign_count = 1});
}

static void send_frame(struct testbed *bed, const char *body)
{
    unsigned sum = '\r';
    for (const char *c = body; *c; c++)
        sum += (uint8_t)*c;
    char frame[128];
    testbed_send(bed, frame, snprintf(frame, sizeof frame, "\r%s%02X\n", body, sum % 256));
}

static void send_text(struct testbed *bed, const char *head, const char *first, const char *second)
{
    char body[64];
    snprintf(body, sizeof body, "%s0001%-24s%-24s", head, first, second);
    send_frame(bed, body);
}

TEST(nothing_shows_until_the_show_frame_switches_all_together)
{
    struct testbed *bed = create();
    send_text(bed, "AO", "top", "bottom");
    send_text(bed, "BO", "unused", "one line only");
    send_text(bed, "CO", "for a display", "that is not there");
    assert_row(bed, TWO_LINES, 0, "   ");
    SEND(bed, SHOW);
    assert_row(bed, TWO_LINES, 0, "top ");
    assert_row(bed, TWO_LINES, 1, "bottom ");
    assert_row(bed, ONE_LINE, 0, "one line");
    assert_null(testbed_cell(bed, ONE_LINE, 0, 0)->color);
    SEND(bed, SHOW);
    assert_row(bed, ONE_LINE, 0, "one line");
    testbed_destroy(bed);
}

TEST(the_blink_codes_each_take_a_position)
{
    struct testbed *bed = create();
    send_text(bed, "AO", "T\2T\1T", "");
    SEND(bed, SHOW);
    assert_row(bed, TWO_LINES, 0, "T T T");
    for (int i = 0; i < 5; i++)
        assert_int_equal(testbed_cell(bed, TWO_LINES, 0, i)->blink, i == 2);
    assert_true(testbed_is_lit(bed, 10, 0));
    bed->now = panel_next_change(bed->panel, bed->now);
    assert_false(testbed_is_lit(bed, 10, 0));
    assert_true(testbed_is_lit(bed, 20, 0));
    testbed_destroy(bed);
}

TEST(k0001_blinks_everything)
{
    struct testbed *bed = create();
    send_text(bed, "YK", "", "all");
    SEND(bed, SHOW);
    assert_row(bed, LISTS, 0, "all");
    assert_true(testbed_cell(bed, LISTS, 0, 0)->blink);
    testbed_destroy(bed);
}

TEST(a_list_holds_six_texts_for_three_seconds_each)
{
    struct testbed *bed = create();
    for (int i = 0; i < 7; i++) {
        send_text(bed, "YO", "", (char[]){(char)('1' + i), '\0'});
        send_frame(bed, i == 0 ? "ZD001" : "ZA001");
    }
    assert_breach(bed, "list-full");
    bed->now = 3 * SECOND - 1;
    assert_row(bed, LISTS, 0, "1");
    assert_int_equal(panel_next_change(bed->panel, bed->now), 3 * SECOND);
    bed->now = 15 * SECOND;
    assert_row(bed, LISTS, 0, "6");
    bed->now = 18 * SECOND;
    assert_row(bed, LISTS, 0, "1");
    testbed_destroy(bed);
}

TEST(a_show_frame_for_another_display_empties_a_list)
{
    struct testbed *bed = create();
    send_text(bed, "YO", "", "listed");
    SEND(bed, SHOW);
    send_text(bed, "AO", "plain", "");
    send_frame(bed, "ZA001");
    assert_row(bed, TWO_LINES, 0, "     ");
    assert_int_equal(testbed_register(bed, LISTS, "listed", 0), 1);
    SEND(bed, SHOW);
    assert_row(bed, LISTS, 0, "      ");
    testbed_destroy(bed);
}

TEST(the_colour_frame_sets_width_colours_and_blink_time_for_good)
{
    struct testbed *bed = create_color();
    send_frame(bed, "ZPA2GYR001E");
    assert_inject(bed, PANEL_FAULT_REBOOT, 0);
    send_text(bed, "AO", "", "T\2T");
    SEND(bed, SHOW);
    assert_int_equal(testbed_screen(bed, 0)->columns, 16);
    assert_string_equal(testbed_cell(bed, 0, 0, 0)->color, "green");
    assert_true(paint_same(testbed_dot(bed, 10, 0), paint_led(0.5F, 0.5F)));
    assert_int_equal(panel_next_change(bed->panel, 0), SECOND); /* thirty thirtieths */
    bed->now = SECOND;
    assert_true(paint_same(testbed_dot(bed, 10, 0), paint_led(1, 0)));

    send_frame(bed, "ZPA0GYR001E");
    assert_int_equal(testbed_screen(bed, 0)->columns, 16);
    assert_int_equal(testbed_register(bed, 0, "eeprom_writes", 0), 2);
    testbed_destroy(bed);
}

TEST(a_display_blanks_when_no_text_has_come_for_its_blank_time)
{
    struct testbed *bed = testbed_create((struct panel_options){
        "walldisplay", .signs = {{.address = 'A', 8, 1, true, .stored_colors = "GRN820F"}},
        .sign_count = 1});
    send_text(bed, "AO", "", "fresh");
    SEND(bed, SHOW);
    bed->now = 100 * SECOND;
    send_text(bed, "AO", "", "fresh");
    bed->now = 220 * SECOND - 1;
    assert_row(bed, 0, 0, "fresh");
    assert_int_equal(panel_next_change(bed->panel, bed->now), 220 * SECOND);
    bed->now++;
    assert_row(bed, 0, 0, "     ");
    testbed_destroy(bed);
}

TEST(a_wrong_frame_is_a_breach_and_does_nothing)
{
    static const struct {
        const char *body, *kind;
    } frames[] = {
        {"A00001", "unknown-command"},    {"AD001", "unknown-command"},
        {"ZD0011", "unknown-command"},    {"ZPA4RGY0000", "out-of-range"},
        {"ZPA0RGB0000", "out-of-range"},  {"ZPZ0RGY0000", "out-of-range"},
        {"ZPA0RGY000f", "out-of-range"},  {"ZPA0RGY00", "bad-length"},
        {"ZPA0RGY0000", "not-supported"}, {"", "bad-length"},
    };
    struct testbed *bed = create();
    send_text(bed, "AO", "hidden", "");
    for (size_t i = 0; i < sizeof frames / sizeof frames[0]; i++) {
        send_frame(bed, frames[i].body);
        assert_breach(bed, frames[i].kind);
    }
    SEND(bed, "x\rZD0\rZD0013c\n\rZD0013D\n");
    assert_breach(bed, "stray-data");
    assert_breach(bed, "cut-command");
    assert_breach(bed, "bad-checksum");
    assert_breach(bed, "bad-checksum");
    send_text(bed, "AO", "a first line that runs on and on", "");
    assert_breach(bed, "bad-length");
    assert_row(bed, TWO_LINES, 0, "      ");
    send_text(bed, "AO", "caf\xE9", "");
    assert_breach(bed, "unknown-character");
    testbed_destroy(bed);
}

TEST(a_fault_excuses_only_the_frame_that_it_spoiled)
{
    struct testbed *bed = create();
    assert_inject(bed, PANEL_FAULT_FLIP_SENT, 3);
    SEND(bed, SHOW SHOW "x");
    assert_breach(bed, "stray-data");
    testbed_destroy(bed);
}

TEST(impossible_displays_are_refused)
{
    static const struct panel_sign_options seconds[] = {
        {.address = 'A', 8, 1},        {.address = 'Z', 8, 1},
        {.address = 'B', 12, 1},       {.address = 'B', 16, 2},
        {.address = 'B', 24, 2, true}, {.address = 'B', 8, 1, true, .stored_colors = "RGB"},
    };
    for (size_t i = 0; i < sizeof seconds / sizeof seconds[0]; i++) {
        assert_no_such_sign((struct panel_options){
            "walldisplay", .signs = {{.address = 'A', 8, 1}, seconds[i]}, .sign_count = 2});
    }
}

TEST(a_standard_display_drops_k0001)
{
    struct testbed *bed = create();
    send_text(bed, "AK", "alarm", "");
    assert_breach(bed, "not-supported");
    SEND(bed, SHOW);
    assert_row(bed, TWO_LINES, 0, "     ");
    testbed_destroy(bed);
}

TEST(a_short_text_is_shown_from_its_start_and_leaves_the_rest_blank)
{
    struct testbed *bed = create();
    send_text(bed, "AO", "a longer text", "below");
    send_frame(bed, "AO0001short");
    send_frame(bed, "BO0001brief");
    SEND(bed, SHOW);
    assert_row(bed, TWO_LINES, 0, "short        ");
    assert_row(bed, TWO_LINES, 1, "     ");
    assert_row(bed, ONE_LINE, 0, "brief   ");
    testbed_destroy(bed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_shows_until_the_show_frame_switches_all_together),
        cmocka_unit_test(the_blink_codes_each_take_a_position),
        cmocka_unit_test(k0001_blinks_everything),
        cmocka_unit_test(a_list_holds_six_texts_for_three_seconds_each),
        cmocka_unit_test(a_show_frame_for_another_display_empties_a_list),
        cmocka_unit_test(the_colour_frame_sets_width_colours_and_blink_time_for_good),
        cmocka_unit_test(a_display_blanks_when_no_text_has_come_for_its_blank_time),
        cmocka_unit_test(a_wrong_frame_is_a_breach_and_does_nothing),
        cmocka_unit_test(a_fault_excuses_only_the_frame_that_it_spoiled),
        cmocka_unit_test(impossible_displays_are_refused),
        cmocka_unit_test(a_standard_display_drops_k0001),
        cmocka_unit_test(a_short_text_is_shown_from_its_start_and_leaves_the_rest_blank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
