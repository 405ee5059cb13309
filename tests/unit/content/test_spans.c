/* Values, bars, clocks and countdowns. */
#include "tests/unit/content/rig.h"

#include <stdlib.h>
#include <time.h>

RIG_TEST(values_show_as_written)
{
    assert_value(rig, "'21.10'", "", "[21.10]");
    assert_value(rig, "0.1", "", "[0.1]");
    assert_value(rig, "false", "", "[false]");
    assert_value(rig, "'%H {x}\\u0000\\u001b[31m!'", "", "[%H {x}!]");
    assert_colors(rig, 0, "yyy yyyry");
}

RIG_TEST(a_value_with_a_width_moves_nothing_else)
{
    assert_value(rig, "5", "'width': 4", "[5   ]");
    assert_value(rig, "5", "'width': 4, 'align': 'right'", "[   5]");
    assert_value(rig, "''", "'width': 4", "[    ]");
    assert_value(rig, "'a\\nb'", "'width': 5, 'align': 'center'", "[ a b ]");
    assert_warning(rig, NULL);
    assert_value(rig, "'running'", "'width': 4", "[runn]");
    assert_warning(rig, "clipped");
}

RIG_TEST(decimals_round_as_people_do)
{
    assert_value(rig, "2.5", "'decimals': 0", "[3]");
    assert_value(rig, "'21'", "'decimals': 2", "[21.00]");
    assert_value(rig, "-0.04", "'decimals': 1", "[0.0]");
    assert_value(rig, "'unknown'", "'decimals': 1", "[--]");
}

RIG_TEST(a_number_too_wide_is_never_a_false_figure)
{
    assert_value(rig, "21.567", "'width': 4", "[21.6]");
    assert_warning(rig, "rounded");
    assert_value(rig, "99.96", "'width': 4, 'decimals': 1", "[100 ]");
    assert_value(rig, "12345", "'width': 4", "[####]");
    assert_warning(rig, "does not fit");
    assert_value(rig, "-999.6", "'width': 4", "[####]");
    assert_value(rig, "1e300", "'width': 4, 'decimals': 10", "[####]");
    assert_value(rig, "'12345 W'", "'width': 4", "[####]");
    assert_value(rig, "'up 1,024'", "'width': 4", "[up #]");
    assert_value(rig, "'1234 W'", "'width': 4", "[1234]");
}

RIG_TEST(nor_is_one_that_meets_the_edge_of_the_sign)
{
    rig_use(rig, &rich_sign, 8, 1);
    rig_set(rig, "{'v': 12345, 'huge': 123456789}");
    rig_show(rig, "{'lines': [['Power', {'value': 'v'}]]}");
    assert_lines(rig, "Power|12345");
    rig_show(rig, "{'lines': [['Power', {'value': 'v'}]], 'overflow': 'clip'}");
    assert_lines(rig, "Power###");
    rig_show(rig, "{'lines': [{'value': 'huge'}]}");
    assert_lines(rig, "########");
    rig_show(rig, "{'lines': [{'value': 'huge'}], 'overflow': 'scroll'}");
    assert_lines(rig, "123456789");
}

RIG_TEST(the_nearest_threshold_that_holds_gives_the_style)
{
    const char *options = "'color': 'green', 'thresholds': [{'at_least': 30, 'color': 'red'},"
                          " {'above': 20, 'color': 'amber'}, {'below': 0, 'blink': true},"
                          " {'equals': 'down', 'color': 'red'}]";
    assert_value(rig, "20", options, "[20]");
    assert_colors(rig, 0, "yggy");
    assert_value(rig, "'21 C'", options, "[21 C]");
    assert_colors(rig, 0, "yyy y");
    assert_value(rig, "30", options, "[30]");
    assert_colors(rig, 0, "yrry");
    assert_value(rig, "-1", options, "[-1]");
    assert_colors(rig, 0, "yggy");
    assert_int_equal(rig_cell(rig, 1, 0)->flags, CELL_BLINK_A);
    assert_value(rig, "'DOWN'", options, "[DOWN]");
    assert_colors(rig, 0, "yrrrry");
    assert_value(rig, "'up'", options, "[up]");
    assert_colors(rig, 0, "yyyy");
}

