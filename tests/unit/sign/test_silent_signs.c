/* The signs that never answer, from a write down to their LEDs: waking, blinking and fading. */
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "tests/unit/sign/world.h"

#define QEDD9008 "driver = qedd9008\nrefresh = 0\n"
#define WALL     "driver = walldisplay\nbaud = 2400\n"
#define SOON     (2 * SECOND)
#define WAKE     (15 * SECOND)

static struct world w;

static struct panel_cell cell_at(int index)
{
    struct panel_screen screen;
    panel_screen(world_panel(&w), w.now.mono, 0, &screen);
    return screen.cells[index];
}

static bool is_lit(void)
{
    static struct panel_picture picture;
    panel_picture(world_panel(&w), w.now.mono, 0, &picture);
    for (int i = 0; i < picture.columns * picture.rows * 5 * picture.cell_height; i++) {
        if (memcmp(&picture.dots[i], &picture.unlit, sizeof picture.unlit) != 0)
            return true;
    }
    return false;
}

/* Of a hundred looks at the sign, over about ten seconds. */
static int times_lit(void)
{
    int lit = 0;
    for (int look = 0; look < 100; look++) {
        world_run_for(&w, 97 * MILLISECOND);
        lit += is_lit();
    }
    return lit;
}

static void sleep_for_the_night(void)
{
    world_init(&w, QEDD9008 "standby = yes");
    world_settings(&w, world_json("{'night': '23:00-06:00'}"));
    world_run_for(&w, MINUTE);
}

TEST(a_short_critical_message_gets_all_its_time_however_late_the_panels_wake)
{
    for (usec late = 300 * MILLISECOND; late < WAKE; late += 1800 * MILLISECOND) {
        sleep_for_the_night();
        world_message(&w, world_json("{'text': 'FIRE', 'priority': 'critical', 'duration': 3}"));
        world_run_for(&w, late);
        assert_true(panel_inject(world_panel(&w), w.now.mono, PANEL_FAULT_REBOOT, 0));
        usec repaint = world_await_text(&w, "FIRE", 1500 * MILLISECOND);
        usec end = late + repaint + world_await_text(&w, "", MINUTE);
        assert_in_range(end, WAKE + 3 * SECOND, WAKE + 4 * SECOND);
        world_finish(&w);
    }
}

TEST(a_long_message_begins_again_once_the_panels_are_sure_to_be_awake)
{
    sleep_for_the_night();
    world_message(&w, world_json("{'text': 'one\\n2\\n3\\n4\\ntwo\\n2\\n3\\n4\\nthree',"
                                 " 'priority': 'critical', 'duration': 1}"));
    world_run_for(&w, WAKE + 500 * MILLISECOND);
    assert_string_equal(world_row(&w, 0), "one");
    world_await_text(&w, "two", 3 * SECOND);
    world_await_text(&w, "three", 3 * SECOND);
    world_await_text(&w, "", 3 * SECOND);
    world_finish(&w);
}

TEST(a_held_clock_runs_again_for_as_long_as_a_critical_message_lasts)
{
    static const char *const signs[] = {QEDD9008, QEDD9008 "flash_clock = software", "panels = 1"};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        world_init(&w, signs[i]);
        world_settings(&w, world_json("{'flash_hold': 'active'}"));
        assert_int_equal(world_warned(&w, "QUICC-IDM"), !strstr(signs[i], "software"));
        assert_true(world_warned(&w, "stays dark"));
        world_text(&w, world_json("{'text': 'page', 'blink': true}"));
        world_run_for(&w, SOON);
        assert_int_equal(times_lit(), 0);

        world_message(&w, world_json("{'text': 'FIRE', 'blink': true, 'priority': 'critical'}"));
        assert_in_range(times_lit(), 35, 65);
        world_run_for(&w, 10 * SECOND);
        assert_int_equal(times_lit(), 0);
        world_finish(&w);
    }
}

static int contrast(void)
{
    return world_register(&w, "contrast", 0);
}

