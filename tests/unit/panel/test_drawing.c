/* Pictures as PNG and as ANSI text. */
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/panel/paint.h"
#include "firmware/panel/png.h"
#include "firmware/panel/terminal.h"
#include "tests/unit/unit.h"

struct image {
    int width, height;
    struct panel_rgb *pixels;
};

/* A dark sign of LEDs, but for a red dot at the top left of its last cell. */
static struct panel_picture *create_picture(int columns, int rows)
{
    static const uint8_t corner[PANEL_MAX_CELL_HEIGHT] = {0x10};
    struct panel_picture *picture = test_calloc(1, sizeof *picture);
    paint_led_housing(picture, columns, rows);
    for (int i = 0; i < columns * rows; i++)
        paint_cell(picture, i % columns, i / columns, corner, picture->unlit);
    paint_cell(picture, columns - 1, rows - 1, corner, paint_led(1, 0));
    return picture;
}

static struct image draw_png(const struct panel_picture *picture, int pitch)
{
    size_t size;
    uint8_t *bytes = panel_png(picture, pitch, &size);
    png_image png = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_memory(&png, bytes, size));
    png.format = PNG_FORMAT_RGB;
    struct image image = {(int)png.width, (int)png.height, test_malloc(PNG_IMAGE_SIZE(png))};
    assert_true(png_image_finish_read(&png, NULL, image.pixels, 0, NULL));
    free(bytes);
    return image;
}

static struct panel_rgb pixel(struct image image, int x, int y)
{
    return image.pixels[y * image.width + x];
}

TEST(led_colours_are_red_green_and_yellow_and_dim_with_their_contrast)
{
    struct panel_rgb red = paint_led(1, 0);
    struct panel_rgb green = paint_led(0, 1);
    struct panel_rgb yellow = paint_led(0.5F, 0.5F);
    assert_true(red.r > 2 * red.g && green.g > 2 * green.r);
    assert_true(yellow.g > yellow.r * 3 / 4 && yellow.r > yellow.g * 3 / 4 && yellow.b < 64);
    assert_in_range(paint_led(3 / 36.0F, 0).r, paint_led(0, 0).r + 32, red.r / 2);
}

TEST(a_png_has_round_glowing_dots_with_gaps_between_cells_and_lines)
{
    struct panel_picture *picture = create_picture(2, 2);
    struct image image = draw_png(picture, 10);
    /* A margin of 3 pitches, 1 between cells and 3 between lines. */
    assert_int_equal(image.width, (3 + 5 + 1 + 5 + 3) * 10);
    assert_int_equal(image.height, (3 + 7 + 3 + 7 + 3) * 10);
    assert_true(paint_same(pixel(image, 35, 35), picture->unlit));
    assert_true(paint_same(pixel(image, 30, 30), picture->background));
    assert_true(paint_same(pixel(image, 85, 35), picture->background));

    assert_int_equal(pixel(image, 95, 135).r, 255);
    assert_in_range(pixel(image, 88, 135).r, picture->background.r + 8, 128);
    assert_true(paint_same(pixel(image, 95, 115), picture->background));
    test_free(image.pixels);
    test_free(picture);
}

TEST(the_pitch_is_brought_into_range_and_every_pitch_shows_the_dot)
{
    struct panel_picture *picture = create_picture(1, 1);
    for (int asked = -1; asked <= PANEL_PNG_MAX_PITCH + 1; asked++) {
        int pitch = asked < 2 ? 2 : asked > 16 ? 16 : asked;
        struct image image = draw_png(picture, asked);
        assert_int_equal(image.width, 11 * pitch);
        assert_true(pixel(image, 3 * pitch + pitch / 2, 3 * pitch + pitch / 2).r > 160);
        test_free(image.pixels);
    }
    picture->columns = 0;
    assert_null(panel_png(picture, 8, &(size_t){0}));
    test_free(picture);
}

/* The widest line in characters, and the number of lines. */
static void measure(const char *text, int *width, int *height)
{
    *width = *height = 0;
    for (int column = 0; *text; text++) {
        if (*text == '\033') {
            text += strcspn(text, "m");
        } else if (*text == '\n') {
            *width = column > *width ? column : *width;
            ++*height;
            column = 0;
        } else {
            column += (*text & 0xC0) != 0x80;
        }
    }
}

