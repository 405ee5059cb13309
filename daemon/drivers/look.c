#include "daemon/drivers/look.h"

struct look look_default(void)
{
    struct look look = {
        .power = true,
        .brightness = 100,
        .auto_flash_ms = 40,
        .backlight = true,
        .color_scheme = {.blink_on = SCHEME_RED, .blink_off = SCHEME_OFF, .blink_ms = 500},
    };
    for (int row = 0; row < PALETTE_ROWS; row++) {
        look.palette.yellow[row] = (struct tint){100, 100};
        look.palette.reverse_yellow[row] = (struct tint){100, 100};
    }
    look.buffered_palette = look.palette;
    return look;
}
