/* The default appearance, and the comparison of two appearances. */
#include "daemon/display/appearance.h"

#include <string.h>

struct appearance appearance_default(void)
{
    struct appearance appearance = {
        .power = true,
        .brightness = 100,
        .auto_flash_ms = 40,
        .backlight = true,
        .color_scheme = {.blink_on = SCHEME_RED, .blink_off = SCHEME_OFF, .blink_ms = 500},
    };
    for (int row = 0; row < PALETTE_ROWS; row++) {
        appearance.palette.yellow[row] = (struct tint){100, 100};
        appearance.palette.reverse_yellow[row] = (struct tint){100, 100};
    }
    appearance.buffered_palette = appearance.palette;
    return appearance;
}

static bool cursor_equal(const struct cursor *a, const struct cursor *b)
{
    return a->style == b->style && a->blink == b->blink && a->row == b->row &&
           a->column == b->column;
}

static bool scheme_equal(const struct color_scheme *a, const struct color_scheme *b)
{
    return a->chosen == b->chosen && a->normal == b->normal && a->blink_on == b->blink_on &&
           a->blink_off == b->blink_off && a->blank_minutes == b->blank_minutes &&
           a->blink_ms == b->blink_ms && a->writes == b->writes;
}

bool appearance_equal(const struct appearance *a, const struct appearance *b)
{
    return a->power == b->power && a->brightness == b->brightness &&
           memcmp(&a->palette, &b->palette, sizeof a->palette) == 0 &&
           memcmp(&a->buffered_palette, &b->buffered_palette, sizeof a->palette) == 0 &&
           a->auto_flash_ms == b->auto_flash_ms && a->flash_hz == b->flash_hz &&
           a->flash_hold == b->flash_hold && a->alarm == b->alarm && a->backlight == b->backlight &&
           cursor_equal(&a->cursor, &b->cursor) &&
           memcmp(a->accessories, b->accessories, sizeof a->accessories) == 0 &&
           scheme_equal(&a->color_scheme, &b->color_scheme);
}
