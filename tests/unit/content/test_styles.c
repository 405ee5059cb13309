/* Colours and flashing, and their fallbacks on signs that lack them. */
#include "tests/unit/content/rig.h"

static void assert_flags(const struct rig *rig, int column, unsigned flags)
{
    assert_int_equal(rig_cell(rig, column, 0)->flags, flags);
}

RIG_TEST(spans_take_what_they_do_not_set_from_the_content)
{
    rig_show(rig, "{'color': 'red', 'blink': true, 'lines': [['a', {'text': 'b', 'blink': false},"
                  " {'text': 'c', 'color': 'reverse_yellow'}]]}");
    assert_colors(rig, 0, "rrv");
    assert_flags(rig, 0, CELL_BLINK_A);
    assert_flags(rig, 1, 0);
    assert_flags(rig, 2, CELL_BLINK_A);
}

RIG_TEST(every_attribute_has_a_name)
{
    rig_show(rig, "{'lines': [[{'text': '0', 'blink': 'b'}, {'text': '1', 'blink': 'both'},"
                  " {'text': '2', 'color': 'red', 'flash_color': 'green'},"
                  " {'text': '3', 'flash_color': 'red', 'flash_phase': 'b', 'blink': 'a'},"
                  " {'text': '4', 'blink': true, 'flash_phase': 'b'},"
                  " {'text': '5', 'reveal': true}, {'text': '6', 'flash_color': 'yellow'}]]}");
    assert_flags(rig, 0, CELL_BLINK_B);
    assert_flags(rig, 1, CELL_BLINK_A | CELL_BLINK_B);
    assert_flags(rig, 2, CELL_FLASH);
    assert_int_equal(rig_cell(rig, 2, 0)->flash_color, COLOR_GREEN);
    assert_flags(rig, 3, CELL_FLASH | CELL_ON_CLOCK_B | CELL_BLINK_A);
    assert_flags(rig, 4, CELL_BLINK_B);
    assert_flags(rig, 5, CELL_REVEAL);
    assert_flags(rig, 6, 0);
    assert_warning(rig, NULL);
}

RIG_TEST(a_cursor_toggles_with_a_character_or_stands_alone)
{
    rig_show(rig, "{'lines': [['>', {'text': ' ', 'cursor': true}]]}");
    assert_flags(rig, 1, CELL_TOGGLE);
    assert_memory_equal(rig_cell(rig, 1, 0)->other_dots, "\37\37\37\37\37\37\37", 8);
    rig_show(rig, "{'text': 'a ł', 'cursor': 'underline'}");
    assert_memory_equal(rig_cell(rig, 0, 0)->other_dots, "\0\0\0\0\0\0\37", 8);
    assert_flags(rig, 1, 0);
    assert_flags(rig, 2, CELL_DRAWN | CELL_TOGGLE);
}

RIG_TEST(one_screen_has_one_shape_of_cursor)
{
    rig_show(rig, "{'cursor': 'underline', 'lines': [['a', {'text': 'b', 'cursor': true}]]}");
    assert_memory_equal(rig_cell(rig, 1, 0)->other_dots, "\0\0\0\0\0\0\37", 8);
    assert_warning(rig, "shape of the first");
}

RIG_TEST(a_colour_that_is_lacking_is_a_warning_only_if_asked_for)
{
    rig->sign = plain_sign;
    rig_show_text(rig, "a");
    assert_warning(rig, NULL);
    rig_show(rig, "{'text': 'a', 'color': 'red'}");
    assert_warning(rig, "red was left out");
    rig_show_text(rig, "\033[32ma");
    assert_warning(rig, "green was left out");
    rig_show(rig, "{'lines': [{'value': 'v', 'thresholds': [{'above': 1, 'color': 'red'}]}]}");
    assert_warning(rig, "red was left out");

    rig->sign = colored_sign;
    rig_show(rig, "{'text': 'a', 'color': 'reverse-yellow'}");
    assert_colors(rig, 0, "y");
    assert_warning(rig, "shown as yellow");
}

