/* Tickers and scrolling spans, and what goes on beside them, as the sign shows it. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "tests/unit/sign/world.h"

#define SOON   (300 * MILLISECOND)
#define TARGET (250 * MILLISECOND)
#define LOOK   (5 * MILLISECOND)

/* No three characters of it come twice, so any part of it says where it stands. */
#define LONG "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJ"

static const char *const families[] = {"", "panels = 2", "driver = qedd9008", "driver = edc",
                                       "driver = walldisplay\nmodel = WD2x24"};

static struct world w;

static const struct panel_cell *cell_at(int row, int column)
{
    static struct panel_screen screen;
    panel_screen(world_panel(&w), w.now.mono, 0, &screen);
    return &screen.cells[row * screen.columns + column];
}

static struct panel_picture picture;

static void look(void)
{
    panel_picture(world_panel(&w), w.now.mono, 0, &picture);
}

/* What was lit at the last look in one row of dots of some cells, the leftmost in the top bit. */
static uint64_t dot_row(int row, int y, int first, int count)
{
    const struct panel_rgb *dot =
        &picture.dots[((row * picture.cell_height + y) * picture.columns + first) * CELL_WIDTH];
    uint64_t dots = 0;
    for (int x = 0; x < count * CELL_WIDTH; x++)
        dots = dots << 1 | (memcmp(&dot[x], &picture.unlit, sizeof *dot) != 0);
    return dots;
}

static uint64_t dots_at(int row, int column)
{
    uint64_t dots = 0;
    look();
    for (int y = 0; y < picture.cell_height; y++)
        dots = dots << CELL_WIDTH | dot_row(row, y, column, 1);
    return dots;
}

/* Runs until a row starts with this, and returns how long that took. */
static usec await_row(int row, const char *start, usec timeout)
{
    usec began = w.now.mono;
    while (strncmp(world_row(&w, row), start, strlen(start)) != 0) {
        if (w.now.mono - began > timeout)
            fail_msg("row %d says \"%s\" and not \"%s\"", row, w.row, start);
        world_run_for(&w, LOOK);
    }
    return w.now.mono - began;
}

/* How often the dots of a cell change in a while. */
static int count_changes(int row, int column, usec duration)
{
    int changes = 0;
    uint64_t last = dots_at(row, column);
    for (usec end = w.now.mono + duration; w.now.mono < end; world_run_for(&w, 4 * LOOK)) {
        uint64_t dots = dots_at(row, column);
        changes += dots != last;
        last = dots;
    }
    return changes;
}

static bool has_sent(const char *hex)
{
    json_t *trace = link_trace(sign_link(w.sign), w.now.mono);
    char *text = json_dumps(trace, 0);
    bool found = strstr(text, hex);
    free(text);
    json_decref(trace);
    return found;
}

TEST(a_value_beside_a_ticker_is_up_within_250_ms_at_any_pace)
{
    static const int paces[] = {10, 30, 100};
    for (size_t i = 0; i < COUNT_OF(families) * COUNT_OF(paces); i++) {
        world_init(&w, families[i / COUNT_OF(paces)]);
        world_text(&w, world_json("{'lines': [[{'value': 'n'}], '" LONG "'], 'step_ms': %d, "
                                  "'overflow': 'scroll'}",
                                  paces[i % COUNT_OF(paces)]));
        for (int n = 1; n < 10; n++) {
            world_run_for(&w, (400 + 37 * n) * MILLISECOND);
            uint64_t id = world_values(&w, world_json("{'n': %d}", n));
            await_row(0, (char[]){(char)('0' + n), 0}, TARGET);
            assert_in_range(world_await_end(&w, id, SOON), DELIVERY_SHOWN, DELIVERY_SENT);
        }
        world_finish(&w);
    }
}

TEST(a_clock_beside_a_ticker_shows_every_second)
{
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        world_init(&w, families[i]);
        world_text(&w,
                   world_json("{'lines': ['" LONG "', {'clock': '%%S'}], 'overflow': 'scroll'}"));
        for (int second = 3; second < 10; second++) {
            world_run_for(&w, WORLD_EPOCH + second * SECOND - w.now.wall);
            await_row(1, (char[]){'0', (char)('0' + second), 0}, TARGET);
        }
        world_finish(&w);
    }
}

