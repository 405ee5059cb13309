/* Single values and tables of fields, as people write them. */
#include <string.h>

#include "daemon/base/fields.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/base/warnings.h"
#include "tests/unit/unit.h"

TEST(durations_are_seconds_or_parts_with_units)
{
    static const struct {
        const char *text;
        usec duration;
    } cases[] = {
        {"90", 90 * SECOND},  {"0.5", 500 * MILLISECOND}, {"250ms", 250 * MILLISECOND},
        {" 5M ", 5 * MINUTE}, {"1h30m", 90 * MINUTE},     {"2d", 48 * HOUR},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        usec duration = 0;
        assert_true(parse_duration(cases[i].text, &duration));
        assert_int_equal(duration, cases[i].duration);
    }
}

TEST(what_is_no_duration_is_refused)
{
    static const char *const cases[] = {"", "soon", "-5", "5 parsecs", "nan", "inf", "1e300", "s"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        usec duration = 7;
        assert_false(parse_duration(cases[i], &duration));
        assert_int_equal(duration, 7);
    }
}

TEST(numbers_are_finite_and_fill_the_text)
{
    double number;
    assert_true(parse_number(" 0x21 ", &number));
    assert_true(number == 33);
    assert_false(parse_number("21 degrees", &number));
    assert_false(parse_number("inf", &number));
    assert_false(parse_number("", &number));
}

static const char *suggest(const char *word, const char *const names[])
{
    struct suggestion suggestion = {.word = word};
    suggestion_offer_all(&suggestion, names);
    return suggestion.closest;
}

TEST(a_name_that_is_not_close_gets_the_list)
{
    static const char *const names[] = {"text", "lines", "red", "a", NULL};
    static const char *const far[] = {"font", "blue", "channel", "b", "", "label"};
    for (size_t i = 0; i < COUNT_OF(far); i++) {
        struct suggestion suggestion = {.word = far[i]};
        suggestion_offer_all(&suggestion, names);
        assert_string_equal(suggestion_text(&suggestion, NULL), "use one of text, lines, red, a");
        assert_string_equal(suggestion_text(&suggestion, "see there"), "see there");
    }
}

TEST(a_long_list_ends_with_a_count)
{
    struct suggestion suggestion = {.word = "x"};
    assert_string_equal(suggestion_text(&suggestion, NULL), "there are none");
    for (int i = 0; i < 100; i++)
        suggestion_offer(&suggestion, "eight-ch");
    /* 320 bytes hold 32 names of eight letters with ", " between. */
    assert_non_null(strstr(suggestion_text(&suggestion, NULL), ", eight-ch and 68 more"));
}

TEST(the_nearest_name_is_suggested)
{
    static const char *const names[] = {"align", "color", "valign", "overflow", NULL};
    assert_string_equal(suggest("colr", names), "color");
    assert_string_equal(suggest("color_name", names), "color");
    assert_string_equal(suggest("ALIGN", names), "align");
    assert_string_equal(suggest("overfolw", names), "overflow");
}

TEST(a_word_of_the_same_meaning_is_nearer_than_one_that_looks_alike)
{
    assert_string_equal(suggest("HIGH", (const char *const[]){"info", "critical", NULL}),
                        "critical");
    assert_string_equal(suggest("message", (const char *const[]){"text", "messages", NULL}),
                        "messages");
    assert_string_equal(suggest("start", (const char *const[]){"days", "from", NULL}), "from");
    assert_string_equal(suggest("min", (const char *const[]){"blink", "at_least", NULL}),
                        "at_least");
    assert_string_equal(suggest("Min", (const char *const[]){"at_least", "min", NULL}), "min");
}

struct sample {
    int count, size;
    bool loud;
    usec wait;
};

