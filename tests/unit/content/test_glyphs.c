/* The owner's glyphs and the built-in ones. */
#include "tests/unit/content/rig.h"

#include <stdio.h>

#define BOX      "['#####', '#...#', '#...#', '#...#', '#...#', '#...#', '#####']"
#define BOX_DOTS "\37\21\21\21\21\21\37"

static bool put(struct desk *desk, const char *name, const char *json, bool dry_run)
{
    json_t *body = json_of(json);
    bool done = glyphs_put(desk->glyphs, name, body, dry_run, NULL, &desk->problem);
    json_decref(body);
    return done;
}

DESK_TEST(rows_can_be_drawn_in_the_usual_ways)
{
    static const char *const ways[] = {
        ("{'rows': " BOX "}"),
        "{'rows': ['XXXXX', 'x   x', '*---*', '@___@', '10001', '█···█', 'OOOOO']}",
        "{'rows': '\\n#####\\r\\n#...#\\r\\n#...#\\n#...#\\n#...#\\n#...#\\n#####\\n'}",
        "{'rows': '11111,10001,10001,10001,10001,10001,11111'}",
        "{'rows': [31, 17, 17, 17, 17, 17, 31]}",
    };
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        desk_put_glyph(desk, "box", ways[i]);
        assert_json(glyphs_describe(desk->glyphs, "box"),
                    "{'name': 'box', 'built_in': false, 'rows': " BOX ", 'fallback': '*'}");
    }
}

DESK_TEST(a_bad_drawing_is_refused_by_row)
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
        assert_false(put(desk, "g", cases[i][0], false));
        assert_problem(&desk->problem, cases[i][1], cases[i][2]);
    }
    assert_true(put(desk, "g", ("{'rows': " BOX "}"), true));
    assert_null(glyphs_describe(desk->glyphs, "g"));
}

DESK_TEST(a_second_frame_toggles)
{
    desk_put_glyph(desk, "g", "{'rows': " BOX ", 'alternate_rows': [1, 2, 3, 4, 5, 6, 7]}");
    desk_show(desk, "{'lines': [{'glyph': 'g', 'color': 'red', 'flash_phase': 'b'}]}");
    const struct cell *cell = desk_cell(desk, 0, 0);
    assert_int_equal(cell->flags, CELL_DRAWN | CELL_TOGGLE | CELL_ON_CLOCK_B);
    assert_int_equal(cell->color, COLOR_RED);
    assert_memory_equal(cell->dots, BOX_DOTS, 8);
    assert_memory_equal(cell->other_dots, "\1\2\3\4\5\6\7", 8);
}

DESK_TEST(a_glyph_is_fitted_to_the_sign)
{
    desk_put_glyph(desk, "g", "{'rows': [1, 1, 1, 1, 1, 1, 1, 1], 'fallback': 'é'}");
    const char *content = "{'lines': [[{'glyph': 'g'}, {'glyph': 'arrow-right'}]]}";
    desk_show(desk, content);
    assert_lines(desk, "é→");
    assert_warning(desk, "7 rows of dots");
    desk->sign = lcd_sign;
    desk_show(desk, content);
    assert_int_equal(desk_cell(desk, 0, 0)->dots[7], 1);
    assert_warning(desk, NULL);
    desk->sign = plain_sign;
    desk_show(desk, content);
    assert_lines(desk, "e->");
    assert_warning(desk, "cannot draw the glyph 'g'");
}

DESK_TEST(an_owners_glyph_hides_a_built_in_one_until_it_is_removed)
{
    desk_put_glyph(desk, "tick", "{'rows': " BOX "}");
    desk_show(desk, "{'lines': [{'glyph': 'tick'}]}");
    assert_memory_equal(desk_cell(desk, 0, 0)->dots, BOX_DOTS, 8);
    assert_true(glyphs_remove(desk->glyphs, "tick", true, &desk->problem));
    assert_true(glyphs_remove(desk->glyphs, "tick", false, &desk->problem));
    desk_wait(desk, 0);
    assert_lines(desk, "✓");

    assert_false(glyphs_remove(desk->glyphs, "tick", false, &desk->problem));
    assert_int_equal(desk->problem.kind, PROBLEM_CONFLICT);
    assert_false(glyphs_remove(desk->glyphs, "tock", false, &desk->problem));
    assert_int_equal(desk->problem.kind, PROBLEM_NOT_FOUND);
}

DESK_TEST(a_glyph_removed_while_in_use_is_a_question_mark)
{
    desk_put_glyph(desk, "g", "{'rows': " BOX "}");
    desk_show(desk, "{'lines': [{'glyph': 'g'}]}");
    assert_true(glyphs_remove(desk->glyphs, "g", false, &desk->problem));
    desk_wait(desk, 0);
    assert_lines(desk, "?");
    assert_warning(desk, "no glyph 'g'");
}

DESK_TEST(what_is_saved_can_be_put_again)
{
    const char *body = "{'rows': " BOX ", 'alternate_rows': " BOX ", 'fallback': '☐'}";
    desk_put_glyph(desk, "g", body);
    json_t *saved = glyphs_save(desk->glyphs);
    assert_int_equal(json_object_size(saved), 1);
    assert_json(json_incref(json_object_get(saved, "g")), body);
    json_decref(saved);
}

DESK_TEST(the_store_holds_256_in_any_order)
{
    char name[16];
    for (int i = 0; i < 256; i++) {
        snprintf(name, sizeof name, "g%d", i * 37 % 256);
        desk_put_glyph(desk, name, "{'rows': " BOX "}");
    }
    assert_false(put(desk, "more", ("{'rows': " BOX "}"), false));
    assert_int_equal(desk->problem.kind, PROBLEM_FULL);
    desk_put_glyph(desk, "g7", "{'rows': " BOX "}");
    for (int i = 0; i < 256; i++) {
        snprintf(name, sizeof name, "g%d", i);
        assert_true(glyphs_remove(desk->glyphs, name, false, &desk->problem));
    }
    assert_json(glyphs_save(desk->glyphs), "{}");
}

DESK_TEST(every_built_in_glyph_is_drawn_or_spelt)
{
    json_t *list = glyphs_list(desk->glyphs), *glyph;
    assert_true(json_array_size(list) > 0);
    size_t index;
    json_array_foreach (list, index, glyph) {
        json_t *content = json_pack("{s[{sO}]}", "lines", "glyph", json_object_get(glyph, "name"));
        desk->sign = rich_sign;
        assert_true(desk_try(desk, json_incref(content)));
        assert_memory_not_equal(desk_cell(desk, 0, 0)->dots, "\0\0\0\0\0\0\0", 8);
        assert_warning(desk, NULL);
        desk->sign = plain_sign;
        assert_true(desk_try(desk, content));
        assert_int_not_equal(desk_cell(desk, 0, 0)->ch, '?');
    }
    json_decref(list);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_DESK(rows_can_be_drawn_in_the_usual_ways),
        WITH_DESK(a_bad_drawing_is_refused_by_row),
        WITH_DESK(a_second_frame_toggles),
        WITH_DESK(a_glyph_is_fitted_to_the_sign),
        WITH_DESK(an_owners_glyph_hides_a_built_in_one_until_it_is_removed),
        WITH_DESK(a_glyph_removed_while_in_use_is_a_question_mark),
        WITH_DESK(what_is_saved_can_be_put_again),
        WITH_DESK(the_store_holds_256_in_any_order),
        WITH_DESK(every_built_in_glyph_is_drawn_or_spelt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