TEST(a_ticker_beside_a_clock_keeps_the_pace_that_was_asked_for)
{
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        world_init(&w, families[i]);
        world_text(&w,
                   world_json("{'lines': ['" LONG "', {'clock': '%%S'}], 'overflow': 'scroll'}"));
        await_row(0, "cde", 2 * SECOND);
        /* 30 characters of five dots, at 30 ms a dot. */
        assert_in_range(await_row(0, "6789", MINUTE), 4350 * MILLISECOND, 4650 * MILLISECOND);
        world_finish(&w);
    }
}

TEST(blinking_cursors_and_two_frame_glyphs_go_on_beside_a_ticker)
{
    static const char *const spans[] = {"{'text': 'F', 'blink': true}", "{'glyph': 'two'}",
                                        "{'text': 'F', 'cursor': true}"};
    for (size_t i = 0; i < 2 * COUNT_OF(spans); i++) {
        world_init(&w, i % 2 ? "driver = edc" : "flash_clock = external");
        json_t *glyph = world_json("{'rows': [1, 1, 1, 1, 1, 1, 1], "
                                   "'alternate_rows': [2, 2, 2, 2, 2, 2, 2]}");
        assert_true(sign_put_glyph(w.sign, "two", glyph, world_write(&w)));
        json_decref(glyph);
        world_text(&w,
                   world_json("{'lines': [[%s], '" LONG "'], 'overflow': 'scroll'}", spans[i / 2]));
        await_row(1, "cde", 2 * SECOND);
        assert_in_range(count_changes(0, 0, 4 * SECOND), 15, 17); /* twice on and off a second */
        await_row(1, "56789", SECOND);
        world_finish(&w);
    }
}

TEST(a_held_reveal_stays_hidden_beside_a_ticker)
{
    world_init(&w, "");
    world_settings(&w, world_json("{'flash_hold': 'active'}"));
    world_await_end(&w, world_text(&w, world_json("{'text': '?'}")), SOON);
    uint64_t question_mark = dots_at(0, 0);
    world_text(&w, world_json("{'lines': [{'text': 'S', 'reveal': true}, '" LONG "'], "
                              "'overflow': 'scroll', 'effect': 'wipe-right', 'step_ms': 10}"));
    await_row(1, "bcd", 3 * SECOND);
    assert_int_equal(dots_at(0, 0), question_mark);
    assert_int_equal(count_changes(0, 0, 3 * SECOND), 0);

    world_await_end(&w, world_settings(&w, world_json("{'flash_hold': 'inactive'}")), 2 * SOON);
    assert_int_equal(cell_at(0, 0)->ch, 'S');
    world_finish(&w);
}

TEST(a_row_scrolls_as_a_whole_only_where_nothing_else_moves)
{
    static const char *const headings[] = {"'NEWS'", "{'clock': true}"};
    for (size_t live = 0; live < 2; live++) {
        world_init(&w, "");
        world_text(&w,
                   world_json("{'lines': [%s, '" LONG "'], 'overflow': 'scroll'}", headings[live]));
        world_run_for(&w, 2 * SECOND);
        assert_int_equal(has_sent("31 21"), !live);
        assert_int_equal(has_sent("31 29"), live);
        world_finish(&w);
    }
}

TEST(a_span_moves_dot_by_dot_across_the_panels_and_its_labels_not_at_all)
{
    world_init(&w, "");
    world_await_end(&w,
                    world_text(&w, world_json("{'lines': [['Now ', {'text': '" LONG "', "
                                              "'width': 12, 'overflow': 'scroll'}, '|end']]}")),
                    SOON);
    assert_string_equal(world_row(&w, 0), "Now abcdefghijkl|end");
    look();
    const uint64_t left = dot_row(0, 3, 0, 4), right = dot_row(0, 3, 16, 4);
    const uint64_t all = (UINT64_C(1) << 12 * CELL_WIDTH) - 1;
    uint64_t last = dot_row(0, 3, 4, 12);
    int moves = 0;
    for (usec end = w.now.mono + 4 * SECOND; w.now.mono < end; world_run_for(&w, LOOK)) {
        look();
        uint64_t now = dot_row(0, 3, 4, 12);
        assert_true(now == last || now >> 1 == (last & all >> 1));
        moves += now != last;
        last = now;
        assert_int_equal(dot_row(0, 3, 0, 4), left);
        assert_int_equal(dot_row(0, 3, 16, 4), right);
    }
    assert_in_range(moves, 93, 103); /* 3 s of 30 ms */
    world_finish(&w);
}

