/* Wrapping, alignment, and the three ways with text that does not fit. */
#include "tests/unit/content/rig.h"

#include <string.h>

DESK_TEST(words_wrap_at_spaces)
{
    desk_use(desk, &rich_sign, 8, 4);
    desk_show_text(desk, "The door is open now");
    assert_lines(desk, "The door|is open|now");
    assert_int_equal(desk->layout->screen_count, 1);
    assert_true(desk->layout->next_change == NEVER);
}

DESK_TEST(a_word_longer_than_a_row_is_broken)
{
    desk_use(desk, &rich_sign, 8, 4);
    desk_show_text(desk, "An unpronounceable one");
    assert_lines(desk, "An|unpronou|nceable|one");
}

DESK_TEST(a_no_break_space_holds_words_together)
{
    desk_use(desk, &rich_sign, 8, 4);
    desk_show(desk, "{'text': 'Only 5\\u00a0km'}");
    assert_lines(desk, "Only|5 km");
    assert_warning(desk, NULL);
}

DESK_TEST(runs_of_spaces_stay_only_where_the_line_fits)
{
    desk_show_text(desk, "  sda1   29G  19% /        \n/dev/root        29G  5.1G   23G  19% /");
    assert_lines(desk, "  sda1   29G  19% /|/dev/root 29G 5.1G 23G|19% /");
}

DESK_TEST(blank_lines_count_but_a_final_line_end_does_not)
{
    desk_show(desk, "{'text': 'a\\n\\nb\\n', 'valign': 'bottom'}");
    assert_lines(desk, "|a||b");
    desk_show(desk, "{'lines': ['a', ''], 'valign': 'bottom'}");
    assert_lines(desk, "||a");
}

DESK_TEST(each_row_is_aligned)
{
    desk_use(desk, &rich_sign, 8, 4);
    desk_show(desk, "{'text': 'one three', 'align': 'center', 'valign': 'middle'}");
    assert_lines(desk, "|  one| three");
    desk_show(desk, "{'text': 'one three ', 'align': 'right'}");
    assert_lines(desk, "     one|   three");
}

DESK_TEST(a_span_without_a_width_aligns_in_its_line)
{
    desk_use(desk, &rich_sign, 11, 4);
    desk_show(desk, "{'lines': [{'text': 'Top', 'align': 'center'},"
                    " ['Lab', {'clock': true, 'align': 'right'}],"
                    " ['a', {'text': 'b', 'align': 'center'}, {'text': 'c', 'align': 'right'}]]}");
    assert_lines(desk, "    Top|Lab   12:00|a    b    c");
}

DESK_TEST(a_field_moves_to_the_next_row_whole)
{
    desk_use(desk, &rich_sign, 8, 4);
    desk_show(desk, "{'lines': [['Total:', {'text': 'a b', 'width': 4, 'align': 'right'}]]}");
    assert_lines(desk, "Total:| a b");
}

DESK_TEST(long_text_becomes_screens)
{
    desk_use(desk, &rich_sign, 8, 2);
    desk_show_text(desk, "one two three four five six");
    assert_int_equal(desk->layout->screen_count, 2);
    assert_int_equal(desk->layout->moving_rows, 0);
    assert_lines(desk, "one two|three|four|five six");
    assert_warning(desk, NULL);
}

DESK_TEST(no_screen_of_several_is_blank)
{
    desk_use(desk, &rich_sign, 8, 1);
    desk_show_text(desk, "\na\n\n\nb\n\n\n");
    assert_int_equal(desk->layout->screen_count, 2);
    assert_lines(desk, "a|b");
}

DESK_TEST(clipping_wraps_only_into_rows_that_are_spare)
{
    desk_use(desk, &rich_sign, 8, 3);
    desk_show(desk, "{'lines': ['one two three four', 'last'], 'overflow': 'clip'}");
    assert_lines(desk, "one two|three fo|last");
    assert_warning(desk, "clipped");
    desk_show(desk, "{'lines': ['a', 'b', 'c', 'd'], 'overflow': 'clip'}");
    assert_lines(desk, "a|b|c");
    assert_warning(desk, "clipped");
    desk_show(desk, "{'lines': ['one two three', 'c', ''], 'overflow': 'clip'}");
    assert_lines(desk, "one two|c");
    desk_show(desk, "{'text': 'one two three four', 'overflow': 'clip'}");
    assert_lines(desk, "one two|three|four");
    assert_warning(desk, NULL);
}

