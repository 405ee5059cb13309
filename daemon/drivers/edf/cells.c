/* Translates a frame's cells into EDF's character codes and attributes. */
#include "daemon/drivers/edf/cells.h"

#include "proto/charset.h"

static const uint8_t color_bits[COLOR_COUNT] = {
    [COLOR_YELLOW] = EDF_YELLOW,
    [COLOR_RED] = EDF_RED,
    [COLOR_GREEN] = EDF_GREEN,
    [COLOR_REVERSE_YELLOW] = 0,
};

/* The shapes that a frame draws, and the cell of the display that wants each. */
struct shapes {
    struct slot_request requests[EDF_CELLS];
    uint8_t cells[EDF_CELLS];
    size_t count;
    /*
     * A ROM character that toggles is copied into a pair of user characters, which works on any
     * firmware. If those do not fit, it toggles to user character 1, which needs version 1.06.
     */
    bool cursors_in_pairs;
    uint8_t copies[EDF_CELLS][CELL_MAX_HEIGHT];
    bool has_cursor;
};

/* The flash bits invert the colour bits, so they are the difference between the two colours. */
static uint8_t flash_bits(const struct cell *cell)
{
    uint8_t difference = color_bits[cell->color] ^ color_bits[cell->flash_color];
    if (!(cell->flags & CELL_FLASH))
        return 0;
    return (difference & EDF_RED ? EDF_FLASH_RED : 0) |
           (difference & EDF_GREEN ? EDF_FLASH_GREEN : 0);
}

/* Never 00. */
static uint8_t attribute_of(const struct cell *cell)
{
    uint8_t alternation = flash_bits(cell) | (cell->flags & CELL_TOGGLE ? EDF_TOGGLE : 0);
    /* Swapping the clocks also swaps the meaning of the two blink bits. */
    bool swapped = alternation && cell->flags & CELL_ON_CLOCK_B;
    uint8_t attribute = color_bits[cell->color] | alternation | (swapped ? EDF_SWAP_CLOCKS : 0);
    if (cell->flags & CELL_BLINK_A)
        attribute |= swapped ? EDF_BLINK_B : EDF_BLINK_A;
    if (cell->flags & CELL_BLINK_B)
        attribute |= swapped ? EDF_BLINK_A : EDF_BLINK_B;
    /* With nothing to swap, that bit only keeps steady reverse yellow from being 00. */
    return attribute ? attribute : EDF_SWAP_CLOCKS;
}

static void note_shape(struct shapes *shapes, const struct cell *cell, uint8_t code, int position)
{
    struct slot_request request = {SLOT_ANY, cell->dots, cell->other_dots};
    bool toggles = cell->flags & CELL_TOGGLE;
    if (cell->flags & CELL_DRAWN) {
        request.need = toggles ? SLOT_PAIR : SLOT_ANY;
    } else if (toggles && shapes->cursors_in_pairs) {
        uint8_t *copy = shapes->copies[position];
        copy[0] = SHAPE_FROM_ROM;
        copy[1] = code;
        request = (struct slot_request){SLOT_PAIR, copy, cell->other_dots};
    } else if (toggles && !shapes->has_cursor) {
        request = (struct slot_request){SLOT_FIXED, cell->other_dots, .slot = EDF_CURSOR_CHARACTER};
        shapes->has_cursor = true;
    } else {
        return;
    }
    shapes->requests[shapes->count] = request;
    shapes->cells[shapes->count++] = position;
}

static void translate_cell(const struct frame *frame, int position, struct sheet *picture,
                           struct shapes *shapes)
{
    uint16_t *text = &picture->cells[LAYER_TEXT][position];
    uint16_t *attribute = &picture->cells[LAYER_ATTRIBUTES][position];
    int row = position / EDF_COLUMNS;
    int column = position % EDF_COLUMNS;
    if (row >= frame->rows || column >= frame->columns) {
        *text = *attribute = GOAL_ANYTHING;
        return;
    }

    const struct cell *cell = &frame->cells[row * frame->columns + column];
    int code = charset_encode(&charset_dos, cell->ch);
    *text = code < 0 ? '?' : code;
    /* A blank gets no flash bits, which would slow fades and rolls. */
    *attribute = cell_is_blank(cell) ? GOAL_ANY_COLOR : attribute_of(cell);
    note_shape(shapes, cell, (uint8_t)*text, position);
}

/* One step towards a frame that fits. */
static void give_way(struct shapes *shapes, struct slots *slots, struct sheet *picture)
{
    if (slots->pinned & slots->usable) {
        slots_unpin(slots, SLOT_BIT(__builtin_ctz(slots->pinned & slots->usable)));
        return;
    }
    uint16_t *attribute = &picture->cells[LAYER_ATTRIBUTES][shapes->cells[--shapes->count]];
    *attribute = *attribute == EDF_TOGGLE ? EDF_SWAP_CLOCKS : *attribute & ~EDF_TOGGLE;
}

static void translate_frame(const struct frame *frame, bool cursors_in_pairs, struct sheet *picture,
                            struct shapes *shapes)
{
    *shapes = (struct shapes){.cursors_in_pairs = cursors_in_pairs};
    for (int position = 0; position < EDF_CELLS; position++)
        translate_cell(frame, position, picture, shapes);
}

struct slot_changes cells_translate(const struct frame *frame, struct slots *slots,
                                    uint32_t on_show, struct sheet *picture)
{
    struct shapes shapes;
    translate_frame(frame, true, picture, &shapes);

    struct slot_changes changes = {0};
    while (shapes.count && !slots_assign(slots, shapes.requests, shapes.count, on_show, &changes)) {
        if (shapes.cursors_in_pairs)
            translate_frame(frame, false, picture, &shapes);
        else
            give_way(&shapes, slots, picture);
    }
    for (size_t i = 0; i < shapes.count; i++) {
        if (shapes.requests[i].need != SLOT_FIXED)
            picture->cells[LAYER_TEXT][shapes.cells[i]] = shapes.requests[i].slot;
    }
    return changes;
}
