/* What a sign can do, as the API lists it. */
#include "daemon/display/capabilities.h"

#include "daemon/base/memory.h"
#include "daemon/display/frame.h"

/* By the bit that each has in enum feature. */
static const char *const feature_names[] = {
    "acknowledge", "effects",      "blink",       "second-clock", "flash-color", "toggle",
    "reveal",      "brightness",   "palette",     "auto-flash",   "flash-clock", "backlight",
    "cursor",      "color-scheme", "accessories", "keypad",
};

static json_t *names_of(unsigned bits, const char *const names[], size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        if (bits & (1U << i))
            json_array_append_new(list, json_string(names[i]));
    }
    return list;
}

json_t *capabilities_describe(const struct capabilities *capabilities)
{
    json_t *colors = names_of(capabilities->colors, color_names, COLOR_COUNT);
    json_t *features = names_of(capabilities->features, feature_names, COUNT_OF(feature_names));
    return json_pack("{s:o, s:o, s:s, s:i, s:i, s:i}", "colors", colors, "features", features,
                     "charset", capabilities->charset->name, "user_glyphs",
                     capabilities->user_glyphs, "cell_width", CELL_WIDTH, "cell_height",
                     capabilities->cell_height);
}
