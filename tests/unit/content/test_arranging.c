/* Wrapping, alignment, and the three ways to handle text that does not fit. */
#include "tests/unit/content/rig.h"

#include <string.h>

RIG_TEST(words_wrap_at_spaces)
{
    rig_use(rig, &rich_sign, 8, 4);
    rig_show_text(rig, "The door is open now");
    assert_lines(rig, "The door|is open|now");
    assert_int_equal(rig->layout->screen_count, 1);
    assert_true(rig->layout->next_change == NEVER);
}

RIG_TEST(a_word_longer_than_a_row_is_broken)
{
    rig_use(rig, &rich_sign, 8, 4);
    rig_show_text(rig, "An unpronounceable one");
    assert_lines(rig, "An|unpronou|nceable|one");
}

RIG_TEST(a_no_break_space_holds_words_together)
{
    rig_use(rig, &rich_sign, 8, 4);
    rig_show(rig, "{'text': 'Only 5\\u00a0km'}");
    assert_lines(rig, "Only|5 km");
    assert_warning(rig, NULL);
}

RIG_TEST(runs_of_spaces_stay_only_where_the_line_fits)
{
    rig_show_text(rig, "  sda1   29G  19% /        \n/dev/root        29G  5.1G   23G  19% /");
    assert_lines(rig, "  sda1   29G  19% /|/dev/root 29G 5.1G 23G|19% /");
}

RIG_TEST(blank_lines_count_but_a_final_line_end_does_not)
{
    rig_show(rig, "{'text': 'a\\n\\nb\\n', 'valign': 'bottom'}");
    assert_lines(rig, "|a||b");
    rig_show(rig, "{'lines': ['a', ''], 'valign': 'bottom'}");
    assert_lines(rig, "||a");
}

RIG_TEST(each_row_is_aligned)
{
    rig_use(rig, &rich_sign, 8, 4);
    rig_show(rig, "{'text': 'one three', 'align': 'center', 'valign': 'middle'}");
    assert_lines(rig, "|  one| three");
    rig_show(rig, "{'text': 'one three ', 'align': 'right'}");
    assert_lines(rig, "     one|   three");
}

RIG_TEST(a_span_without_a_width_aligns_in_its_line)
{
    rig_use(rig, &rich_sign, 11, 4);
    rig_show(rig, "{'lines': [{'text': 'Top', 'align': 'center'},"
                  " ['Lab', {'clock': true, 'align': 'right'}],"
                  " ['a', {'text': 'b', 'align': 'center'}, {'text': 'c', 'align': 'right'}]]}");
    assert_lines(rig, "    Top|Lab   12:00|a    b    c");
}

RIG_TEST(a_field_moves_to_the_next_row_whole)
{
    rig_use(rig, &rich_sign, 8, 4);
    rig_show(rig, "{'lines': [['Total:', {'text': 'a b', 'width': 4, 'align': 'right'}]]}");
    assert_lines(rig, "Total:| a b");
}

RIG_TEST(long_text_becomes_screens)
{
    rig_use(rig, &rich_sign, 8, 2);
    rig_show_text(rig, "one two three four five six");
    assert_int_equal(rig->layout->screen_count, 2);
    assert_int_equal(rig->layout->scroller_count, 0);
    assert_lines(rig, "one two|three|four|five six");
    assert_warning(rig, NULL);
}

RIG_TEST(no_screen_of_several_is_blank)
{
    rig_use(rig, &rich_sign, 8, 1);
    rig_show_text(rig, "\na\n\n\nb\n\n\n");
    assert_int_equal(rig->layout->screen_count, 2);
    assert_lines(rig, "a|b");
}

RIG_TEST(clipping_wraps_only_into_rows_that_are_spare)
{
    rig_use(rig, &rich_sign, 8, 3);
    rig_show(rig, "{'lines': ['one two three four', 'last'], 'overflow': 'clip'}");
    assert_lines(rig, "one two|three fo|last");
    assert_warning(rig, "clipped");
    rig_show(rig, "{'lines': ['a', 'b', 'c', 'd'], 'overflow': 'clip'}");
    assert_lines(rig, "a|b|c");
    assert_warning(rig, "clipped");
    rig_show(rig, "{'lines': ['one two three', 'c', ''], 'overflow': 'clip'}");
    assert_lines(rig, "one two|c");
    rig_show(rig, "{'text': 'one two three four', 'overflow': 'clip'}");
    assert_lines(rig, "one two|three|four");
    assert_warning(rig, NULL);
}

