/* The owner's glyphs and the built-in ones. */
#include "tests/unit/content/rig.h"

#include <stdio.h>

#define BOX      "['#####', '#...#', '#...#', '#...#', '#...#', '#...#', '#####']"
#define BOX_DOTS "\37\21\21\21\21\21\37"

static bool put(struct rig *rig, const char *name, const char *json, bool dry_run)
{
    json_t *body = json_of(json);
    bool done = glyphs_put(rig->glyphs, name, body, dry_run, NULL, &rig->problem);
    json_decref(body);
    return done;
}

RIG_TEST(rows_can_be_drawn_in_the_usual_ways)
{
    static const char *const ways[] = {
        ("{'rows': " BOX "}"),
        "{'rows': ['XXXXX', 'x   x', '*---*', '@___@', '10001', '█···█', 'OOOOO']}",
        "{'rows': '\\n#####\\r\\n#...#\\r\\n#...#\\n#...#\\n#...#\\n#...#\\n#####\\n'}",
        "{'rows': '11111,10001,10001,10001,10001,10001,11111'}",
        "{'rows': [31, 17, 17, 17, 17, 17, 31]}",
    };
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        rig_put_glyph(rig, "box", ways[i]);
        assert_json(glyphs_describe(rig->glyphs, "box"),
                    "{'name': 'box', 'built_in': false, 'rows': " BOX ", 'fallback': '*'}");
    }
}

