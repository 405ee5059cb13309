/* Tables, headings, and rows that are too long for their alignment. */
#include "tests/unit/content/rig.h"

#include <string.h>

#include "daemon/base/memory.h"

#define TRAINS "'text': '12:05\\tLeeds\\tOn time\\n12:17\\tHull\\tLate\\n'"
#define FAR    "'text': '12:05\\tLeeds\\tOn time\\n12:17\\tAylesbury Vale Parkway\\tLate'"
#define LATE   "'lines': [['12:17 Aylesbury Vale Parkway', {'text': 'Late', 'align': 'right'}]]"

RIG_TEST(tabs_make_columns_only_when_asked)
{
    rig_show(rig, "{" TRAINS ", 'columns': 'auto'}");
    assert_lines(rig, "12:05 Leeds On time|12:17 Hull  Late");
    assert_warning(rig, NULL);
    rig_show(rig, "{" TRAINS "}");
    assert_lines(rig, "12:05 Leeds On time|12:17 Hull Late");
    rig_show(rig, "{'text': 'a\\t\\tc\\r\\n\\tbb\\r\\nNo tab here\\r\\n', 'columns': true, "
                  "'align': 'right'}");
    assert_lines(rig, "                  a    c|                    bb|             No tab here");
}

RIG_TEST(a_column_has_a_width_an_alignment_and_a_style)
{
    rig_show(rig, "{" TRAINS ", 'color': 'green', 'columns': '6,Fill:centre,auto:right:red'}");
    assert_lines(rig, "12:05    Leeds   On time|12:17    Hull       Late");
    assert_colors(rig, 1, "ggggg    gggg       rrrr");
    assert_json(json_incref(json_object_get(rig->object, "columns")),
                "[{'width': 6}, {'width': 'fill', 'align': 'center'}, {'width': 'auto', 'align': "
                "'right', 'color': 'red'}]");

    assert_refused(rig, "{" TRAINS ", 'columns': '5,wide'}", "columns[1]", "wide");
    assert_refused(rig, "{" TRAINS ", 'columns': [0]}", "columns[0].width", "from 1 to 256");
    assert_refused(rig, "{" TRAINS ", 'columns': [{'colr': 'red'}]}", "columns[0].colr", "'color'");
    assert_refused(rig, "{" TRAINS ", 'columns': {}}", "columns", "a list");
}

RIG_TEST(the_widest_words_give_way_and_figures_do_not)
{
    rig_show(rig, "{" FAR ", 'columns': 'auto'}");
    assert_lines(rig, "12:05 Leeds      On time|12:17 Aylesbury  Late");
    assert_warning(rig, "clipped");
    rig_use(rig, &rich_sign, 13, 2);
    rig_show(rig, "{" FAR ", 'columns': 'auto'}");
    assert_lines(rig, "12:05 Lee On|12:17 Ayl Lat");
    rig_show(rig, "{" FAR ", 'columns': [3, 20]}");
    assert_lines(rig, "### Leeds On|### Ayles Lat");
    assert_warning(rig, "Column 2 was narrowed");
}

RIG_TEST(cells_hold_spans_and_colours_carry_across_tabs)
{
    rig_use(rig, &rich_sign, 16, 4);
    rig_set(rig, "{'cpu': 50, 'disk': '100', 'note': 'a\\tb'}");
    rig_show(rig, "{'columns': 'auto,auto,right', 'lines': [['CPU\\t', {'bar': 'cpu', 'max': 100}, "
                  "'\\t', {'value': 'cpu', 'unit': '%'}],"
                  "['Disk\\t', {'value': 'note'}, '\\t', {'value': 'disk', 'unit': '%'}], "
                  "'\\u001b[31mx\\ty\\u001b[0mz\\tw']}");
    assert_lines(rig, "CPU  ███     50%|Disk a b    100%|x    yz        w");
    assert_colors(rig, 2, "r    ry        y");
}

