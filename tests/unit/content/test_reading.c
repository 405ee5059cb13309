/* Reading content: what is accepted, how it is respelt, and what each refusal says. */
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

DESK_TEST(text_message_and_title_are_lines)
{
    desk_show(desk, "{'text': 'Hello, world'}");
    assert_json(layout_lines(desk->layout), "['Hello, world']");
    assert_warning(desk, NULL);
    desk_show(desk, "{'message': 'Door open', 'title': 'Hall'}");
    assert_lines(desk, "Hall|Door open");
    desk_show(desk, "{'title': 'Alone'}");
    assert_lines(desk, "Alone");
    desk_show(desk, "{'title': '', 'text': null, 'message': 'No title'}");
    assert_lines(desk, "No title");
}

DESK_TEST(lines_take_scalars_spans_and_lists_of_both)
{
    desk_show(desk, "{'lines': [21.1, ['a', {'text': true}, 5], null, {'text': 'z'}]}");
    assert_lines(desk, "21.1|atrue5||z");
    desk_show(desk, "{'lines': 'one\\ntwo'}");
    assert_lines(desk, "one|two");
    desk_show(desk, "{'lines': []}");
    assert_json(layout_lines(desk->layout), "[]");
}

DESK_TEST(the_object_is_left_in_standard_spelling)
{
    desk_show(desk, "{'text': 21.1, 'color': 'Amber', 'align': 'centre', 'valign': 'center',"
                    " 'blink': 'yes', 'cursor': 'off', 'effect': '0x21', 'step_ms': '24'}");
    assert_int_equal(content_effect(desk->content)->effect->code, 0x21);
    assert_int_equal(content_step_ms(desk->content), 20);
    assert_warning(desk, "from 24 to 20");
    assert_json(json_incref(desk->object),
                "{'text': '21.1', 'color': 'yellow', 'align': 'center', 'valign': 'middle',"
                " 'blink': true, 'cursor': false, 'effect': 'scroll-left', 'step_ms': 20}");
}

DESK_TEST(effects_go_by_name_or_number)
{
    desk_show(desk, "{'text': 'x'}");
    assert_string_equal(content_effect(desk->content)->effect->name, "direct");
    assert_int_equal(content_step_ms(desk->content), 0);
    desk_show(desk, "{'text': 'x', 'effect': 'Scroll_Left'}");
    const struct effect_call *call = content_effect(desk->content);
    assert_int_equal(call->effect->code, 0x21);
    assert_int_equal(call->step_ms, call->effect->default_step_ms);
    desk_show(desk, "{'text': 'x', 'effect': 33}");
    assert_int_equal(content_effect(desk->content)->effect->code, 0x21);
}

DESK_TEST(a_wrong_effect_says_what_would_be_right)
{
    assert_refused(desk, "{'text': 'x', 'effect': 'scrol-left'}", "effect", "mean 'scroll-left'");
    assert_refused(desk, "{'text': 'x', 'effect': 'fade'}", "effect", "non-transfer");
    assert_refused(desk, "{'text': 'x', 'effect': '0xFE'}", "effect", "no effect has that number");
    assert_refused(desk, "{'text': 'x', 'step_ms': 3000}", "step_ms", "10 to 2550");

    struct effect_call call = {.cycles = 7};
    json_t *effect = json_string("scroll-left");
    assert_false(effect_read(effect, EFFECT_NON_TRANSFER, 0, "s[1]", &call, NULL, &desk->problem));
    assert_problem(&desk->problem, "s[1].effect", "needs 'text'");
    json_string_set(effect, "0x03");
    assert_true(effect_read(effect, EFFECT_NON_TRANSFER, 15, "", &call, NULL, &desk->problem));
    assert_string_equal(call.effect->name, "fade");
    assert_int_equal(call.step_ms, 20);
    assert_int_equal(call.cycles, 7);
    json_decref(effect);
}

DESK_TEST(refusals_name_the_path_and_the_cure)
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
        assert_refused(desk, cases[i][0], cases[i][1], cases[i][2]);
        assert_int_equal(desk->problem.kind, PROBLEM_INVALID);
    }
}

DESK_TEST(the_limit_is_in_characters_over_all_the_text)
{
    assert_true(desk_try(desk, json_pack("{so}", "text", repeated("é", 4096))));
    assert_false(desk_try(desk, json_pack("{so ss}", "text", repeated("a", 4096), "title", "b")));
    assert_int_equal(desk->problem.kind, PROBLEM_TOO_LARGE);
    assert_false(desk_try(
        desk, json_pack("{s[o[{so}]]}", "lines", repeated("a", 4000), "text", repeated("b", 97))));
    assert_problem(&desk->problem, "lines[1][0]", "4096");
}

DESK_TEST(the_number_of_spans_is_limited)
{
    json_t *lines = json_array();
    for (int i = 0; i < 1024; i++)
        json_array_append_new(lines, json_string(""));
    assert_true(desk_try(desk, json_pack("{sO}", "lines", lines)));
    json_array_append_new(lines, json_string(""));
    assert_false(desk_try(desk, json_pack("{so}", "lines", lines)));
    assert_problem(&desk->problem, "lines[1024]", "1024");
}

static bool uses(bool (*test)(const struct content *, json_t *), const struct desk *desk,
                 const char *name)
{
    json_t *alone = json_pack("{sn}", name);
    json_t *among = json_pack("{snsnsnsn}", "x", "y", name, "z");
    bool used = test(desk->content, alone);
    assert_int_equal(test(desk->content, among), used);
    json_decref(alone);
    json_decref(among);
    return used;
}

DESK_TEST(content_knows_what_it_depends_on)
{
    desk_show(desk, "{'lines': [[{'bar': '0.5'}, {'glyph': 'tick'}]], 'cursor': 'underline'}");
    assert_false(content_is_live(desk->content));
    assert_true(uses(content_uses_glyphs, desk, "tick"));
    assert_true(uses(content_uses_glyphs, desk, "underline"));
    assert_false(uses(content_uses_glyphs, desk, "cross"));
    assert_false(uses(content_uses_values, desk, "tick"));

    desk_show(desk, "{'lines': [[{'bar': 'cpu'}, {'value': 'temp'}]]}");
    assert_true(content_is_live(desk->content));
    assert_true(uses(content_uses_values, desk, "cpu"));
    assert_true(uses(content_uses_values, desk, "temp"));
    assert_false(uses(content_uses_values, desk, "other"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_DESK(text_message_and_title_are_lines),
        WITH_DESK(lines_take_scalars_spans_and_lists_of_both),
        WITH_DESK(the_object_is_left_in_standard_spelling),
        WITH_DESK(effects_go_by_name_or_number),
        WITH_DESK(a_wrong_effect_says_what_would_be_right),
        WITH_DESK(refusals_name_the_path_and_the_cure),
        WITH_DESK(the_limit_is_in_characters_over_all_the_text),
        WITH_DESK(the_number_of_spans_is_limited),
        WITH_DESK(content_knows_what_it_depends_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
