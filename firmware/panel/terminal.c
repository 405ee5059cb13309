/* Draws a picture of a sign as ANSI text. */
#include "firmware/panel/terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "firmware/panel/paint.h"

enum {
    FOREGROUND = 38,
    BACKGROUND = 48,
    LOG_ROWS = 4, /* kept for other output below a pinned sign */
    CELL_PITCH = PANEL_CELL_WIDTH + 1,
};

struct pen {
    FILE *out;
    const struct panel_picture *picture;
    bool true_color;
    long colors[2]; /* in force, foreground and background; -1 for the terminal's own */
};

/* A way to draw dots with characters. */
struct style {
    int across, down; /* dots to a character */
    int width;        /* terminal columns to a character */
    void (*draw)(struct pen *pen, int column, int row, int x, int y);
};

bool panel_terminal_measure(struct panel_terminal *terminal, int fd)
{
    struct winsize size;
    const char *kind = getenv("TERM");
    if (ioctl(fd, TIOCGWINSZ, &size) < 0 || !kind || strcmp(kind, "dumb") == 0)
        return false;
    const char *colors = getenv("COLORTERM");
    int columns = size.ws_col ? size.ws_col : 80;
    int rows = size.ws_row ? size.ws_row : 24;
    if (columns != terminal->columns || rows != terminal->rows)
        terminal->pinned_rows = 0; /* resizing undoes the scrolling region */
    terminal->columns = columns;
    terminal->rows = rows;
    terminal->true_color = colors && (!strcmp(colors, "truecolor") || !strcmp(colors, "24bit"));
    return true;
}

/* The nearest step of xterm's colour cube, whose levels are 0, 95, 135, 175, 215 and 255. */
static int cube_step(int value)
{
    return value < 48 ? 0 : value < 115 ? 1 : (value - 35) / 40;
}

/* The lowest step is so wide that a dim green's trace of red would share it, and make a yellow. */
static int tint_step(int value, int strongest)
{
    int step = cube_step(value);
    return step == cube_step(strongest) && 3 * value < 2 * strongest ? 0 : step;
}

static int xterm_color(struct panel_rgb color)
{
    int strongest = MAX(color.r, MAX(color.g, color.b));
    int cube = 36 * tint_step(color.r, strongest) + 6 * tint_step(color.g, strongest) +
               tint_step(color.b, strongest);
    /* The cube has nothing darker than 95 but black. The greys go 8, 18, 28 and so on. */
    return cube ? 16 + cube : 232 + (color.r + color.g + color.b) / 30;
}

static void set_color(struct pen *pen, int layer, struct panel_rgb color)
{
    long code = pen->true_color ? color.r << 16 | color.g << 8 | color.b : xterm_color(color);
    if (pen->colors[layer == BACKGROUND] == code)
        return;
    pen->colors[layer == BACKGROUND] = code;
    if (pen->true_color)
        fprintf(pen->out, "\033[%d;2;%d;%d;%dm", layer, color.r, color.g, color.b);
    else
        fprintf(pen->out, "\033[%d;5;%ldm", layer, code);
}

/* A dot of a cell, or the housing beyond the cell's edge. */
static struct panel_rgb dot_at(const struct panel_picture *picture, int column, int row, int x,
                               int y)
{
    if (x >= PANEL_CELL_WIDTH || y >= picture->cell_height)
        return picture->background;
    int line = row * picture->cell_height + y;
    return picture->dots[(line * picture->columns + column) * PANEL_CELL_WIDTH + x];
}

static void draw_disc(struct pen *pen, int column, int row, int x, int y)
{
    set_color(pen, FOREGROUND, dot_at(pen->picture, column, row, x, y));
    fputs(pen->picture->round ? "● " : "■ ", pen->out);
}

static void draw_halves(struct pen *pen, int column, int row, int x, int y)
{
    set_color(pen, FOREGROUND, dot_at(pen->picture, column, row, x, y));
    set_color(pen, BACKGROUND, dot_at(pen->picture, column, row, x, y + 1));
    fputs("▀", pen->out);
}

