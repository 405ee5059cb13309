/* Messages that pile up, as they do at night: the room for each priority, and `message_ttl`. */
#include "tests/unit/sign/world.h"

static struct world w;

static void start_at_night(void)
{
    world_init(&w, "");
    world_text(&w, world_json("{'text': 'page'}"));
    world_settings(&w, world_json("{'night': '00:00-00:30'}"));
}

static void fill(const char *priority, const char *hold)
{
    for (int i = 0; i < 256; i++) {
        assert_true(world_message(&w, world_json("{'text': 'm', 'priority': '%s', 'key': '%s%d', "
                                                 "'hold': %s}",
                                                 priority, priority, i, hold)));
    }
    assert_false(world_message(&w, world_json("{'text': 'm', 'priority': '%s'}", priority)));
    assert_int_equal(w.write.problem.kind, PROBLEM_FULL);
}

TEST(a_critical_message_gets_past_a_full_backlog_and_nothing_is_lost_to_it)
{
    start_at_night();
    fill("info", "true");
    fill("warning", "true");
    assert_true(world_message(&w, world_json("{'text': 'fire', 'priority': 'critical'}")));
    world_await_text(&w, "fire", SECOND);
    assert_int_equal(sign_count(w.sign).messages, 513);
    world_restart(&w, 0, 0);
    assert_int_equal(sign_count(w.sign).messages, 512);
    world_finish(&w);
}

TEST(a_key_moves_a_message_to_another_priority_only_if_that_has_room)
{
    start_at_night();
    fill("info", "false");
    assert_true(world_message(&w, world_json("{'text': 'w', 'key': 'k', 'priority': 'warning'}")));
    assert_false(world_message(&w, world_json("{'text': 'i', 'key': 'k'}")));
    assert_true(
        world_message(&w, world_json("{'text': 'w', 'key': 'info7', 'priority': 'warning'}")));
    assert_true(world_message(&w, world_json("{'text': 'i', 'key': 'k'}")));
    world_finish(&w);
}

TEST(with_message_ttl_the_backlog_of_a_night_is_gone_by_morning)
{
    start_at_night();
    world_settings(&w, world_json("{'message_ttl': '10m'}"));
    fill("info", "false");
    world_run_for(&w, 10 * MINUTE - SECOND);
    assert_int_equal(sign_count(w.sign).messages, 256);
    world_run_for(&w, SECOND);
    assert_int_equal(sign_count(w.sign).messages, 0);
    world_await_text(&w, "page", 21 * MINUTE);
    world_finish(&w);
}

TEST(message_ttl_spares_what_is_held_or_critical_or_has_a_ttl_of_its_own)
{
    world_init(&w, "");
    world_settings(&w, world_json("{'power': false, 'message_ttl': 60}"));
    uint64_t plain = world_message(&w, world_json("{'text': 'm', 'priority': 'warning'}"));
    uint64_t own = world_message(&w, world_json("{'text': 'm', 'ttl': '5m'}"));
    world_message(&w, world_json("{'text': 'm', 'hold': true}"));
    world_message(&w, world_json("{'text': 'm', 'priority': 'critical'}"));
    world_settings(&w, world_json("{'message_ttl': null}"));
    world_message(&w, world_json("{'text': 'm'}"));

    assert_int_equal(world_await_end(&w, plain, MINUTE), DELIVERY_EXPIRED);
    assert_int_equal(sign_count(w.sign).messages, 4);
    assert_int_equal(world_await_end(&w, own, 5 * MINUTE), DELIVERY_EXPIRED);
    world_run_for(&w, 10 * MINUTE);
    assert_int_equal(sign_count(w.sign).messages, 3);
    world_finish(&w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_critical_message_gets_past_a_full_backlog_and_nothing_is_lost_to_it),
        cmocka_unit_test(a_key_moves_a_message_to_another_priority_only_if_that_has_room),
        cmocka_unit_test(with_message_ttl_the_backlog_of_a_night_is_gone_by_morning),
        cmocka_unit_test(message_ttl_spares_what_is_held_or_critical_or_has_a_ttl_of_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
