/* The effects and the flashing that the daemon draws for signs that lack them. */
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/player/flash.h"
#include "daemon/player/wipe.h"
#include "tests/unit/unit.h"

enum {
    COLUMNS = 4,
    ROWS = 2,
    CELLS = COLUMNS * ROWS,
};

static struct frame *frame_of(const char *text)
{
    struct frame *frame = frame_create(COLUMNS, ROWS);
    for (int i = 0; i < CELLS; i++)
        frame->cells[i].ch = (uint8_t)text[i];
    return frame;
}

/* Draws one step from "abcd/efgh" to "ABCD/EFGH", and returns the number of steps. */
static int draw(enum effect_motion motion, int step, char text[CELLS + 1])
{
    struct frame *from = frame_of("abcdefgh");
    struct frame *to = frame_of("ABCDEFGH");
    struct frame *picture = frame_create(COLUMNS, ROWS);
    const struct wipe wipe = {motion, from, to};
    int steps = wipe_steps(&wipe);
    wipe_draw(&wipe, step, picture);
    for (int i = 0; i < CELLS; i++)
        text[i] = (char)picture->cells[i].ch;
    text[CELLS] = '\0';
    free(from);
    free(to);
    free(picture);
    return steps;
}

TEST(each_motion_has_its_own_steps_and_direction)
{
    static const struct {
        enum effect_motion motion;
        int steps, step;
        const char *picture;
    } cases[] = {
        {MOTION_WIPE_RIGHT, 4, 1, "AbcdEfgh"},        {MOTION_WIPE_LEFT, 4, 1, "abcDefgH"},
        {MOTION_WIPE_RIGHT_LEFT, 4, 1, "AbcdefgH"},   {MOTION_WIPE_LEFT_RIGHT, 4, 1, "abcDEfgh"},
        {MOTION_WIPE_DOWN, 2, 1, "ABCDefgh"},         {MOTION_WIPE_UP, 2, 1, "abcdEFGH"},
        {MOTION_WIPE_IN, 2, 1, "AbcDEfgH"},           {MOTION_WIPE_OUT, 2, 1, "aBCdeFGh"},
        {MOTION_TYPE_RIGHT_DOWN, 8, 5, "ABCDEfgh"},   {MOTION_TYPE_LEFT_DOWN, 8, 2, "abCDefgh"},
        {MOTION_TYPE_SNAKE_DOWN, 8, 5, "ABCDefgH"},   {MOTION_TYPE_RIGHT_UP, 8, 5, "AbcdEFGH"},
        {MOTION_TYPE_LEFT_UP, 8, 2, "abcdefGH"},      {MOTION_TYPE_SNAKE_UP, 8, 5, "abcDEFGH"},
        {MOTION_SCROLL_LEFT, 4, 1, "bcdAfghE"},       {MOTION_SCROLL_RIGHT, 4, 1, "DabcHefg"},
        {MOTION_SCROLL_RIGHT_LEFT, 4, 3, "BCDahEFG"},
    };
    char text[CELLS + 1];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(draw(cases[i].motion, cases[i].step, text), cases[i].steps);
        assert_string_equal(text, cases[i].picture);
        draw(cases[i].motion, cases[i].steps, text);
        assert_string_equal(text, "ABCDEFGH");
    }
}

TEST(the_random_motion_changes_one_more_cell_at_each_step)
{
    char text[CELLS + 1];
    for (int step = 0; step <= CELLS; step++) {
        assert_int_equal(draw(MOTION_RANDOM, step, text), CELLS);
        int changed = 0;
        for (int i = 0; i < CELLS; i++)
            changed += text[i] < 'a';
        assert_int_equal(changed, step);
    }
}

static struct cell resolved(struct cell cell, unsigned features, enum flash_phase phase,
                            bool flashes)
{
    struct frame *frame = frame_create(1, 1);
    frame->cells[0] = cell;
    assert_int_equal(flash_resolve(frame, features, phase), flashes);
    cell = frame->cells[0];
    free(frame);
    return cell;
}

TEST(blinking_goes_dark_on_its_own_clock_only)
{
    const struct cell cell = {.ch = 'x', .flags = CELL_BLINK_B};
    assert_int_equal(resolved(cell, 0, PHASE_B, true).ch, ' ');
    assert_int_equal(resolved(cell, 0, PHASE_A, true).ch, 'x');
    assert_int_equal(resolved(cell, 0, PHASE_REST, true).flags, 0);
}

TEST(what_the_sign_does_itself_is_left_to_it)
{
    const struct cell cell = {.ch = 'x', .flags = CELL_BLINK_B | CELL_FLASH, .flash_color = 1};
    struct cell same = resolved(cell, FLASH_FEATURES, PHASE_B, false);
    assert_memory_equal(&same, &cell, sizeof cell);
}

TEST(a_sign_with_one_clock_blinks_everything_on_it)
{
    const struct cell cell = {.ch = 'x', .flags = CELL_BLINK_B};
    assert_int_equal(resolved(cell, CAN_BLINK, PHASE_B, false).flags, CELL_BLINK_A);
}

TEST(colours_and_shapes_alternate)
{
    const struct cell cell = {'x', .other_dots = {31}, .color = COLOR_RED,
                              .flash_color = COLOR_GREEN, .flags = CELL_FLASH | CELL_TOGGLE};
    struct cell other = resolved(cell, CAN_BLINK, PHASE_A, true);
    assert_int_equal(other.color, COLOR_GREEN);
    assert_int_equal(other.flags, CELL_DRAWN);
    assert_int_equal(other.dots[0], 31);

    const struct cell plain = {'x', .color = COLOR_RED};
    struct cell own = resolved(cell, CAN_BLINK, PHASE_B, true);
    assert_memory_equal(&own, &plain, sizeof plain);
}

TEST(a_blinking_blank_needs_no_redrawing)
{
    assert_int_equal(resolved((struct cell){' ', .flags = CELL_BLINK_A}, 0, PHASE_A, false).ch,
                     ' ');
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_motion_has_its_own_steps_and_direction),
        cmocka_unit_test(the_random_motion_changes_one_more_cell_at_each_step),
        cmocka_unit_test(blinking_goes_dark_on_its_own_clock_only),
        cmocka_unit_test(what_the_sign_does_itself_is_left_to_it),
        cmocka_unit_test(a_sign_with_one_clock_blinks_everything_on_it),
        cmocka_unit_test(colours_and_shapes_alternate),
        cmocka_unit_test(a_blinking_blank_needs_no_redrawing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
