/* Colours and flashing, and what becomes of them on signs that have less. */
#include "tests/unit/content/rig.h"

static void assert_flags(const struct desk *desk, int column, unsigned flags)
{
    assert_int_equal(desk_cell(desk, column, 0)->flags, flags);
}

DESK_TEST(spans_take_what_they_do_not_set_from_the_content)
{
    desk_show(desk, "{'color': 'red', 'blink': true, 'lines': [['a', {'text': 'b', 'blink': false},"
                    " {'text': 'c', 'color': 'reverse_yellow'}]]}");
    assert_colors(desk, 0, "rrv");
    assert_flags(desk, 0, CELL_BLINK_A);
    assert_flags(desk, 1, 0);
    assert_flags(desk, 2, CELL_BLINK_A);
}

DESK_TEST(every_attribute_has_a_name)
{
    desk_show(desk, "{'lines': [[{'text': '0', 'blink': 'b'}, {'text': '1', 'blink': 'both'},"
                    " {'text': '2', 'color': 'red', 'flash_color': 'green'},"
                    " {'text': '3', 'flash_color': 'red', 'flash_phase': 'b', 'blink': 'a'},"
                    " {'text': '4', 'blink': true, 'flash_phase': 'b'},"
                    " {'text': '5', 'reveal': true}, {'text': '6', 'flash_color': 'yellow'}]]}");
    assert_flags(desk, 0, CELL_BLINK_B);
    assert_flags(desk, 1, CELL_BLINK_A | CELL_BLINK_B);
    assert_flags(desk, 2, CELL_FLASH);
    assert_int_equal(desk_cell(desk, 2, 0)->flash_color, COLOR_GREEN);
    assert_flags(desk, 3, CELL_FLASH | CELL_ON_CLOCK_B | CELL_BLINK_A);
    assert_flags(desk, 4, CELL_BLINK_B);
    assert_flags(desk, 5, CELL_REVEAL);
    assert_flags(desk, 6, 0);
    assert_warning(desk, NULL);
}

DESK_TEST(a_cursor_toggles_with_a_character_or_stands_alone)
{
    desk_show(desk, "{'lines': [['>', {'text': ' ', 'cursor': true}]]}");
    assert_flags(desk, 1, CELL_TOGGLE);
    assert_memory_equal(desk_cell(desk, 1, 0)->other_dots, "\37\37\37\37\37\37\37", 8);
    desk_show(desk, "{'text': 'a ł', 'cursor': 'underline'}");
    assert_memory_equal(desk_cell(desk, 0, 0)->other_dots, "\0\0\0\0\0\0\37", 8);
    assert_flags(desk, 1, 0);
    assert_flags(desk, 2, CELL_DRAWN | CELL_TOGGLE);
}

DESK_TEST(one_screen_has_one_shape_of_cursor)
{
    desk_show(desk, "{'cursor': 'underline', 'lines': [['a', {'text': 'b', 'cursor': true}]]}");
    assert_memory_equal(desk_cell(desk, 1, 0)->other_dots, "\0\0\0\0\0\0\37", 8);
    assert_warning(desk, "shape of the first");
}

DESK_TEST(a_colour_that_is_lacking_is_a_warning_only_if_asked_for)
{
    desk->sign = plain_sign;
    desk_show_text(desk, "a");
    assert_warning(desk, NULL);
    desk_show(desk, "{'text': 'a', 'color': 'red'}");
    assert_warning(desk, "red was left out");
    desk_show_text(desk, "\033[32ma");
    assert_warning(desk, "green was left out");
    desk_show(desk, "{'lines': [{'value': 'v', 'thresholds': [{'above': 1, 'color': 'red'}]}]}");
    assert_warning(desk, "red was left out");

    desk->sign = colored_sign;
    desk_show(desk, "{'text': 'a', 'color': 'reverse-yellow'}");
    assert_colors(desk, 0, "y");
    assert_warning(desk, "shown as yellow");
}

DESK_TEST(what_the_daemon_can_draw_stays_and_the_rest_blinks)
{
    desk->sign = colored_sign;
    desk_show(desk, "{'text': 'a', 'flash_color': 'red'}");
    assert_flags(desk, 0, CELL_FLASH);
    assert_warning(desk, NULL);
    desk_show(desk, "{'lines': [['a', {'text': ' ', 'cursor': true}]]}");
    assert_lines(desk, "a_");
    assert_flags(desk, 1, CELL_BLINK_A);
    assert_warning(desk, "cannot draw a cursor");

    desk->sign = lcd_sign;
    desk_show(desk, "{'text': 'a', 'flash_color': 'red'}");
    assert_flags(desk, 0, CELL_BLINK_A);
    assert_warning(desk, "blinks instead");
}

DESK_TEST(a_blinking_run_gets_the_gaps_that_it_needs)
{
    desk_use(desk, &plain_sign, 12, 2);
    desk_show(desk, "{'lines': [['a ', {'text': 'b c', 'blink': true}, ' d']]}");
    assert_lines(desk, "a b c d");
    assert_warning(desk, NULL);
    desk_show(desk, "{'lines': [['a', {'text': 'b', 'blink': true}, 'c']]}");
    assert_lines(desk, "a b c");
    assert_warning(desk, "Blanks were added");
    desk_show(desk, "{'lines': [[{'text': 'Hot', 'blink': true}, ' in ', "
                    "{'text': 'here', 'blink': true}]]}");
    assert_lines(desk, " Hot in| here");
    desk_show(desk, "{'lines': ['twelve chars', ''], 'blink': true}");
    assert_lines(desk, "twelve chars");
}

DESK_TEST(gaps_are_kept_for_a_value_that_may_come_to_blink)
{
    desk->sign = plain_sign;
    desk_set(desk, "{'v': 10}");
    desk_show(desk, "{'lines': [['T', {'value': 'v', 'width': 2,"
                    " 'thresholds': [{'above': 50, 'blink': true}]}, 'C']]}");
    assert_lines(desk, "T 10 C");
    desk_set(desk, "{'v': 60}");
    desk_wait(desk, 0);
    assert_lines(desk, "T 60 C");
    assert_flags(desk, 2, CELL_BLINK_A);
}

DESK_TEST(a_ticker_that_needs_gaps_blinks_whole_or_not_at_all)
{
    desk_use(desk, &plain_sign, 8, 1);
    desk_show(desk, "{'text': 'a long line', 'blink': true, 'overflow': 'scroll'}");
    assert_flags(desk, 0, CELL_BLINK_A);
    desk_show(desk, "{'lines': [[{'text': 'a', 'blink': true}, ' long line']],"
                    " 'overflow': 'scroll'}");
    assert_flags(desk, 0, 0);
    assert_warning(desk, "while it scrolls");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_DESK(spans_take_what_they_do_not_set_from_the_content),
        WITH_DESK(every_attribute_has_a_name),
        WITH_DESK(a_cursor_toggles_with_a_character_or_stands_alone),
        WITH_DESK(one_screen_has_one_shape_of_cursor),
        WITH_DESK(a_colour_that_is_lacking_is_a_warning_only_if_asked_for),
        WITH_DESK(what_the_daemon_can_draw_stays_and_the_rest_blinks),
        WITH_DESK(a_blinking_run_gets_the_gaps_that_it_needs),
        WITH_DESK(gaps_are_kept_for_a_value_that_may_come_to_blink),
        WITH_DESK(a_ticker_that_needs_gaps_blinks_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
