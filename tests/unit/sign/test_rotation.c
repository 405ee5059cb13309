/* Ordering, turning and pausing pages, combined with other features, in simulated time. */
#include <stdlib.h>
#include <time.h>

#include "tests/unit/sign/world.h"

#define SOON (300 * MILLISECOND)

static struct world w;

static void write_page(const char *name, const char *more)
{
    assert_true(world_page(&w, name, world_json("{'text': '%s' %s}", name, more)));
}

/* The pages a, b and c, of 10 s each, at 00:00:02 on Monday 2 March 2026. */
static int set_up(void **state __attribute__((unused)))
{
    setenv("TZ", "UTC0", 1);
    tzset();
    world_init(&w, "driver = edf");
    write_page("a", "");
    write_page("b", "");
    write_page("c", "");
    world_await_text(&w, "a", SECOND);
    return 0;
}

static int tear_down(void **state __attribute__((unused)))
{
    world_finish(&w);
    return 0;
}

static uint64_t change(const char *json)
{
    json_t *body = world_json("%s", json);
    uint64_t id = world_written(&w, sign_patch_rotation(w.sign, body, world_write(&w)));
    json_decref(body);
    assert_true(id);
    return id;
}

static uint64_t patch_page(const char *name, const char *json)
{
    json_t *body = world_json("%s", json);
    uint64_t id = world_written(&w, sign_patch_page(w.sign, name, body, world_write(&w)));
    json_decref(body);
    assert_true(id);
    return id;
}

static uint64_t turn(bool backwards)
{
    return world_written(&w, sign_turn_page(w.sign, backwards, world_write(&w)));
}

static void expect_to_stay(const char *text, usec time)
{
    world_await_text(&w, text, SOON);
    for (usec end = w.now.mono + time; w.now.mono < end; world_step(&w, end))
        assert_string_equal(world_row(&w, 0), text);
}

/* One letter for each turn of 10 s, from the one that has just begun. */
static void expect_turns(const char *letters)
{
    for (; *letters; letters++) {
        expect_to_stay((char[]){*letters, '\0'}, 9 * SECOND);
        world_run_for(&w, SECOND);
    }
}

TEST(the_named_pages_go_first_and_a_turn_begins_afresh)
{
    world_run_for(&w, 7 * SECOND);
    change("{'order': ['c', 'b'], 'current': 'c'}");
    expect_turns("cbac");
}

TEST(a_page_that_expired_returns_to_its_place_even_after_a_restart)
{
    write_page("x", ", 'ttl': 5");
    change("{'order': ['a', 'x', 'b']}");
    world_run_for(&w, 6 * SECOND);
    world_restart(&w, MINUTE, 0);
    write_page("x", "");
    change("{'current': 'c'}");
    expect_turns("caxb");
}

TEST(turns_pass_over_what_is_disabled_or_not_due)
{
    write_page("d", "");
    patch_page("b", "{'enabled': false}");
    patch_page("d", "{'schedule': '12-25'}");
    turn(false);
    world_await_text(&w, "c", SOON);
    turn(false);
    world_await_text(&w, "a", SOON);
    turn(true);
    expect_turns("cac");
}

TEST(a_sender_does_not_enable_what_the_owner_disabled)
{
    patch_page("b", "{'enabled': false}");
    write_page("b", "");
    expect_turns("aca");
}

TEST(a_pause_outlasts_a_message_the_text_the_night_and_a_clock_step)
{
    change("{'current': 'b', 'paused': true}");
    expect_to_stay("b", MINUTE);
    world_message(&w, world_json("{'text': 'm'}"));
    expect_turns("mbb");
    world_text(&w, world_json("{'text': 't'}"));
    expect_turns("tbb");

    world_settings(&w, world_json("{'night': '01:00-02:00'}"));
    w.now.wall += HOUR;
    expect_to_stay("", 50 * MINUTE);
    world_await_text(&w, "b", 10 * MINUTE);
    expect_to_stay("b", MINUTE);
    change("{'paused': false}");
    expect_turns("bc");
}

TEST(a_pause_waits_for_a_page_that_expired_or_is_not_due)
{
    write_page("b", ", 'ttl': 30");
    change("{'order': ['a', 'b'], 'current': 'b', 'paused': true}");
    world_run_for(&w, 30 * SECOND);
    expect_to_stay("c", MINUTE);
    write_page("b", ", 'schedule': ['00:00-00:05', '00:10-00:15']");
    world_await_text(&w, "b", SOON);
    world_await_text(&w, "c", 5 * MINUTE);
    expect_to_stay("c", 4 * MINUTE);
    world_await_text(&w, "b", MINUTE + SECOND);
}

