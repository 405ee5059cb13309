/* The EDF wall: its bus, its breaches, its light and its mirror. The firmware is tested apart. */
#include "firmware/panel/paint.h"
#include "tests/unit/panel/testbed.h"

#define GIVE_BUS  "\xE1\x34\0"
#define TAKE_BUS  "\xE0\x34\0"
#define CONFIGURE "\x14\x34\3\0"
#define TRANSFER  "\x31\1\1\0"
#define WIPE      "\x31\x08\7\1\0" /* 24 steps of 10 ms, with correlator 7 */
#define FILL_X    "\x24\1\x60X\0"
#define BLOCK     "\x21\1\xDB\0"

static struct testbed *start(struct panel_options options)
{
    options.family = "edf";
    options.panels = 3;
    struct testbed *bed = testbed_create(options);
    SEND(bed, "\0" GIVE_BUS CONFIGURE);
    bed->now = SECOND;
    return bed;
}

static struct testbed *start_unpaced(void)
{
    return start((struct panel_options){0});
}

static size_t discard_replies(struct testbed *bed)
{
    uint8_t bytes[4096];
    return panel_read(bed->panel, bed->now, bytes, sizeof bytes);
}

TEST(a_wall_has_one_to_three_panels)
{
    assert_no_such_sign((struct panel_options){"edf", .panels = 0});
    assert_no_such_sign((struct panel_options){"edf", .panels = 4});
    struct testbed *bed = testbed_create((struct panel_options){"edf", .panels = 2});
    assert_int_equal(testbed_screen(bed, 0)->columns, 16);
    assert_int_equal(bed->screen.rows, 4);
    testbed_destroy(bed);
}

TEST(the_panels_give_their_ids_highest_first_without_colliding)
{
    struct testbed *bed = start((struct panel_options){.baud = 12500, .slow_ppm = {0, 500000}});
    SEND(bed, "\x11\0");
    bed->now += 320 * MS;
    ASSERT_HEARD(bed, "\0\3\x6A\0\2\x6A\0\1\x6A");
    testbed_destroy(bed);
}

TEST(text_runs_across_the_panels_in_code_page_437)
{
    struct testbed *bed = start_unpaced();
    SEND(bed, "\x21\x19seven panels or three\x81\xF8\5\0\x22\x19\1\2\x80\x0B\0" TRANSFER);
    assert_row(bed, 0, 1, "seven panels or three");
    const struct panel_cell *cells = testbed_cell(bed, 0, 1, 0);
    assert_int_equal(cells[21].ch, U'ü');
    assert_int_equal(cells[22].ch, U'°');
    assert_int_equal(cells[23].ch, 0);
    assert_int_equal(cells[23].code, 5);
    assert_string_equal(cells[0].color, "red");
    assert_string_equal(cells[1].color, "green");
    assert_string_equal(cells[2].color, "reverse-yellow");
    assert_string_equal(cells[3].color, "yellow");
    assert_true(cells[3].blink && !cells[2].blink);
    testbed_destroy(bed);
}

TEST(a_slow_panel_is_still_busy_when_the_first_has_finished)
{
    struct testbed *bed = start((struct panel_options){.slow_ppm = {0, 0, 100000}});
    SEND(bed, FILL_X WIPE TAKE_BUS);
    bed->now += 240 * MS - 1;
    ASSERT_HEARD(bed, "");
    bed->now++;
    ASSERT_HEARD(bed, "\0\x10\7\0\xE0");

    bed->now += 3200;
    SEND(bed, "\x15\2\0");
    ASSERT_HEARD(bed, "\0\x21\x80");
    SEND(bed, "\x15\3\0");
    ASSERT_HEARD(bed, "\0\x21\x81");
    SEND(bed, GIVE_BUS TRANSFER);
    assert_breach(bed, "effect-while-busy");
    testbed_destroy(bed);
}

TEST(a_poll_without_the_bus_is_garbled)
{
    struct testbed *bed = start((struct panel_options){.baud = 12500});
    SEND(bed, "\x15\2\0");
    bed->now += SECOND;
    uint8_t heard[8];
    assert_int_equal(panel_read(bed->panel, bed->now, heard, sizeof heard), 3);
    assert_memory_not_equal(heard, "\0\x21", 2);
    assert_breach(bed, "poll-without-bus");
    testbed_destroy(bed);
}

TEST(two_panels_that_send_at_once_make_one_garbled_byte_of_two)
{
    struct testbed *bed = start((struct panel_options){.baud = 12500});
    /* Panel 2 answers in the middle of a dump of the user characters. */
    SEND(bed, "\x3E\x34\2\0\x15\2\0");
    bed->now += SECOND;
    assert_int_equal(discard_replies(bed), 2 + 31 * 8 + 1);
    assert_breach(bed, "poll-without-bus");
    testbed_destroy(bed);
}

