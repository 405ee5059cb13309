/* Values, bars, clocks and countdowns. */
#include "tests/unit/content/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Shows one span between brackets. */
static void show_span(struct desk *desk, const char *members)
{
    char json[400];
    snprintf(json, sizeof json, "{'lines': [['[', {%s}, ']']]}", members);
    desk_show(desk, json);
}

static void assert_value(struct desk *desk, const char *value, const char *options,
                         const char *expected)
{
    char json[300];
    snprintf(json, sizeof json, "{'v': %s}", value);
    desk_set(desk, json);
    snprintf(json, sizeof json, "'value': 'v'%s%s", *options ? ", " : "", options);
    show_span(desk, json);
    assert_lines(desk, expected);
}

static void assert_changes_in(const struct desk *desk, usec time)
{
    assert_int_equal(desk->layout->next_change - desk->now.mono, time);
}

DESK_TEST(values_show_as_written)
{
    assert_value(desk, "'21.10'", "", "[21.10]");
    assert_value(desk, "0.1", "", "[0.1]");
    assert_value(desk, "false", "", "[false]");
    assert_value(desk, "'%H {x}\\u0000\\u001b[31m!'", "", "[%H {x}!]");
    assert_colors(desk, 0, "yyy yyyry");
}

DESK_TEST(a_value_with_a_width_moves_nothing_else)
{
    assert_value(desk, "5", "'width': 4", "[5   ]");
    assert_value(desk, "5", "'width': 4, 'align': 'right'", "[   5]");
    assert_value(desk, "''", "'width': 4", "[    ]");
    assert_value(desk, "'a\\nb'", "'width': 5, 'align': 'center'", "[ a b ]");
    assert_warning(desk, NULL);
    assert_value(desk, "'running'", "'width': 4", "[runn]");
    assert_warning(desk, "clipped");
}

DESK_TEST(decimals_round_as_people_do)
{
    assert_value(desk, "2.5", "'decimals': 0", "[3]");
    assert_value(desk, "'21'", "'decimals': 2", "[21.00]");
    assert_value(desk, "-0.04", "'decimals': 1", "[0.0]");
    assert_value(desk, "'unknown'", "'decimals': 1", "[unknown]");
}

DESK_TEST(a_number_too_wide_is_never_a_false_figure)
{
    assert_value(desk, "21.567", "'width': 4", "[21.6]");
    assert_warning(desk, "rounded");
    assert_value(desk, "99.96", "'width': 4, 'decimals': 1", "[100 ]");
    assert_value(desk, "12345", "'width': 4", "[####]");
    assert_warning(desk, "does not fit");
    assert_value(desk, "-999.6", "'width': 4", "[####]");
    assert_value(desk, "1e300", "'width': 4, 'decimals': 10", "[####]");
    assert_value(desk, "'12345 W'", "'width': 4", "[####]");
    assert_value(desk, "'up 1,024'", "'width': 4", "[up #]");
    assert_value(desk, "'1234 W'", "'width': 4", "[1234]");
}

DESK_TEST(nor_is_one_that_meets_the_edge_of_the_sign)
{
    desk_use(desk, &rich_sign, 8, 1);
    desk_set(desk, "{'v': 12345, 'huge': 123456789}");
    desk_show(desk, "{'lines': [['Power', {'value': 'v'}]]}");
    assert_lines(desk, "Power|12345");
    desk_show(desk, "{'lines': [['Power', {'value': 'v'}]], 'overflow': 'clip'}");
    assert_lines(desk, "Power###");
    desk_show(desk, "{'lines': [{'value': 'huge'}]}");
    assert_lines(desk, "########");
    desk_show(desk, "{'lines': [{'value': 'huge'}], 'overflow': 'scroll'}");
    assert_lines(desk, "123456789");
}

