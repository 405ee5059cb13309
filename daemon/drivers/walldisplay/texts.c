/* Turns a frame into the texts that a wall display is sent. */
#include "daemon/drivers/walldisplay/texts.h"

#include <string.h>

#include "daemon/display/blink_run.h"

static void compose_half(const struct frame *frame, int row, uint8_t *half)
{
    const struct cell *cells = &frame->cells[row * frame->columns];
    memset(half, ' ', WALLDISPLAY_HALF);
    for (int column = 0; column < frame->columns; column++) {
        int code = charset_encode(&charset_ascii, cells[column].ch);
        half[column] = code < 0 ? '?' : code;
    }
}

static uint8_t *half_of(struct wall_texts *texts, int row, bool as_list)
{
    return as_list ? texts->items[row].chars : &texts->items[0].chars[row * WALLDISPLAY_HALF];
}

/* The codes take the blanks on either side of a run. One that lacks them stays steady. */
static void mark_runs(struct wall_texts *texts, const struct frame *frame,
                      const struct capabilities *sign)
{
    bool as_list = sign->row_time;
    for (struct blink_run run = {0}; blink_run_next(frame, &run);) {
        if (!blink_run_has_gaps(frame, &run, sign))
            continue;
        uint8_t *half = half_of(texts, run.row, as_list);
        half[run.first - 1] = WALLDISPLAY_BLINK_ON;
        if (run.end < WALLDISPLAY_HALF || (!as_list && run.row < frame->rows - 1))
            half[run.end] = WALLDISPLAY_BLINK_OFF;
    }
}

void wall_text_double(struct walldisplay_text *text)
{
    memcpy(text->chars + WALLDISPLAY_HALF, text->chars, WALLDISPLAY_HALF);
}

void wall_texts_compose(struct wall_texts *texts, const struct frame *frame,
                        const struct capabilities *sign)
{
    bool as_list = sign->row_time, whole = blink_is_whole(frame, sign);
    texts->count = as_list ? (size_t)frame_used_rows(frame) : 1;
    for (int row = 0; row < frame->rows; row++)
        compose_half(frame, row, half_of(texts, row, as_list));
    if (!whole)
        mark_runs(texts, frame, sign);
    for (size_t i = 0; i < texts->count; i++) {
        texts->items[i].blink = whole;
        if (as_list || frame->rows == 1)
            wall_text_double(&texts->items[i]);
    }
}

bool wall_texts_equal(const struct wall_texts *a, const struct wall_texts *b)
{
    return a->count == b->count && memcmp(a->items, b->items, a->count * sizeof *a->items) == 0;
}