RIG_TEST(a_heading_stays_on_every_screenful)
{
    rig_use(rig, &rich_sign, 8, 3);
    rig_show(rig,
             "{'text': 'No\\tTo\\n1\\ta\\n2\\tb\\n3\\tc', 'columns': 'auto', 'heading': true}");
    assert_lines(rig, "No To|1  a|2  b|No To|3  c");
    rig_show(rig, "{'title': 'News', 'text': 'one two three four five', 'heading': 1}");
    assert_lines(rig, "News|one two|three|News|four|five");
    rig_show(rig, "{'text': 'a\\nb\\nc\\nd', 'heading': 3}");
    assert_lines(rig, "a|b|c|d");
    assert_warning(rig, "only once");
}

RIG_TEST(a_row_that_is_too_long_keeps_its_alignment)
{
    rig_show(rig, "{" LATE "}");
    assert_lines(rig, "12:17 Aylesbury Vale|Parkway             Late");
    rig_show(rig, "{'lines': [['12:17 Aylesbury Vale', {'text': 'Late', 'align': 'right'}]]}");
    assert_lines(rig, "12:17 Aylesbury Vale|                    Late");
    rig_show(rig, "{" LATE ", 'overflow': 'scroll'}");
    assert_lines(rig, "12:17 Aylesbury Vale Parkway Late");
    rig_use(rig, &rich_sign, 24, 1);
    rig_show(rig, "{" LATE ", 'overflow': 'clip'}");
    assert_lines(rig, "12:17 Aylesbury Val Late");
    assert_warning(rig, "clipped");
}

RIG_TEST(an_aligned_span_stays_while_the_text_before_it_scrolls)
{
    static const char *const pages[] = {"{" LATE ", 'overflow': 'scroll'}",
                                        "{" LATE ", 'overflow': 'scroll', 'heading': 1}"};
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        rig_use(rig, &rich_sign, 24, 4);
        rig_show(rig, pages[i]);
        assert_int_equal(rig->layout->scroller_count, 1);
        assert_int_equal(rig->layout->scrollers[0].width, 24 - strlen(" Late"));
        assert_int_equal(rig_cell(rig, 20, 0)->ch, 'L');
        assert_warning(rig, NULL);

        rig_use(rig, &rich_sign, 7, 4); /* which would leave the text two cells */
        rig_show(rig, pages[i]);
        assert_lines(rig, "12:17 Aylesbury Vale Parkway Late");
        assert_int_equal(rig->layout->scrollers[0].width, 7);
    }

    rig_use(rig, &plain_sign, 24, 4); /* a blink needs a blank after it, and is not lost */
    rig_show(rig, "{'lines': [['12:17 Aylesbury Vale Parkway', {'text': 'Late', 'align': 'right', "
                  "'blink': true}]], 'overflow': 'scroll'}");
    assert_int_equal(rig_cell(rig, 19, 0)->ch, 'L');
    assert_true(cell_blinks(rig_cell(rig, 19, 0)));
}

RIG_TEST(clipping_keeps_the_spacing_of_a_table_made_of_spaces)
{
    rig_use(rig, &rich_sign, 16, 2);
    rig_show(rig, "{'text': 'Hull     Late\\nYork     Cancelled', 'overflow': 'clip'}");
    assert_lines(rig, "Hull     Late|York     Cancell");
    assert_warning(rig, "clipped");
}

RIG_TEST(a_blinking_cell_keeps_its_column_where_blinks_need_gaps)
{
    rig->sign = plain_sign;
    rig_show(rig, "{'columns': 'auto', 'lines': [[{'text': 'A1', 'blink': true}, '\\tHull\\t', "
                  "{'text': 'Late', 'blink': true}], 'B\\tLeeds\\tDue']}");
    assert_lines(rig, " A1 Hull  Late| B  Leeds Due");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(tabs_make_columns_only_when_asked),
        WITH_RIG(a_column_has_a_width_an_alignment_and_a_style),
        WITH_RIG(the_widest_words_give_way_and_figures_do_not),
        WITH_RIG(cells_hold_spans_and_colours_carry_across_tabs),
        WITH_RIG(a_heading_stays_on_every_screenful),
        WITH_RIG(a_row_that_is_too_long_keeps_its_alignment),
        WITH_RIG(an_aligned_span_stays_while_the_text_before_it_scrolls),
        WITH_RIG(clipping_keeps_the_spacing_of_a_table_made_of_spaces),
        WITH_RIG(a_blinking_cell_keeps_its_column_where_blinks_need_gaps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
