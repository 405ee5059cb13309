/* The planner's byte counts, against the manual's command lengths and an exhaustive search. */
#include "daemon/drivers/edf/canvas.h"
#include "tests/bench/least.h"
#include "tests/unit/drivers/edf_rig.h"
#include "tests/unit/seeded.h"

/* The loads are followed by the manual's direct transfer. */
#define ASSERT_LOADS(bench, bytes) assert_loads(bench, bytes, sizeof(bytes))

struct bench {
    struct canvas canvas;
    struct frame *frame;
    struct least_sign sign;
    struct buffer sent;
};

/* Sends the frame, and checks that a sign which obeyed would show it. */
static void show(struct bench *bench)
{
    buffer_clear(&bench->sent);
    const struct transition transition = {bench->frame};
    if (canvas_load(&bench->canvas, &transition, &bench->sent) == CANVAS_TRANSFER) {
        canvas_transferred(&bench->canvas, bench->frame->columns);
        buffer_add(&bench->sent, "\x31\x01\x01", 4);
    }
    least_obey(&bench->sign, bench->sent.data, bench->sent.length);

    const struct least_buffer wanted = least_buffer_of(bench->frame);
    for (int cell = 0; cell < LEAST_CELLS; cell++) {
        if (wanted.text[cell])
            assert_int_equal(bench->sign.display.text[cell], wanted.text[cell]);
        if (wanted.text[cell] > ' ')
            assert_int_equal(bench->sign.display.attributes[cell], wanted.attributes[cell]);
    }
}

/* The sign starts full of rubbish, and is blanked. */
static void start(struct bench *bench, int columns)
{
    *bench = (struct bench){.frame = frame_create(columns, 4)};
    memset(&bench->sign, 0x7E, sizeof bench->sign);
    bench->sign.columns = columns;
    canvas_init(&bench->canvas);
    show(bench);
}

static void finish(struct bench *bench)
{
    free(bench->frame);
    buffer_finish(&bench->sent);
}

static void write_at(struct bench *bench, int cell, const char *text, enum color color)
{
    for (; *text; text++)
        bench->frame->cells[cell++] = (struct cell){(uint8_t)*text, .color = color};
}

static void assert_loads(struct bench *bench, const char *loads, size_t size)
{
    show(bench);
    assert_int_equal(bench->sent.length, size + 4);
    assert_memory_equal(bench->sent.data, loads, size);
}

TEST(one_changed_character_costs_8_bytes_in_any_cell_and_none_costs_none)
{
    for (int columns = 8; columns <= 24; columns += 8) {
        struct bench bench;
        start(&bench, columns);
        for (int i = 0; i < 4 * columns; i++) {
            write_at(&bench, i, "x", COLOR_YELLOW);
            const char load[] = {0x21, (char)(i / columns * 24 + i % columns + 1), 'x', 0x00};
            ASSERT_LOADS(&bench, load);
        }
        show(&bench);
        assert_int_equal(bench.sent.length, 0);
        finish(&bench);
    }
}

TEST(a_short_gap_is_loaded_again_and_a_long_one_skipped)
{
    struct bench bench;
    start(&bench, 24);
    write_at(&bench, 0, "x  y", COLOR_YELLOW);
    ASSERT_LOADS(&bench, "\x21\x01x  y");
    write_at(&bench, 24, "x    y", COLOR_YELLOW);
    show(&bench);
    assert_int_equal(bench.sent.length, 4 + 4 + 4);
    finish(&bench);
}

TEST(a_run_is_a_fill_that_may_have_a_tail_or_be_written_over)
{
    struct bench bench;
    start(&bench, 24);
    write_at(&bench, 0, "--------xy", COLOR_YELLOW);
    ASSERT_LOADS(&bench, "\x24\x01\x08-xy");
    write_at(&bench, 24, "========x========", COLOR_YELLOW);
    ASSERT_LOADS(&bench, "\x24\x19\x11=\x00\x21\x21x");
    finish(&bench);
}

TEST(one_flush_clears_text_and_colour)
{
    struct bench bench;
    start(&bench, 24);
    write_at(&bench, 0, "old news", COLOR_RED);
    show(&bench);
    write_at(&bench, 0, "x       ", COLOR_YELLOW);
    ASSERT_LOADS(&bench, "\x25\x07\x00\x21\x01x");
    finish(&bench);
}

/* Few letters in long and short runs, which is where fills nest. */
static void scribble(struct frame *frame, uint64_t *seed)
{
    int cells = (int)frame_cell_count(frame);
    for (int strokes = 1 + seeded_below(seed, 12); strokes > 0; strokes--) {
        int at = seeded_below(seed, cells);
        int end = at + 1 + seeded_below(seed, seeded_below(seed, 3) ? 4 : cells / 2);
        struct cell ink = {" -x"[seeded_below(seed, 3)], .color = seeded_below(seed, 3)};
        int kind = seeded_below(seed, 3);
        for (; at < end && at < cells; at++) {
            frame->cells[at].ch = kind == 0 ? frame->cells[at].ch : ink.ch;
            frame->cells[at].color = kind == 1 ? frame->cells[at].color : ink.color;
        }
    }
}

TEST(every_plan_reproduces_its_frame_whatever_is_in_doubt)
{
    uint64_t seed = 5;
    for (int columns = 8; columns <= 24; columns += 8) {
        struct bench bench;
        start(&bench, columns);
        for (int round = 0; round < 300; round++) {
            scribble(bench.frame, &seed);
            if (round % 5 == 0) {
                int row = seeded_below(&seed, 4);
                int cell = row * 24 + seeded_below(&seed, columns);
                bench.sign.entry.text[cell] = bench.sign.display.attributes[cell] = 0x7E;
                canvas_doubt_row(&bench.canvas, row);
            }
            show(&bench);
        }
        finish(&bench);
    }
}

TEST(no_search_finds_a_shorter_plan)
{
    uint64_t seed = 6;
    for (int columns = 8; columns <= 24; columns += 8) {
        struct bench bench;
        start(&bench, columns);
        for (int round = 0; round < 15; round++) {
            scribble(bench.frame, &seed);
            const struct least_buffer wanted = least_buffer_of(bench.frame);
            int least = least_bytes(&bench.sign, &wanted);
            show(&bench);
            assert_int_equal(bench.sent.length, least);
        }
        finish(&bench);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_changed_character_costs_8_bytes_in_any_cell_and_none_costs_none),
        cmocka_unit_test(a_short_gap_is_loaded_again_and_a_long_one_skipped),
        cmocka_unit_test(a_run_is_a_fill_that_may_have_a_tail_or_be_written_over),
        cmocka_unit_test(one_flush_clears_text_and_colour),
        cmocka_unit_test(every_plan_reproduces_its_frame_whatever_is_in_doubt),
        cmocka_unit_test(no_search_finds_a_shorter_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
