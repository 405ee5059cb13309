/* Unchanged text keeps its reading position, and new text starts from the beginning. */
#include <string.h>

#include "daemon/base/memory.h"
#include "tests/unit/sign/world.h"

#define SOON (300 * MILLISECOND)
#define LOOK (10 * MILLISECOND)

#define TITLE "A song title that is much too long for one row, to its END"
#define OTHER "Quite another name for the very next piece of music"

static struct world w;

typedef void rewrite(int round);

/* Has it written every `period` until a row has these words in it. Returns how long that took. */
static usec await_while_writing(int row, const char *words, rewrite *write, usec period,
                                usec timeout)
{
    usec began = w.now.mono;
    for (int round = 0; !strstr(world_row(&w, row), words); world_run_for(&w, LOOK)) {
        if (w.now.mono - began > timeout)
            fail_msg("row %d says \"%s\", with no \"%s\"", row, w.row, words);
        if (write && w.now.mono - began >= round * period)
            write(round++);
    }
    return w.now.mono - began;
}

static usec await_words(int row, const char *words, usec timeout)
{
    return await_while_writing(row, words, NULL, 0, timeout);
}

static void same_ticker(int round)
{
    (void)round;
    world_page(&w, "a", world_json("{'lines': ['" TITLE "', 'x'], 'overflow': 'scroll'}"));
}

static void ticker_over_other_words(int round)
{
    world_page(&w, "a",
               world_json("{'lines': ['" TITLE "', '%s'], 'overflow': 'scroll'}",
                          round % 2 ? "playing" : "paused"));
}

static void ticker_with_a_figure(int round)
{
    world_page(&w, "a", world_json("{'text': '%dm " TITLE "', 'overflow': 'scroll'}", round * 4));
}

static void ticker_with_a_word(int round)
{
    world_page(
        &w, "a",
        world_json("{'text': '%s " TITLE "', 'overflow': 'scroll'}", round % 2 ? "up" : "down"));
}

TEST(the_end_of_a_ticker_is_seen_however_often_its_page_is_written)
{
    static rewrite *const writers[] = {same_ticker, ticker_over_other_words, ticker_with_a_figure,
                                       ticker_with_a_word};
    for (size_t i = 0; i < 2 * COUNT_OF(writers); i++) {
        world_init(&w, i % 2 ? "driver = qedd9008" : "");
        /* A second's rest and 38 characters of 150 ms; a changing word costs two starts more. */
        await_while_writing(0, "END", writers[i / 2], 2 * SECOND, (i / 2 == 3 ? 12 : 8) * SECOND);
        world_finish(&w);
    }
}

static void brief_ticker(int round)
{
    world_page(&w, "a",
               world_json("{'lines': ['" TITLE "', '%d'], 'overflow': 'scroll', "
                          "'duration': 2}",
                          round));
}

TEST(a_page_that_is_refreshed_keeps_its_turn_until_it_has_been_read_and_no_longer)
{
    world_init(&w, "");
    brief_ticker(0);
    world_page(&w, "b", world_json("{'text': 'next page'}"));
    await_while_writing(0, "END", brief_ticker, SECOND / 2, 7 * SECOND);
    await_while_writing(0, "next page", brief_ticker, SECOND / 2, 2 * SECOND);
    world_finish(&w);
}

static void two_screens(int round)
{
    world_text(&w, world_json("{'lines': ['%s', 'two', 'three', 'four', 'five %d']}",
                              round % 2 ? "open" : "shut", round));
}

static void ever_new_screens(int round)
{
    char letter = (char)('a' + round % 26);
    world_text(&w, world_json("{'lines': ['%c', '%c', '%c', '%c', 'last %c']}", letter, letter,
                              letter, letter, letter));
}

TEST(the_second_screen_is_seen_however_often_its_page_is_written)
{
    world_init(&w, "");
    await_while_writing(0, "five", two_screens, SECOND, 3 * SECOND);
    await_while_writing(0, "last", ever_new_screens, SECOND, 10 * SECOND);
    world_finish(&w);
}