TEST(a_sign_is_drawn_as_large_as_the_terminal_allows)
{
    static const struct {
        int columns, rows, width, height;
        const char *mark;
    } terminals[] = {
        {80, 24, 2 + 24 * 3, 1 + 4 * 2, "⠁"},  {150, 24, 2 + 24 * 6, 1 + 4 * 4, "▀"},
        {300, 24, 2 + 24 * 6, 1 + 4 * 4, "▀"}, {300, 50, 2 + 24 * 12, 1 + 4 * 8, "●"},
        {40, 24, 2 + 12 * 3, 2 * 9, "⠁"},
    };
    struct panel_picture *picture = create_picture(24, 4);
    for (size_t i = 0; i < sizeof terminals / sizeof terminals[0]; i++) {
        struct panel_terminal terminal = {terminals[i].columns, terminals[i].rows, true};
        char *text = panel_terminal_draw(&terminal, picture);
        int width;
        int height;
        measure(text, &width, &height);
        assert_int_equal(width, terminals[i].width);
        assert_int_equal(height, terminals[i].height);
        assert_non_null(strstr(text, terminals[i].mark));
        assert_non_null(strstr(text, "\033[38;2;255;"));
        free(text);
    }
    test_free(picture);
}

TEST(without_true_colour_red_comes_from_the_colour_cube)
{
    struct panel_picture *picture = create_picture(24, 4);
    char *text = panel_terminal_draw(&(struct panel_terminal){80, 24}, picture);
    assert_non_null(strstr(text, "\033[38;5;196m⠁"));
    assert_null(strstr(text, ";2;"));
    free(text);
    test_free(picture);
}

/* The steps of red and green, from 0 to 5, with which the colour cube draws an LED. */
static void draw_in_cube(struct panel_rgb color, int *red, int *green)
{
    static const char escape[] = "\033[38;5;";
    struct panel_picture *picture = create_picture(1, 1);
    picture->dots[0] = color;
    char *text = panel_terminal_draw(&(struct panel_terminal){80, 6}, picture);
    const char *found = strstr(text, escape);
    assert_non_null(found);
    int place = (int)strtol(found + strlen(escape), NULL, 10) - 16;
    assert_in_range(place, 0, 215);
    *red = place / 36;
    *green = place / 6 % 6;
    free(text);
    test_free(picture);
}

TEST(without_true_colour_the_three_colours_stay_apart_at_every_safe_contrast)
{
    for (int contrast = 3; contrast <= 36; contrast++) {
        float light = (float)contrast / 36;
        int red, green;
        draw_in_cube(paint_led(light, 0), &red, &green);
        assert_true(red > green);
        draw_in_cube(paint_led(0, light), &red, &green);
        assert_true(green > red);
        draw_in_cube(paint_led(light / 2, light / 2), &red, &green);
        assert_true(green > 0);
        assert_in_range(red, green, green + 1);
    }
}

TEST(pinning_makes_room_once_and_leaves_rows_for_the_log)
{
    struct panel_terminal terminal = {80, 6};
    char *text = panel_terminal_pin(&terminal, "a\nb\nc\n");
    assert_non_null(strstr(text, "\033[3;6r"));
    free(text);
    text = panel_terminal_pin(&terminal, "d\ne\nf\n");
    assert_string_equal(text, "\0337\033[1;1Hd\033[K\033[2;1He\033[K\0338");
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(led_colours_are_red_green_and_yellow_and_dim_with_their_contrast),
        cmocka_unit_test(a_png_has_round_glowing_dots_with_gaps_between_cells_and_lines),
        cmocka_unit_test(the_pitch_is_brought_into_range_and_every_pitch_shows_the_dot),
        cmocka_unit_test(a_sign_is_drawn_as_large_as_the_terminal_allows),
        cmocka_unit_test(without_true_colour_red_comes_from_the_colour_cube),
        cmocka_unit_test(without_true_colour_the_three_colours_stay_apart_at_every_safe_contrast),
        cmocka_unit_test(pinning_makes_room_once_and_leaves_rows_for_the_log),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
