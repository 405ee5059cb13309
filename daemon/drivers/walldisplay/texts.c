/* Turns a frame into the texts that a wall display is sent. */
#include "daemon/drivers/walldisplay/texts.h"

#include <string.h>

#include "proto/charset.h"

static bool blinks(const struct cell *cell)
{
    return cell->flags & (CELL_BLINK_A | CELL_BLINK_B);
}

static bool blinks_as_a_whole(const struct frame *frame)
{
    bool any = false;
    for (size_t i = 0; i < frame_cell_count(frame); i++) {
        if (cell_is_blank(&frame->cells[i]))
            continue;
        if (!blinks(&frame->cells[i]))
            return false;
        any = true;
    }
    return any;
}

/*
 * The markers take the blanks on either side of a run. A run that lacks one stays steady, as a
 * marker must not push out a character, and blinking that is not ended could spread.
 */
static void mark_runs(const struct cell *cells, int columns, uint8_t *half)
{
    for (int first = 0; first < columns; first++) {
        if (half[first] == ' ' || !blinks(&cells[first]))
            continue;
        int end = first + 1;
        for (int at = end; at < columns && (half[at] == ' ' || blinks(&cells[at])); at++) {
            if (half[at] != ' ')
                end = at + 1;
        }
        if (first > 0 && half[first - 1] == ' ' && end < WALLDISPLAY_HALF && half[end] == ' ') {
            half[first - 1] = WALLDISPLAY_BLINK_ON;
            half[end] = WALLDISPLAY_BLINK_OFF;
        }
        first = end;
    }
}

/* Returns whether there is anything in it. */
static bool compose_half(const struct frame *frame, int row, bool marked, uint8_t *half)
{
    const struct cell *cells = &frame->cells[row * frame->columns];
    bool used = false;
    memset(half, ' ', WALLDISPLAY_HALF);
    for (int column = 0; column < frame->columns; column++) {
        int code = charset_ascii.encode(cells[column].ch);
        half[column] = code < 0 ? '?' : code;
        used |= half[column] != ' ';
    }
    if (marked)
        mark_runs(cells, frame->columns, half);
    return used;
}

void wall_text_double(struct walldisplay_text *text)
{
    memcpy(text->chars + WALLDISPLAY_HALF, text->chars, WALLDISPLAY_HALF);
}

void wall_texts_compose(struct wall_texts *texts, const struct frame *frame, bool as_list)
{
    bool whole = blinks_as_a_whole(frame);
    texts->count = 1;
    for (int row = 0; row < (as_list ? frame->rows : 1); row++) {
        struct walldisplay_text *text = &texts->items[row];
        text->blink = whole;
        if (compose_half(frame, row, !whole, text->chars))
            texts->count = (size_t)row + 1;
        if (!as_list && frame->rows > 1)
            compose_half(frame, 1, !whole, text->chars + WALLDISPLAY_HALF);
        else
            wall_text_double(text);
    }
}

bool wall_texts_equal(const struct wall_texts *a, const struct wall_texts *b)
{
    return a->count == b->count && memcmp(a->items, b->items, a->count * sizeof *a->items) == 0;
}