TEST(the_bus_is_free_3200_microseconds_after_its_release_is_heard)
{
    for (int gap = 3199; gap <= 3200; gap++) {
        struct testbed *bed = start_unpaced();
        SEND(bed, TAKE_BUS);
        ASSERT_HEARD(bed, "\0\xE0");
        bed->now += gap;
        SEND(bed, "\x15\2\0");
        if (gap < 3200)
            assert_breach(bed, "poll-too-soon");
        testbed_destroy(bed);
    }
}

TEST(a_correlator_of_e0_is_not_taken_for_a_release)
{
    struct testbed *bed = start_unpaced();
    SEND(bed, "\x31\1\xE0\0\x15\2\0");
    assert_breach(bed, "poll-without-bus");
    testbed_destroy(bed);
}

TEST(a_breach_that_three_panels_see_is_reported_once)
{
    struct testbed *bed = start_unpaced();
    SEND(bed, "\4\2\0");
    assert_breach(bed, "harmful-contrast");
    SEND(bed, "\x31\x08\0");
    assert_breach(bed, "cut-command");
    SEND(bed, "\x13\x34\x56\x78\x80\x80\0");
    assert_breach(bed, "scan-stopped");
    assert_false(testbed_screen(bed, 0)->lit);
    SEND(bed, "\x32\x60\1\1\1\0");
    assert_breach(bed, "unloaded-buffer");
    testbed_destroy(bed);
}

TEST(a_fault_excuses_the_host_until_it_starts_again)
{
    struct testbed *bed = start_unpaced();
    assert_inject(bed, PANEL_FAULT_DROP_SENT, 2);
    SEND(bed, TRANSFER);
    assert_breach(bed, "none");
    SEND(bed, CONFIGURE "\x31\1\0");
    assert_breach(bed, "cut-command");
    testbed_destroy(bed);
}

TEST(the_excuse_lasts_while_a_fault_keeps_a_panel_from_reading)
{
    struct testbed *bed = start_unpaced();
    /* The rest of a command that a reboot has cut reads as Request ID, which takes 320 ms. */
    SEND(bed, "\x21\1");
    assert_inject(bed, PANEL_FAULT_REBOOT, 1);
    SEND(bed, "\x11\0" CONFIGURE);
    for (int i = 0; i < 100; i++)
        SEND(bed, FILL_X);
    assert_breach(bed, "none");
    testbed_destroy(bed);
}

TEST(a_lost_reply_excuses_nothing)
{
    struct testbed *bed = start_unpaced();
    assert_inject(bed, PANEL_FAULT_DROP_REPLY, 0);
    SEND(bed, TRANSFER WIPE WIPE);
    assert_breach(bed, "effect-while-busy");
    testbed_destroy(bed);
}

TEST(one_panel_can_reboot_alone)
{
    struct testbed *bed = start_unpaced();
    SEND(bed, FILL_X TRANSFER);
    assert_inject(bed, PANEL_FAULT_REBOOT, 2);
    assert_row(bed, 0, 0, "XXXXXXXX        XXXXXXXX");
    SEND(bed, "\x33\4\0");
    ASSERT_HEARD(bed, "\0\x10\1\0\x13");

    assert_inject(bed, PANEL_FAULT_REBOOT, 0);
    SEND(bed, "\x33\4\0");
    ASSERT_HEARD(bed, "");
    assert_false(panel_inject(bed->panel, bed->now, PANEL_FAULT_REBOOT, 4));
    testbed_destroy(bed);
}

TEST(a_panel_with_a_dead_transmitter_still_displays)
{
    struct testbed *bed = start_unpaced();
    assert_inject(bed, PANEL_FAULT_DEAD_TRANSMITTER, 3);
    SEND(bed, FILL_X TRANSFER "\x11\0");
    bed->now += SECOND;
    ASSERT_HEARD(bed, "\0\x10\1\0\2\x6A\0\1\x6A");
    assert_row(bed, 0, 3, "XXXXXXXXXXXXXXXXXXXXXXXX");

    assert_inject(bed, PANEL_FAULT_DEAD_TRANSMITTER, 0);
    SEND(bed, "\x11\0");
    bed->now += SECOND;
    assert_int_equal(discard_replies(bed), 9);
    testbed_destroy(bed);
}