TEST(new_text_starts_on_its_first_screen_though_it_shares_a_line)
{
    world_init(&w, "");
    world_text(&w, world_json("{'lines': ['News', 'a', 'b', 'c', 'old end']}"));
    await_words(0, "old end", 3 * SECOND);
    world_text(&w, world_json("{'lines': ['News', 'd', 'e', 'f', 'new end']}"));
    await_words(0, "News", SOON);

    world_values(&w, world_json("{'story': 'a\\nb\\nc\\nd\\nold end'}"));
    world_text(&w, world_json("{'lines': [{'value': 'story'}]}"));
    await_words(0, "old end", 3 * SECOND);
    world_values(&w, world_json("{'story': 'start\\nf\\ng\\nh\\nnew end'}"));
    await_words(0, "start", SOON);
    assert_true(await_words(0, "new end", 3 * SECOND) > 2 * SECOND);
    world_finish(&w);
}

/* How long a write with an effect of 1.2 s takes to be shown. */
static usec time_with_effect(const char *lines)
{
    usec began = w.now.mono;
    uint64_t id =
        world_text(&w, world_json("{'lines': [%s], 'effect': 'wipe-right', 'step_ms': 10, "
                                  "'overflow': 'scroll'}",
                                  lines));
    assert_int_equal(world_await_end(&w, id, 2 * SECOND), DELIVERY_SHOWN);
    return w.now.mono - began;
}

TEST(an_effect_plays_for_new_text_and_not_for_a_refresh)
{
    world_init(&w, "");
    assert_true(time_with_effect("'Lab', '21 C'") > SECOND);
    assert_true(time_with_effect("'Lab', '21 C'") < SOON);
    assert_true(time_with_effect("'Lab', '22 C'") < SOON);
    assert_true(time_with_effect("'Lab', 'closed'") > SECOND);
    assert_true(time_with_effect("'3'") > SECOND);
    assert_true(time_with_effect("'2'") > SECOND);
    assert_true(time_with_effect("'" TITLE "', 'playing'") > SECOND);
    assert_true(time_with_effect("'" TITLE "', 'paused'") < SOON);
    assert_true(time_with_effect("'" OTHER "', 'paused'") > SECOND);
    world_finish(&w);
}

TEST(a_refresh_does_not_cut_the_effect_short)
{
    world_init(&w, "");
    usec began = w.now.mono;
    uint64_t id = 0;
    for (int round = 0; round < 3; round++) {
        id = world_text(&w, world_json("{'lines': ['Lab', '%d'], 'effect': 'wipe-right', "
                                       "'step_ms': 50}",
                                       round / 2));
        world_run_for(&w, SECOND);
    }
    world_await_end(&w, id, MINUTE);
    assert_in_range(w.now.mono - began, 6 * SECOND, 6 * SECOND + SOON); /* 120 steps, once */
    world_finish(&w);
}

TEST(a_rewrite_does_not_wait_for_a_whole_row_to_go_by)
{
    static const char page[] =
        "{'lines': ['" TITLE "', '%s'], 'overflow': 'scroll', 'step_ms': 100}";
    world_init(&w, "");
    world_text(&w, world_json(page, "playing"));
    world_run_for(&w, 4400 * MILLISECOND);
    assert_int_equal(world_await_end(&w, world_text(&w, world_json(page, "playing")), 0),
                     DELIVERY_SHOWN);
    assert_int_equal(world_await_end(&w, world_text(&w, world_json(page, "paused")), SOON),
                     DELIVERY_SHOWN);
    /* After a second's rest, 3.4 s of half a second a character. */
    assert_memory_equal(world_row(&w, 0), &TITLE[7], 10);
    assert_string_equal(world_row(&w, 1), "paused");
    world_finish(&w);
}

TEST(a_new_title_starts_at_its_start_and_its_neighbour_goes_on)
{
    world_init(&w, "");
    world_values(&w, world_json("{'title': '" TITLE "'}"));
    world_text(&w, world_json("{'lines': [['Now ', {'value': 'title', 'width': 20, 'overflow': "
                              "'scroll'}], '" TITLE "'], 'overflow': 'scroll'}"));
    await_words(0, "Now is much", 5 * SECOND);
    world_values(&w, world_json("{'title': '" OTHER "'}"));
    await_words(0, "Now Quite another", SOON);
    world_run_for(&w, 800 * MILLISECOND);
    assert_string_equal(world_row(&w, 0), "Now Quite another name f");
    assert_non_null(strstr(world_row(&w, 1), "for one row"));
    await_words(0, "Now another", 2 * SECOND);
    world_finish(&w);
}

