/* Settings, and what a sign saves and restores. */
#include <string.h>

#include "tests/unit/sign/world.h"

static struct world w;

static void expect_setting(const char *name, json_t *expected)
{
    json_t *settings = sign_describe_settings(w.sign, w.now);
    assert_true(json_equal(json_object_get(settings, name), json_array_get(expected, 0)));
    json_decref(settings);
    json_decref(expected);
}

TEST(a_patch_changes_what_it_names_and_null_brings_the_default_back)
{
    world_init(&w, "");
    world_settings(&w, world_json("{'brightness': '40', 'palette': 'lime'}"));
    world_settings(&w, world_json("{'night': 'Sat 22-6'}"));
    expect_setting("brightness", world_json("[40]"));
    expect_setting("night", world_json("[{'days': ['sat'], 'from': '22:00', 'to': '06:00', "
                                       "'brightness': 0, 'wake': true}]"));
    world_settings(&w, world_json("{'palette': null, 'night': false}"));
    expect_setting("palette", world_json("['plain']"));
    expect_setting("night", world_json("[null]"));
    world_finish(&w);
}

TEST(a_refused_patch_changes_nothing)
{
    world_init(&w, "");
    assert_false(world_settings(&w, world_json("{'brightness': 40, 'night': {'from': '25:00'}}")));
    assert_string_equal(w.write.problem.field, "night.from");
    assert_false(world_settings(&w, world_json("{'brightness': 40, 'brigthness': null}")));
    assert_false(world_settings(&w, world_json("{'night': {'brightness': 5}}")));
    expect_setting("brightness", world_json("[100]"));
    assert_int_equal(w.unsaved, 0);
    world_finish(&w);
}

TEST(what_is_read_from_the_settings_can_be_written_back)
{
    static const char *const signs[] = {"", "driver = edc", "driver = qedd9008",
                                        "driver = walldisplay\nmodel = MCWD1x24"};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        world_init(&w, signs[i]);
        assert_true(world_settings(&w, sign_describe_settings(w.sign, w.now)));
        assert_int_equal(json_array_size(w.write.warnings), 0);
        world_finish(&w);
    }
}

TEST(a_setting_that_the_sign_lacks_is_a_warning)
{
    world_init(&w, "driver = walldisplay");
    assert_true(world_settings(&w, world_json("{'palette': 'lime', 'brightness': 50}")));
    assert_true(world_warned(&w, "\"palette\" has no effect"));
    assert_true(world_warned(&w, "cannot dim"));
    world_finish(&w);
}

TEST(brightness_scales_a_palette_and_does_not_erase_it)
{
    world_init(&w, "");
    world_settings(&w, world_json("{'palette': 'sunset'}"));
    world_await_end(&w, world_settings(&w, world_json("{'brightness': 50}")), SECOND);
    assert_in_range(world_register(&w, "green1", 0), 19, 20);
    assert_in_range(world_register(&w, "red2", 6), 19, 20);
    assert_int_equal(world_register(&w, "green1", 6), 3);
    world_finish(&w);
}

TEST(the_night_never_makes_the_sign_brighter_than_the_day)
{
    world_init(&w, "");
    world_text(&w, world_json("{'text': 'page'}"));
    world_settings(&w, world_json("{'brightness': 1, 'night': {'to': '6:00', 'brightness': 80}}"));
    world_await_text(&w, "page", SECOND);
    world_run_for(&w, SECOND);
    assert_int_equal(world_register(&w, "contrast", 0), 3);

    world_settings(&w, world_json("{'brightness': 100, 'power': false}"));
    world_await_text(&w, "", SECOND);
    world_finish(&w);
}

TEST(a_change_of_settings_needs_saving_and_a_repeat_does_not)
{
    world_init(&w, "");
    world_settings(&w, world_json("{'brightness': 40}"));
    assert_int_equal(w.unsaved, 1);
    world_settings(&w, world_json("{'brightness': 40}"));
    assert_int_equal(w.unsaved, 1);
    world_settings(&w, world_json("{'brightness': null}"));
    assert_int_equal(w.unsaved, 2);
    world_finish(&w);
}