/* A Braille character has one colour, so it takes the mean of its lit dots. */
static void draw_braille(struct pen *pen, int column, int row, int x, int y)
{
    static const uint8_t bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    const struct panel_picture *picture = pen->picture;
    int pattern = 0;
    int lit = 0;
    int sum[3] = {0};
    for (int i = 0; i < 8; i++) {
        struct panel_rgb dot = dot_at(picture, column, row, x + i % 2, y + i / 2);
        if (paint_same(dot, picture->unlit) || paint_same(dot, picture->background))
            continue;
        pattern |= bits[i / 2][i % 2];
        lit++;
        sum[0] += dot.r;
        sum[1] += dot.g;
        sum[2] += dot.b;
    }
    if (lit == 0) {
        fputc(' ', pen->out);
        return;
    }
    set_color(pen, FOREGROUND, (struct panel_rgb){sum[0] / lit, sum[1] / lit, sum[2] / lit});
    fprintf(pen->out, "\xE2%c%c", 0xA0 | pattern >> 6, 0x80 | (pattern & 0x3F)); /* U+2800 on */
}

/* The largest first. */
static const struct style styles[] = {
    {1, 1, 2, draw_disc},
    {1, 2, 1, draw_halves},
    {2, 4, 1, draw_braille},
};

static int cell_columns(const struct style *style)
{
    return CELL_PITCH / style->across * style->width;
}

/* With at least one dot's height of housing below the cell. */
static int cell_rows(const struct style *style, const struct panel_picture *picture)
{
    return picture->cell_height / style->down + 1;
}

static const struct style *choose_style(const struct panel_terminal *terminal,
                                        const struct panel_picture *picture)
{
    const struct style *style = styles;
    const struct style *smallest = &styles[sizeof styles / sizeof styles[0] - 1];
    while (style < smallest &&
           (picture->columns * cell_columns(style) + 2 >= terminal->columns ||
            picture->rows * cell_rows(style, picture) + 1 + LOG_ROWS > terminal->rows))
        style++;
    return style;
}

/* One line of text through some cells of a row. A `y` below the cells draws only housing. */
static void draw_line(struct pen *pen, const struct style *style, int first, int end, int row,
                      int y)
{
    pen->colors[0] = pen->colors[1] = -1;
    set_color(pen, BACKGROUND, pen->picture->background);
    fputc(' ', pen->out);
    for (int column = first; column < end; column++) {
        for (int x = 0; x < CELL_PITCH; x += style->across)
            style->draw(pen, column, row, x, y);
    }
    fputs(" \033[0m\n", pen->out);
}

static char *close_text(FILE *out, char **text)
{
    if (fclose(out) == 0)
        return *text;
    free(*text);
    return NULL;
}

char *panel_terminal_draw(const struct panel_terminal *terminal,
                          const struct panel_picture *picture)
{
    char *text = NULL;
    size_t size;
    struct pen pen = {open_memstream(&text, &size), picture, terminal->true_color};
    if (!pen.out)
        return NULL;

    /* A sign that is too wide even for the smallest style is drawn in parts, one below another. */
    const struct style *style = choose_style(terminal, picture);
    int fit = (terminal->columns - 3) / cell_columns(style);
    for (int first = 0; fit > 0 && first < picture->columns; first += fit) {
        int end = first + fit < picture->columns ? first + fit : picture->columns;
        draw_line(&pen, style, first, end, 0, picture->cell_height);
        for (int row = 0; row < picture->rows; row++) {
            for (int line = 0; line < cell_rows(style, picture); line++)
                draw_line(&pen, style, first, end, row, line * style->down);
        }
    }
    return close_text(pen.out, &text);
}

/* Scrolls what the terminal holds out of sight, and confines scrolling to below the sign. */
static void make_room(FILE *out, const struct panel_terminal *terminal, int rows)
{
    fputs(PANEL_TERMINAL_UNPIN, out);
    for (int i = 0; i < terminal->rows; i++)
        fputc('\n', out);
    fprintf(out, "\033[%d;%dr\033[%d;1H", rows + 1, terminal->rows, rows + 1);
}

char *panel_terminal_pin(struct panel_terminal *terminal, const char *drawing)
{
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;

    int rows = 0;
    for (const char *c = drawing; *c && rows < terminal->rows - LOG_ROWS; c++)
        rows += *c == '\n';
    if (rows != terminal->pinned_rows)
        make_room(out, terminal, rows);
    terminal->pinned_rows = rows;

    fputs("\0337", out);
    for (int row = 1; row <= rows; row++) {
        int length = (int)strcspn(drawing, "\n");
        fprintf(out, "\033[%d;1H%.*s\033[K", row, length, drawing);
        drawing += length + 1;
    }
    fputs("\0338", out);
    return close_text(out, &text);
}
