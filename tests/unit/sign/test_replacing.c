/* What happens to an effect, or to a job not yet sent, when a write is replaced or deleted. */
#include <string.h>

#include "daemon/link/counters.h"
#include "tests/unit/sign/world.h"

#define SOON (300 * MILLISECOND)

static struct world w;

static uint64_t post_door_open(void)
{
    return world_message(&w, world_json("{'text': 'Door open', 'key': 'door', 'hold': true, "
                                        "'effect': 'scroll-left', 'step_ms': 20}"));
}

TEST(a_keyed_message_that_is_repeated_does_not_play_its_effect_again)
{
    world_init(&w, "");
    world_await_end(&w, post_door_open(), 5 * SECOND);
    uint64_t before = link_counters(sign_link(w.sign))->bytes_sent;
    assert_int_equal(world_await_end(&w, post_door_open(), SOON), DELIVERY_SHOWN);
    assert_int_equal(link_counters(sign_link(w.sign))->bytes_sent, before);
    assert_string_equal(world_row(&w, 0), "Door open");
    world_finish(&w);
}

/* Starts an effect of 120 steps of 50 ms, and replaces it with `left` of those 6 s to go. */
static uint64_t replace_effect_with(usec left)
{
    world_init(&w, "");
    uint64_t id =
        world_text(&w, world_json("{'text': 'old', 'effect': 'wipe-right', 'step_ms': 50}"));
    world_run_for(&w, 6 * SECOND - left);
    world_text(&w, world_json("{'text': 'new'}"));
    return id;
}

TEST(a_replaced_effect_with_under_three_seconds_to_go_is_seen_to_its_end)
{
    uint64_t old = replace_effect_with(2700 * MILLISECOND);
    assert_in_range(world_await_text(&w, "new", 4 * SECOND), 2700 * MILLISECOND,
                    2700 * MILLISECOND + SOON);
    assert_int_equal(world_await_end(&w, old, 0), DELIVERY_SHOWN);
    world_finish(&w);
}

TEST(a_replaced_effect_with_more_to_go_is_cut_short)
{
    uint64_t old = replace_effect_with(3300 * MILLISECOND);
    world_await_text(&w, "new", SOON);
    assert_int_equal(world_await_end(&w, old, 0), DELIVERY_SUPERSEDED);
    world_finish(&w);
}

TEST(text_that_was_superseded_never_shows_before_an_effect_that_the_daemon_draws)
{
    world_init(&w, "driver = edc");
    world_text(&w, world_json("{'text': 'AAAAAAAAAAAAAAAA'}"));
    world_run_for(&w, MILLISECOND);
    uint64_t stale = world_text(&w, world_json("{'text': 'BBBBBBBBBBBBBBBB'}"));
    uint64_t last =
        world_text(&w, world_json("{'text': 'CCCC', 'effect': 'char-wipe-right', 'step_ms': 500}"));
    assert_int_equal(world_await_end(&w, stale, 0), DELIVERY_SUPERSEDED);
    for (int i = 0; i < 100; i++) {
        world_run_for(&w, 10 * MILLISECOND);
        assert_null(strchr(world_row(&w, 0), 'B'));
    }
    world_await_end(&w, last, MINUTE);
    assert_string_equal(world_row(&w, 0), "CCCC");
    world_finish(&w);
}

/* The page's entrance takes 6 s, and reaches the message's first letter last. */
static uint64_t put_slow_page_behind(json_t *message)
{
    world_init(&w, "");
    world_await_end(&w, world_message(&w, message), SOON);
    return world_text(&w,
                      world_json("{'text': 'page', 'effect': 'char-wipe-left', 'step_ms': 250}"));
}

TEST(what_is_deleted_goes_at_once_and_a_slow_entrance_then_plays_whole)
{
    uint64_t page = put_slow_page_behind(world_json("{'text': 'Fire', 'key': 'k', 'hold': true}"));
    assert_true(sign_delete_message(w.sign, "k", world_write(&w)));
    world_await_text(&w, "", SOON);
    world_run_for(&w, 5 * SECOND);
    assert_int_equal(world_outcome(&w, page)->ends, 0);
    assert_int_equal(world_await_end(&w, page, SECOND + SOON), DELIVERY_SHOWN);
    assert_string_equal(world_row(&w, 0), "page");
    world_finish(&w);
}

TEST(a_message_that_has_had_its_time_is_taken_away_by_the_next_entrance)
{
    put_slow_page_behind(world_json("{'text': 'Hello', 'duration': 2}"));
    world_run_for(&w, 4 * SECOND);
    assert_string_equal(world_row(&w, 0), "Hello");
    world_finish(&w);
}

TEST(a_page_that_expires_while_it_is_wiped_away_goes_at_once)
{
    world_init(&w, "");
    world_text(&w, world_json("{'text': 'Open', 'ttl': 3}"));
    world_run_for(&w, SECOND);
    world_message(&w, world_json("{'text': 'news', 'effect': 'char-wipe-left', 'step_ms': 250}"));
    assert_in_range(world_await_text(&w, "news", MINUTE), 2 * SECOND, 2 * SECOND + SOON);
    world_finish(&w);
}