RIG_TEST(what_the_daemon_can_draw_stays_and_the_rest_blinks)
{
    rig->sign = colored_sign;
    rig_show(rig, "{'text': 'a', 'flash_color': 'red'}");
    assert_flags(rig, 0, CELL_FLASH);
    assert_warning(rig, NULL);
    rig_show(rig, "{'lines': [['a', {'text': ' ', 'cursor': true}]]}");
    assert_lines(rig, "a_");
    assert_flags(rig, 1, CELL_BLINK_A);
    assert_warning(rig, "cannot draw a cursor");

    rig->sign = lcd_sign;
    rig_show(rig, "{'text': 'a', 'flash_color': 'red'}");
    assert_flags(rig, 0, CELL_BLINK_A);
    assert_warning(rig, "blinks instead");
}

RIG_TEST(a_blinking_run_gets_the_gaps_that_it_needs)
{
    rig_use(rig, &plain_sign, 12, 2);
    rig_show(rig, "{'lines': [['a ', {'text': 'b c', 'blink': true}, ' d']]}");
    assert_lines(rig, "a b c d");
    assert_warning(rig, NULL);
    rig_show(rig, "{'lines': [['a', {'text': 'b', 'blink': true}, 'c']]}");
    assert_lines(rig, "a b c");
    assert_warning(rig, "Blanks were added");
    rig_show(rig, "{'lines': [[{'text': 'Hot', 'blink': true}, ' in ', "
                  "{'text': 'here', 'blink': true}]]}");
    assert_lines(rig, "Hot in here"); /* with its gaps it would not fit */
    rig_show(rig, "{'text': 'FIRE', 'blink': true}");
    assert_lines(rig, " FIRE");
    rig_show(rig, "{'lines': ['twelve chars', ''], 'blink': true}");
    assert_lines(rig, "twelve chars");
    rig->sign.blinks_as_a_whole = true;
    rig_show(rig, "{'text': 'FIRE', 'blink': true}");
    assert_lines(rig, "FIRE");
}

RIG_TEST(gaps_are_kept_for_a_value_that_may_come_to_blink)
{
    rig->sign = plain_sign;
    rig_set(rig, "{'v': 10}");
    rig_show(rig, "{'lines': [['T', {'value': 'v', 'width': 2,"
                  " 'thresholds': [{'above': 50, 'blink': true}]}, 'C']]}");
    assert_lines(rig, "T 10 C");
    rig_set(rig, "{'v': 60}");
    rig_wait(rig, 0);
    assert_lines(rig, "T 60 C");
    assert_flags(rig, 2, CELL_BLINK_A);
}

RIG_TEST(a_ticker_that_needs_gaps_blinks_whole_or_not_at_all)
{
    rig_use(rig, &plain_sign, 8, 1);
    rig_show(rig, "{'text': 'a long line', 'blink': true, 'overflow': 'scroll'}");
    assert_flags(rig, 0, 0); /* for the code that starts it */
    assert_flags(rig, 1, CELL_BLINK_A);
    rig_show(rig, "{'lines': [[{'text': 'a', 'blink': true}, ' long line']],"
                  " 'overflow': 'scroll'}");
    assert_flags(rig, 0, 0);
    assert_warning(rig, "while it scrolls");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(spans_take_what_they_do_not_set_from_the_content),
        WITH_RIG(every_attribute_has_a_name),
        WITH_RIG(a_cursor_toggles_with_a_character_or_stands_alone),
        WITH_RIG(one_screen_has_one_shape_of_cursor),
        WITH_RIG(a_colour_that_is_lacking_is_a_warning_only_if_asked_for),
        WITH_RIG(what_the_daemon_can_draw_stays_and_the_rest_blinks),
        WITH_RIG(a_blinking_run_gets_the_gaps_that_it_needs),
        WITH_RIG(gaps_are_kept_for_a_value_that_may_come_to_blink),
        WITH_RIG(a_ticker_that_needs_gaps_blinks_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
