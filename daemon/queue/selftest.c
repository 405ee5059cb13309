/* Builds the self-test's steps for a sign's size and capabilities. */
#include "daemon/queue/selftest.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"

#define SWEEP_PAUSE (300 * MILLISECOND)
#define LOOK_PAUSE  (800 * MILLISECOND)
#define STUDY_PAUSE (2 * SECOND)

enum {
    FULL_BLOCK = 0x2588,
    ALL_DOTS = (1 << CELL_WIDTH) - 1,
    SWEEP_STRIDE = 4,
    LABEL_WIDTH = 4,
    MOST_STEPS = 64, /* the smallest sign, of 8 cells, needs 28 for the largest character set */
};

struct builder {
    const struct capabilities *capabilities;
    struct sequence *sequence;
};

static struct step *add_step(struct builder *builder, usec pause)
{
    assert(builder->sequence->step_count < MOST_STEPS);
    struct step *step = &builder->sequence->steps[builder->sequence->step_count++];
    step->frame = frame_create(builder->capabilities->columns, builder->capabilities->rows);
    step->pause = pause;
    step->reading = builder->capabilities->row_time;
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
    uint32_t ink = charset_encode(capabilities->charset, FULL_BLOCK) >= 0 ? FULL_BLOCK : '#';
    for (int turn = 0; turn < SWEEP_STRIDE && (!by_rows || turn < capabilities->rows); turn++) {
        struct frame *frame = add_step(builder, SWEEP_PAUSE)->frame;
        for (int i = 0; i < (int)frame_cell_count(frame); i++) {
            if ((by_rows ? i / frame->columns : i % frame->columns) % SWEEP_STRIDE == turn)
                frame->cells[i].ch = ink;
        }
    }
}

/* Repeats a word all over the sign. Never all the dots: that is the most a supply can be asked. */
static void fill_with_word(struct frame *frame, const char *word, enum color color)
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
            fill_with_word(add_step(builder, LOOK_PAUSE)->frame, color_names[color], color);
    }
}

static void show_contrast(struct builder *builder)
{
    static const int dimmings[] = {0, 30, 60, 90, 60, 30, 0};
    for (size_t i = 0; i < COUNT_OF(dimmings); i++) {
        struct step *step = add_step(builder, SWEEP_PAUSE);
        fill_with_word(step->frame, "contrast", COLOR_YELLOW);
        step->dimming = dimmings[i];
    }
}

static void show_blinking(struct builder *builder, const char *words, enum cell_flag clock)
{
    struct frame *frame = add_step(builder, STUDY_PAUSE)->frame;
    for (size_t i = 0; i < frame_cell_count(frame); i++) {
        char letter = words[i % (size_t)frame->columns % strlen(words)];
        frame->cells[i] = (struct cell){.ch = (uint32_t)letter, .flags = letter == ' ' ? 0 : clock};
    }
}

/* Each tile of eight columns gets the whole of the words, and so shows whether its clock arrives.
 */
static void show_flash_clocks(struct builder *builder)
{
    if (capable(builder->capabilities, CAN_SECOND_CLOCK)) {
        show_blinking(builder, "clock 1 ", CELL_BLINK_A);
        show_blinking(builder, "clock 2 ", CELL_BLINK_B);
    } else if (capable(builder->capabilities, CAN_BLINK)) {
        show_blinking(builder, " blink  ", CELL_BLINK_A);
    }
}

/* Each row begins with its first code, so that an owner can write the table down. */
static void show_upper_codes(struct builder *builder)
{
    const struct capabilities *capabilities = builder->capabilities;
    int rows = capabilities->rows - capabilities->missing_rows;
    int across = (capabilities->columns - LABEL_WIDTH) / LABEL_WIDTH * LABEL_WIDTH;
    assert(across > 0 && rows > 0);
    struct frame *frame = NULL;
    for (int code = CHARSET_HALF, row = 0; code <= UINT8_MAX; row = (row + 1) % rows) {
        if (row == 0)
            frame = add_step(builder, STUDY_PAUSE)->frame;
        struct cell *cell = &frame->cells[row * frame->columns];
        char label[LABEL_WIDTH + 1];
        snprintf(label, sizeof label, "%u:", (uint8_t)code);
        for (const char *letter = label; *letter; letter++)
            *cell++ = (struct cell){.ch = (uint32_t)*letter, .color = COLOR_GREEN};
        for (int i = 0; i < across && code <= UINT8_MAX; i++)
            *cell++ = (struct cell){.ch = (uint32_t)code++, .flags = CELL_CODE};
    }
}

static void show_characters(struct builder *builder)
{
    struct frame *frame = NULL;
    size_t used = 0;
    for (int code = '!'; code <= UINT8_MAX; code++) {
        uint32_t ch = charset_decode(builder->capabilities->charset, (uint8_t)code);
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

struct sequence *selftest_create(const struct capabilities *sign)
{
    /* Rows that are shown in turn all use the same LEDs. */
    struct capabilities tested = *sign;
    tested.rows = sign->row_time ? 1 : sign->rows;
    const struct capabilities *capabilities = &tested;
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
    show_flash_clocks(&builder);
    show_characters(&builder);
    if (capabilities->has_unknown_codes)
        show_upper_codes(&builder);
    /* The test counts as shown with its last step, so that is the end of the last pause. */
    builder.sequence->step_count += builder.sequence->step_count < MOST_STEPS;
    return builder.sequence;
}
