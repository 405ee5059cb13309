/* The EDF driver with a working sign: start-up, frames, attributes, glyphs and appearance. */
#include "tests/unit/drivers/edf_rig.h"

static int columns(const struct rig *rig)
{
    return rig->driver->capabilities(rig->device, 0)->columns;
}

TEST(start_up_asks_who_is_there_and_sends_nothing_else_for_320_ms)
{
    struct rig rig;
    const struct panel_options panel = {"edf", .panels = 2};
    rig_init(&rig, &(struct rig_setup){&edf_driver, .panel = &panel});
    rig_run_for(&rig, 325 * MILLISECOND);
    edf_assert_sent(&rig, BYTES(0x00, 0xE1, 0x34, 0x00, 0x11, 0x00));

    rig_await(&rig, DEVICE_FOUND, 50 * MILLISECOND);
    edf_assert_sent(&rig, BYTES(0x14, 0x34, 0x02, 0x00, 0x33, 0x0F, 0x00));
    rig_finish(&rig);
}

TEST(the_width_is_that_of_the_panels_that_answer)
{
    for (int panels = 1; panels <= 3; panels++) {
        struct rig rig;
        edf_start(&rig, panels);
        assert_int_equal(columns(&rig), 8 * panels);
        edf_show(&rig, "abcdefghijklmnopqrstuvwx\n\n\n123456789012345678901234");
        rig_finish(&rig);
    }
}

TEST(the_panels_option_overrides_the_count)
{
    struct rig rig;
    edf_start_with(&rig, 3, "{\"panels\": \"2\"}", false);
    assert_int_equal(columns(&rig), 16);
    rig_finish(&rig);
}

TEST(wrong_options_are_refused_with_the_range)
{
    struct device_sign signs[2] = {{"a", json_pack("{ss}", "panels", "4")}, {"b"}};
    size_t unit;
    struct problem problem;
    assert_null(edf_driver.create(&(struct device_setup){12500, false, signs, 1}, &unit, &problem));
    assert_string_equal(problem.field, "panels");
    assert_non_null(strstr(problem.detail, "1 to 3"));
    assert_null(edf_driver.create(&(struct device_setup){12500, false, signs, 2}, &unit, &problem));
    assert_int_equal(unit, 1);
    json_decref(signs[0].options);
}

TEST(one_changed_character_is_eight_bytes_and_is_done_in_their_wire_time)
{
    struct rig rig;
    edf_start(&rig, 2);
    edf_show(&rig, "Time\n12:00");
    buffer_clear(&rig.sent);
    usec began = rig.now;
    edf_show(&rig, "Time\n12:01");
    /* Line 2 starts at 19 on a sign of any width. */
    edf_assert_sent(&rig, BYTES(0x21, 0x1D, '1', 0x00, 0x31, 0x01, 0x02, 0x00));
    assert_in_range(rig.now - began, 6400, 8800 * 115 / 100 + rig_latency());
    rig_finish(&rig);
}

TEST(an_unchanged_frame_and_the_colour_of_a_blank_cost_nothing)
{
    struct rig rig;
    edf_start(&rig, 3);
    edf_show(&rig, "a b");
    buffer_clear(&rig.sent);
    struct frame *frame = rig_frame(&rig, 0, "a b");
    frame->cells[1].color = COLOR_RED;
    edf_show_frame(&rig, frame);
    assert_int_equal(rig.sent.length, 0);
    free(frame);
    rig_finish(&rig);
}

TEST(the_correlator_wraps_from_ff_to_01)
{
    struct rig rig;
    edf_start(&rig, 1);
    for (int i = 0; i < 256; i++)
        edf_show(&rig, i % 2 ? "a" : "b");
    assert_true(edf_has_sent(
        &rig, BYTES(0x31, 0x01, 0xFF, 0x00, 0x21, 0x01, 'a', 0x00, 0x31, 0x01, 0x01, 0x00)));
    assert_int_equal(rig_count(&rig, DEVICE_RECOVERY, NULL), 0);
    rig_finish(&rig);
}

