/* Parsing content: what is accepted, how it is normalised, and each error message. */
#include "tests/unit/content/rig.h"

#include "daemon/base/buffer.h"

static json_t *repeated(const char *text, size_t count)
{
    struct buffer buffer = {0};
    while (count--)
        buffer_add_text(&buffer, text);
    json_t *string = json_string(buffer_text(&buffer));
    buffer_finish(&buffer);
    return string;
}

RIG_TEST(text_message_and_title_are_lines)
{
    rig_show(rig, "{'text': 'Hello, world'}");
    assert_json(layout_lines(rig->layout), "['Hello, world']");
    assert_warning(rig, NULL);
    rig_show(rig, "{'message': 'Door open', 'title': 'Hall'}");
    assert_lines(rig, "Hall|Door open");
    rig_show(rig, "{'title': 'Alone'}");
    assert_lines(rig, "Alone");
    rig_show(rig, "{'title': '', 'text': null, 'message': 'No title'}");
    assert_lines(rig, "No title");
}

RIG_TEST(lines_take_scalars_spans_and_lists_of_both)
{
    rig_show(rig, "{'lines': [21.1, ['a', {'text': true}, 5], null, {'text': 'z'}]}");
    assert_lines(rig, "21.1|atrue5||z");
    rig_show(rig, "{'lines': 'one\\ntwo'}");
    assert_lines(rig, "one|two");
    rig_show(rig, "{'lines': []}");
    assert_json(layout_lines(rig->layout), "[]");
}

RIG_TEST(the_object_is_left_in_standard_spelling)
{
    rig_show(rig, "{'text': 21.1, 'color': 'Amber', 'align': 'centre', 'valign': 'center',"
                  " 'blink': 'yes', 'cursor': 'off', 'effect': '0x21', 'step_ms': '24'}");
    assert_int_equal(content_effect(rig->content)->effect->code, 0x21);
    assert_int_equal(content_step_ms(rig->content), 20);
    assert_warning(rig, "from 24 to 20");
    assert_json(json_incref(rig->object),
                "{'text': '21.1', 'color': 'yellow', 'align': 'center', 'valign': 'middle',"
                " 'blink': true, 'cursor': false, 'effect': 'scroll-left', 'step_ms': 20}");
}

RIG_TEST(effects_go_by_name_or_number)
{
    rig_show(rig, "{'text': 'x'}");
    assert_string_equal(content_effect(rig->content)->effect->name, "direct");
    assert_int_equal(content_step_ms(rig->content), 0);
    rig_show(rig, "{'text': 'x', 'effect': 'Scroll_Left'}");
    const struct effect_call *call = content_effect(rig->content);
    assert_int_equal(call->effect->code, 0x21);
    assert_int_equal(call->step_ms, call->effect->default_step_ms);
    rig_show(rig, "{'text': 'x', 'effect': 33}");
    assert_int_equal(content_effect(rig->content)->effect->code, 0x21);
}

RIG_TEST(a_wrong_effect_says_what_would_be_right)
{
    assert_refused(rig, "{'text': 'x', 'effect': 'scrol-left'}", "effect", "mean 'scroll-left'");
    assert_refused(rig, "{'text': 'x', 'effect': 'fade'}", "effect", "non-transfer");
    assert_refused(rig, "{'text': 'x', 'effect': '0xFE'}", "effect", "no effect has that number");
    assert_refused(rig, "{'text': 'x', 'step_ms': 3000}", "step_ms", "10 to 2550");

    struct effect_call call = {.cycles = 7};
    json_t *effect = json_string("scroll-left");
    assert_false(effect_read(effect, EFFECT_NON_TRANSFER, 0, "s[1]", &call, NULL, &rig->problem));
    assert_problem(&rig->problem, "s[1].effect", "needs 'text'");
    json_string_set(effect, "0x03");
    assert_true(effect_read(effect, EFFECT_NON_TRANSFER, 15, "", &call, NULL, &rig->problem));
    assert_string_equal(call.effect->name, "fade");
    assert_int_equal(call.step_ms, 20);
    assert_int_equal(call.cycles, 7);
    json_decref(effect);
}

