/* Finds the runs of blinking text in a frame, and checks that there is room for their codes. */
#include "daemon/display/blink_run.h"

static const struct cell *cell_at(const struct frame *frame, int row, int column)
{
    return &frame->cells[row * frame->columns + column];
}

bool blink_run_next(const struct frame *frame, struct blink_run *run)
{
    for (; run->row < frame->rows; run->row++, run->end = 0) {
        run->first = -1;
        for (int column = run->end; column < frame->columns; column++) {
            const struct cell *cell = cell_at(frame, run->row, column);
            if (cell_is_blank(cell))
                continue;
            if (cell_blinks(cell)) {
                run->first = run->first < 0 ? column : run->first;
                run->end = column + 1;
            } else if (run->first >= 0) {
                break;
            }
        }
        if (run->first >= 0)
            return true;
    }
    return false;
}

bool blink_run_has_gaps(const struct frame *frame, const struct blink_run *run,
                        const struct capabilities *sign)
{
    if (run->first == 0 || !cell_is_blank(cell_at(frame, run->row, run->first - 1)))
        return false;
    bool ends_text = run->end == frame->columns && (sign->row_time || run->row == frame->rows - 1);
    /* After the end of a row comes the start of the next. */
    return ends_text || cell_is_blank(cell_at(frame, run->row, run->end));
}

bool blink_is_whole(const struct frame *frame, const struct capabilities *sign)
{
    bool any = false;
    for (size_t i = 0; sign->blinks_as_a_whole && i < frame_cell_count(frame); i++) {
        if (cell_is_blank(&frame->cells[i]))
            continue;
        if (!cell_blinks(&frame->cells[i]))
            return false;
        any = true;
    }
    return any;
}

bool blink_has_room(const struct frame *frame, const struct capabilities *sign)
{
    if (!sign->blink_needs_gaps || blink_is_whole(frame, sign))
        return true;
    for (struct blink_run run = {0}; blink_run_next(frame, &run);) {
        if (!blink_run_has_gaps(frame, &run, sign))
            return false;
    }
    return true;
}