static const char *const sizes[] = {"small", "extra-large", NULL};
static const struct field sample_fields[] = {
    {FIELD(struct sample, count, FIELD_INT), .min = 1, .max = 9, .required = true},
    {FIELD(struct sample, size, FIELD_CHOICE), .choices = sizes},
    {FIELD(struct sample, loud, FIELD_BOOL)},
    {FIELD(struct sample, wait, FIELD_DURATION), .max = 600},
    {0},
};

TEST(fields_are_read_and_respelt)
{
    json_t *object = json_pack("{s:s, s:s, s:s, s:s}", "count", "5", "size", "Extra_Large", "loud",
                               "yes", "wait", "2m");
    struct sample sample = {0};
    struct problem problem;
    assert_true(fields_read(object, "", &(struct field_target){sample_fields, &sample}, &problem));
    assert_int_equal(sample.count, 5);
    assert_int_equal(sample.size, 1);
    assert_true(sample.loud);
    assert_int_equal(sample.wait, 120 * SECOND);

    json_t *standard = json_pack("{s:i, s:s, s:b, s:i}", "count", 5, "size", "extra-large", "loud",
                                 true, "wait", 120);
    assert_true(json_equal(object, standard));
    json_decref(standard);
    json_decref(object);
}

TEST(a_refusal_names_the_field_and_the_cure)
{
    static const char *const cases[][3] = {
        {"{\"count\": 10}", "at[1].count", "from 1 to 9"},
        {"{\"count\": 1.5}", "at[1].count", "whole number"},
        {"{\"count\": [1]}", "at[1].count", "single value"},
        {"{\"count\": null}", "at[1].count", "missing"},
        {"{\"cuont\": 1}", "at[1].cuont", "did you mean \"count\""},
        {"{\"count\": 1, \"size\": \"smal\"}", "at[1].size", "did you mean \"small\""},
        {"{\"count\": 1, \"wait\": \"11m\"}", "at[1].wait", "from 0 to 600 seconds"},
        {"[]", "at[1]", "must be an object"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *object = json_loads(cases[i][0], 0, NULL);
        struct sample sample;
        struct problem problem;
        assert_false(
            fields_read(object, "at[1]", &(struct field_target){sample_fields, &sample}, &problem));
        assert_string_equal(problem.field, cases[i][1]);
        assert_non_null(strstr(problem.detail, cases[i][2]));
        json_decref(object);
    }
}

TEST(a_problem_is_one_line_of_valid_text_whatever_went_in)
{
    struct problem problem;
    problem_set(&problem, PROBLEM_INVALID, "%s", "a\nb\xff\xc3\xa9");
    assert_string_equal(problem.detail, "a?b?\xc3\xa9");
}

TEST(warnings_are_not_repeated_and_have_a_limit)
{
    json_t *warnings = json_array();
    warnings_add(warnings, "same");
    warnings_add(warnings, "same");
    assert_int_equal(json_array_size(warnings), 1);
    for (int i = 0; i < 1000; i++)
        warnings_add(warnings, "number %d", i);
    assert_in_range(json_array_size(warnings), 2, 100);
    json_t *last = json_array_get(warnings, json_array_size(warnings) - 1);
    assert_non_null(strstr(json_string_value(last), "left out"));
    json_decref(warnings);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(durations_are_seconds_or_parts_with_units),
        cmocka_unit_test(what_is_no_duration_is_refused),
        cmocka_unit_test(numbers_are_finite_and_fill_the_text),
        cmocka_unit_test(a_name_that_is_not_close_gets_the_list),
        cmocka_unit_test(a_long_list_ends_with_a_count),
        cmocka_unit_test(the_nearest_name_is_suggested),
        cmocka_unit_test(a_word_of_the_same_meaning_is_nearer_than_one_that_looks_alike),
        cmocka_unit_test(fields_are_read_and_respelt),
        cmocka_unit_test(a_refusal_names_the_field_and_the_cure),
        cmocka_unit_test(a_problem_is_one_line_of_valid_text_whatever_went_in),
        cmocka_unit_test(warnings_are_not_repeated_and_have_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
