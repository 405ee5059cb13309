/* Allocating a sign's user-defined characters to glyphs. */
#include <string.h>

#include "daemon/drivers/slots.h"
#include "tests/unit/seeded.h"
#include "tests/unit/unit.h"

enum {
    SHAPES = 64
};

static uint8_t shapes[SHAPES][CELL_MAX_HEIGHT];

static const uint8_t *shape(int number)
{
    shapes[number][0] = number & 31;
    shapes[number][7] = number >> 5;
    return shapes[number];
}

/* Draws a frame of one shape, and returns its slot. */
static int draw(struct slots *slots, int number, uint32_t on_show, struct slot_changes *changes)
{
    struct slot_request request = {SLOT_ANY, shape(number)};
    assert_true(slots_assign(slots, &request, 1, on_show, changes));
    return request.slot;
}

TEST(a_shape_is_sent_once_until_it_is_forgotten)
{
    struct slots slots;
    struct slot_changes changes;
    slots_init(&slots, 0xFF);
    int slot = draw(&slots, 1, 0, &changes);
    assert_int_equal(changes.define, SLOT_BIT(slot));
    assert_int_equal(draw(&slots, 1, SLOT_BIT(slot), &changes), slot);
    assert_int_equal(changes.define, 0);

    slots_forget(&slots);
    assert_int_equal(draw(&slots, 1, SLOT_BIT(slot), &changes), slot);
    assert_true(changes.define == SLOT_BIT(slot) && changes.blank == 0);
}

TEST(the_shape_least_recently_used_makes_way_unless_it_is_on_show)
{
    struct slots slots;
    struct slot_changes changes;
    slots_init(&slots, 0x07);
    int first = draw(&slots, 1, 0, &changes);
    int second = draw(&slots, 2, 0, &changes);
    int third = draw(&slots, 3, 0, &changes);
    draw(&slots, 1, 0, &changes);
    assert_int_equal(draw(&slots, 4, 0, &changes), second);
    assert_int_equal(draw(&slots, 5, SLOT_BIT(third), &changes), first);
    assert_int_equal(changes.blank, 0);

    assert_int_equal(draw(&slots, 6, 0x07, &changes), third);
    assert_int_equal(changes.blank, SLOT_BIT(third));
}

TEST(single_shapes_move_over_for_a_pair)
{
    struct slots slots;
    struct slot_changes changes;
    slots_init(&slots, 0x0F);
    struct slot_request apart[] = {{SLOT_FIXED, shape(1), .slot = 0},
                                   {SLOT_FIXED, shape(2), .slot = 2}};
    assert_true(slots_assign(&slots, apart, 2, 0, &changes));

    struct slot_request frame[] = {
        {SLOT_ANY, shape(1)}, {SLOT_ANY, shape(2)}, {SLOT_PAIR, shape(3), shape(4)}};
    assert_true(slots_assign(&slots, frame, 3, 0, &changes));
    for (int i = 0; i < 3; i++)
        assert_memory_equal(slots.dots[frame[i].slot], shape(i + 1), CELL_MAX_HEIGHT);
    assert_memory_equal(slots.dots[frame[2].slot ^ 1], shape(4), CELL_MAX_HEIGHT);
}

TEST(a_frame_that_needs_the_owners_slot_is_refused_and_changes_nothing)
{
    struct slots slots;
    struct slot_changes changes;
    slots_init(&slots, 0x03);
    slots_pin(&slots, 1, shape(9));
    const struct slots before = slots;
    struct slot_request frame[] = {{SLOT_ANY, shape(1)}, {SLOT_ANY, shape(2)}};
    assert_false(slots_assign(&slots, frame, 2, 0, &changes));
    assert_memory_equal(&slots, &before, sizeof slots);

    slots_unpin(&slots, SLOT_BIT(1));
    assert_true(slots_assign(&slots, frame, 2, 0, &changes));
}

static size_t make_frame(uint64_t *seed, struct slot_request *frame, int most, bool pairs)
{
    size_t count = 1 + seeded_below(seed, most);
    for (size_t i = 0; i < count; i++) {
        bool pair = pairs && seeded_below(seed, 6) == 0;
        frame[i] =
            (struct slot_request){pair ? SLOT_PAIR : SLOT_ANY, shape(seeded_below(seed, SHAPES)),
                                  shape(seeded_below(seed, SHAPES))};
    }
    return count;
}

/* Plays the device for many frames, and returns how many of them had to blank something. */
static int run_frames(uint64_t seed, int most, bool pairs)
{
    const uint32_t owners = SLOT_BIT(5) | SLOT_BIT(30);
    uint8_t device[SLOTS_MAX][CELL_MAX_HEIGHT] = {0};
    struct slots slots;
    slots_init(&slots, ~SLOT_BIT(0));
    slots_pin(&slots, 5, shape(1));
    slots_pin(&slots, 30, NULL);

    struct slot_request *frame = test_calloc(most, sizeof *frame);
    int blanked = 0;
    uint32_t on_show = 0;
    for (int round = 0; round < 1000; round++) {
        struct slot_changes changes;
        size_t count = make_frame(&seed, frame, most, pairs);
        assert_true(slots_assign(&slots, frame, count, on_show, &changes));
        assert_int_equal(changes.define & (owners | SLOT_BIT(0) | (on_show & ~changes.blank)), 0);
        blanked += changes.blank != 0;
        for (int slot = 0; slot < SLOTS_MAX; slot++) {
            if (changes.define & SLOT_BIT(slot))
                memcpy(device[slot], slots.dots[slot], CELL_MAX_HEIGHT);
        }

        on_show = 0;
        for (const struct slot_request *each = frame; each < frame + count; each++) {
            assert_memory_equal(device[each->slot], each->dots, CELL_MAX_HEIGHT);
            on_show |= SLOT_BIT(each->slot);
            if (each->need != SLOT_PAIR)
                continue;
            assert_memory_equal(device[each->slot ^ 1], each->other_dots, CELL_MAX_HEIGHT);
            on_show |= SLOT_BIT(each->slot ^ 1);
        }
        assert_int_equal(on_show & owners, 0);
    }
    test_free(frame);
    return blanked;
}

TEST(nothing_on_show_is_redefined_while_two_frames_fit_side_by_side)
{
    assert_int_equal(run_frames(3, 14, false), 0);
}

TEST(in_a_crowd_what_is_on_show_is_blanked_first_and_the_owners_are_spared)
{
    assert_true(run_frames(4, 19, true) > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shape_is_sent_once_until_it_is_forgotten),
        cmocka_unit_test(the_shape_least_recently_used_makes_way_unless_it_is_on_show),
        cmocka_unit_test(single_shapes_move_over_for_a_pair),
        cmocka_unit_test(a_frame_that_needs_the_owners_slot_is_refused_and_changes_nothing),
        cmocka_unit_test(nothing_on_show_is_redefined_while_two_frames_fit_side_by_side),
        cmocka_unit_test(in_a_crowd_what_is_on_show_is_blanked_first_and_the_owners_are_spared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
