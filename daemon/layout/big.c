/*
 * Draws figures several rows high. Each digit is a grid of 3 by 5 patches, stretched over its
 * cells. The patches line up from digit to digit, so all ten are made of a few user characters.
 */
#include "daemon/layout/big.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/layout/pen.h"

enum {
    PATCH_COLUMNS = 3,
    PATCH_ROWS = 5,
    WIDEST = 3, /* in cells */
    MOST_SHAPES = 256,
};

/* Five rows of three bits, the top row first. Punctuation is one cell wide. */
static const struct figure {
    char ch;
    const char *rows;
} figures[] = {
    {'0', "75557"}, {'1', "62227"}, {'2', "71747"}, {'3', "71317"}, {'4', "55711"},
    {'5', "74717"}, {'6', "74757"}, {'7', "71111"}, {'8', "75757"}, {'9', "75717"},
    {'-', "00700"}, {':', "02020"}, {'.', "00002"}, {',', "00026"},
};

struct font {
    int width, height; /* of a digit, in cells */
    int cell_height;
    bool whole_cells; /* every cell is lit or dark as a whole, which needs no user character */
    int row_ends[PATCH_ROWS]; /* in dots from the top */
};

static struct font font_create(const struct draft *draft, int width, int height)
{
    int cell = draft->sign->cell_height, dots = height * cell;
    struct font font = {width, height, cell, width == WIDEST && height >= PATCH_ROWS};
    int stroke = font.whole_cells ? cell : dots / PATCH_ROWS;
    int middle = (dots - stroke) / 2;
    if (font.whole_cells)
        middle = middle / cell * cell;
    else if (height == 2) /* too thin to be split between the two rows */
        middle = cell - stroke;
    memcpy(font.row_ends, (int[]){stroke, middle, middle + stroke, dots - stroke, dots},
           sizeof font.row_ends);
    return font;
}

static const struct figure *find_figure(uint32_t ch)
{
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        if ((uint32_t)figures[i].ch == ch)
            return &figures[i];
    }
    return NULL;
}

static bool is_punctuation(const struct figure *figure)
{
    return strchr(":.,", figure->ch) != NULL;
}

static int width_of(const struct font *font, const struct figure *figure)
{
    return !figure || is_punctuation(figure) ? 1 : font->width;
}

/* The three bits of the patches at a height. Punctuation's patches are no taller than a stroke. */
static int patches_at(const struct font *font, const struct figure *figure, int y)
{
    int row = 0;
    while (y >= font->row_ends[row])
        row++;
    int top = row ? font->row_ends[row - 1] : 0,
        spare = font->row_ends[row] - top - font->row_ends[0];
    if (is_punctuation(figure) && spare > 0) {
        top += figure->ch == ',' ? spare : font->whole_cells ? 0 : spare / 2;
        if (y < top || y >= top + font->row_ends[0])
            return 0;
    }
    return figure->rows[row] - '0';
}

/* The cell in a figure's `column`, and its `row` from the top. */
static void draw_cell(const struct font *font, const struct figure *figure, int column, int row,
                      uint8_t dots[CELL_MAX_HEIGHT])
{
    static const int side_dots[WIDEST + 1] = {0, 1, 3, 5};
    int cells = width_of(font, figure), side = side_dots[cells];
    memset(dots, 0, CELL_MAX_HEIGHT);
    for (int y = 0; y < font->cell_height; y++) {
        int patches = patches_at(font, figure, row * font->cell_height + y);
        for (int x = column * CELL_WIDTH; x < (column + 1) * CELL_WIDTH; x++) {
            int patch = x < side ? 4 : x < cells * CELL_WIDTH - side ? 2 : 1;
            bool lit = font->whole_cells && cells == 1 ? patches : patches & patch;
            dots[y] = (uint8_t)(dots[y] << 1 | lit);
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
    uint64_t bit = UINT64_C(1) << (font->height * WIDEST + font->width);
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
    return left && right && font->width > 1 &&
           (font->whole_cells || (!is_punctuation(left) && !is_punctuation(right)));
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
        if (figure && !is_punctuation(figure))
            return true;
    }
    return false;
}

int big_enlarge(struct draft *draft, const struct span *span, size_t start, size_t room)
{
    if (!has_figure(draft, start)) {
        if (span->kind == SPAN_TEXT || span->kind == SPAN_CLOCK)
            warnings_add(draft->warnings, "Only figures can be \"big\": letters keep their size");
        return 1;
    }
    int height = draft_fit_height(draft, span->height ? span->height : draft->tall.big_height);
    const char *lack = "rows";
    for (int width = WIDEST; width > 0 && height > 1; width--) {
        struct font font = font_create(draft, width, height);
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
    warnings_add(draft->warnings, "Big figures show at the normal size: there are too few %s",
                 lack);
    return 1;
}