TEST(deleting_what_is_out_of_sight_disturbs_no_effect)
{
    world_init(&w, "");
    world_await_end(&w, world_page(&w, "old", world_json("{'text': 'old'}")), SOON);
    world_await_end(&w, world_text(&w, world_json("{'text': 'page'}")), SOON);
    world_message(&w, world_json("{'text': 'news', 'effect': 'char-wipe-left', 'step_ms': 250}"));
    world_run_for(&w, SECOND);
    assert_true(sign_delete_page(w.sign, "old", world_write(&w)));
    world_run_for(&w, SECOND);
    assert_string_equal(world_row(&w, 0), "page");
    world_finish(&w);
}

TEST(a_timed_message_that_is_repeated_has_its_whole_duration_again)
{
    world_init(&w, "");
    for (int i = 0; i < 2; i++) {
        world_message(&w, world_json("{'text': 'Bell', 'key': 'k', 'duration': 10}"));
        world_run_for(&w, 6 * SECOND);
    }
    assert_in_range(world_await_text(&w, "", MINUTE), 4 * SECOND, 4 * SECOND + SOON);
    world_finish(&w);
}

TEST(a_ticker_whose_word_keeps_changing_is_read_to_its_end_before_the_next_page)
{
    world_init(&w, "");
    for (int second = 0; !strstr(world_row(&w, 0), "END"); second++) {
        world_page(&w, "a",
                   world_json("{'text': '%s A song title that is too long for a row, to its END', "
                              "'overflow': 'scroll', 'duration': 2}",
                              second % 2 ? "up" : "down"));
        world_page(&w, "b", world_json("{'text': 'next page'}"));
        world_run_for(&w, SECOND);
        assert_string_not_equal(world_row(&w, 0), "next page");
        assert_in_range(second, 0, 12);
    }
    world_finish(&w);
}

/* Writes a page with new words, and an entrance of 6 s that reaches its first letter last. */
static void put_busy_page(int second)
{
    world_page(&w, "busy",
               world_json("{'text': 'Busy %s', 'effect': 'char-wipe-left', 'step_ms': 250, "
                          "'duration': 4}",
                          second % 2 ? "up" : "down"));
}

/* Rewrites it every second. Returns for how long its first word was on the sign. */
static usec watch_busy_page(int seconds)
{
    usec seen = 0;
    for (int tenth = 0; tenth < 10 * seconds; tenth++) {
        if (tenth % 10 == 0)
            put_busy_page(tenth / 10);
        world_run_for(&w, SECOND / 10);
        seen += strncmp(world_row(&w, 0), "Busy", 4) == 0 ? SECOND / 10 : 0;
    }
    return seen;
}

TEST(a_slow_entrance_is_not_cut_short_for_ever_by_new_words)
{
    world_init(&w, "");
    /* Two tries of a second each, and then all 6 s of the third. */
    assert_in_range(watch_busy_page(10), 2 * SECOND - SOON, 2 * SECOND + SOON);
    world_finish(&w);
}

TEST(the_turn_of_a_busy_page_is_timed_from_the_end_of_its_entrance)
{
    world_init(&w, "");
    world_page(&w, "calm", world_json("{'text': 'calm', 'duration': 1}"));
    world_run_for(&w, SECOND / 2);
    /* Its turn comes after half a second. Two tries are cut short, and the third ends after 8 s. */
    assert_in_range(watch_busy_page(12), 4 * SECOND - SOON, 4 * SECOND + SOON);
    /* Its 4 s are over. After two more tries an entrance began 2 s ago, and is left to finish. */
    world_await_text(&w, "calm", 4 * SECOND + SOON);
    world_finish(&w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_keyed_message_that_is_repeated_does_not_play_its_effect_again),
        cmocka_unit_test(a_replaced_effect_with_under_three_seconds_to_go_is_seen_to_its_end),
        cmocka_unit_test(a_replaced_effect_with_more_to_go_is_cut_short),
        cmocka_unit_test(
            text_that_was_superseded_never_shows_before_an_effect_that_the_daemon_draws),
        cmocka_unit_test(what_is_deleted_goes_at_once_and_a_slow_entrance_then_plays_whole),
        cmocka_unit_test(a_message_that_has_had_its_time_is_taken_away_by_the_next_entrance),
        cmocka_unit_test(a_page_that_expires_while_it_is_wiped_away_goes_at_once),
        cmocka_unit_test(deleting_what_is_out_of_sight_disturbs_no_effect),
        cmocka_unit_test(a_timed_message_that_is_repeated_has_its_whole_duration_again),
        cmocka_unit_test(
            a_ticker_whose_word_keeps_changing_is_read_to_its_end_before_the_next_page),
        cmocka_unit_test(a_slow_entrance_is_not_cut_short_for_ever_by_new_words),
        cmocka_unit_test(the_turn_of_a_busy_page_is_timed_from_the_end_of_its_entrance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