TEST(a_newer_job_replaces_the_one_that_waits)
{
    struct rig rig;
    edf_start(&rig, 3);
    uint64_t first = edf_submit_text(&rig, "first", NULL, 0);
    rig_await(&rig, DEVICE_STARTED, SOON);
    edf_submit_text(&rig, "XXXXX", NULL, 0);
    uint64_t last = edf_submit_text(&rig, "last", NULL, 0);
    assert_int_equal(rig_await(&rig, DEVICE_DONE, SOON)->id, first);
    assert_int_equal(rig_await(&rig, DEVICE_DONE, SOON)->id, last);
    assert_true(edf_shows_text(&rig, "last"));
    assert_false(edf_has_sent(&rig, BYTES('X')));
    rig_finish(&rig);
}

TEST(every_attribute_has_the_bits_of_the_manuals_tables)
{
    static const struct {
        enum color color, flash_color;
        unsigned flags;
        uint8_t attribute;
    } cases[] = {
        {COLOR_RED, 0, 0, 0x01},
        {COLOR_GREEN, 0, 0, 0x02},
        {COLOR_YELLOW, 0, 0, 0x03},
        {COLOR_REVERSE_YELLOW, 0, 0, 0x80},
        {COLOR_REVERSE_YELLOW, 0, CELL_BLINK_A, 0x08},
        {COLOR_RED, 0, CELL_BLINK_B, 0x05},
        {COLOR_RED, 0, CELL_BLINK_A | CELL_ON_CLOCK_B, 0x09},
        {COLOR_RED, COLOR_GREEN, CELL_FLASH, 0x31},
        {COLOR_RED, COLOR_YELLOW, CELL_FLASH, 0x21},
        {COLOR_GREEN, COLOR_YELLOW, CELL_FLASH, 0x12},
        {COLOR_YELLOW, COLOR_REVERSE_YELLOW, CELL_FLASH, 0x33},
        {COLOR_REVERSE_YELLOW, COLOR_RED, CELL_FLASH, 0x10},
        {COLOR_YELLOW, COLOR_RED, CELL_FLASH | CELL_ON_CLOCK_B, 0xA3},
        /* The swap bit turns the blink bit of clock B into that of clock A. */
        {COLOR_YELLOW, COLOR_RED, CELL_FLASH | CELL_ON_CLOCK_B | CELL_BLINK_A, 0xA7},
        {COLOR_GREEN, 0, CELL_TOGGLE, 0x42},
    };
    struct rig rig;
    edf_start(&rig, 3);
    struct frame *frame = rig_frame(&rig, 0, "");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        frame->cells[i] =
            (struct cell){'x', .color = cases[i].color, .flash_color = cases[i].flash_color,
                          .flags = cases[i].flags};
    rig_do(&rig, 0, (struct job){.frame = frame}, SOON);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(rig_cell(&rig, 0, (int)i).attribute, cases[i].attribute);
    free(frame);
    rig_finish(&rig);
}

static void assert_user_glyph(struct rig *rig, int code, const uint8_t *expected)
{
    uint8_t dots[PANEL_MAX_CELL_HEIGHT];
    assert_true(panel_user_glyph(rig->panel, rig->now, code, dots));
    assert_memory_equal(dots, expected, 7);
}

TEST(toggles_use_character_1_and_aligned_pairs_with_all_31_in_use)
{
    struct rig rig;
    edf_start(&rig, 3);
    struct frame *frame = rig_frame(&rig, 0, "");
    for (int i = 0; i < 15; i++) {
        frame->cells[i] = edf_drawn(i);
        frame->cells[i].flags |= CELL_TOGGLE;
        memcpy(frame->cells[i].other_dots, edf_drawn(100 + i).dots, CELL_MAX_HEIGHT);
    }
    frame->cells[30] = (struct cell){'_', .other_dots = {31, 31, 31}, .flags = CELL_TOGGLE};
    rig_do(&rig, 0, (struct job){.frame = frame}, SOON);

    assert_user_glyph(&rig, 1, frame->cells[30].other_dots);
    for (int i = 0; i < 15; i++) {
        assert_user_glyph(&rig, rig_cell(&rig, 0, i).code, frame->cells[i].dots);
        assert_user_glyph(&rig, rig_cell(&rig, 0, i).code ^ 1, frame->cells[i].other_dots);
    }
    free(frame);
    rig_finish(&rig);
}