RIG_TEST(a_bad_drawing_is_refused_by_row)
{
    static const char *const cases[][3] = {
        {"{}", "rows", "is missing"},
        {"{'rows': ['#####']}", "rows", "7 or 8 rows"},
        {"{'rows': [0, 0, '####', 0, 0, 0, 0]}", "rows[2]", "5 dots wide"},
        {"{'rows': [0, '##q##', 0, 0, 0, 0, 0]}", "rows[1]", "has 'q'"},
        {"{'rows': [32, 0, 0, 0, 0, 0, 0]}", "rows[0]", "0 to 31"},
        {"{'rows': " BOX ", 'alternate_rows': 5}", "alternate_rows", "7 or 8 rows"},
        {"{'rows': " BOX ", 'fallback': 'ab'}", "fallback", "one printable"},
        {"{'rows': " BOX ", 'fallback': ''}", "fallback", "one printable"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_false(put(rig, "g", cases[i][0], false));
        assert_problem(&rig->problem, cases[i][1], cases[i][2]);
    }
    assert_true(put(rig, "g", ("{'rows': " BOX "}"), true));
    assert_null(glyphs_describe(rig->glyphs, "g"));
}

RIG_TEST(a_second_frame_toggles)
{
    rig_put_glyph(rig, "g", "{'rows': " BOX ", 'alternate_rows': [1, 2, 3, 4, 5, 6, 7]}");
    rig_show(rig, "{'lines': [{'glyph': 'g', 'color': 'red', 'flash_phase': 'b'}]}");
    const struct cell *cell = rig_cell(rig, 0, 0);
    assert_int_equal(cell->flags, CELL_DRAWN | CELL_TOGGLE | CELL_ON_CLOCK_B);
    assert_int_equal(cell->color, COLOR_RED);
    assert_memory_equal(cell->dots, BOX_DOTS, 8);
    assert_memory_equal(cell->other_dots, "\1\2\3\4\5\6\7", 8);
}

RIG_TEST(a_glyph_is_fitted_to_the_sign)
{
    rig_put_glyph(rig, "g", "{'rows': [1, 1, 1, 1, 1, 1, 1, 1], 'fallback': 'é'}");
    const char *content = "{'lines': [[{'glyph': 'g'}, {'glyph': 'arrow-right'}]]}";
    rig_show(rig, content);
    assert_lines(rig, "é→");
    assert_warning(rig, "7 rows of dots");
    rig->sign = lcd_sign;
    rig_show(rig, content);
    assert_int_equal(rig_cell(rig, 0, 0)->dots[7], 1);
    assert_warning(rig, NULL);
    rig->sign = plain_sign;
    rig_show(rig, content);
    assert_lines(rig, "e->");
    assert_warning(rig, "cannot draw the glyph 'g'");
}

RIG_TEST(an_owners_glyph_hides_a_built_in_one_until_it_is_removed)
{
    rig_put_glyph(rig, "tick", "{'rows': " BOX "}");
    rig_show(rig, "{'lines': [{'glyph': 'tick'}]}");
    assert_memory_equal(rig_cell(rig, 0, 0)->dots, BOX_DOTS, 8);
    assert_true(glyphs_remove(rig->glyphs, "tick", true, &rig->problem));
    assert_true(glyphs_remove(rig->glyphs, "tick", false, &rig->problem));
    rig_wait(rig, 0);
    assert_lines(rig, "✓");

    assert_false(glyphs_remove(rig->glyphs, "tick", false, &rig->problem));
    assert_int_equal(rig->problem.kind, PROBLEM_CONFLICT);
    assert_false(glyphs_remove(rig->glyphs, "tock", false, &rig->problem));
    assert_int_equal(rig->problem.kind, PROBLEM_NOT_FOUND);
}

RIG_TEST(a_glyph_removed_while_in_use_is_a_question_mark)
{
    rig_put_glyph(rig, "g", "{'rows': " BOX "}");
    rig_show(rig, "{'lines': [{'glyph': 'g'}]}");
    assert_true(glyphs_remove(rig->glyphs, "g", false, &rig->problem));
    rig_wait(rig, 0);
    assert_lines(rig, "?");
    assert_warning(rig, "no glyph 'g'");
}

RIG_TEST(what_is_saved_can_be_put_again)
{
    const char *body = "{'rows': " BOX ", 'alternate_rows': " BOX ", 'fallback': '☐'}";
    rig_put_glyph(rig, "g", body);
    json_t *saved = glyphs_save(rig->glyphs);
    assert_int_equal(json_object_size(saved), 1);
    assert_json(json_incref(json_object_get(saved, "g")), body);
    json_decref(saved);
}

RIG_TEST(the_store_holds_256_in_any_order)
{
    char name[16];
    for (int i = 0; i < 256; i++) {
        snprintf(name, sizeof name, "g%d", i * 37 % 256);
        rig_put_glyph(rig, name, "{'rows': " BOX "}");
    }
    assert_false(put(rig, "more", ("{'rows': " BOX "}"), false));
    assert_int_equal(rig->problem.kind, PROBLEM_FULL);
    rig_put_glyph(rig, "g7", "{'rows': " BOX "}");
    for (int i = 0; i < 256; i++) {
        snprintf(name, sizeof name, "g%d", i);
        assert_true(glyphs_remove(rig->glyphs, name, false, &rig->problem));
    }
    assert_json(glyphs_save(rig->glyphs), "{}");
}

RIG_TEST(every_built_in_glyph_is_drawn_or_spelt)
{
    json_t *list = glyphs_list(rig->glyphs), *glyph;
    assert_true(json_array_size(list) > 0);
    size_t index;
    json_array_foreach (list, index, glyph) {
        json_t *content = json_pack("{s[{sO}]}", "lines", "glyph", json_object_get(glyph, "name"));
        rig->sign = rich_sign;
        assert_true(rig_try(rig, json_incref(content)));
        assert_memory_not_equal(rig_cell(rig, 0, 0)->dots, "\0\0\0\0\0\0\0", 8);
        assert_warning(rig, NULL);
        rig->sign = plain_sign;
        assert_true(rig_try(rig, content));
        assert_int_not_equal(rig_cell(rig, 0, 0)->ch, '?');
    }
    json_decref(list);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(rows_can_be_drawn_in_the_usual_ways),
        WITH_RIG(a_bad_drawing_is_refused_by_row),
        WITH_RIG(a_second_frame_toggles),
        WITH_RIG(a_glyph_is_fitted_to_the_sign),
        WITH_RIG(an_owners_glyph_hides_a_built_in_one_until_it_is_removed),
        WITH_RIG(a_glyph_removed_while_in_use_is_a_question_mark),
        WITH_RIG(what_is_saved_can_be_put_again),
        WITH_RIG(the_store_holds_256_in_any_order),
        WITH_RIG(every_built_in_glyph_is_drawn_or_spelt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
