/*
 * Draws a picture of a sign as a PNG, one row of pixels at a time.
 *
 * Dots are aligned to whole pixels, so one precomputed shape is used for all of them. It has an
 * opaque centre, and a halo that adds light (or, on an LCD, casts a shadow).
 */
#include "firmware/panel/png.h"

#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>

#include "firmware/panel/paint.h"

enum {
    ONE = 256,      /* weights are fractions of this */
    STAMP_SPAN = 3, /* in dot pitches */
    MARGIN = 3,     /* likewise */
    SUBSAMPLES = 4, /* each way, for smooth edges */
    FAST_DEFLATE = 1,
    CHANNELS = 3,
    BLOCK = 16, /* values that are worked on at once; the largest stamp is a whole number of them */
    LARGEST_STAMP = STAMP_SPAN * PANEL_PNG_MAX_PITCH,
};

struct weight {
    int16_t body, halo, glint;
};

struct canvas {
    const struct panel_picture *picture;
    int pitch, cell_gap, line_gap; /* in pixels */
    int width, height;
    struct weight stamp[LARGEST_STAMP][LARGEST_STAMP];
    int16_t *sums; /* the row in hand, before it is clipped */
    uint8_t *row;  /* and after */
};

/* How much of the pixel whose corner is at x, y (in pitches from a dot's centre) the dot covers. */
static float coverage(const struct canvas *canvas, float x, float y)
{
    float step = 1.0F / (float)(canvas->pitch * SUBSAMPLES);
    /* A dot of very few pixels cannot look round, only dim, so it takes up more of its square. */
    float radius = fmaxf(0.43F, 1.2F / (float)canvas->pitch);
    int inside = 0;
    for (int i = 0; i < SUBSAMPLES * SUBSAMPLES; i++) {
        int across = i % SUBSAMPLES;
        int down = i / SUBSAMPLES;
        float u = x + (across + 0.5F) * step;
        float v = y + (down + 0.5F) * step;
        /* A square dot is off centre, so that the hairline between two falls on one pixel. */
        inside += canvas->picture->round ? u * u + v * v < radius * radius
                                         : u > -0.5F && u < 0.38F && v > -0.5F && v < 0.38F;
    }
    return (float)inside / (SUBSAMPLES * SUBSAMPLES);
}

static struct weight weigh(const struct canvas *canvas, int column, int row)
{
    const struct panel_picture *picture = canvas->picture;
    float pixel = 1.0F / (float)canvas->pitch;
    float x = column * pixel - STAMP_SPAN / 2.0F;
    float y = row * pixel - STAMP_SPAN / 2.0F;
    float body = coverage(canvas, x, y);
    float radius = hypotf(x + pixel / 2, y + pixel / 2);
    float nearness = fmaxf(0, 1 - radius / (STAMP_SPAN / 2.0F));

    float halo = picture->glows ? 0.45F * nearness * nearness
                                : 0.16F * coverage(canvas, x - 0.25F, y - 0.25F);
    float glint = picture->round ? 0.30F * fmaxf(0, 1 - radius / 0.36F) : 0;
    return (struct weight){body * ONE, halo * (1 - body) * ONE, glint * ONE};
}

static int dot_left(const struct canvas *canvas, int x)
{
    return (MARGIN + x) * canvas->pitch + x / PANEL_CELL_WIDTH * canvas->cell_gap;
}

static int dot_top(const struct canvas *canvas, int y)
{
    return (MARGIN + y) * canvas->pitch + y / canvas->picture->cell_height * canvas->line_gap;
}

static void canvas_destroy(struct canvas *canvas)
{
    free(canvas->sums);
    free(canvas->row);
    free(canvas);
}

static struct canvas *canvas_create(const struct panel_picture *picture, int pitch)
{
    struct canvas *canvas = calloc(1, sizeof *canvas);
    if (!canvas)
        return NULL;
    canvas->picture = picture;
    canvas->pitch = pitch;
    canvas->cell_gap = (int)lroundf(picture->cell_gap * pitch);
    canvas->line_gap = (int)lroundf(picture->line_gap * pitch);
    int beyond = (1 + MARGIN) * pitch;
    canvas->width = dot_left(canvas, picture->columns * PANEL_CELL_WIDTH - 1) + beyond;
    canvas->height = dot_top(canvas, picture->rows * picture->cell_height - 1) + beyond;
    for (int row = 0; row < STAMP_SPAN * pitch; row++) {
        for (int column = 0; column < STAMP_SPAN * pitch; column++)
            canvas->stamp[row][column] = weigh(canvas, column, row);
    }

    canvas->sums = calloc(canvas->width + BLOCK, CHANNELS * sizeof *canvas->sums);
    canvas->row = calloc(canvas->width + BLOCK, CHANNELS);
    if (!canvas->sums || !canvas->row) {
        canvas_destroy(canvas);
        return NULL;
    }
    return canvas;
}

/* What one row of the stamp adds to the background, for a dot of one colour. */
struct tint {
    struct panel_rgb dot;
    int16_t values[LARGEST_STAMP * CHANNELS];
};

