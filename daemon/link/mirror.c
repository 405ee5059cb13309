/* The mirror, and the font that it borrows from the real sign. */
#include "daemon/link/mirror.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

void mirror_finish(struct mirror *mirror)
{
    panel_destroy(mirror->panel);
    free(mirror->font);
}

static void apply_font(struct mirror *mirror)
{
    for (size_t code = 0; mirror->font && code < COUNT_OF(mirror->font->known); code++) {
        if (mirror->font->known[code])
            panel_set_rom_glyph(mirror->panel, (uint8_t)code, mirror->font->dots[code]);
    }
}

void mirror_reset(struct mirror *mirror, const struct device *device, int baud, usec now)
{
    struct panel_options options = {0};
    device->driver->describe_panel(device, &options);
    options.baud = baud;
    options.mirror = true;

    /* A sign may report a make that the model lacks, and then the last guess has to do. */
    struct panel *panel = panel_create(&options, now);
    assert(panel || mirror->panel);
    if (!panel)
        return;
    panel_destroy(mirror->panel);
    mirror->panel = panel;
    apply_font(mirror);
}

void mirror_set_font(struct mirror *mirror, const struct device_font *font)
{
    if (!mirror->font)
        mirror->font = must_alloc(sizeof *font);
    *mirror->font = *font;
    apply_font(mirror);
}

json_t *mirror_save_font(const struct mirror *mirror)
{
    const struct device_font *font = mirror->font;
    if (!font)
        return NULL;
    json_t *saved = json_object();
    for (size_t code = 0; code < COUNT_OF(font->known); code++) {
        if (!font->known[code])
            continue;
        char key[3], rows[2 * CELL_MAX_HEIGHT + 1];
        snprintf(key, sizeof key, "%02zx", code);
        for (size_t row = 0; row < CELL_MAX_HEIGHT; row++)
            snprintf(rows + 2 * row, 3, "%02x", font->dots[code][row]);
        json_object_set_new(saved, key, json_string(rows));
    }
    return saved;
}

static bool parse_hex(const char *text, uint8_t *bytes, size_t count)
{
    if (!text || strspn(text, "0123456789abcdef") != 2 * count || text[2 * count])
        return false;
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)strtoul((char[]){text[2 * i], text[2 * i + 1], 0}, NULL, 16);
    return true;
}

void mirror_restore_font(struct mirror *mirror, json_t *saved)
{
    struct device_font font = {0};
    const char *key;
    json_t *rows;
    json_object_foreach (saved, key, rows) {
        uint8_t code;
        if (!parse_hex(key, &code, 1) ||
            !parse_hex(json_string_value(rows), font.dots[code], CELL_MAX_HEIGHT))
            return;
        font.known[code] = true;
    }
    if (json_object_size(saved) > 0)
        mirror_set_font(mirror, &font);
}

void model_set_flash(struct panel *panel, usec now, double hz, enum flash_hold hold)
{
    static const enum panel_flash states[] = {
        [FLASH_RUNNING] = PANEL_FLASH_RUNNING,
        [FLASH_HELD_INACTIVE] = PANEL_FLASH_INACTIVE,
        [FLASH_HELD_ACTIVE] = PANEL_FLASH_ACTIVE,
    };
    panel_set_flash_hz(panel, now, hz);
    panel_set_flash(panel, now, 1, states[hold]);
    panel_set_flash(panel, now, 2, states[hold]);
}