TEST(pages_glyphs_settings_and_held_messages_last_and_the_rest_do_not)
{
    world_init(&w, "");
    json_t *rows = world_json("{'rows': ['..#..', '..#..', '..#..', '..#..', '..#..', "
                              "'..#..', '..#..']}");
    assert_true(sign_put_glyph(w.sign, "pole", rows, world_write(&w)));
    json_decref(rows);
    world_values(&w, world_json("{'t': 21}"));
    world_settings(&w, world_json("{'brightness': 1}"));
    world_page(&w, "a", world_json("{'lines': [[{'text': 'A'}, {'glyph': 'pole'}]]}"));
    uint64_t held = world_message(&w, world_json("{'text': 'held', 'hold': true}"));
    world_message(&w, world_json("{'text': 'timed', 'priority': 'critical'}"));

    world_restart(&w, 0, -DAY);
    world_await_text(&w, "held", SECOND);
    assert_int_equal(world_register(&w, "contrast", 0), 3);
    assert_null(values_describe(sign_values(w.sign), "t", w.now.mono));
    assert_int_equal(sign_count(w.sign).messages, 1);

    char id[24];
    snprintf(id, sizeof id, "%llu", (unsigned long long)held);
    assert_true(sign_delete_message(w.sign, id, world_write(&w)));
    assert_true(w.write.delivery.id > held);
    world_await_text(&w, "A*", SECOND);
    world_finish(&w);
}

TEST(a_time_to_live_runs_on_while_the_daemon_is_down)
{
    world_init(&w, "");
    world_text(&w, world_json("{'text': 'brief', 'ttl': 100}"));
    world_run_for(&w, 30 * SECOND);
    world_restart(&w, 50 * SECOND - WORLD_BOOT_TIME, 0);
    world_await_text(&w, "brief", SECOND);
    assert_in_range(world_await_text(&w, "", MINUTE), 19 * SECOND, 21 * SECOND);
    world_finish(&w);
}

TEST(only_a_change_to_what_lasts_needs_saving)
{
    world_init(&w, "");
    world_text(&w, world_json("{'text': 'same'}"));
    world_text(&w, world_json("{'text': 'same'}"));
    world_values(&w, world_json("{'t': 21}"));
    world_message(&w, world_json("{'text': 'timed', 'duration': 1}"));
    world_enqueue(&w, world_json("{'text': 'step'}"));
    world_run_for(&w, MINUTE);
    assert_int_equal(w.unsaved, 1);

    world_message(&w, world_json("{'text': 'held', 'hold': true, 'ttl': 5}"));
    world_run_for(&w, MINUTE);
    assert_int_equal(w.unsaved, 3);
    world_finish(&w);
}

TEST(a_damaged_part_is_reported_and_the_rest_restored)
{
    world_init(&w, "");
    json_t *saved = world_json("{'pages': [{'name': 'bad', 'body': {'txet': 'x'}}, {'name': "
                               "'good', 'body': {'text': 'good'}}], 'messages': 7}");
    struct problem problem;
    assert_false(sign_restore(w.sign, saved, w.now, &problem));
    assert_non_null(strstr(problem.detail, "txet"));
    json_decref(saved);
    world_await_text(&w, "good", SECOND);
    world_finish(&w);
}

TEST(a_renewed_ttl_and_the_end_of_a_hold_are_saved)
{
    world_init(&w, "");
    world_message(&w, world_json("{'text': 'm', 'key': 'k', 'hold': true}"));
    world_run_for(&w, SECOND);
    world_message(&w, world_json("{'text': 'm', 'key': 'k'}"));
    world_restart(&w, 0, 0);
    assert_int_equal(sign_count(w.sign).messages, 0);

    for (int i = 0; i < 2; i++) {
        world_text(&w, world_json("{'text': 'Open', 'ttl': 60}"));
        world_run_for(&w, 40 * SECOND);
    }
    world_restart(&w, 0, 0);
    assert_int_equal(sign_count(w.sign).pages, 1);
    world_finish(&w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_patch_changes_what_it_names_and_null_brings_the_default_back),
        cmocka_unit_test(a_refused_patch_changes_nothing),
        cmocka_unit_test(what_is_read_from_the_settings_can_be_written_back),
        cmocka_unit_test(a_setting_that_the_sign_lacks_is_a_warning),
        cmocka_unit_test(brightness_scales_a_palette_and_does_not_erase_it),
        cmocka_unit_test(the_night_never_makes_the_sign_brighter_than_the_day),
        cmocka_unit_test(a_change_of_settings_needs_saving_and_a_repeat_does_not),
        cmocka_unit_test(pages_glyphs_settings_and_held_messages_last_and_the_rest_do_not),
        cmocka_unit_test(a_time_to_live_runs_on_while_the_daemon_is_down),
        cmocka_unit_test(only_a_change_to_what_lasts_needs_saving),
        cmocka_unit_test(a_damaged_part_is_reported_and_the_rest_restored),
        cmocka_unit_test(a_renewed_ttl_and_the_end_of_a_hold_are_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
