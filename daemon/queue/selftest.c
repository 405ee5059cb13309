/* Builds the self-test's steps for a sign's size and capabilities. */
#include "daemon/queue/selftest.h"

#include <string.h>

#include "daemon/base/memory.h"

#define SWEEP_PAUSE (300 * MILLISECOND)
#define LOOK_PAUSE  (800 * MILLISECOND)

enum {
    FULL_BLOCK = 0x2588,
    ALL_DOTS = (1 << CELL_WIDTH) - 1,
    SWEEP_STRIDE = 4,
    MOST_STEPS = 64, /* the smallest sign, of 8 cells, needs 28 for the largest character set */
};

struct builder {
    const struct capabilities *capabilities;
    struct sequence *sequence;
};

static struct step *add_step(struct builder *builder, usec pause)
{
    struct step *step = &builder->sequence->steps[builder->sequence->step_count++];
    step->frame = frame_create(builder->capabilities->columns, builder->capabilities->rows);
    step->pause = pause;
    return step;
}

static void fill(struct frame *frame, struct cell cell)
{
    for (size_t i = 0; i < frame_cell_count(frame); i++)
        frame->cells[i] = cell;
}

/* Lights every row of dots in turn, then every column, which shows a dead or shorted line. */
static void sweep_dots(struct builder *builder)
{
    int height = builder->capabilities->cell_height;
    for (int row = 0; row < height; row++) {
        struct cell cell = {.ch = '-', .flags = CELL_DRAWN};
        cell.dots[row] = ALL_DOTS;
        fill(add_step(builder, SWEEP_PAUSE)->frame, cell);
    }
    for (int column = CELL_WIDTH - 1; column >= 0; column--) {
        struct cell cell = {.ch = '|', .flags = CELL_DRAWN};
        memset(cell.dots, 1 << column, height);
        fill(add_step(builder, SWEEP_PAUSE)->frame, cell);
    }
}

/* The same in whole characters, every fourth row or column at a time. */
static void sweep_cells(struct builder *builder, bool by_rows)
{
    const struct capabilities *capabilities = builder->capabilities;
    uint32_t ink = capabilities->charset->encode(FULL_BLOCK) >= 0 ? FULL_BLOCK : '#';
    for (int turn = 0; turn < SWEEP_STRIDE && (!by_rows || turn < capabilities->rows); turn++) {
        struct frame *frame = add_step(builder, SWEEP_PAUSE)->frame;
        for (int i = 0; i < (int)frame_cell_count(frame); i++) {
            if ((by_rows ? i / frame->columns : i % frame->columns) % SWEEP_STRIDE == turn)
                frame->cells[i].ch = ink;
        }
    }
}

/* Repeats a word all over the sign. Never all the dots: that is the most a supply can be asked. */
static void paper(struct frame *frame, const char *word, enum color color)
{
    size_t period = strlen(word) + 1;
    for (size_t i = 0; i < frame_cell_count(frame); i++) {
        char letter = word[i % period];
        frame->cells[i] = (struct cell){.ch = letter ? (uint32_t)letter : ' ', .color = color};
    }
}

static void show_colors(struct builder *builder)
{
    for (enum color color = 0; color < COLOR_COUNT; color++) {
        if (builder->capabilities->colors & (1U << color))
            paper(add_step(builder, LOOK_PAUSE)->frame, color_names[color], color);
    }
}

static void show_contrast(struct builder *builder)
{
    static const int dimmings[] = {0, 30, 60, 90, 60, 30, 0};
    for (size_t i = 0; i < COUNT_OF(dimmings); i++) {
        struct step *step = add_step(builder, SWEEP_PAUSE);
        paper(step->frame, "contrast", COLOR_YELLOW);
        step->dimming = dimmings[i];
    }
}

static void show_characters(struct builder *builder)
{
    struct frame *frame = NULL;
    size_t used = 0;
    for (int code = '!'; code <= UINT8_MAX; code++) {
        uint32_t ch = builder->capabilities->charset->decode((uint8_t)code);
        if (!ch)
            continue;
        if (!frame || used == frame_cell_count(frame)) {
            if (builder->sequence->step_count == MOST_STEPS)
                return;
            frame = add_step(builder, LOOK_PAUSE)->frame;
            used = 0;
        }
        frame->cells[used++].ch = ch;
    }
}

struct sequence *selftest_create(const struct capabilities *capabilities)
{
    struct builder builder = {capabilities, sequence_create(MOST_STEPS)};
    builder.sequence->step_count = 0;
    builder.sequence->cleans_up = true;
    builder.sequence->source =
        json_pack("{s:b, s:[], s:i}", "selftest", true, "steps", "repeat", 1);

    if (capabilities->user_glyphs > 0) {
        sweep_dots(&builder);
    } else {
        sweep_cells(&builder, true);
        sweep_cells(&builder, false);
    }
    show_colors(&builder);
    if (capable(capabilities, CAN_DIM))
        show_contrast(&builder);
    show_characters(&builder);
    /* The test counts as shown with its last step, so that is the end of the last pause. */
    builder.sequence->step_count += builder.sequence->step_count < MOST_STEPS;
    return builder.sequence;
}