TEST(a_fade_steps_through_the_safe_contrasts_and_a_critical_message_ends_it)
{
    world_init(&w, QEDD9008);
    world_text(&w, world_json("{'text': 'page'}"));
    world_enqueue(&w, world_json("{'effect': 'fade', 'from': 36, 'to': 3, 'step_ms': 100}"));
    assert_false(world_warned(&w, "pause"));
    int steps = 0;
    for (int look = 0, last = 98; look < 200; look++, last = contrast()) {
        world_run_for(&w, 20 * MILLISECOND);
        assert_in_range(last - contrast(), 0, 1);
        steps += last - contrast();
    }
    assert_int_equal(steps, 98 - 66);

    world_enqueue(&w, world_json("{'effect': 'fade', 'from': 3, 'to': 10, 'cycles': 200}"));
    world_run_for(&w, SECOND);
    assert_in_range(contrast(), 66, 73);
    world_message(&w, world_json("{'text': 'FIRE', 'priority': 'critical'}"));
    world_await_text(&w, "FIRE", 200 * MILLISECOND);
    assert_int_equal(contrast(), 98);
    world_finish(&w);
}

TEST(the_self_test_shows_both_clocks_and_every_code_above_127_after_its_number)
{
    world_init(&w, QEDD9008 "tiles = 1");
    uint64_t id = world_written(&w, sign_selftest(w.sign, world_write(&w)));
    world_await_text(&w, "clock 1", MINUTE);
    assert_int_equal(cell_at(0).attribute & 0x1C, 1 << 3);
    world_await_text(&w, "clock 2", MINUTE);
    assert_int_equal(cell_at(0).attribute & 0x1C, 1 << 2);
    for (int first = 128; first < 256; first += 16) {
        char label[16];
        snprintf(label, sizeof label, "%d:****", first);
        world_await_text(&w, label, MINUTE);
        world_run_for(&w, SECOND);
        for (int i = 0; i < 16; i++)
            assert_int_equal(cell_at(i / 4 * 8 + 4 + i % 4).code, first + i);
    }
    assert_int_equal(world_await_end(&w, id, MINUTE), DELIVERY_SENT);
    world_finish(&w);
}

TEST(an_owners_table_of_characters_is_used_for_text)
{
    world_init(&w, QEDD9008 "characters = 128:Çü?â 200:£");
    world_text(&w, world_json("{'text': 'â£üé█'}"));
    world_run_for(&w, SOON);
    static const uint8_t codes[] = {131, 200, 129, 'e', 192};
    for (int i = 0; i < (int)sizeof codes; i++)
        assert_int_equal(cell_at(i).code, codes[i]);
    assert_int_equal(cell_at(1).ch, U'£');
    world_finish(&w);
}

TEST(a_wholly_blinking_alarm_blinks_on_every_wall_display_whatever_its_length)
{
    static const char *const models[] = {WALL "model = WD1x8", WALL "model = WD1x24", WALL,
                                         WALL "software = 6txt"};
    static const char *const texts[] = {"'FIRE'", "'EVACUATE'", "'Leave the building, now!'",
                                        "'Leave the building by the stairs', 'overflow': 'scroll'"};
    for (size_t i = 0; i < COUNT_OF(models) * COUNT_OF(texts); i++) {
        world_init(&w, models[i / COUNT_OF(texts)]);
        world_message(&w, world_json("{'text': %s, 'blink': true, 'hold': true, 'key': 'a'}",
                                     texts[i % COUNT_OF(texts)]));
        world_run_for(&w, SOON);
        assert_in_range(times_lit(), 30, 70);
        world_finish(&w);
    }
}

TEST(a_threshold_leaves_a_full_line_where_it_is_and_blinks_all_the_same)
{
    world_init(&w, WALL "model = WD1x8");
    world_values(&w, world_json("{'t': 21}"));
    world_text(&w, world_json("{'lines': [['Lab', {'value': 't', 'width': 4, 'align': 'right',"
                              " 'thresholds': [{'above': 50, 'blink': true}]}, 'C']]}"));
    world_await_text(&w, "Lab  21C", SOON);
    for (int second = 0; second < 20; second++) {
        world_run_for(&w, SECOND);
        assert_string_equal(world_row(&w, 0), "Lab  21C");
    }
    world_values(&w, world_json("{'t': 60}"));
    for (int blink = 0; blink < 10; blink++) {
        world_await_text(&w, "Lab  60C", SOON);
        world_await_text(&w, "Lab    C", SOON);
    }
    world_finish(&w);
}

