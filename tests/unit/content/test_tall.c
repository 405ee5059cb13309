/* Charts and big figures, which can be several rows high. */
#include "tests/unit/content/rig.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/memory.h"

static void write_history(struct rig *rig, const char *const scalars[])
{
    json_t *names = json_of("{'v': null}");
    for (; *scalars; scalars++) {
        char json[40];
        snprintf(json, sizeof json, "{'v': %s}", *scalars);
        values_keep_histories(rig->values, names);
        rig_set(rig, json);
    }
    json_decref(names);
}

#define HISTORY(...) ((const char *const[]){__VA_ARGS__, NULL})

RIG_TEST(a_chart_has_a_cell_for_each_write_with_the_newest_at_the_right)
{
    rig_show_span(rig, "'chart': 'v', 'width': 6");
    assert_lines(rig, "[--    ]");
    write_history(rig, HISTORY("10", "13", "'unknown'", "'16,0'"));
    rig_wait(rig, 0);
    assert_lines(rig, "[  ▁▄ █]");
    assert_memory_equal(rig_cell(rig, 4, 0)->dots, "\0\0\0\37\37\37\37", 8);

    rig_show_span(rig, "'chart': 'v', 'width': 3, 'scale': 10, 'min': 0, 'max': 390, 'thresholds': "
                       "[{'above': 150, 'color': 'red'}]");
    assert_lines(rig, "[▃ ▃]");
    assert_colors(rig, 0, "yy ry");
    assert_warning(rig, NULL);
}

RIG_TEST(a_tall_chart_has_its_label_on_the_bottom_row)
{
    rig_use(rig, &rich_sign, 8, 4);
    write_history(rig, HISTORY("0", "6", "9", "13"));
    rig_show(rig, "{'lines': [['CPU ', {'chart': 'v', 'height': 2}], 'next']}");
    assert_lines(rig, "      ▃█|CPU ▁███|next");

    rig_use(rig, &plain_sign, 8, 2);
    rig_show(rig, "{'lines': [['CPU ', {'chart': 'v', 'height': 3}]]}");
    assert_lines(rig, "      =#|CPU _###");
    assert_warning(rig, "no user characters");
    assert_warning(rig, "'height' of 3 was cut");
}

/* The dots of the cells from the top left corner, as rows of text. */
static void assert_dots(const struct rig *rig, int columns, const char *const rows[], int count)
{
    for (int y = 0; y < count; y++) {
        char found[64] = "";
        for (int x = 0; x < columns * CELL_WIDTH; x++) {
            const struct cell *cell = rig_cell(rig, x / CELL_WIDTH, y / 7);
            bool lit = cell->flags & CELL_DRAWN ? cell->dots[y % 7] >> (4 - x % CELL_WIDTH) & 1
                                                : cell->ch == U'█';
            found[x] = lit ? '#' : '.';
        }
        assert_string_equal(found, rows[y]);
    }
}

RIG_TEST(the_rows_of_a_tall_chart_scroll_together)
{
    write_history(rig, HISTORY("0", "9"));
    rig_use(rig, &rich_sign, 8, 2);
    rig_show(rig, "{'lines': [[{'chart': 'v', 'width': 2, 'height': 2}, ' Load average']], "
                  "'overflow': 'scroll'}");
    assert_int_equal(rig->layout->scroller_count, 2);
    assert_int_equal(rig->layout->scrollers[0].period, rig->layout->scrollers[1].period);
}

RIG_TEST(a_big_digit_is_drawn_across_its_cells)
{
    static const char *const two[] = {
        "###############", "###############", "..........#####", "..........#####",
        "..........#####", "###############", "###############", "#####..........",
        "#####..........", "#####..........", "#####..........", "#####..........",
        "###############", "###############",
    };
    rig_show(rig, "{'lines': [{'text': '2', 'size': 'big', 'height': 2}]}");
    assert_dots(rig, 3, two, COUNT_OF(two));
    assert_warning(rig, NULL);
}

RIG_TEST(every_digit_differs_from_the_others_at_every_size)
{
    for (int size = 0; size < 9; size++) {
        rig_use(rig, &rich_sign, 1 + size % 3, 2 + size / 3);
        struct frame *seen[10];
        for (int digit = 0; digit < 10; digit++) {
            assert_true(
                rig_try(rig, json_pack("{s{si ss}}", "lines", "text", digit, "size", "big")));
            assert_warning(rig, NULL);
            seen[digit] = frame_clone(rig->layout->screens[0]);
            for (int other = 0; other < digit; other++)
                assert_false(frame_equal(seen[other], seen[digit]));
        }
        for (int digit = 0; digit < 10; digit++)
            free(seen[digit]);
    }
}

