/* The protocol of a QEDD9008 with its original firmware. */
#include "proto/qedd9008.h"

#include <string.h>

enum {
    POSITION_BASE = 128,
    /* Not a contrast, nor a tile to debug, nor the "L" that starts a download. */
    NOTHING = 127,
};

/* By whether the wall is the alternative one, and by plane. */
static const uint8_t write_codes[2][QEDD9008_PLANE_COUNT] = {
    {QEDD9008_ATTRIBUTES, QEDD9008_TEXT},
    {QEDD9008_ALTERNATIVE_ATTRIBUTES, QEDD9008_ALTERNATIVE_TEXT},
};

static size_t count_data(const uint8_t *bytes, size_t count)
{
    size_t length = 0;
    while (length < count && bytes[length] >= QEDD9008_FIRST_DATA)
        length++;
    return length;
}

static size_t encode_write(const struct qedd9008_command *write, uint8_t *out)
{
    if (write->position < 0 || write->position % QEDD9008_POSITION_STEP != 0 ||
        (size_t)write->position + write->length > QEDD9008_POSITIONS ||
        count_data(write->data, write->length) != write->length)
        return 0;
    out[0] = write_codes[write->alternative][write->plane];
    out[1] = POSITION_BASE + write->position / QEDD9008_POSITION_STEP;
    memcpy(out + QEDD9008_HEADER_SIZE, write->data, write->length);
    return QEDD9008_HEADER_SIZE + write->length;
}

size_t qedd9008_encode(const struct qedd9008_command *command, uint8_t *out)
{
    if (command->kind == QEDD9008_WRITE)
        return encode_write(command, out);
    if (command->kind != QEDD9008_SET_CONTRAST || command->contrast < QEDD9008_CONTRAST_MIN ||
        command->contrast > QEDD9008_CONTRAST_MAX)
        return 0;
    out[0] = QEDD9008_CONTRAST;
    out[1] = command->contrast;
    return QEDD9008_HEADER_SIZE;
}

/* Sets the wall and the plane, if the code is that of a write. */
static bool read_write_code(uint8_t code, struct qedd9008_command *command)
{
    for (int wall = 0; wall < 2; wall++) {
        for (int plane = 0; plane < QEDD9008_PLANE_COUNT; plane++) {
            if (write_codes[wall][plane] == code) {
                command->alternative = wall;
                command->plane = plane;
                return true;
            }
        }
    }
    return false;
}

size_t qedd9008_decode(const uint8_t *bytes, size_t count, struct qedd9008_command *command)
{
    size_t size = 1 + count_data(bytes + 1, count - 1);
    bool whole = size >= QEDD9008_HEADER_SIZE;
    *command = (struct qedd9008_command){.kind = QEDD9008_UNKNOWN};

    if (bytes[0] == QEDD9008_DEBUGGER) {
        command->kind = QEDD9008_ENTER_DEBUGGER;
    } else if (bytes[0] == QEDD9008_DOWNLOAD) {
        command->kind = QEDD9008_START_DOWNLOAD;
    } else if (whole && bytes[0] == QEDD9008_CONTRAST) {
        command->kind = QEDD9008_SET_CONTRAST;
        command->contrast = bytes[1];
        return QEDD9008_HEADER_SIZE;
    } else if (whole && bytes[1] >= POSITION_BASE && read_write_code(bytes[0], command)) {
        command->kind = QEDD9008_WRITE;
        command->position = (bytes[1] - POSITION_BASE) * QEDD9008_POSITION_STEP;
        command->data = bytes + QEDD9008_HEADER_SIZE;
        command->length = size - QEDD9008_HEADER_SIZE;
    }
    return size;
}

int qedd9008_idle_parameter(uint8_t last)
{
    struct qedd9008_command write;
    if (read_write_code(last, &write))
        return POSITION_BASE;
    if (last == QEDD9008_CONTRAST || last == QEDD9008_DEBUGGER || last == QEDD9008_DOWNLOAD)
        return NOTHING;
    return -1;
}

bool qedd9008_is_fitted(int tiles, int position)
{
    int across = position % QEDD9008_COLUMNS / QEDD9008_TILE_COLUMNS;
    int down = position / QEDD9008_COLUMNS / QEDD9008_TILE_ROWS;
    return down * QEDD9008_TILES_ACROSS + across < tiles;
}