RIG_TEST(a_missing_or_stale_value_leaves_no_figure_up)
{
    assert_value(rig, "null", "'width': 3", "[-- ]");
    assert_value(rig, "null", "'missing': 'n/a'", "[n/a]");
    assert_true(rig->layout->next_change == NEVER);

    assert_value(rig, "{'value': 7, 'ttl': '1m'}", "'stale': 'old'", "[7]");
    rig_wait(rig, MINUTE - 1);
    assert_lines(rig, "[7]");
    assert_changes_in(rig, 1);
    rig_wait(rig, 1);
    assert_lines(rig, "[old]");
    assert_true(rig->layout->next_change == NEVER);

    assert_value(rig, "{'value': 7, 'ttl': 60}", "'ttl': 5", "[7]");
    assert_changes_in(rig, 5 * SECOND);
    rig_wait(rig, 5 * SECOND);
    assert_lines(rig, "[--]");
}

RIG_TEST(a_bar_is_drawn_to_the_dot)
{
    rig_show_span(rig, "'bar': 0.6, 'width': 4"); /* 12 of 20 columns */
    assert_lines(rig, "[██▍ ]");
    assert_int_equal(rig_cell(rig, 1, 0)->flags, 0);
    assert_memory_equal(rig_cell(rig, 3, 0)->dots, "\30\30\30\30\30\30\30", 8);
    rig_show_span(rig, "'bar': '25%', 'width': 4");
    assert_lines(rig, "[█   ]");
    assert_warning(rig, NULL);
    rig_show_span(rig, "'bar': 70, 'width': 2");
    assert_lines(rig, "[██]");
    assert_warning(rig, "set 'min' and 'max'");

    rig_use(rig, &lcd_sign, 8, 1);
    rig_show_span(rig, "'bar': 1, 'width': 1");
    assert_memory_equal(rig_cell(rig, 1, 0)->dots, "\37\37\37\37\37\37\37\37", 8);
}

RIG_TEST(a_bar_follows_a_value_and_fills_its_row)
{
    rig_use(rig, &rich_sign, 8, 1);
    rig_show_span(rig, "'bar': 't', 'min': -10, 'max': 20,"
                       " 'thresholds': [{'above': 0, 'color': 'red'}]");
    assert_lines(rig, "[--    ]");
    rig_set(rig, "{'t': 5}");
    rig_wait(rig, 0);
    assert_lines(rig, "[███   ]");
    assert_colors(rig, 0, "yrrr   y");
    rig_set(rig, "{'t': 'unavailable'}");
    rig_wait(rig, 0);
    assert_lines(rig, "[--    ]");
    assert_warning(rig, "needs a number");
}

RIG_TEST(without_user_glyphs_a_bar_is_whole_characters)
{
    rig->sign = colored_sign;
    rig_show_span(rig, "'bar': 0.65, 'width': 4");
    assert_lines(rig, "[███ ]");
    rig->sign = plain_sign;
    rig_show_span(rig, "'bar': 0.6, 'width': 4");
    assert_lines(rig, "[##  ]");
}

RIG_TEST(a_clock_wakes_only_when_it_could_change)
{
    setenv("TZ", "XXX-5:30", 1);
    tzset();
    rig->now.wall += 20 * SECOND + 250;
    rig_show_span(rig, "'clock': '%a %-d %b %H:%M %%S'");
    assert_lines(rig, "[Mon 7 Jan 17:30 %S]");
    assert_changes_in(rig, 40 * SECOND - 250);
    rig_wait(rig, 40 * SECOND - 250);
    assert_lines(rig, "[Mon 7 Jan 17:31 %S]");
    assert_changes_in(rig, MINUTE);
    rig_show_span(rig, "'clock': '%T'");
    assert_changes_in(rig, SECOND);
    rig_show_span(rig, "'clock': '%Y'");
    assert_changes_in(rig, MINUTE);
}

