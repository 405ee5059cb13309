/*
 * The fewest bytes that put a frame on an EDF sign. It is written from the manual, and shares no
 * code with the driver or the codec.
 *
 * It searches every sequence of flushes (25), fills with or without a tail (23, 24) and loads
 * (21, 22), of any length, order and overlap, that ends in one direct transfer (31 01). It starts
 * from given entry and display buffers. Cells beyond the sign's width may end up holding anything,
 * and a space any attribute that does not toggle. It does not look ahead to later frames, and does
 * not redefine characters or contrasts to make a cell look like another.
 */
#pragma once

#include "daemon/display/frame.h"

enum {
    LEAST_WIDTH = 24,
    LEAST_CELLS = 96,
};

/* Null is 0. */
struct least_buffer {
    uint8_t text[LEAST_CELLS], attributes[LEAST_CELLS];
};

struct least_sign {
    int columns;
    struct least_buffer entry, display;
};

/* For a frame of ASCII in steady red, green and yellow. Cells beyond its width are Null. */
struct least_buffer least_buffer_of(const struct frame *frame);

/* Acts on whole commands as the sign's buffers would. */
void least_obey(struct least_sign *sign, const uint8_t *bytes, size_t count);

/* With the transfer, and one terminator to a command. 0 if the display is right already. */
int least_bytes(const struct least_sign *sign, const struct least_buffer *frame);