static void mix_tint(const struct canvas *canvas, int stamp_row, struct panel_rgb dot,
                     struct tint *tint)
{
    struct panel_rgb back = canvas->picture->background;
    struct panel_rgb unlit = canvas->picture->unlit;
    int body[CHANNELS] = {dot.r - back.r, dot.g - back.g, dot.b - back.b};
    int light[CHANNELS] = {dot.r - unlit.r, dot.g - unlit.g, dot.b - unlit.b};
    int white = light[0] > light[1] ? light[0] : light[1];
    tint->dot = dot;
    for (int x = 0; x < STAMP_SPAN * canvas->pitch; x++) {
        struct weight weight = canvas->stamp[stamp_row][x];
        for (int c = 0; c < CHANNELS; c++)
            tint->values[x * CHANNELS + c] =
                (weight.body * body[c] + weight.halo * light[c] + weight.glint * white) / ONE;
    }
}

/* In blocks of a fixed length, which the compiler turns into vector instructions. */
static void add_values(int16_t *restrict sums, const int16_t *restrict values, int count)
{
    for (; count > 0; count -= BLOCK, sums += BLOCK, values += BLOCK) {
        for (int i = 0; i < BLOCK; i++)
            sums[i] += values[i];
    }
}

static void add_dot_row(struct canvas *canvas, int y, int stamp_row)
{
    const struct panel_picture *picture = canvas->picture;
    int count = picture->columns * PANEL_CELL_WIDTH;
    struct tint unlit = {0};
    struct tint lit = {picture->background};
    mix_tint(canvas, stamp_row, picture->unlit, &unlit);

    for (int x = 0; x < count; x++) {
        struct panel_rgb dot = picture->dots[y * count + x];
        bool is_lit = !paint_same(dot, picture->unlit);
        bool in_reach = is_lit || stamp_row / canvas->pitch == STAMP_SPAN / 2;
        if (!in_reach || paint_same(dot, picture->background))
            continue;
        if (is_lit && !paint_same(dot, lit.dot))
            mix_tint(canvas, stamp_row, dot, &lit);
        add_values(&canvas->sums[(dot_left(canvas, x) - canvas->pitch) * CHANNELS],
                   is_lit ? lit.values : unlit.values, STAMP_SPAN * canvas->pitch * CHANNELS);
    }
}

static void clip_values(uint8_t *restrict bytes, const int16_t *restrict sums, int count)
{
    for (; count > 0; count -= BLOCK, bytes += BLOCK, sums += BLOCK) {
        for (int i = 0; i < BLOCK; i++)
            bytes[i] = sums[i] < 0 ? 0 : sums[i] > UINT8_MAX ? UINT8_MAX : sums[i];
    }
}

static void draw_row(struct canvas *canvas, int row)
{
    const struct panel_picture *picture = canvas->picture;
    for (int16_t *sum = canvas->sums; sum < canvas->sums + canvas->width * CHANNELS;) {
        *sum++ = picture->background.r;
        *sum++ = picture->background.g;
        *sum++ = picture->background.b;
    }
    for (int y = 0; y < picture->rows * picture->cell_height; y++) {
        int stamp_row = row - dot_top(canvas, y) + canvas->pitch;
        if (stamp_row >= 0 && stamp_row < STAMP_SPAN * canvas->pitch)
            add_dot_row(canvas, y, stamp_row);
    }
    clip_values(canvas->row, canvas->sums, canvas->width * CHANNELS);
}

static bool write_png(png_struct *png, png_info *info, struct canvas *canvas, FILE *file)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_init_io(png, file);
    png_set_IHDR(png, info, canvas->width, canvas->height, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* The rows repeat themselves dot after dot, which deflate finds best when left unfiltered. */
    png_set_filter(png, 0, PNG_FILTER_NONE);
    png_set_compression_level(png, FAST_DEFLATE);
    png_write_info(png, info);
    for (int row = 0; row < canvas->height; row++) {
        draw_row(canvas, row);
        png_write_row(png, canvas->row);
    }
    png_write_end(png, NULL);
    return true;
}

static uint8_t *encode(struct canvas *canvas, size_t *size)
{
    char *bytes = NULL;
    FILE *file = open_memstream(&bytes, size);
    if (!file)
        return NULL;
    png_struct *png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_info *info = png_create_info_struct(png);
    bool written = info && write_png(png, info, canvas, file);
    png_destroy_write_struct(&png, &info);
    if (fclose(file) == 0 && written)
        return (uint8_t *)bytes;
    free(bytes);
    return NULL;
}

uint8_t *panel_png(const struct panel_picture *picture, int pitch, size_t *size)
{
    if (picture->columns <= 0 || picture->rows <= 0)
        return NULL;
    pitch = pitch < PANEL_PNG_MIN_PITCH ? PANEL_PNG_MIN_PITCH : pitch;
    pitch = pitch > PANEL_PNG_MAX_PITCH ? PANEL_PNG_MAX_PITCH : pitch;
    struct canvas *canvas = canvas_create(picture, pitch);
    if (!canvas)
        return NULL;
    uint8_t *bytes = encode(canvas, size);
    canvas_destroy(canvas);
    return bytes;
}