DESK_TEST(the_nearest_threshold_that_holds_gives_the_style)
{
    const char *options = "'color': 'green', 'thresholds': [{'at_least': 30, 'color': 'red'},"
                          " {'above': 20, 'color': 'amber'}, {'below': 0, 'blink': true},"
                          " {'equals': 'down', 'color': 'red'}]";
    assert_value(desk, "20", options, "[20]");
    assert_colors(desk, 0, "yggy");
    assert_value(desk, "'21 C'", options, "[21 C]");
    assert_colors(desk, 0, "yyy y");
    assert_value(desk, "30", options, "[30]");
    assert_colors(desk, 0, "yrry");
    assert_value(desk, "-1", options, "[-1]");
    assert_colors(desk, 0, "yggy");
    assert_int_equal(desk_cell(desk, 1, 0)->flags, CELL_BLINK_A);
    assert_value(desk, "'DOWN'", options, "[DOWN]");
    assert_colors(desk, 0, "yrrrry");
    assert_value(desk, "'up'", options, "[up]");
    assert_colors(desk, 0, "yggy");
}

DESK_TEST(a_missing_or_stale_value_leaves_no_figure_up)
{
    assert_value(desk, "null", "'width': 3", "[-- ]");
    assert_value(desk, "null", "'missing': 'n/a'", "[n/a]");
    assert_true(desk->layout->next_change == NEVER);

    assert_value(desk, "{'value': 7, 'ttl': '1m'}", "'stale': 'old'", "[7]");
    desk_wait(desk, MINUTE - 1);
    assert_lines(desk, "[7]");
    assert_changes_in(desk, 1);
    desk_wait(desk, 1);
    assert_lines(desk, "[old]");
    assert_true(desk->layout->next_change == NEVER);

    assert_value(desk, "{'value': 7, 'ttl': 60}", "'ttl': 5", "[7]");
    assert_changes_in(desk, 5 * SECOND);
    desk_wait(desk, 5 * SECOND);
    assert_lines(desk, "[--]");
}

DESK_TEST(a_bar_is_drawn_to_the_dot)
{
    show_span(desk, "'bar': 0.6, 'width': 4"); /* 12 of 20 columns */
    assert_lines(desk, "[██▍ ]");
    assert_int_equal(desk_cell(desk, 1, 0)->flags, 0);
    assert_memory_equal(desk_cell(desk, 3, 0)->dots, "\30\30\30\30\30\30\30", 8);
    show_span(desk, "'bar': '25%', 'width': 4");
    assert_lines(desk, "[█   ]");
    assert_warning(desk, NULL);
    show_span(desk, "'bar': 70, 'width': 2");
    assert_lines(desk, "[██]");
    assert_warning(desk, "set 'min' and 'max'");

    desk_use(desk, &lcd_sign, 8, 1);
    show_span(desk, "'bar': 1, 'width': 1");
    assert_memory_equal(desk_cell(desk, 1, 0)->dots, "\37\37\37\37\37\37\37\37", 8);
}

DESK_TEST(a_bar_follows_a_value_and_fills_its_row)
{
    desk_use(desk, &rich_sign, 8, 1);
    show_span(desk, "'bar': 't', 'min': -10, 'max': 20,"
                    " 'thresholds': [{'above': 0, 'color': 'red'}]");
    assert_lines(desk, "[--    ]");
    desk_set(desk, "{'t': 5}");
    desk_wait(desk, 0);
    assert_lines(desk, "[███   ]");
    assert_colors(desk, 0, "yrrr   y");
    desk_set(desk, "{'t': 'unavailable'}");
    desk_wait(desk, 0);
    assert_lines(desk, "[--    ]");
    assert_warning(desk, "needs a number");
}

DESK_TEST(without_user_glyphs_a_bar_is_whole_characters)
{
    desk->sign = colored_sign;
    show_span(desk, "'bar': 0.65, 'width': 4");
    assert_lines(desk, "[███ ]");
    desk->sign = plain_sign;
    show_span(desk, "'bar': 0.6, 'width': 4");
    assert_lines(desk, "[##  ]");
}