RIG_TEST(refusals_name_the_path_and_the_cure)
{
    static const char *const cases[][3] = {
        {"{'text': 'x', 'colr': 'red'}", "colr", "mean 'color'"},
        {"{'color': 'red'}", "text", "is missing"},
        {"{'text': 'x', 'lines': ['y']}", "lines", "keep one"},
        {"{'text': ['x']}", "text", "not a list"},
        {"{'lines': ['a', ['b', {'text': 'c', 'color': 'gren'}]]}", "lines[1][1].color", "'green'"},
        {"{'lines': [[['a']]]}", "lines[0][0]", "not a list"},
        {"{'lines': [[{'txt': 'a'}]]}", "lines[0][0].txt", "mean 'text'"},
        {"{'lines': [[{'width': 3}]]}", "lines[0][0]", "needs one of"},
        {"{'lines': [[{'text': 'a', 'value': 'b'}]]}", "lines[0][0]", "span of its own"},
        {"{'lines': [[{'text': 'a', 'decimals': 1}]]}", "lines[0][0].decimals", "'value' span"},
        {"{'lines': [[{'value': 'a', 'width': 1e9}]]}", "lines[0][0].width", "1 to 256"},
        {"{'lines': [[{'bar': true}]]}", "lines[0][0].bar", "name of a value"},
        {"{'lines': [[{'bar': 1, 'min': 5}]]}", "lines[0][0].max", "more than 'min'"},
        {"{'lines': [[{'bar': 1, 'thresholds': 5}]]}", "lines[0][0].thresholds", "a list"},
        {"{'lines': [{'bar': 1, 'thresholds': [{}]}]}", "lines[0].thresholds[0]", "'above'"},
        {"{'lines': [[{'clock': '%Q'}]]}", "lines[0][0].clock", "'%Q'"},
        {"{'lines': [[{'clock': '100%'}]]}", "lines[0][0].clock", "'%%'"},
        {"{'lines': [[{'clock': '%999999Y'}]]}", "lines[0][0].clock", "strftime"},
        {"{'lines': [[{'countdown': 'soon'}]]}", "lines[0][0].countdown", "'17:30'"},
        {"{'lines': [[{'countdown': '2031-02-30'}]]}", "lines[0][0].countdown", "a date"},
        {"{'lines': [['a', {'glyph': 'arow-up'}]]}", "lines[0][1].glyph", "mean 'arrow-up'"},
        {"{'text': 'a', 'cursor': 'underlin'}", "cursor", "mean 'underline'"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_refused(rig, cases[i][0], cases[i][1], cases[i][2]);
        assert_int_equal(rig->problem.kind, PROBLEM_INVALID);
    }
}

RIG_TEST(the_limit_is_in_characters_over_all_the_text)
{
    assert_true(rig_try(rig, json_pack("{so}", "text", repeated("é", 4096))));
    assert_false(rig_try(rig, json_pack("{so ss}", "text", repeated("a", 4096), "title", "b")));
    assert_int_equal(rig->problem.kind, PROBLEM_TOO_LARGE);
    assert_false(rig_try(
        rig, json_pack("{s[o[{so}]]}", "lines", repeated("a", 4000), "text", repeated("b", 97))));
    assert_problem(&rig->problem, "lines[1][0]", "4096");
}

RIG_TEST(the_number_of_spans_is_limited)
{
    json_t *lines = json_array();
    for (int i = 0; i < 1024; i++)
        json_array_append_new(lines, json_string(""));
    assert_true(rig_try(rig, json_pack("{sO}", "lines", lines)));
    json_array_append_new(lines, json_string(""));
    assert_false(rig_try(rig, json_pack("{so}", "lines", lines)));
    assert_problem(&rig->problem, "lines[1024]", "1024");
}

static bool uses(bool (*test)(const struct content *, json_t *), const struct rig *rig,
                 const char *name)
{
    json_t *alone = json_pack("{sn}", name);
    json_t *among = json_pack("{snsnsnsn}", "x", "y", name, "z");
    bool used = test(rig->content, alone);
    assert_int_equal(test(rig->content, among), used);
    json_decref(alone);
    json_decref(among);
    return used;
}

static bool content_uses_glyphs(const struct content *content, json_t *names)
{
    struct name_sieve *sieve = name_sieve_create(names);
    bool found = name_sieve_finds_any(sieve, content_glyphs(content));
    name_sieve_destroy(sieve);
    return found;
}

RIG_TEST(content_knows_what_it_depends_on)
{
    rig_show(rig, "{'lines': [[{'bar': '0.5'}, {'glyph': 'tick'}]], 'cursor': 'underline'}");
    assert_false(content_is_live(rig->content));
    assert_true(uses(content_uses_glyphs, rig, "tick"));
    assert_true(uses(content_uses_glyphs, rig, "underline"));
    assert_false(uses(content_uses_glyphs, rig, "cross"));
    assert_false(uses(content_uses_values, rig, "tick"));

    rig_show(rig, "{'lines': [[{'bar': 'cpu'}, {'value': 'temp'}]]}");
    assert_true(content_is_live(rig->content));
    assert_true(uses(content_uses_values, rig, "cpu"));
    assert_true(uses(content_uses_values, rig, "temp"));
    assert_false(uses(content_uses_values, rig, "other"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(text_message_and_title_are_lines),
        WITH_RIG(lines_take_scalars_spans_and_lists_of_both),
        WITH_RIG(the_object_is_left_in_standard_spelling),
        WITH_RIG(effects_go_by_name_or_number),
        WITH_RIG(a_wrong_effect_says_what_would_be_right),
        WITH_RIG(refusals_name_the_path_and_the_cure),
        WITH_RIG(the_limit_is_in_characters_over_all_the_text),
        WITH_RIG(the_number_of_spans_is_limited),
        WITH_RIG(content_knows_what_it_depends_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
