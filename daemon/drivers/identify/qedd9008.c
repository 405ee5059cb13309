/*
 * --identify for the original QEDD9008 firmware: makes each tile show its number. Also defines
 * which bytes could harm one.
 */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "daemon/drivers/identify/identify.h"
#include "proto/qedd9008.h"

static const char *qedd9008_harm(const struct buffer *heard)
{
    for (size_t i = 0; i < heard->length; i++) {
        if (heard->data[i] == QEDD9008_DEBUGGER)
            return "start its debugger";
        if (heard->data[i] == QEDD9008_DOWNLOAD)
            return "start a download of code";
        /* With attenuation links, no contrast is known to be safe. */
        if (i > 0 && heard->data[i - 1] == QEDD9008_CONTRAST &&
            heard->data[i] >= QEDD9008_CONTRAST_MIN && heard->data[i] <= QEDD9008_CONTRAST_MAX)
            return "set a contrast that trips the power supply";
    }
    return NULL;
}

const struct bystander qedd9008_bystanders[] = {
    {"the original firmware", qedd9008_harm, QEDD9008_BAUD, .known_uart = true},
    {"EDF", edf_harm, QEDD9008_BAUD, .known_uart = true},
    {"EDF", edf_harm, QEDD9008_BAUD / 2, .known_uart = true},
    {"a QUICC-IDM board", quicc_idm_harm, QEDD9008_BAUD, .known_uart = true},
    {0},
};

static void put_line(uint8_t *wall, int tile, int row, const char *text)
{
    int top = tile / QEDD9008_TILES_ACROSS * QEDD9008_TILE_ROWS;
    int left = tile % QEDD9008_TILES_ACROSS * QEDD9008_TILE_COLUMNS;
    for (int i = 0; text[i] && i < QEDD9008_TILE_COLUMNS; i++)
        wall[(top + row) * QEDD9008_COLUMNS + left + i] = (uint8_t)text[i];
}

static void add_plane(bool alternative, enum qedd9008_plane plane, const uint8_t *wall,
                      struct buffer *out)
{
    uint8_t bytes[QEDD9008_HEADER_SIZE + QEDD9008_POSITIONS];
    struct qedd9008_command write = {QEDD9008_WRITE, .alternative = alternative, .plane = plane,
                                     .data = wall, .length = QEDD9008_POSITIONS};
    size_t size = qedd9008_encode(&write, bytes);
    assert(size > 0);
    buffer_add(out, bytes, size);
}

static void add_wall(int baud, bool alternative, struct buffer *out)
{
    uint8_t wall[QEDD9008_POSITIONS];
    memset(wall, ' ', sizeof wall);
    for (int tile = 0; tile < QEDD9008_MAX_TILES; tile++) {
        char text[24];
        snprintf(text, sizeof text, "Tile %d", tile + 1);
        put_line(wall, tile, 0, text);
        snprintf(text, sizeof text, "%d", baud);
        put_line(wall, tile, 1, text);
        put_line(wall, tile, 2, alternative ? "alt yes" : "alt no");
    }
    add_plane(alternative, QEDD9008_PLANE_TEXT, wall, out);
    memset(wall, QEDD9008_ATTRIBUTE | QEDD9008_YELLOW, sizeof wall);
    add_plane(alternative, QEDD9008_PLANE_ATTRIBUTES, wall, out);
}

/* It starts with command 1, which EDF does not have, and so EDF ignores all of it. */
static void call(int baud, struct buffer *out)
{
    add_wall(baud, false, out);
    add_wall(baud, true, out);
}

static void add_keys(int baud, struct buffer *keys)
{
    buffer_printf(
        keys,
        "baud = %d\n"
        "# These panels never answer, so correct the next two keys from what they show.\n"
        "# If they show nothing new, check the wiring, or try --driver edf.\n"
        "# The highest number after \"Tile\". They should run 1 2 3, then 4 5 6 below.\n"
        "tiles = 3\n"
        "# The word after \"alt\". If both appear, each wall needs a section of its own.\n"
        "alternative = no\n",
        baud);
}

const struct identifier qedd9008_identifier = {
    .driver = "qedd9008",
    .rates = (const int[]){QEDD9008_BAUD, 0},
    .bystanders = qedd9008_bystanders,
    .call = call,
    .wait = 500 * MILLISECOND,
    /* The board switches the panels off once DTR stops, so this is also the time to read them. */
    .wake_time = 30 * SECOND,
    .add_keys = add_keys,
};
