/* Packs a picture's dots as indexes into a palette, with as few bits each as will do. */
#include "api/describe/picture.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "daemon/base/base64.h"
#include "daemon/base/memory.h"

enum {
    MAX_COLORS = 256
};

struct swatches {
    struct panel_rgb colors[MAX_COLORS];
    int count;
};

static int distance(struct panel_rgb a, struct panel_rgb b)
{
    return abs(a.r - b.r) + abs(a.g - b.g) + abs(a.b - b.b);
}

/* Adds the colour if it is new. Once there is no room, the nearest stands in. */
static uint8_t index_of(struct swatches *swatches, struct panel_rgb color)
{
    int nearest = 0, least = INT_MAX;
    for (int i = 0; i < swatches->count && least > 0; i++) {
        int apart = distance(swatches->colors[i], color);
        if (apart < least) {
            least = apart;
            nearest = i;
        }
    }
    if (least == 0 || swatches->count == MAX_COLORS)
        return (uint8_t)nearest;
    swatches->colors[swatches->count] = color;
    return (uint8_t)swatches->count++;
}

static json_t *describe_color(struct panel_rgb color)
{
    return json_sprintf("#%02x%02x%02x", color.r, color.g, color.b);
}

static json_t *describe_swatches(const struct swatches *swatches)
{
    json_t *list = json_array();
    for (int i = 0; i < swatches->count; i++)
        json_array_append_new(list, describe_color(swatches->colors[i]));
    return list;
}

/* The first dot is in the highest bits of the first byte. */
static json_t *pack_dots(const uint8_t *indexes, size_t count, int bits)
{
    size_t size = (count * bits + 7) / 8;
    uint8_t *packed = must_alloc(size + 1);
    for (size_t i = 0; i < count; i++)
        packed[i * bits / 8] |= indexes[i] << (8 - bits - i * bits % 8);

    struct buffer text = {0};
    base64_encode(packed, size, &text);
    json_t *string = json_stringn_nocheck(buffer_text(&text), text.length);
    buffer_finish(&text);
    free(packed);
    return string;
}

/* A float's 0.8 would print as 0.800000011920929. */
static double tidy(float gap)
{
    return round(gap * 1000.0) / 1000;
}

json_t *picture_encode(const struct panel_picture *picture)
{
    size_t count =
        (size_t)picture->columns * PANEL_CELL_WIDTH * picture->rows * picture->cell_height;
    struct swatches swatches = {{picture->unlit}, 1};
    uint8_t *indexes = must_alloc(count + 1);
    for (size_t i = 0; i < count; i++)
        indexes[i] = index_of(&swatches, picture->dots[i]);
    int bits = 1;
    while (1 << bits < swatches.count)
        bits *= 2;

    json_t *encoded = json_pack(
        "{si si si si sf sf sb sb so so si so}", "columns", picture->columns, "rows", picture->rows,
        "cell_width", PANEL_CELL_WIDTH, "cell_height", picture->cell_height, "cell_gap",
        tidy(picture->cell_gap), "line_gap", tidy(picture->line_gap), "round", picture->round,
        "glows", picture->glows, "background", describe_color(picture->background), "palette",
        describe_swatches(&swatches), "bits", bits, "dots", pack_dots(indexes, count, bits));
    free(indexes);
    return encoded;
}