DESK_TEST(a_clock_wakes_only_when_it_could_change)
{
    setenv("TZ", "XXX-5:30", 1);
    tzset();
    desk->now.wall += 20 * SECOND + 250;
    show_span(desk, "'clock': '%a %-d %b %H:%M %%S'");
    assert_lines(desk, "[Mon 7 Jan 17:30 %S]");
    assert_changes_in(desk, 40 * SECOND - 250);
    desk_wait(desk, 40 * SECOND - 250);
    assert_lines(desk, "[Mon 7 Jan 17:31 %S]");
    assert_changes_in(desk, MINUTE);
    show_span(desk, "'clock': '%T'");
    assert_changes_in(desk, SECOND);
    show_span(desk, "'clock': '%Y'");
    assert_changes_in(desk, MINUTE);
}

DESK_TEST(a_countdown_reaches_zero_when_the_time_comes)
{
    show_span(desk, "'countdown': '1h', 'thresholds': [{'at_most': 1, 'color': 'red'}]");
    assert_lines(desk, "[1:00:00]");
    desk_wait(desk, HOUR - SECOND - 5);
    assert_lines(desk, "[00:02]");
    assert_changes_in(desk, 5);
    desk_wait(desk, 5);
    assert_colors(desk, 0, "yrrrrry");
    desk_wait(desk, SECOND);
    assert_lines(desk, "[00:00]");
    assert_true(desk->layout->next_change == NEVER);
}

DESK_TEST(a_duration_ignores_the_wall_clock_and_is_stored_as_a_date)
{
    desk->now.wall += 250 * MILLISECOND;
    desk_show(desk, "{'lines': [{'countdown': 300}]}");
    desk->now.wall += DAY;
    desk_wait(desk, MINUTE);
    assert_lines(desk, "04:00");
    desk->now.wall -= DAY;

    assert_json(json_incref(desk->object),
                "{'lines': [{'countdown': '2030-01-07T12:05:00.250Z'}]}");
    assert_true(desk_try(desk, json_incref(desk->object)));
    assert_lines(desk, "04:00");
    assert_changes_in(desk, SECOND);
}

DESK_TEST(a_countdown_runs_to_a_local_time_or_a_date)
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
        show_span(desk, cases[i][0]);
        assert_lines(desk, cases[i][1]);
    }
    show_span(desk, "'countdown': '2030-01-17', 'precision': 'days'");
    assert_lines(desk, "[10d]");
    assert_changes_in(desk, MINUTE);
}

DESK_TEST(a_span_that_can_never_change_as_was_meant_says_so)
{
    show_span(desk, "'clock': 'HH:mm'");
    assert_warning(desk, "%H:%M");
    show_span(desk, "'value': 21.5");
    assert_warning(desk, "names a value");
    show_span(desk, "'value': 'temp'");
    assert_warning(desk, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_DESK(values_show_as_written),
        WITH_DESK(a_span_that_can_never_change_as_was_meant_says_so),
        WITH_DESK(a_value_with_a_width_moves_nothing_else),
        WITH_DESK(decimals_round_as_people_do),
        WITH_DESK(a_number_too_wide_is_never_a_false_figure),
        WITH_DESK(nor_is_one_that_meets_the_edge_of_the_sign),
        WITH_DESK(the_nearest_threshold_that_holds_gives_the_style),
        WITH_DESK(a_missing_or_stale_value_leaves_no_figure_up),
        WITH_DESK(a_bar_is_drawn_to_the_dot),
        WITH_DESK(a_bar_follows_a_value_and_fills_its_row),
        WITH_DESK(without_user_glyphs_a_bar_is_whole_characters),
        WITH_DESK(a_clock_wakes_only_when_it_could_change),
        WITH_DESK(a_countdown_reaches_zero_when_the_time_comes),
        WITH_DESK(a_duration_ignores_the_wall_clock_and_is_stored_as_a_date),
        WITH_DESK(a_countdown_runs_to_a_local_time_or_a_date),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
