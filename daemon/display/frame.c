/* Creates, copies and compares frames. */
#include "daemon/display/frame.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

static_assert(sizeof(struct cell) == sizeof(uint32_t) + 2 * CELL_MAX_HEIGHT + 2 + sizeof(uint16_t),
              "Cells are compared with memcmp, so they must have no padding");

const char *const color_names[] = {"yellow", "red", "green", "reverse-yellow", NULL};

static size_t frame_size(const struct frame *frame)
{
    return sizeof(*frame) + frame_cell_count(frame) * sizeof(struct cell);
}

struct frame *frame_create(int columns, int rows)
{
    assert(columns > 0 && rows > 0);
    const struct frame shape = {.columns = columns, .rows = rows};
    struct frame *frame = must_alloc(frame_size(&shape));
    frame->columns = columns;
    frame->rows = rows;
    for (size_t i = 0; i < frame_cell_count(frame); i++)
        frame->cells[i] = CELL_BLANK;
    return frame;
}

struct frame *frame_clone(const struct frame *frame)
{
    return memcpy(must_alloc(frame_size(frame)), frame, frame_size(frame));
}

void frame_assign(struct frame **slot, const struct frame *frame)
{
    if (*slot == frame)
        return;
    if (*slot && frame && frame_size(*slot) == frame_size(frame)) {
        memcpy(*slot, frame, frame_size(frame));
        return;
    }
    free(*slot);
    *slot = frame ? frame_clone(frame) : NULL;
}

bool frame_equal(const struct frame *a, const struct frame *b)
{
    return a && b && a->columns == b->columns && a->rows == b->rows &&
           memcmp(a, b, frame_size(a)) == 0;
}

json_t *dots_describe(const uint8_t dots[CELL_MAX_HEIGHT], int height)
{
    assert(height <= CELL_MAX_HEIGHT);
    json_t *rows = json_array();
    for (int y = 0; y < height; y++) {
        char row[CELL_WIDTH];
        for (int x = 0; x < CELL_WIDTH; x++)
            row[x] = dots[y] >> (CELL_WIDTH - 1 - x) & 1 ? '#' : '.';
        json_array_append_new(rows, json_stringn(row, CELL_WIDTH));
    }
    return rows;
}

int frame_used_rows(const struct frame *frame)
{
    size_t end = frame_cell_count(frame);
    while (end > 1 && cell_is_blank(&frame->cells[end - 1]))
        end--;
    return (int)(end - 1) / frame->columns + 1;
}