TEST(a_forced_overflow_loses_one_command_and_says_so)
{
    struct testbed *bed = start_unpaced();
    assert_inject(bed, PANEL_FAULT_OVERFLOW, 0);
    SEND(bed, "\x21\1no\0\x21\3yes\0" TRANSFER);
    ASSERT_HEARD(bed, "\0\x30\0\x10\1");
    assert_row(bed, 0, 0, "  yes");
    testbed_destroy(bed);
}

TEST(a_dump_of_both_sets_takes_its_time_on_the_wire)
{
    struct testbed *bed = start((struct panel_options){.baud = 12500});
    SEND(bed, "\x3E\x34\3\0");
    bed->now += (3 + 2043) * 800 - 1;
    assert_int_equal(discard_replies(bed), 2042);
    bed->now++;
    assert_int_equal(discard_replies(bed), 1);
    testbed_destroy(bed);
}

TEST(each_plane_gives_half_of_its_colour_times_its_contrast)
{
    struct testbed *bed = start_unpaced();
    /* Normal yellow, reverse yellow and red; then green 1 at a quarter on the top row alone. */
    SEND(bed, "\x21\1\xDB\xDB\xDB\0\x22\1\3\x80\1\0" TRANSFER "\5\x81\x09\xFF\xFF\xFF\0");
    assert_true(paint_same(testbed_dot(bed, 0, 0), paint_led(0.5F, 0.125F)));
    assert_true(paint_same(testbed_dot(bed, 0, 1), paint_led(0.5F, 0.5F)));
    assert_true(paint_same(testbed_dot(bed, 5, 0), paint_led(0.5F, 0.5F)));
    assert_true(paint_same(testbed_dot(bed, 10, 0), paint_led(1, 0)));
    assert_false(testbed_is_lit(bed, 15, 0));
    assert_int_equal(testbed_register(bed, 0, "green1", 0), 9);
    assert_int_equal(testbed_register(bed, 0, "green1", 1), 36);
    testbed_destroy(bed);
}

TEST(flashing_follows_dtr_a_rate_or_a_held_clock)
{
    struct testbed *bed = start_unpaced();
    SEND(bed, BLOCK "\x22\1\x0B\0" TRANSFER);
    assert_true(testbed_is_lit(bed, 0, 0));
    panel_set_dtr(bed->panel, bed->now, true);
    assert_false(testbed_is_lit(bed, 0, 0));
    assert_true(panel_next_change(bed->panel, bed->now) == PANEL_NEVER);

    panel_set_flash_hz(bed->panel, bed->now, 2);
    assert_true(testbed_is_lit(bed, 0, 0));
    assert_int_equal(panel_next_change(bed->panel, bed->now), bed->now + 250 * MS);
    bed->now += 250 * MS;
    assert_false(testbed_is_lit(bed, 0, 0));
    panel_set_flash(bed->panel, bed->now, 1, PANEL_FLASH_INACTIVE);
    assert_true(testbed_is_lit(bed, 0, 0));
    testbed_destroy(bed);
}

TEST(an_idle_wall_has_nothing_to_do_for_years)
{
    struct testbed *bed = start((struct panel_options){.baud = 12500, .flash_hz = 2});
    assert_true(panel_next_change(bed->panel, bed->now) == PANEL_NEVER);
    bed->now = (int64_t)10 * 365 * 86400 * SECOND;
    SEND(bed, FILL_X WIPE);
    bed->now += SECOND;
    ASSERT_HEARD(bed, "\0\x10\7");
    testbed_destroy(bed);
}

static void overhear(struct testbed *bed, const char *bytes, size_t count)
{
    panel_overhear(bed->panel, bed->now, (const uint8_t *)bytes, count);
}

TEST(a_new_mirror_takes_the_sign_to_be_found_and_shows_no_sign_on)
{
    struct testbed *bed = testbed_create((struct panel_options){"edf", 0, true, .panels = 2});
    bed->now = 10 * SECOND;
    assert_row(bed, 0, 1, "                ");
    SEND(bed, FILL_X TRANSFER);
    assert_row(bed, 0, 1, "XXXXXXXXXXXXXXXX");
    testbed_destroy(bed);
}

TEST(a_mirror_ends_an_effect_when_it_overhears_that_the_sign_has)
{
    struct testbed *bed = start((struct panel_options){.baud = 12500, .mirror = true});
    SEND(bed, FILL_X WIPE);
    overhear(bed, "\0\x10\6\0\x11\7", 6);
    assert_true(testbed_register(bed, 0, "busy", 0));
    overhear(bed, "\0\x10", 2);
    overhear(bed, "\7", 1);
    assert_false(testbed_register(bed, 0, "busy", 0));
    assert_row(bed, 0, 0, "XXXXXXXXXXXXXXXXXXXXXXXX");
    testbed_destroy(bed);
}