RIG_TEST(big_figures_take_the_rows_that_other_lines_leave_and_letters_stay_small)
{
    rig_set(rig, "{'t': 7}");
    rig_show(rig,
             "{'lines': ['Lab', {'value': 't', 'size': 'big', 'unit': '°C', 'color': 'red'}]}");
    assert_lines(rig, "Lab|▀▀█|  █|  █°C");
    assert_colors(rig, 3, "  rrr");
    rig_show(
        rig,
        "{'lines': [{'clock': '%T', 'size': 'big'}]}"); /* 6 digits of 2, 2 colons and 7 gaps */
    assert_warning(rig, NULL);
    assert_false(cell_is_blank(rig_cell(rig, 20, 3)));
    assert_true(cell_is_blank(rig_cell(rig, 21, 3)));
}

RIG_TEST(a_big_value_can_be_a_time_or_a_score)
{
    const char *json = "{'lines': [{'value': 'v', 'size': 'big', 'color': 'green'}]}";
    static const char *const values[] = {"{'v': '20:05'}", "{'v': '3-1'}"};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        rig_set(rig, values[i]);
        rig_show(rig, json);
        assert_warning(rig, NULL);
        assert_int_equal(rig_cell(rig, 0, 3)->color, COLOR_GREEN);
    }
    rig_set(rig, "{'v': 'unavailable'}");
    rig_show(rig, json);
    assert_warning(rig, "missing");
    rig_set(rig, "{'v': '3-1'}");
    rig_show(rig, "{'lines': [{'value': 'v', 'size': 'big', 'decimals': 0}]}");
    assert_warning(rig, "needs a number");
}

RIG_TEST(a_tall_line_is_never_split_between_screens)
{
    rig_show(rig, "{'lines': ['a', 'b', {'text': '7', 'size': 'big', 'height': 3}]}");
    assert_lines(rig, "a|b|||▀▀█|  █|  █");
    rig_show(
        rig,
        "{'lines': ['a', 'b', {'text': '7', 'size': 'big', 'height': 3}], 'overflow': 'clip'}");
    assert_lines(rig, "a|b");
    assert_warning(rig, "clipped");
}

RIG_TEST(big_figures_degrade_with_a_warning)
{
    const char *json = "{'lines': [{'text': '4:7', 'size': 'big'}]}";
    rig->sign = colored_sign;
    rig_show(rig, json);
    assert_lines(rig, "█ █   ███|█ █ █   █|███     █|  █ █   █|  █     █");
    assert_warning(rig, "whole cells");

    rig->sign = plain_sign;
    rig_show(rig, json);
    assert_lines(rig, "4:7");
    assert_warning(rig, "too few user characters");
    rig->sign = rich_sign;
    rig->sign.user_glyphs = 2;
    rig_show(rig, json);
    assert_lines(rig, "4:7");
    assert_warning(rig, "too few user characters");
    rig_use(rig, &rich_sign, 24, 1);
    rig_show(rig, json);
    assert_warning(rig, "too few rows");
    rig_use(rig, &rich_sign, 8, 4);
    rig_show(rig, "{'lines': [['Hall 1', {'text': '123', 'size': 'big'}]]}");
    assert_warning(rig, "too few columns");
    assert_refused(rig, "{'lines': [{'text': '1', 'height': 2}]}", "lines[0].height", "big");
}

/* A script writes its page first and its values later, and reads only the first answer. */
RIG_TEST(what_will_degrade_is_said_before_its_value_is_set)
{
    rig->sign = plain_sign;
    rig_show_span(rig, "'chart': 'v', 'width': 6");
    assert_warning(rig, "three levels");
    rig_show_span(rig, "'bar': 'v', 'width': 6, 'empty': true");
    assert_warning(rig, "empty part");
    rig_show_span(rig, "'value': 'v', 'size': 'big'");
    assert_warning(rig, "too few user characters");
    rig->sign.row_time = 3 * SECOND;
    rig_show_span(rig, "'value': 'v', 'width': 6, 'overflow': 'scroll'");
    assert_warning(rig, "cannot scroll");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(a_chart_has_a_cell_for_each_write_with_the_newest_at_the_right),
        WITH_RIG(a_tall_chart_has_its_label_on_the_bottom_row),
        WITH_RIG(the_rows_of_a_tall_chart_scroll_together),
        WITH_RIG(a_big_digit_is_drawn_across_its_cells),
        WITH_RIG(every_digit_differs_from_the_others_at_every_size),
        WITH_RIG(big_figures_take_the_rows_that_other_lines_leave_and_letters_stay_small),
        WITH_RIG(a_big_value_can_be_a_time_or_a_score),
        WITH_RIG(a_tall_line_is_never_split_between_screens),
        WITH_RIG(big_figures_degrade_with_a_warning),
        WITH_RIG(what_will_degrade_is_said_before_its_value_is_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