TEST(a_time_set_without_a_colour_warns_that_yellow_is_stored)
{
    world_init(&w, WALL "model = MCWD1x8");
    world_settings(&w, world_json("{'color_scheme': {'blank_minutes': 5}}"));
    assert_true(world_warned(&w, "yellow"));
    world_settings(&w, world_json("{'color_scheme': {'normal': 'red'}}"));
    world_settings(&w, world_json("{'color_scheme': {'blank_minutes': 6}}"));
    assert_false(world_warned(&w, "yellow"));
    world_run_for(&w, SOON);
    assert_int_equal(world_register(&w, "normal_color", 0), 'R');
    world_finish(&w);
}

/* That length is what a request with wait=shown allows for. */
TEST(a_self_test_ends_within_the_length_that_its_write_gave)
{
    static const char *const signs[] = {WALL,
                                        WALL "model = WD1x8",
                                        WALL "software = 6txt",
                                        "driver = walldisplay\nsoftware = 6txt",
                                        QEDD9008 "tiles = 15",
                                        QEDD9008 "tiles = 4"};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        world_init(&w, signs[i]);
        uint64_t id = world_written(&w, sign_selftest(w.sign, world_write(&w)));
        assert_int_equal(world_await_end(&w, id, w.write.length + SOON), DELIVERY_SENT);
        world_finish(&w);
    }
}

TEST(the_length_of_a_sequence_allows_for_a_wake)
{
    sleep_for_the_night();
    world_settings(&w, world_json("{'night': null}"));
    world_run_for(&w, SECOND);
    uint64_t id = world_written(&w, sign_selftest(w.sign, world_write(&w)));
    assert_int_equal(world_await_end(&w, id, w.write.length + SOON), DELIVERY_SENT);
    world_finish(&w);
}

TEST(a_6txt_list_goes_on_taking_turns_while_the_daemon_blinks_a_full_row_of_it)
{
    world_init(&w, WALL "software = 6txt");
    world_text(&w,
               world_json("{'lines': [[{'text': 'HOT', 'blink': true}, ' in the server rooms!'],"
                          " 'second']}"));
    for (int round = 0; round < 5; round++) {
        world_await_text(&w, "HOT in the server rooms!", 5 * SECOND);
        world_await_text(&w, "    in the server rooms!", 5 * SECOND);
        world_await_text(&w, "second", 5 * SECOND);
    }
    world_finish(&w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_critical_message_gets_all_its_time_however_late_the_panels_wake),
        cmocka_unit_test(a_long_message_begins_again_once_the_panels_are_sure_to_be_awake),
        cmocka_unit_test(a_held_clock_runs_again_for_as_long_as_a_critical_message_lasts),
        cmocka_unit_test(a_fade_steps_through_the_safe_contrasts_and_a_critical_message_ends_it),
        cmocka_unit_test(the_self_test_shows_both_clocks_and_every_code_above_127_after_its_number),
        cmocka_unit_test(an_owners_table_of_characters_is_used_for_text),
        cmocka_unit_test(a_wholly_blinking_alarm_blinks_on_every_wall_display_whatever_its_length),
        cmocka_unit_test(a_threshold_leaves_a_full_line_where_it_is_and_blinks_all_the_same),
        cmocka_unit_test(a_time_set_without_a_colour_warns_that_yellow_is_stored),
        cmocka_unit_test(a_self_test_ends_within_the_length_that_its_write_gave),
        cmocka_unit_test(the_length_of_a_sequence_allows_for_a_wake),
        cmocka_unit_test(a_6txt_list_goes_on_taking_turns_while_the_daemon_blinks_a_full_row_of_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