TEST(a_blank_does_not_inherit_the_toggle_of_what_stood_there)
{
    struct rig rig;
    edf_start(&rig, 1);
    struct frame *frame = rig_frame(&rig, 0, "_");
    frame->cells[0].flags = CELL_TOGGLE;
    rig_do(&rig, 0, (struct job){.frame = frame}, SOON);
    edf_show(&rig, "");
    assert_false(rig_cell(&rig, 0, 0).attribute & 0x40);
    free(frame);
    rig_finish(&rig);
}

static struct frame *frame_of_shapes(struct rig *rig, int first, int count)
{
    struct frame *frame = rig_frame(rig, 0, "");
    for (int i = 0; i < count; i++)
        frame->cells[i] = edf_drawn(first + i);
    return frame;
}

TEST(a_shape_on_show_is_never_redefined_even_when_all_31_change)
{
    struct rig rig;
    edf_start(&rig, 3);
    struct frame *old = frame_of_shapes(&rig, 0, 31);
    struct frame *new = frame_of_shapes(&rig, 200, 31);
    edf_show_frame(&rig, old);

    rig_submit(&rig, 0, (struct job){.frame = new});
    for (usec limit = rig.now + SOON; !rig_shows(&rig, 0, new); rig_run_for(&rig, 4000)) {
        assert_true(rig.now < limit);
        struct panel_cell cell = rig_cell(&rig, 0, 7);
        if (cell.code != ' ' && memcmp(cell.dots, new->cells[7].dots, 7) != 0)
            assert_user_glyph(&rig, cell.code, old->cells[7].dots);
    }
    free(old);
    free(new);
    rig_finish(&rig);
}

TEST(a_shape_that_comes_back_is_not_sent_again)
{
    struct rig rig;
    edf_start(&rig, 1);
    struct frame *frames[] = {frame_of_shapes(&rig, 1, 1), frame_of_shapes(&rig, 2, 1)};
    edf_show_frame(&rig, frames[0]);
    edf_show_frame(&rig, frames[1]);
    buffer_clear(&rig.sent);
    edf_show_frame(&rig, frames[0]);
    assert_int_equal(rig.sent.length, 8);
    free(frames[0]);
    free(frames[1]);
    rig_finish(&rig);
}

TEST(shapes_beyond_the_31st_fall_back_on_their_rom_character)
{
    struct rig rig;
    edf_start(&rig, 3);
    struct frame *frame = frame_of_shapes(&rig, 0, 33);
    rig_do(&rig, 0, (struct job){.frame = frame}, SOON);
    frame->cells[31] = frame->cells[32] = (struct cell){'#'};
    assert_true(rig_shows(&rig, 0, frame));
    free(frame);
    rig_finish(&rig);
}

static void set_appearance(struct rig *rig, const struct appearance *appearance)
{
    rig_set_appearance(rig, 0, appearance);
    rig_do(rig, 0, (struct job){0}, SOON);
}

TEST(brightness_1_to_100_is_contrast_3_to_36)
{
    static const int cases[][2] = {{1, 3}, {34, 14}, {67, 25}, {100, 36}};
    struct rig rig;
    edf_start(&rig, 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct appearance appearance = appearance_default();
        appearance.brightness = cases[i][0];
        set_appearance(&rig, &appearance);
        assert_int_equal(rig_number(&rig, 0, "contrast"), cases[i][1]);
    }
    rig_finish(&rig);
}

TEST(brightness_scales_a_palette_and_no_mix_goes_under_3)
{
    struct rig rig;
    edf_start(&rig, 1);
    struct appearance appearance = appearance_default();
    appearance.palette.yellow[0] = (struct tint){.red = 100, .green = 50};
    appearance.palette.reverse_yellow[6] = (struct tint){.red = 0, .green = 50};
    appearance.brightness = 34;
    set_appearance(&rig, &appearance);

    const struct edf_light expected = {{{7, 14, 14, 14, 14, 14, 14},
                                        {14, 14, 14, 14, 14, 14, 14},
                                        {14, 14, 14, 14, 14, 14, 7},
                                        {14, 14, 14, 14, 14, 14, 3}}};
    struct edf_light light = edf_light(&rig);
    assert_memory_equal(&light, &expected, sizeof light);
    rig_finish(&rig);
}