TEST(each_row_goes_round_by_itself)
{
    static const char *const endings[] = {"", ", {'clock': true}"};
    for (size_t i = 0; i < 3; i++) {
        world_init(&w, i == 2 ? "driver = qedd9008" : "");
        world_text(&w,
                   world_json("{'lines': ['" LONG LONG LONG "', 'the shorter of the two rows'%s], "
                              "'overflow': 'scroll', 'step_ms': 20}",
                              endings[i % 2]));
        world_run_for(&w, SOON);
        for (int round = 0; round < 300; round++) {
            int lit = 0;
            const struct panel_cell *cells = cell_at(1, 0);
            for (int column = 0; column < 24; column++)
                lit += cells[column].ch != ' ';
            assert_in_range(lit, 24 - 6 - 5, 24); /* but for the gap and five spaces */
            world_run_for(&w, 50 * MILLISECOND);
        }
        world_finish(&w);
    }
}

TEST(a_screen_and_a_message_stay_until_their_scrollers_have_been_read)
{
    for (size_t i = 0; i < 2; i++) {
        world_init(&w, i ? "driver = edc" : "");
        world_text(&w, world_json("{'text': 'page'}"));
        world_message(&w, world_json("{'lines': [{'text': '" LONG "', 'width': 8, 'overflow': "
                                     "'scroll'}, 'b', 'c', 'd', {'text': 'on the second screen', "
                                     "'width': 6, 'overflow': 'scroll'}], 'duration': 1}"));
        await_row(0, "CDEFGHIJ", 8 * SECOND);
        assert_true(await_row(0, "on the", 2 * SECOND) >= 900 * MILLISECOND);
        await_row(0, "screen", 4 * SECOND);
        await_row(0, "page", 2 * SECOND);
        world_finish(&w);
    }
}

TEST(a_ticker_gives_way_and_comes_back)
{
    world_init(&w, "");
    world_text(&w, world_json("{'lines': [{'text': 'FIRE', 'blink': true}, '" LONG "'], "
                              "'overflow': 'scroll'}"));
    await_row(1, "fgh", 3 * SECOND);
    world_message(&w, world_json("{'text': 'note', 'duration': 2}"));
    await_row(0, "note", SOON);
    await_row(1, "abc", 3 * SECOND);

    await_row(1, "fgh", 3 * SECOND);
    uint64_t fade = world_enqueue(&w, world_json("{'effect': 'fade', 'cycles': 2, 'step_ms': 50}"));
    world_run_for(&w, SOON);
    assert_true(cell_at(0, 0)->blink);
    assert_int_equal(world_await_end(&w, fade, 5 * SECOND), DELIVERY_SHOWN);
    await_row(1, "klm", 2 * SECOND);

    panel_inject(world_panel(&w), w.now.mono, PANEL_FAULT_REBOOT, 0);
    await_row(1, "pqr", 10 * SECOND);
    assert_in_range(count_changes(0, 0, 2 * SECOND), 7, 9);

    world_await_end(&w, world_settings(&w, world_json("{'power': false}")), SOON);
    uint64_t sent = link_counters(sign_link(w.sign))->bytes_sent;
    world_run_for(&w, 2 * SECOND);
    assert_string_equal(world_row(&w, 1), "");
    assert_int_equal(link_counters(sign_link(w.sign))->bytes_sent, sent);
    world_finish(&w);
}

int main(void)
{
    setenv("TZ", "UTC", 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_value_beside_a_ticker_is_up_within_250_ms_at_any_pace),
        cmocka_unit_test(a_clock_beside_a_ticker_shows_every_second),
        cmocka_unit_test(a_ticker_beside_a_clock_keeps_the_pace_that_was_asked_for),
        cmocka_unit_test(blinking_cursors_and_two_frame_glyphs_go_on_beside_a_ticker),
        cmocka_unit_test(a_held_reveal_stays_hidden_beside_a_ticker),
        cmocka_unit_test(a_row_scrolls_as_a_whole_only_where_nothing_else_moves),
        cmocka_unit_test(a_span_moves_dot_by_dot_across_the_panels_and_its_labels_not_at_all),
        cmocka_unit_test(each_row_goes_round_by_itself),
        cmocka_unit_test(a_screen_and_a_message_stay_until_their_scrollers_have_been_read),
        cmocka_unit_test(a_ticker_gives_way_and_comes_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
