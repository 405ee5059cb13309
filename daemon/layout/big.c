/*
 * Draws figures several rows high. Each digit is a grid of 3 by 5 patches, stretched over its
 * cells. The patches line up from digit to digit, so all ten are made of a few user characters.
 */
#include "daemon/layout/big.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/content/art.h"
#include "daemon/layout/pen.h"

enum {
    PATCH_COLUMNS = 3,
    PATCH_ROWS = 5,
    WIDEST = 3, /* in cells */
    MOST_SHAPES = 256,
};

/* Five rows of three bits, the top row first. Punctuation has none, and is one cell wide. */
static const struct figure {
    char ch;
    const char *rows;
} figures[] = {
    {'0', "75557"}, {'1', "11111"}, {'2', "71747"}, {'3', "71717"}, {'4', "55711"},
    {'5', "74717"}, {'6', "74757"}, {'7', "71111"}, {'8', "75757"}, {'9', "75717"},
    {'-', "00700"}, {':'},          {'.'},          {','},
};

/* From the widest to the narrowest. */
static const struct spacing {
    int width;               /* of a digit, in cells */
    bool around_punctuation; /* a blank cell, as there always is between digits */
} spacings[] = {{3, true}, {2, true}, {2, false}, {1, false}};

struct font {
    struct spacing spacing;
    int height; /* in cells */
    int cell_height;
    bool whole_cells; /* every cell is lit or dark as a whole, which needs no user character */
    int row_ends[PATCH_ROWS]; /* in dots from the top */
};

/* No stroke lies across two rows of cells, whose gap would split it. */
static struct font font_create(const struct draft *draft, struct spacing spacing, int height)
{
    int cell = draft->sign->cell_height, dots = height * cell;
    bool whole_cells = spacing.width == WIDEST && height >= PATCH_ROWS;
    int stroke = whole_cells ? cell : (height < spacing.width ? height : spacing.width) + 1;
    int middle = height % 2 ? (dots - stroke) / 2 : dots / 2 - stroke;
    if (height == 2 && stroke > 2) { /* the top row holds two strokes */
        middle++;
        stroke--;
    }
    return (struct font){
        spacing, height, cell, whole_cells, {stroke, middle, middle + stroke, dots - stroke, dots}};
}

static const struct figure *find_figure(uint32_t ch)
{
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        if ((uint32_t)figures[i].ch == ch)
            return &figures[i];
    }
    return NULL;
}

static int width_of(const struct font *font, const struct figure *figure)
{
    return figure && figure->rows ? font->spacing.width : 1;
}

static void draw_punctuation(const struct font *font, char ch, int row,
                             uint8_t dots[CELL_MAX_HEIGHT])
{
    static const uint8_t dot[] = {0x0E, 0x0E, 0x0E}, comma[] = {0x0E, 0x0E, 0x06, 0x0C};
    int last = font->height - 1, upper = font->height / 2 - 1,
        spare = font->cell_height - (int)sizeof dot;
    bool has_tail = ch == ',' && font->whole_cells;
    if (ch == ':' ? row != upper && row != last - upper : row < last - has_tail)
        return;
    if (font->whole_cells)
        memset(dots, FULL_ROW, (size_t)font->cell_height);
    else if (ch == ',')
        memcpy(dots + font->cell_height - sizeof comma, comma, sizeof comma);
    else if (ch == ':' && font->height % 2 == 0)
        memcpy(dots + spare / 2, dot, sizeof dot);
    else
        memcpy(dots + (ch == ':' && row > upper ? 0 : spare), dot, sizeof dot);
}

/* The cell in a figure's `column`, and its `row` from the top. */
static void draw_cell(const struct font *font, const struct figure *figure, int column, int row,
                      uint8_t dots[CELL_MAX_HEIGHT])
{
    static const int side_dots[WIDEST + 1] = {0, 1, 3, 5};
    memset(dots, 0, CELL_MAX_HEIGHT);
    if (!figure->rows) {
        draw_punctuation(font, figure->ch, row, dots);
        return;
    }
    int side = side_dots[font->spacing.width], right = font->spacing.width * CELL_WIDTH - side;
    for (int y = 0, patch_row = 0; y < font->cell_height; y++) {
        while (row * font->cell_height + y >= font->row_ends[patch_row])
            patch_row++;
        for (int x = column * CELL_WIDTH; x < (column + 1) * CELL_WIDTH; x++) {
            int bit = x < side ? 2 : x < right ? 1 : 0;
            dots[y] = (uint8_t)(dots[y] << 1 | ((figure->rows[patch_row] - '0') >> bit & 1));
        }
    }
}

static struct token draw_token(const struct draft *draft, const struct cell *pen,
                               const uint8_t dots[CELL_MAX_HEIGHT])
{
    bool top = dots[0], bottom = dots[draft->sign->cell_height - 1];
    uint32_t meaning = top == bottom ? U'■' : top ? U'▀' : U'▄';
    if (top && bottom && dots[draft->sign->cell_height / 2])
        meaning = U'█';
    struct token token = pen_draw(draft, pen, dots, meaning, pen_block(draft));
    token.glyph_priority = GLYPH_PRIORITY_BIG;
    return token;
}