TEST(a_figure_that_grows_within_a_ticker_moves_nothing)
{
    world_init(&w, "driver = qedd9008");
    world_values(&w, world_json("{'n': 9}"));
    world_text(&w, world_json("{'lines': [[{'value': 'n'}, ' " TITLE "']], 'overflow': 'scroll', "
                              "'step_ms': 200}"));
    await_words(0, "title that is much too l", MINUTE);
    world_await_end(&w, world_values(&w, world_json("{'n': 1000}")), SOON);
    assert_string_equal(world_row(&w, 0), "title that is much too l");
    await_words(0, "itle that is much too lo", SECOND + SOON);
    world_finish(&w);
}

#define LIST "driver = walldisplay\nsoftware = 6txt"

TEST(a_new_list_that_shares_a_row_with_the_old_starts_at_its_top)
{
    for (int wait = 1; wait < 9; wait += 3) {
        world_init(&w, LIST);
        world_text(&w, world_json("{'lines': ['Please', 'use the', 'stairs']}"));
        world_run_for(&w, wait * SECOND);
        world_text(&w, world_json("{'lines': ['Do not', 'use the', 'lifts']}"));
        world_await_text(&w, "Do not", SOON);
        assert_true(world_await_text(&w, "use the", 4 * SECOND) > 2 * SECOND);
        assert_true(world_await_text(&w, "lifts", 4 * SECOND) > 2 * SECOND);
        world_finish(&w);
    }
}

static void list_of_figures(int round)
{
    world_text(&w, world_json("{'lines': ['in %d', 'out %d', 'sum %d']}", round, round, round));
}

TEST(a_list_whose_figures_change_gets_through_its_rows)
{
    world_init(&w, LIST);
    await_while_writing(0, "sum", list_of_figures, SECOND, 8 * SECOND);
    world_finish(&w);
}

static void list_with_a_word(int round)
{
    world_text(&w, world_json("{'lines': ['" TITLE "', '%s']}", round % 2 ? "playing" : "paused"));
}

TEST(a_list_gets_through_its_rows_though_a_word_in_it_keeps_changing)
{
    for (usec period = SECOND; period <= 5 * SECOND; period += SECOND) {
        world_init(&w, LIST);
        /* Three starts, and then two rows of 3 s. */
        await_while_writing(0, "END", list_with_a_word, period, 3 * period + 7 * SECOND);
        world_finish(&w);
    }
}

TEST(new_text_starts_at_its_start_every_time_once_the_last_has_been_read)
{
    world_init(&w, "");
    for (int mark = 'a'; mark < 'i'; mark++) {
        world_text(&w, world_json("{'text': 'News\\n%c\\n\\n\\nmiddle %c\\n\\n\\n\\nend %c'}", mark,
                                  mark, mark));
        world_await_text(&w, "News", SOON);
        await_words(0, "end", 6 * SECOND);
        await_words(0, "middle", 6 * SECOND);
    }
    world_finish(&w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_end_of_a_ticker_is_seen_however_often_its_page_is_written),
        cmocka_unit_test(
            a_page_that_is_refreshed_keeps_its_turn_until_it_has_been_read_and_no_longer),
        cmocka_unit_test(the_second_screen_is_seen_however_often_its_page_is_written),
        cmocka_unit_test(new_text_starts_on_its_first_screen_though_it_shares_a_line),
        cmocka_unit_test(an_effect_plays_for_new_text_and_not_for_a_refresh),
        cmocka_unit_test(a_refresh_does_not_cut_the_effect_short),
        cmocka_unit_test(a_rewrite_does_not_wait_for_a_whole_row_to_go_by),
        cmocka_unit_test(a_new_title_starts_at_its_start_and_its_neighbour_goes_on),
        cmocka_unit_test(a_figure_that_grows_within_a_ticker_moves_nothing),
        cmocka_unit_test(a_new_list_that_shares_a_row_with_the_old_starts_at_its_top),
        cmocka_unit_test(a_list_whose_figures_change_gets_through_its_rows),
        cmocka_unit_test(a_list_gets_through_its_rows_though_a_word_in_it_keeps_changing),
        cmocka_unit_test(new_text_starts_at_its_start_every_time_once_the_last_has_been_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