TEST(auto_flash_is_one_more_than_its_centiseconds)
{
    struct rig rig;
    edf_start(&rig, 1);
    struct appearance appearance = appearance_default();
    appearance.auto_flash_ms = 0;
    set_appearance(&rig, &appearance);
    edf_assert_sent(&rig, BYTES(0x34, 0x01, 0x00, 0x33, 0x04, 0x00));
    appearance.auto_flash_ms = 2540;
    set_appearance(&rig, &appearance);
    edf_assert_sent(&rig, BYTES(0x34, 0xFF, 0x00, 0x33, 0x04, 0x00));
    rig_finish(&rig);
}

TEST(the_font_is_fetched_once_after_30_seconds_of_quiet)
{
    struct rig rig;
    edf_start(&rig, 1);
    rig.driver->fetch_font(rig.device);
    rig_run_for(&rig, 20 * SECOND);
    edf_show(&rig, "busy");
    usec quiet_from = rig.now;

    const struct rig_event *event = rig_await(&rig, DEVICE_FONT, MINUTE);
    assert_in_range(event->at - quiet_from, 30 * SECOND, 36 * SECOND);
    for (int code = 0x20; code <= 0xFF; code++) {
        uint8_t dots[PANEL_MAX_CELL_HEIGHT];
        assert_true(panel_rom_glyph(rig.panel, code, dots) && event->font->known[code]);
        assert_memory_equal(event->font->dots[code], dots, 7);
    }
    rig_run_for(&rig, 2 * MINUTE);
    assert_int_equal(rig_count(&rig, DEVICE_FONT, NULL), 1);
    rig_finish(&rig);
}

static void assert_explains(bool sent, const uint8_t *bytes, size_t count, const char *expected)
{
    struct buffer words = {0};
    edf_driver.explain(NULL, sent, bytes, count, &words);
    assert_string_equal(buffer_text(&words), expected);
    buffer_finish(&words);
}

TEST(the_trace_puts_traffic_into_words)
{
    assert_explains(true, BYTES(0x21, 0x19, 'H', 0x82, 0x05, 0, 0x31, 0x21, 7, 2, 0, 0x33, 4, 0),
                    "load-text at 25: \"Hé{5}\"; transfer-effect scroll-left #7, 20 ms a step; "
                    "heartbeat");
    assert_explains(true, BYTES(0x99, 1, 0, 0x14, 0x34, 3, 0, 0x15),
                    "not a whole command; configure 3; not a whole command");
    assert_explains(false, BYTES(0x55, 0x66, 0, 0x10, 7, 0, 0xE0, 0, 0x21, 0x81),
                    "data or noise; effect-complete #7; bus-free; status running");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(start_up_asks_who_is_there_and_sends_nothing_else_for_320_ms),
        cmocka_unit_test(the_width_is_that_of_the_panels_that_answer),
        cmocka_unit_test(the_panels_option_overrides_the_count),
        cmocka_unit_test(wrong_options_are_refused_with_the_range),
        cmocka_unit_test(one_changed_character_is_eight_bytes_and_is_done_in_their_wire_time),
        cmocka_unit_test(an_unchanged_frame_and_the_colour_of_a_blank_cost_nothing),
        cmocka_unit_test(the_correlator_wraps_from_ff_to_01),
        cmocka_unit_test(a_newer_job_replaces_the_one_that_waits),
        cmocka_unit_test(every_attribute_has_the_bits_of_the_manuals_tables),
        cmocka_unit_test(toggles_use_character_1_and_aligned_pairs_with_all_31_in_use),
        cmocka_unit_test(a_blank_does_not_inherit_the_toggle_of_what_stood_there),
        cmocka_unit_test(a_shape_on_show_is_never_redefined_even_when_all_31_change),
        cmocka_unit_test(a_shape_that_comes_back_is_not_sent_again),
        cmocka_unit_test(shapes_beyond_the_31st_fall_back_on_their_rom_character),
        cmocka_unit_test(brightness_1_to_100_is_contrast_3_to_36),
        cmocka_unit_test(brightness_scales_a_palette_and_no_mix_goes_under_3),
        cmocka_unit_test(auto_flash_is_one_more_than_its_centiseconds),
        cmocka_unit_test(the_font_is_fetched_once_after_30_seconds_of_quiet),
        cmocka_unit_test(the_trace_puts_traffic_into_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