/* For all the figures, so that the size does not depend on which are on show. */
static int count_user_glyphs(const struct draft *draft, const struct font *font)
{
    uint8_t shapes[MOST_SHAPES][CELL_MAX_HEIGHT];
    int count = 0;
    for (const struct figure *figure = figures; figure < figures + COUNT_OF(figures); figure++) {
        int width = width_of(font, figure);
        for (int cell = 0; cell < width * font->height && count < MOST_SHAPES; cell++) {
            draw_cell(font, figure, cell % width, cell / width, shapes[count]);
            int known = 0;
            while (memcmp(shapes[known], shapes[count], CELL_MAX_HEIGHT) != 0)
                known++;
            count += known == count &&
                     draw_token(draft, &CELL_BLANK, shapes[count]).cell.flags & CELL_DRAWN;
        }
    }
    return count;
}

/* A digit with a part missing could be read as another, so a font gets all its glyphs or none. */
static bool reserve_glyphs(struct draft *draft, const struct font *font)
{
    uint64_t bit = UINT64_C(1) << (font->height * WIDEST + font->spacing.width);
    if (draft->sign->user_glyphs == 0 || draft->tall.fonts & bit)
        return draft->sign->user_glyphs > 0 || font->whole_cells;
    int glyphs = draft->tall.font_glyphs + count_user_glyphs(draft, font);
    if (glyphs > draft->sign->user_glyphs)
        return false;
    draft->tall.fonts |= bit;
    draft->tall.font_glyphs = glyphs;
    return true;
}

static bool needs_gap(const struct font *font, const struct token *tokens, size_t at)
{
    const struct figure *left = at ? find_figure(tokens[at - 1].cell.ch) : NULL;
    const struct figure *right = find_figure(tokens[at].cell.ch);
    return left && right && ((left->rows && right->rows) || font->spacing.around_punctuation);
}

static size_t measure(const struct font *font, const struct token *tokens, size_t count)
{
    size_t width = 0;
    for (size_t i = 0; i < count; i++)
        width +=
            needs_gap(font, tokens, i) + (size_t)width_of(font, find_figure(tokens[i].cell.ch));
    return width;
}

static void add_figure(struct draft *draft, const struct font *font, struct token small)
{
    const struct figure *figure = find_figure(small.cell.ch);
    int row = font->height - 1 - draft->tall.row;
    if (!figure || row < 0) {
        draft_insert(draft, draft->count, (size_t)width_of(font, figure),
                     draft->tall.row == 0 ? small : (struct token){CELL_BLANK});
        return;
    }
    struct cell pen = small.cell; /* without a cursor, which would double the user glyphs */
    memset(pen.other_dots, 0, sizeof pen.other_dots);
    pen.flags &= ~(CELL_TOGGLE | (pen.flags & CELL_FLASH ? 0 : CELL_ON_CLOCK_B));
    for (int column = 0; column < width_of(font, figure); column++) {
        uint8_t dots[CELL_MAX_HEIGHT];
        draw_cell(font, figure, column, row, dots);
        draft_add(draft, draw_token(draft, &pen, dots));
    }
}

static void enlarge(struct draft *draft, const struct font *font, size_t start)
{
    size_t count = draft->count - start;
    struct token *small = must_resize(NULL, count, sizeof *small);
    memcpy(small, &draft->tokens[start], count * sizeof *small);
    draft->count = start;
    for (size_t i = 0; i < count; i++) {
        draft_insert(draft, draft->count, needs_gap(font, small, i), (struct token){CELL_BLANK});
        add_figure(draft, font, small[i]);
    }
    free(small);
    draft_bind_figure(draft, start);
}

static bool has_figure(const struct draft *draft, size_t start)
{
    for (size_t i = start; i < draft->count; i++) {
        const struct figure *figure = find_figure(draft->tokens[i].cell.ch);
        if (figure && figure->rows)
            return true;
    }
    return false;
}

int big_enlarge(struct draft *draft, const struct span *span, size_t start, size_t room)
{
    if (!has_figure(draft, start)) {
        if (span->kind == SPAN_TEXT || span->kind == SPAN_CLOCK)
            warnings_add(draft->warnings, "Only digits can be \"big\": letters keep their size");
        return 1;
    }
    int height = draft_fit_height(draft, span->height ? span->height : draft->tall.big_height);
    const char *lack = "rows";
    for (size_t i = 0; i < COUNT_OF(spacings) && height > 1; i++) {
        struct font font = font_create(draft, spacings[i], height);
        if (measure(&font, &draft->tokens[start], draft->count - start) > room) {
            lack = "columns";
        } else if (reserve_glyphs(draft, &font)) {
            if (draft->sign->user_glyphs == 0)
                warnings_add(
                    draft->warnings,
                    "This sign has no user characters: big figures are made of whole cells");
            enlarge(draft, &font, start);
            return height;
        } else {
            lack = "user characters";
        }
    }
    warnings_add(draft->warnings,
                 "Big figures are shown at the normal size: the sign has too few %s for them",
                 lack);
    return 1;
}
