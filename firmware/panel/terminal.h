/*
 * Draws a picture of a sign as ANSI text: in Braille dots on a narrow terminal, and larger where
 * there is room. To show a sign live above a scrolling log:
 *
 *     panel_terminal_measure(&terminal, fd);
 *     char *drawing = panel_terminal_draw(&terminal, &picture);
 *     char *pinned = panel_terminal_pin(&terminal, drawing);
 *
 * Write `pinned` whenever the picture changes, and PANEL_TERMINAL_UNPIN before leaving.
 */
#pragma once

#include "firmware/panel/panel.h"

#define PANEL_TERMINAL_UNPIN "\0337\033[r\0338"

/* Start with a zeroed one. */
struct panel_terminal {
    int columns, rows; /* the room that there is */
    bool true_color;   /* otherwise the 256 colours of xterm */
    int pinned_rows;   /* how many rows panel_terminal_pin has set aside */
};

/* Reads the size and colours of the terminal at `fd`. False if it cannot show a sign. */
bool panel_terminal_measure(struct panel_terminal *terminal, int fd);

/* Whole lines, none wider than the terminal. The caller frees them; NULL if out of memory. */
char *panel_terminal_draw(const struct panel_terminal *terminal,
                          const struct panel_picture *picture);

/*
 * Text that puts `drawing` (of one sign, or several joined) at the top of the terminal, and makes
 * all other output scroll below it. The caller frees it; NULL if out of memory.
 */
char *panel_terminal_pin(struct panel_terminal *terminal, const char *drawing);