RIG_TEST(a_countdown_reaches_zero_when_the_time_comes)
{
    rig_show_span(rig, "'countdown': '1h', 'thresholds': [{'at_most': 1, 'color': 'red'}]");
    assert_lines(rig, "[1:00:00]");
    rig_wait(rig, HOUR - SECOND - 5);
    assert_lines(rig, "[00:02]");
    assert_changes_in(rig, 5);
    rig_wait(rig, 5);
    assert_colors(rig, 0, "yrrrrry");
    rig_wait(rig, SECOND);
    assert_lines(rig, "[00:00]");
    assert_true(rig->layout->next_change == NEVER);
}

RIG_TEST(a_duration_ignores_the_wall_clock_and_is_stored_as_a_date)
{
    rig->now.wall += 250 * MILLISECOND;
    rig_show(rig, "{'lines': [{'countdown': 300}]}");
    rig->now.wall += DAY;
    rig_wait(rig, MINUTE);
    assert_lines(rig, "04:00");
    rig->now.wall -= DAY;

    assert_json(json_incref(rig->object), "{'lines': [{'countdown': '2030-01-07T12:05:00.250Z'}]}");
    assert_true(rig_try(rig, json_incref(rig->object)));
    assert_lines(rig, "04:00");
    assert_changes_in(rig, SECOND);
}

RIG_TEST(a_countdown_runs_to_a_local_time_or_a_date)
{
    static const char *const cases[][2] = {
        {"'countdown': '17:30'", "[4:30:00]"},
        {"'countdown': '5:30 pm', 'precision': 'minutes'", "[4h 30m]"},
        {"'countdown': '12:59:30'", "[23:59:30]"},
        {"'countdown': '2030-01-09'", "[1d 11:00:00]"},
        {"'countdown': '2030-01-09 14:00', 'precision': 'hours'", "[2d 1h]"},
        {"'countdown': '2030-01-07T07:10:00-05:00'", "[10:00]"},
        {"'countdown': 1894018200", "[10:00]"}, /* 21,921 days, 12 hours and 10 minutes */
        {"'countdown': '1894018200000'", "[10:00]"},
        {"'countdown': '2030-04-01T13:00', 'precision': 'hours'", "[83d 23h]"}, /* summer time */
        {"'countdown': '2020-01-01', 'done': 'Go'", "[Go]"},
        {"'countdown': '17:30', 'width': 6", "[4h 30m]"},
        {"'countdown': '10m', 'width': 2", "[##]"},
    };
    setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1); /* where it is 13:00 */
    tzset();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig_show_span(rig, cases[i][0]);
        assert_lines(rig, cases[i][1]);
    }
    rig_show_span(rig, "'countdown': '2030-01-17', 'precision': 'days'");
    assert_lines(rig, "[10d]");
    assert_changes_in(rig, HOUR); /* in case the clocks change */
}

RIG_TEST(a_span_that_can_never_change_as_was_meant_says_so)
{
    rig_show_span(rig, "'clock': 'HH:mm'");
    assert_warning(rig, "%H:%M");
    rig_show_span(rig, "'value': 21.5");
    assert_warning(rig, "names a value");
    rig_show_span(rig, "'value': 'temp'");
    assert_warning(rig, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(values_show_as_written),
        WITH_RIG(a_span_that_can_never_change_as_was_meant_says_so),
        WITH_RIG(a_value_with_a_width_moves_nothing_else),
        WITH_RIG(decimals_round_as_people_do),
        WITH_RIG(a_number_too_wide_is_never_a_false_figure),
        WITH_RIG(nor_is_one_that_meets_the_edge_of_the_sign),
        WITH_RIG(the_nearest_threshold_that_holds_gives_the_style),
        WITH_RIG(a_missing_or_stale_value_leaves_no_figure_up),
        WITH_RIG(a_bar_is_drawn_to_the_dot),
        WITH_RIG(a_bar_follows_a_value_and_fills_its_row),
        WITH_RIG(without_user_glyphs_a_bar_is_whole_characters),
        WITH_RIG(a_clock_wakes_only_when_it_could_change),
        WITH_RIG(a_countdown_reaches_zero_when_the_time_comes),
        WITH_RIG(a_duration_ignores_the_wall_clock_and_is_stored_as_a_date),
        WITH_RIG(a_countdown_runs_to_a_local_time_or_a_date),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