TEST(a_pause_moves_on_for_good_from_a_page_that_is_disabled)
{
    change("{'paused': true}");
    patch_page("a", "{'enabled': false}");
    world_await_text(&w, "b", SOON);
    patch_page("a", "{'enabled': true}");
    expect_to_stay("b", MINUTE);
}

TEST(a_turn_is_shown_only_when_its_page_is)
{
    world_message(&w, world_json("{'text': 'm'}"));
    world_await_text(&w, "m", SOON);
    uint64_t id = turn(false);
    world_run_for(&w, 5 * SECOND);
    assert_string_equal(world_reason(&w, id), "higher priority");
    write_page("b", ", 'color': 'red'");
    assert_int_equal(world_await_end(&w, id, 6 * SECOND), DELIVERY_SHOWN);
    assert_string_equal(world_row(&w, 0), "b");

    id = change("{'current': 'b'}");
    assert_int_equal(world_await_end(&w, id, SOON), DELIVERY_SHOWN);
}

TEST(a_turn_in_the_dark_ends_when_the_rotation_leaves_its_page)
{
    world_settings(&w, world_json("{'power': false}"));
    uint64_t id = turn(false);
    world_run_for(&w, MINUTE);
    assert_string_equal(world_reason(&w, id), "power off");
    assert_true(sign_delete_page(w.sign, "b", world_write(&w)));
    assert_int_equal(world_await_end(&w, id, SOON), DELIVERY_SUPERSEDED);
}

TEST(a_patch_brings_the_first_schedule_into_force_and_leaves_a_ttl_running)
{
    write_page("a", ", 'ttl': 300");
    change("{'paused': true}");
    world_run_for(&w, SECOND);
    patch_page("a", "{'schedule': '00:02-01:00'}");
    world_await_text(&w, "b", SOON);
    assert_in_range(world_await_text(&w, "a", HOUR), 116 * SECOND, 118 * SECOND);
    assert_in_range(world_await_text(&w, "b", HOUR), 182 * SECOND - SOON, 182 * SECOND + SOON);
}

TEST(a_patch_is_superseded_only_by_one_of_the_same_fields)
{
    uint64_t duration = patch_page("b", "{'duration': 3}");
    uint64_t first_ttl = patch_page("b", "{'ttl': 60}");
    uint64_t second_ttl = patch_page("b", "{'ttl': 90}");
    assert_int_equal(world_await_end(&w, duration, SECOND), DELIVERY_SHOWN);
    assert_int_equal(world_await_end(&w, first_ttl, SECOND), DELIVERY_SUPERSEDED);
    assert_int_equal(world_await_end(&w, second_ttl, SECOND), DELIVERY_SHOWN);
}

TEST(the_paused_page_stays_current_while_the_text_has_its_one_turn)
{
    change("{'current': 'b', 'paused': true}");
    world_text(&w, world_json("{'text': 't'}"));
    world_await_text(&w, "t", SOON);
    json_t *rotation = sign_describe_rotation(w.sign);
    assert_string_equal(json_string_value(json_object_get(rotation, "current")), "b");
    json_decref(rotation);
    turn(false);
    expect_to_stay("c", MINUTE);
}

#define WORLD_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WORLD_TEST(the_named_pages_go_first_and_a_turn_begins_afresh),
        WORLD_TEST(a_page_that_expired_returns_to_its_place_even_after_a_restart),
        WORLD_TEST(turns_pass_over_what_is_disabled_or_not_due),
        WORLD_TEST(a_sender_does_not_enable_what_the_owner_disabled),
        WORLD_TEST(a_pause_outlasts_a_message_the_text_the_night_and_a_clock_step),
        WORLD_TEST(a_pause_waits_for_a_page_that_expired_or_is_not_due),
        WORLD_TEST(a_pause_moves_on_for_good_from_a_page_that_is_disabled),
        WORLD_TEST(a_turn_is_shown_only_when_its_page_is),
        WORLD_TEST(a_turn_in_the_dark_ends_when_the_rotation_leaves_its_page),
        WORLD_TEST(a_patch_brings_the_first_schedule_into_force_and_leaves_a_ttl_running),
        WORLD_TEST(a_patch_is_superseded_only_by_one_of_the_same_fields),
        WORLD_TEST(the_paused_page_stays_current_while_the_text_has_its_one_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