DESK_TEST(only_lines_that_are_too_long_scroll)
{
    desk_use(desk, &rich_sign, 8, 4);
    desk_show(desk, "{'lines': ['News', 'Rain  is coming'], 'overflow': 'scroll',"
                    " 'align': 'center', 'valign': 'middle'}");
    assert_int_equal(desk->layout->moving_rows, 1 << 2);
    assert_int_equal(desk->layout->screen_count, 3); /* 15 characters and 3 blanks */
    assert_lines(desk, "|  News|Rain  is coming");

    desk_show(desk, "{'text': 'It fits!', 'overflow': 'scroll'}");
    assert_int_equal(desk->layout->moving_rows, 0);
    assert_int_equal(desk->layout->screen_count, 1);
}

DESK_TEST(lines_with_no_row_of_their_own_share_the_last)
{
    desk_use(desk, &rich_sign, 8, 2);
    desk_show(desk, "{'lines': ['Head', 'one', '', 'two', 'three'], 'overflow': 'scroll'}");
    assert_lines(desk, "Head|one   two   three");
    assert_int_equal(desk->layout->moving_rows, 1 << 1);
}

DESK_TEST(a_sign_whose_rows_take_turns_pages_from_the_top)
{
    desk_use(desk, &plain_sign, 8, 6);
    desk->sign.row_time = 3 * SECOND;
    desk_show(desk, "{'text': 'one two three', 'overflow': 'scroll', 'valign': 'bottom'}");
    assert_lines(desk, "one two|three");
    assert_warning(desk, "cannot scroll");
}

DESK_TEST(the_longest_text_is_kept_whole_on_every_size)
{
    static const int sizes[][2] = {{8, 1}, {24, 4}, {124, 4}, {24, 20}};
    char text[4097] = {0};
    memset(text, 'x', 4096);
    for (size_t i = 0; i < 4; i++) {
        int columns = sizes[i][0], cells = columns * sizes[i][1];
        desk_use(desk, &rich_sign, columns, sizes[i][1]);
        desk_show_text(desk, text);
        assert_int_equal(desk->layout->screen_count, (4096 + cells - 1) / cells);
        assert_true(desk_try(desk, json_pack("{ss ss}", "text", text, "overflow", "scroll")));
        assert_warning(desk, NULL);
        json_t *lines = layout_lines(desk->layout);
        assert_string_equal(json_string_value(json_array_get(lines, 0)), text);
        json_decref(lines);
    }
}

DESK_TEST(what_spans_can_grow_into_is_bounded)
{
    desk_use(desk, &rich_sign, 124, 1);
    json_t *line = json_array();
    for (int i = 0; i < 1024; i++)
        json_array_append_new(line, json_of("{'bar': 1, 'width': 100}"));
    assert_true(desk_try(desk, json_pack("{s[o]}", "lines", line)));
    assert_int_equal(desk->layout->screen_count, 82); /* the first to pass 8,192 cells */
    assert_warning(desk, "clipped after");

    char text[4097] = {0};
    for (int i = 0; i < 4096; i++)
        text[i] = i % 2 ? '\n' : 'x';
    desk_show_text(desk, text);
    assert_int_equal(desk->layout->screen_count, 128 * 1024 / 124);
    assert_warning(desk, "clipped after");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_DESK(words_wrap_at_spaces),
        WITH_DESK(a_word_longer_than_a_row_is_broken),
        WITH_DESK(a_no_break_space_holds_words_together),
        WITH_DESK(runs_of_spaces_stay_only_where_the_line_fits),
        WITH_DESK(blank_lines_count_but_a_final_line_end_does_not),
        WITH_DESK(each_row_is_aligned),
        WITH_DESK(a_span_without_a_width_aligns_in_its_line),
        WITH_DESK(a_field_moves_to_the_next_row_whole),
        WITH_DESK(long_text_becomes_screens),
        WITH_DESK(no_screen_of_several_is_blank),
        WITH_DESK(clipping_wraps_only_into_rows_that_are_spare),
        WITH_DESK(only_lines_that_are_too_long_scroll),
        WITH_DESK(lines_with_no_row_of_their_own_share_the_last),
        WITH_DESK(a_sign_whose_rows_take_turns_pages_from_the_top),
        WITH_DESK(the_longest_text_is_kept_whole_on_every_size),
        WITH_DESK(what_spans_can_grow_into_is_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