TEST(a_mirror_keeps_up_with_a_sign_that_is_far_faster)
{
    struct testbed *bed = start((struct panel_options){.baud = 12500, .mirror = true});
    SEND(bed, "\x11\0");
    for (int frame = 'A'; frame <= 'Z'; frame++) {
        uint8_t commands[] = {0x24, 1, 0x60, frame, 0, 0x31, 0x21, frame, 1, 0};
        testbed_send(bed, commands, sizeof commands);
        bed->now += MS;
        overhear(bed, (char[]){0, 0x10, (char)frame}, 3);
        assert_int_equal(testbed_cell(bed, 0, 3, 23)->ch, frame);
    }
    testbed_destroy(bed);
}

TEST(a_mirror_takes_the_real_signs_font)
{
    static const uint8_t corner[PANEL_MAX_CELL_HEIGHT] = {0x01};
    struct testbed *bed = start((struct panel_options){.mirror = true});
    SEND(bed, FILL_X TRANSFER);
    assert_true(testbed_is_lit(bed, 80, 0));
    panel_set_rom_glyph(bed->panel, 'X', corner);
    assert_false(testbed_is_lit(bed, 80, 0));
    assert_true(testbed_is_lit(bed, 84, 0));

    uint8_t dots[PANEL_MAX_CELL_HEIGHT];
    assert_true(panel_rom_glyph(bed->panel, 'X', dots));
    assert_memory_equal(dots, corner, sizeof corner);
    assert_false(panel_rom_glyph(bed->panel, 0x1F, dots));
    testbed_destroy(bed);
}

TEST(a_user_character_is_the_manuals_letter_a)
{
    static const uint8_t letter[PANEL_MAX_CELL_HEIGHT] = {0x0E, 0x11, 0x11, 0x1F, 0x11, 0x11, 0x11};
    struct testbed *bed = start_unpaced();
    SEND(bed, "\x3F\2\x71\x89\x89\xF9\x89\x89\x89\0\x21\x60\2\0" TRANSFER);
    assert_memory_equal(testbed_cell(bed, 0, 3, 23)->dots, letter, sizeof letter);
    uint8_t dots[PANEL_MAX_CELL_HEIGHT];
    assert_true(panel_user_glyph(bed->panel, bed->now, 2, dots));
    assert_memory_equal(dots, letter, sizeof letter);
    testbed_destroy(bed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wall_has_one_to_three_panels),
        cmocka_unit_test(the_panels_give_their_ids_highest_first_without_colliding),
        cmocka_unit_test(text_runs_across_the_panels_in_code_page_437),
        cmocka_unit_test(a_slow_panel_is_still_busy_when_the_first_has_finished),
        cmocka_unit_test(a_poll_without_the_bus_is_garbled),
        cmocka_unit_test(two_panels_that_send_at_once_make_one_garbled_byte_of_two),
        cmocka_unit_test(the_bus_is_free_3200_microseconds_after_its_release_is_heard),
        cmocka_unit_test(a_correlator_of_e0_is_not_taken_for_a_release),
        cmocka_unit_test(a_breach_that_three_panels_see_is_reported_once),
        cmocka_unit_test(a_fault_excuses_the_host_until_it_starts_again),
        cmocka_unit_test(the_excuse_lasts_while_a_fault_keeps_a_panel_from_reading),
        cmocka_unit_test(a_lost_reply_excuses_nothing),
        cmocka_unit_test(one_panel_can_reboot_alone),
        cmocka_unit_test(a_panel_with_a_dead_transmitter_still_displays),
        cmocka_unit_test(a_forced_overflow_loses_one_command_and_says_so),
        cmocka_unit_test(a_dump_of_both_sets_takes_its_time_on_the_wire),
        cmocka_unit_test(each_plane_gives_half_of_its_colour_times_its_contrast),
        cmocka_unit_test(flashing_follows_dtr_a_rate_or_a_held_clock),
        cmocka_unit_test(an_idle_wall_has_nothing_to_do_for_years),
        cmocka_unit_test(a_new_mirror_takes_the_sign_to_be_found_and_shows_no_sign_on),
        cmocka_unit_test(a_mirror_ends_an_effect_when_it_overhears_that_the_sign_has),
        cmocka_unit_test(a_mirror_keeps_up_with_a_sign_that_is_far_faster),
        cmocka_unit_test(a_mirror_takes_the_real_signs_font),
        cmocka_unit_test(a_user_character_is_the_manuals_letter_a),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