RIG_TEST(only_lines_that_are_too_long_scroll)
{
    rig_use(rig, &rich_sign, 8, 4);
    rig_show(rig, "{'lines': ['News', 'Rain  is coming'], 'overflow': 'scroll',"
                  " 'align': 'center', 'valign': 'middle'}");
    assert_int_equal(rig->layout->scroller_count, 1);
    assert_int_equal(rig->layout->scrollers[0].row, 2);
    assert_lines(rig, "|  News|Rain  is coming");

    rig_show(rig, "{'text': 'It fits!', 'overflow': 'scroll'}");
    assert_int_equal(rig->layout->scroller_count, 0);
    assert_int_equal(rig->layout->screen_count, 1);
}

RIG_TEST(lines_with_no_row_of_their_own_share_the_last)
{
    rig_use(rig, &rich_sign, 8, 2);
    rig_show(rig, "{'lines': ['Head', 'one', '', 'two', 'three'], 'overflow': 'scroll'}");
    assert_lines(rig, "Head|one   two   three");
    assert_int_equal(rig->layout->scrollers[0].row, 1);
}

RIG_TEST(a_sign_whose_rows_take_turns_pages_from_the_top)
{
    rig_use(rig, &plain_sign, 8, 6);
    rig->sign.row_time = 3 * SECOND;
    rig_show(rig, "{'text': 'one two three', 'overflow': 'scroll', 'valign': 'bottom'}");
    assert_lines(rig, "one two|three");
    assert_warning(rig, "cannot scroll");
}

RIG_TEST(the_longest_text_is_kept_whole_on_every_size)
{
    static const int sizes[][2] = {{8, 1}, {24, 4}, {124, 4}, {24, 20}};
    char text[4097] = {0};
    memset(text, 'x', 4096);
    for (size_t i = 0; i < 4; i++) {
        int columns = sizes[i][0], cells = columns * sizes[i][1];
        rig_use(rig, &rich_sign, columns, sizes[i][1]);
        rig_show_text(rig, text);
        assert_int_equal(rig->layout->screen_count, (4096 + cells - 1) / cells);
        assert_true(rig_try(rig, json_pack("{ss ss}", "text", text, "overflow", "scroll")));
        assert_warning(rig, NULL);
        json_t *lines = layout_lines(rig->layout);
        assert_string_equal(json_string_value(json_array_get(lines, 0)), text);
        json_decref(lines);
    }
}

RIG_TEST(what_spans_can_grow_into_is_bounded)
{
    rig_use(rig, &rich_sign, 124, 1);
    json_t *line = json_array();
    for (int i = 0; i < 1024; i++)
        json_array_append_new(line, json_of("{'bar': 1, 'width': 100}"));
    assert_true(rig_try(rig, json_pack("{s[o]}", "lines", line)));
    assert_int_equal(rig->layout->screen_count, 82); /* the first to pass 8,192 cells */
    assert_warning(rig, "clipped after");

    char text[4097] = {0};
    for (int i = 0; i < 4096; i++)
        text[i] = i % 2 ? '\n' : 'x';
    rig_show_text(rig, text);
    assert_int_equal(rig->layout->screen_count, 128 * 1024 / 124);
    assert_warning(rig, "clipped after");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(words_wrap_at_spaces),
        WITH_RIG(a_word_longer_than_a_row_is_broken),
        WITH_RIG(a_no_break_space_holds_words_together),
        WITH_RIG(runs_of_spaces_stay_only_where_the_line_fits),
        WITH_RIG(blank_lines_count_but_a_final_line_end_does_not),
        WITH_RIG(each_row_is_aligned),
        WITH_RIG(a_span_without_a_width_aligns_in_its_line),
        WITH_RIG(a_field_moves_to_the_next_row_whole),
        WITH_RIG(long_text_becomes_screens),
        WITH_RIG(no_screen_of_several_is_blank),
        WITH_RIG(clipping_wraps_only_into_rows_that_are_spare),
        WITH_RIG(only_lines_that_are_too_long_scroll),
        WITH_RIG(lines_with_no_row_of_their_own_share_the_last),
        WITH_RIG(a_sign_whose_rows_take_turns_pages_from_the_top),
        WITH_RIG(the_longest_text_is_kept_whole_on_every_size),
        WITH_RIG(what_spans_can_grow_into_is_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
