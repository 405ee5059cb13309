/* What one wall of QEDD9008 tiles holds, and the fewest bytes that turn it into a picture. */
#include "daemon/drivers/qedd9008/wall.h"

#include <string.h>

enum {
    UNKNOWN = 0,
    /* No write goes past the end of a row of tiles, which keeps it under 80 ms. */
    BAND = QEDD9008_COLUMNS * QEDD9008_TILE_ROWS,
};

/* One plane of a wall, and what it should become. */
struct sheet {
    struct qedd_wall *wall;
    enum qedd9008_plane plane;
    const struct frame *picture;
};

int qedd_wall_columns(const struct qedd_wall *wall)
{
    int across = wall->tiles < QEDD9008_TILES_ACROSS ? wall->tiles : QEDD9008_TILES_ACROSS;
    return across * QEDD9008_TILE_COLUMNS;
}

int qedd_wall_rows(const struct qedd_wall *wall)
{
    return (wall->tiles + QEDD9008_TILES_ACROSS - 1) / QEDD9008_TILES_ACROSS * QEDD9008_TILE_ROWS;
}

void qedd_wall_forget(struct qedd_wall *wall)
{
    memset(wall->held, UNKNOWN, sizeof wall->held);
}

void qedd_wall_forget_row(struct qedd_wall *wall, int row)
{
    for (int plane = 0; plane < QEDD9008_PLANE_COUNT; plane++)
        memset(&wall->held[plane][row * QEDD9008_COLUMNS], UNKNOWN, QEDD9008_COLUMNS);
}

uint8_t qedd_color_bits(enum color color)
{
    if (color == COLOR_RED)
        return QEDD9008_RED;
    return color == COLOR_GREEN ? QEDD9008_GREEN : QEDD9008_YELLOW;
}

static uint8_t attribute_of(const struct cell *cell)
{
    return QEDD9008_ATTRIBUTE | qedd_color_bits(cell->color) |
           (cell->flags & CELL_BLINK_A ? QEDD9008_CLOCK_1 : 0) |
           (cell->flags & CELL_BLINK_B ? QEDD9008_CLOCK_2 : 0) |
           (cell->flags & CELL_REVEAL ? QEDD9008_REVEAL : 0);
}

static uint8_t wanted_at(const struct sheet *sheet, int position)
{
    const struct frame *picture = sheet->picture;
    int row = position / QEDD9008_COLUMNS, column = position % QEDD9008_COLUMNS;
    bool inside = row < picture->rows && column < picture->columns;
    struct cell cell = inside ? picture->cells[row * picture->columns + column] : CELL_BLANK;

    if (sheet->plane == QEDD9008_PLANE_TEXT) {
        if (cell.flags & CELL_CODE && cell.ch >= CHARSET_HALF && cell.ch <= UINT8_MAX)
            return cell.ch;
        int code = charset_encode(sheet->wall->charset, cell.ch);
        return code < 0 ? '?' : code;
    }
    /* A blank looks the same under any attribute but the one that turns it into a '?'. */
    uint8_t held = sheet->wall->held[sheet->plane][position];
    if (cell_is_blank(&cell) && held != UNKNOWN && !(held & QEDD9008_REVEAL))
        return held;
    return attribute_of(&cell);
}

/* The first position in a stretch that has to change, or `end`. */
static int next_change(const struct sheet *sheet, int position, int end)
{
    const struct qedd_wall *wall = sheet->wall;
    for (; position < end; position++) {
        if (qedd9008_is_fitted(wall->tiles, position) &&
            wall->held[sheet->plane][position] != wanted_at(sheet, position))
            break;
    }
    return position;
}

/* A write runs on over what is right already, unless a new one would get there in fewer bytes. */
static int end_of_write(const struct sheet *sheet, int first, int band_end)
{
    int end = first + 1;
    for (;;) {
        int next = next_change(sheet, end, band_end);
        if (next == band_end || next - end > QEDD9008_HEADER_SIZE + next % QEDD9008_POSITION_STEP)
            return end;
        end = next + 1;
    }
}

static bool paint_band(const struct sheet *sheet, int band, struct buffer *out)
{
    int first = next_change(sheet, band, band + BAND);
    if (first == band + BAND)
        return false;
    int start = first - first % QEDD9008_POSITION_STEP;
    int end = end_of_write(sheet, first, band + BAND);

    uint8_t *held = sheet->wall->held[sheet->plane];
    for (int position = start; position < end; position++)
        held[position] = wanted_at(sheet, position);

    const struct qedd9008_command write = {
        .kind = QEDD9008_WRITE,
        .alternative = sheet->wall->alternative,
        .plane = sheet->plane,
        .position = start,
        .data = held + start,
        .length = (size_t)(end - start),
    };
    uint8_t bytes[QEDD9008_HEADER_SIZE + BAND];
    buffer_add(out, bytes, qedd9008_encode(&write, bytes));
    return true;
}

/* Attributes go before their text, so that text which is to be hidden is never seen. */
bool qedd_wall_paint(struct qedd_wall *wall, const struct frame *picture, struct buffer *out)
{
    for (int band = 0; band < qedd_wall_rows(wall) * QEDD9008_COLUMNS; band += BAND) {
        if (paint_band(&(struct sheet){wall, QEDD9008_PLANE_ATTRIBUTES, picture}, band, out) ||
            paint_band(&(struct sheet){wall, QEDD9008_PLANE_TEXT, picture}, band, out))
            return true;
    }
    return false;
}
