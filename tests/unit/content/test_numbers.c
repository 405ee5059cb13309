/* Numbers in values are parsed correctly, or are clearly treated as not numbers. */
#include "tests/unit/content/rig.h"

#include <math.h>

#include "daemon/base/memory.h"
#include "daemon/content/reading.h"

#define HOT "'color': 'green', 'thresholds': [{'above': 30, 'color': 'red'}]"

static void assert_reads(const char *text, enum reading_kind kind, double number)
{
    json_t *scalar = json_string(text);
    struct reading reading = reading_of(scalar);
    json_decref(scalar);
    if (reading.kind != kind ||
        (kind == READING_NUMBER ? reading.number != number : !isnan(reading.number)))
        fail_msg("\"%s\" is of kind %d, and %.15g", text, reading.kind, reading.number);
}

TEST(numbers_are_read_as_sensors_shells_and_spreadsheets_write_them)
{
    static const struct {
        const char *text;
        double number;
    } cases[] = {
        {"45,5", 45.5},
        {" -21.5 °C\r\n", -21.5},
        {"−3", -3},
        {"+45.0°C", 45},
        {".5", 0.5},
        {"-.5", -0.5},
        {"5.", 5},
        {"1.5e3", 1500},
        {"1,5E+03", 1500},
        {"0x21", 33},
        {"007", 7},
        {"70 %", 70},
        {"1.234", 1.234},
        {"0,125", 0.125},
        {"1234,567", 1234.567},
        {"1,234.5", 1234.5},
        {"1.234,5", 1234.5},
        {"1,234,567", 1234567},
        {"1.234.567", 1234567},
        {"1 234,5", 1234.5},
        {"1\u202F234\u00A0€", 1234},
        {"1'234.50", 1234.5},
        {"12,34,567", 1234567},
        {"$1,234.50", 1234.5},
        {"-$5", -5},
        {"€ -5", -5},
        {"\"21.5\"", 21.5},
        {"12 m3", 12},
        {"8 µg/m³", 8},
        {"\uFEFF3", 3},
        {"3eggs", 3},
        {"TRUE", 1},
        {"false", 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_reads(cases[i].text, READING_NUMBER, cases[i].number);
}

TEST(what_is_no_number_is_not_guessed_at)
{
    static const char *const ambiguous[] = {"1,234", "-12,500", "999,000 W", "$1,234"};
    static const char *const none[] = {"unavailable", "Unknown", "NaN", "-nan", "None", "null",
                                       "#N/A",        "#DIV/0!", "",    " ",    "U",    "inf"};
    static const char *const text[] = {
        "2030-01-07", "12:05",  "1h30m", "3 of 4",    "0.52 0.58", "1,2,3",
        "1.2.3",      "1,23.4", "12 34", "Blink-182", "infinite",  ".",
        "+",          "--5",    "1e999", "$",         "1,234,56",  "192.168.100.200"};
    for (size_t i = 0; i < COUNT_OF(ambiguous); i++)
        assert_reads(ambiguous[i], READING_AMBIGUOUS, NAN);
    for (size_t i = 0; i < COUNT_OF(none); i++)
        assert_reads(none[i], READING_NONE, NAN);
    for (size_t i = 0; i < COUNT_OF(text); i++)
        assert_reads(text[i], READING_TEXT, NAN);
}

RIG_TEST(thresholds_bars_and_decimals_agree)
{
    assert_value(rig, "'45,5'", HOT, "[45,5]");
    assert_colors(rig, 0, "yrrrry");
    assert_warning(rig, NULL);
    rig_show_span(rig, "'bar': 'v', 'max': 91, 'width': 4");
    assert_lines(rig, "[██  ]");
    rig_show_span(rig, "'bar': '0,5', 'width': 4");
    assert_lines(rig, "[██  ]");
    assert_value(rig, "'45,56'", "'decimals': 1", "[45,6]");
    assert_value(rig, "'21.456 °C'", "'decimals': 1", "[21.5 °C]");
    assert_value(rig, "'-$1,234.56'", "'decimals': 0", "[-$1235]");
}

RIG_TEST(a_number_with_a_unit_is_rounded_to_fit)
{
    assert_value(rig, "'21.456 °C'", "'width': 7", "[21.5 °C]");
    assert_value(rig, "'21.456 °C'", "'width': 5", "[21 °C]");
    assert_warning(rig, "rounded");
    assert_value(rig, "'21.456 °C'", "'width': 4", "[21°C]");
    assert_value(rig, "'1,234,567'", "'width': 7", "[1234567]");
    assert_value(rig, "'12 kW'", "'width': 3", "[###]");
    assert_value(rig, "'21.50'", "'width': 4", "[21.5]");
}

RIG_TEST(what_is_no_number_never_has_the_healthy_colour)
{
    assert_value(rig, "'1,234'", HOT, "[1,234]");
    assert_colors(rig, 0, "yyyyyyy");
    assert_warning(rig, "thousands or decimals");
    assert_value(rig, "'hot'", "'thresholds': [{'above': 30, 'color': 'red'}]", "[hot]");
    assert_colors(rig, 0, "yrrry");
    assert_warning(rig, "needs a number");
    rig_show_span(rig, "'bar': 'v', 'width': 2, 'color': 'green'");
    assert_colors(rig, 0, "yyyy");

    rig->sign = lcd_sign;
    assert_value(rig, "'1,234'", "'decimals': 0", "[?1,234]");
}

RIG_TEST(a_word_for_no_reading_is_missing_where_a_number_is_expected)
{
    assert_value(rig, "'unavailable'", "'width': 5, " HOT, "[--   ]");
    assert_colors(rig, 0, "yyy   y");
    assert_value(rig, "'NaN'", "'unit': '°C', 'missing': {'text': 'off', 'color': 'red'}", "[off]");
    assert_colors(rig, 0, "yrrry");

    assert_value(rig, "'unknown'",
                 "'decimals': 1, 'thresholds': [{'equals': 'unknown', 'color': 'red'}]",
                 "[unknown]");
    assert_colors(rig, 0, "yrrrrrrry");
    assert_warning(rig, NULL);
    assert_value(rig, "'unknown'", "'color': 'green'", "[unknown]");
    assert_colors(rig, 0, "ygggggggy");
    assert_warning(rig, NULL);
}

RIG_TEST(a_cut_makes_no_other_figure_but_a_title_is_no_number)
{
    static const char *const cases[][2] = {
        {"'text': '1250', 'width': 3", "[###]"},
        {"'text': 'T=1250', 'width': 4", "[T=##]"},
        {"'text': '-$1250', 'width': 4", "[-$##]"},
        {"'text': '12:05', 'width': 3", "[###]"},
        {"'text': '1 250 000', 'width': 5", "[#####]"},
        {"'text': '12\u202F500', 'width': 3", "[###]"},
        {"'text': '12:05 500', 'width': 5", "[12:05]"},
        {"'text': '12 5000', 'width': 2", "[12]"},
        {"'text': '5ms', 'width': 2", "[##]"},
        {"'text': '12k', 'width': 2", "[##]"},
        {"'text': '5 km', 'width': 3", "[5 #]"},
        {"'text': '5 km', 'width': 2", "[5 ]"},
        {"'text': '5\u00A0kWh', 'width': 4", "[5 ##]"},
        {"'text': '5 km/h', 'width': 4", "[5 ##]"},
        {"'text': '5km/h', 'width': 3", "[###]"},
        {"'text': '5 Mbit/s', 'width': 4", "[5 ##]"},
        {"'text': '5 m\u00B2', 'width': 3", "[5 #]"},
        {"'text': '5 miles', 'width': 3", "[5 #]"},
        {"'text': '5 km away', 'width': 4", "[5 km]"},
        {"'text': '5 km, dry', 'width': 4", "[5 km]"},
        {"'text': '$5/month', 'width': 5", "[$5/mo]"},
        {"'text': 'A320 to Oslo', 'width': 6", "[A320 t]"},
        {"'text': 'The 39 Steps', 'width': 8", "[The 39 S]"},
        {"'text': 'Gate 5 is open', 'width': 8", "[Gate 5 i]"},
        {"'text': '12 apples', 'width': 5", "[12 ap]"},
        {"'text': '70%', 'width': 2", "[70]"},
        {"'text': 'Blink-182', 'width': 8", "[Blink-18]"},
        {"'text': 'A320', 'width': 3", "[A32]"},
        {"'clock': '%H:%M', 'width': 4", "[####]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_show_span(rig, cases[i][0]);
        assert_lines(rig, cases[i][1]);
    }
    assert_value(rig, "'Blink-182'", "'width': 8", "[Blink-18]");
    assert_value(rig, "'7 Nation Army'", "'width': 8", "[7 Nation]");

    rig_use(rig, &rich_sign, 8, 1);
    rig_show(rig, "{'text': 'Pay 12500', 'overflow': 'clip'}");
    assert_lines(rig, "Pay ####");
    rig_show(rig, "{'lines': [[{'text': 'Run 12'}, {'text': 'km/h'}]], 'overflow': 'clip'}");
    assert_lines(rig, "Run 12##");
}

RIG_TEST(a_value_is_scaled_and_its_unit_shares_its_colour)
{
    assert_value(rig, "45678", "'scale': 0.001, 'decimals': 1, 'unit': '°C', " HOT, "[45.7°C]");
    assert_colors(rig, 0, "yrrrrrry");
    assert_value(rig, "29000", "'scale': 0.001, 'unit': '°C', " HOT, "[29°C]");
    assert_colors(rig, 0, "yggggy");
    assert_value(rig, "3", "'scale': 0.1, 'thresholds': [{'above': 0.3, 'color': 'red'}]", "[0.3]");
    assert_colors(rig, 0, "yyyyy");
    assert_value(rig, "'21.10'", "'unit': ' V', 'width': 8, 'align': 'right'", "[ 21.10 V]");
    assert_value(rig, "'12\\r\\n'", "'unit': 'V'", "[12V]");
    assert_value(rig, "'70 °F'", "'unit': '°C'", "[70 °F]");
    assert_value(rig, "'1500 W'", "'scale': 0.001, 'unit': ' kW'", "[1.5 kW]");
    assert_value(rig, "1e308", "'scale': 1000", "[--]");
}

RIG_TEST(durations_and_bytes_have_formats)
{
    assert_value(rig, "205.9", "'format': 'duration'", "[03:25]");
    assert_value(rig, "205000", "'format': 'duration', 'scale': 0.001", "[03:25]");
    assert_value(rig, "-90", "'format': 'duration', 'width': 5", "[-1:30]");
    assert_value(rig, "97500", "'format': 'duration', 'precision': 'minutes'", "[1d 3h 05m]");
    assert_value(rig, "999", "'format': 'bytes', 'decimals': 2", "[999 B]");
    assert_value(rig, "1500000", "'format': 'bytes', 'unit': '/s'", "[1.5 MB/s]");
    assert_value(rig, "999960", "'format': 'bytes'", "[1.0 MB]");
    assert_value(rig, "123456789", "'format': 'bytes'", "[123 MB]");
    assert_value(rig, "'1536 kB'", "'format': 'binary-bytes', 'scale': 1024", "[1.5 MiB]");
    assert_value(rig, "123", "'format': 'bytes', 'width': 3", "[123]");
    assert_value(rig, "'1.5G'", "'format': 'bytes'", "[1.5G]");
    assert_warning(rig, "needs a number");
    assert_refused(rig, "{'lines': [{'value': 'v', 'format': 'roman'}]}", "lines[0].format",
                   "roman");
    assert_refused(rig, "{'lines': [{'value': 'v', 'precision': 'days'}]}", "lines[0].precision",
                   "decimals");
}

RIG_TEST(a_dead_feed_does_not_stay_green)
{
    assert_value(rig, "{'value': 21, 'ttl': 5}", HOT, "[21]");
    rig_wait(rig, 5 * SECOND);
    assert_lines(rig, "[--]");
    assert_colors(rig, 0, "yyyy");
    rig_show_span(rig, "'value': 'v', 'color': 'green', 'stale': {'text': 'old', 'color': 'red'}");
    assert_lines(rig, "[old]");
    assert_colors(rig, 0, "yrrry");
    rig_show_span(rig, "'value': 'v', 'unit': 'C', 'stale': {'color': 'red'}, 'thresholds': "
                       "[{'below': 30, 'color': 'green'}]");
    assert_lines(rig, "[21C]");
    assert_colors(rig, 0, "yrrry");
}

RIG_TEST(a_plain_value_is_not_green_when_it_is_missing_or_stale)
{
    assert_value(rig, "null", "'color': 'green'", "[--]");
    assert_colors(rig, 0, "yyyy");
    assert_value(rig, "{'value': 'up', 'ttl': 5}", "'color': 'green'", "[up]");
    rig_wait(rig, 5 * SECOND);
    assert_lines(rig, "[--]");
    assert_colors(rig, 0, "yyyy");
    rig_show_span(rig, "'value': 'v', 'color': 'green', 'stale': {'blink': true}");
    assert_lines(rig, "[up]");
    assert_colors(rig, 0, "yyyy");

    /* The sender's own text for a value that is not set may well be good news. */
    rig_show_span(rig, "'value': 'alarm', 'color': 'green', 'missing': 'OK'");
    assert_colors(rig, 0, "yggy");
    rig_show_span(rig, "'value': 'v', 'color': 'green', 'missing': 'OK'");
    assert_lines(rig, "[OK]");
    assert_colors(rig, 0, "yyyy");
}

RIG_TEST(the_ends_of_a_bar_can_be_values)
{
    rig_set(rig, "{'at': 75, 'from': 50, 'to': {'value': '150', 'ttl': 5}}");
    rig_show_span(rig, "'bar': 'at', 'min': 'from', 'max': {'value': 'to'}, 'width': 4");
    assert_lines(rig, "[█   ]");
    json_t *names = json_of("{'to': 1}");
    assert_true(content_uses_values(rig->content, names));
    json_decref(names);
    assert_changes_in(rig, 5 * SECOND);
    rig_wait(rig, 5 * SECOND);
    assert_lines(rig, "[--  ]");
    rig_set(rig, "{'to': 50}");
    rig_wait(rig, 0);
    assert_lines(rig, "[--  ]");
    assert_warning(rig, "must be more than");
    assert_refused(rig, "{'lines': [{'bar': 1, 'max': '1,5'}]}", "lines[0].max", "name of a value");
}

RIG_TEST(the_empty_part_of_a_bar_can_be_drawn)
{
    rig_show_span(rig, "'bar': 0.35, 'width': 4, 'empty': true"); /* 7 of 20 columns */
    assert_lines(rig, "[█▍--]");
    assert_memory_equal(rig_cell(rig, 2, 0)->dots, "\30\30\30\37\30\30\30", 8);
    assert_memory_equal(rig_cell(rig, 3, 0)->dots, "\0\0\0\37\0\0\0", 8);
    rig_show_span(
        rig, "'bar': 0.5, 'width': 4, 'color': 'red', 'empty': {'text': '.', 'color': 'green'}");
    assert_lines(rig, "[██..]");
    assert_colors(rig, 0, "yrrggy");

    rig->sign = plain_sign;
    rig_show_span(rig, "'bar': 0.35, 'width': 4, 'empty': true");
    assert_lines(rig, "[#---]");
    assert_warning(rig, "no user characters");
    assert_refused(rig, "{'lines': [{'bar': 1, 'empty': 'abc'}]}", "lines[0].empty",
                   "one character");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_as_sensors_shells_and_spreadsheets_write_them),
        cmocka_unit_test(what_is_no_number_is_not_guessed_at),
        WITH_RIG(thresholds_bars_and_decimals_agree),
        WITH_RIG(a_number_with_a_unit_is_rounded_to_fit),
        WITH_RIG(what_is_no_number_never_has_the_healthy_colour),
        WITH_RIG(a_word_for_no_reading_is_missing_where_a_number_is_expected),
        WITH_RIG(a_cut_makes_no_other_figure_but_a_title_is_no_number),
        WITH_RIG(a_value_is_scaled_and_its_unit_shares_its_colour),
        WITH_RIG(durations_and_bytes_have_formats),
        WITH_RIG(a_dead_feed_does_not_stay_green),
        WITH_RIG(a_plain_value_is_not_green_when_it_is_missing_or_stale),
        WITH_RIG(the_ends_of_a_bar_can_be_values),
        WITH_RIG(the_empty_part_of_a_bar_can_be_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
