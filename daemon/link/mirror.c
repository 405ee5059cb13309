/* Tracks what the signs on a link show, and keeps the font that was read from the real sign. */
#include "daemon/link/mirror.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/link/frame_view.h"

struct mirror_sign {
    struct frame_view view;
    struct frame *submitted; /* of the job that has not started; NULL if it has none */
};

struct mirror {
    struct panel *panel;      /* NULL if the driver has none: only then are `signs` used */
    struct device_font *font; /* NULL until it is known */
    size_t sign_count;
    struct mirror_sign signs[];
};

struct mirror *mirror_create(size_t sign_count)
{
    struct mirror *mirror = must_alloc(sizeof *mirror + sign_count * sizeof *mirror->signs);
    mirror->sign_count = sign_count;
    for (size_t unit = 0; unit < sign_count; unit++)
        mirror->signs[unit].view = (struct frame_view){.power = true, .backlight = true};
    return mirror;
}

static void drop_frames(struct mirror *mirror)
{
    for (size_t unit = 0; unit < mirror->sign_count; unit++) {
        frame_assign(&mirror->signs[unit].view.frame, NULL);
        frame_assign(&mirror->signs[unit].submitted, NULL);
    }
}

void mirror_destroy(struct mirror *mirror)
{
    drop_frames(mirror);
    panel_destroy(mirror->panel);
    free(mirror->font);
    free(mirror);
}

static void apply_font(struct mirror *mirror)
{
    if (!mirror->panel || !mirror->font)
        return;
    for (size_t code = 0; code < COUNT_OF(mirror->font->known); code++) {
        if (mirror->font->known[code])
            panel_set_rom_glyph(mirror->panel, (uint8_t)code, mirror->font->dots[code]);
    }
}

static void replace_panel(struct mirror *mirror, const struct device *device, int baud, usec now)
{
    struct panel_options options = {0};
    device->driver->describe_panel(device, &options);
    options.baud = baud;
    options.mirror = true;

    /* A sign may report a make that the software panel lacks. The last guess then has to do. */
    struct panel *panel = panel_create(&options, now);
    assert(panel || mirror->panel);
    if (!panel)
        return;
    panel_destroy(mirror->panel);
    mirror->panel = panel;
    apply_font(mirror);
}

void mirror_reset(struct mirror *mirror, const struct device *device, int baud, usec now)
{
    if (device->driver->describe_panel) {
        replace_panel(mirror, device, baud, now);
        return;
    }
    drop_frames(mirror);
    for (size_t unit = 0; unit < mirror->sign_count; unit++) {
        const struct capabilities *size = device->driver->capabilities(device, unit);
        assert(size->columns * size->rows <= MAX_SIGN_CELLS);
        mirror->signs[unit].view.capabilities = *size;
    }
}

void mirror_note_traffic(struct mirror *mirror, usec now, bool sent, const uint8_t *bytes,
                         size_t count)
{
    if (mirror->panel && sent)
        panel_write(mirror->panel, now, bytes, count);
    else if (mirror->panel)
        panel_overhear(mirror->panel, now, bytes, count);
}

void mirror_note_submitted(struct mirror *mirror, size_t unit, const struct job *job)
{
    if (!mirror->panel)
        frame_assign(&mirror->signs[unit].submitted, job->frame);
}

bool mirror_note_started(struct mirror *mirror, size_t unit)
{
    if (mirror->panel)
        return false;
    struct mirror_sign *sign = &mirror->signs[unit];
    if (sign->submitted) {
        assert(sign->submitted->columns == sign->view.capabilities.columns &&
               sign->submitted->rows == sign->view.capabilities.rows);
        frame_assign(&sign->view.frame, sign->submitted);
    }
    return true;
}

void mirror_note_appearance(struct mirror *mirror, size_t unit, const struct appearance *appearance)
{
    struct frame_view *view = &mirror->signs[unit].view;
    view->power = appearance->power;
    view->backlight = appearance->backlight || !capable(&view->capabilities, CAN_BACKLIGHT);
}

void mirror_set_flash(struct mirror *mirror, usec now, double hz, enum flash_hold hold)
{
    if (mirror->panel)
        set_panel_flash(mirror->panel, now, hz, hold);
}

void mirror_screen(struct mirror *mirror, usec now, size_t unit, struct panel_screen *screen)
{
    assert(unit < mirror->sign_count);
    if (mirror->panel)
        panel_screen(mirror->panel, now, unit, screen);
    else
        frame_view_screen(&mirror->signs[unit].view, screen);
}

void mirror_picture(struct mirror *mirror, usec now, size_t unit, struct panel_picture *picture)
{
    assert(unit < mirror->sign_count);
    if (mirror->panel)
        panel_picture(mirror->panel, now, unit, picture);
    else
        frame_view_picture(&mirror->signs[unit].view, picture);
}

usec mirror_next_change(struct mirror *mirror, usec now)
{
    return mirror->panel ? panel_next_change(mirror->panel, now) : NEVER;
}

bool mirror_rom_glyph(const struct mirror *mirror, size_t unit, uint8_t code,
                      uint8_t dots[CELL_MAX_HEIGHT])
{
    return mirror->panel ? panel_rom_glyph(mirror->panel, code, dots)
                         : frame_view_rom_glyph(&mirror->signs[unit].view, code, dots);
}

bool mirror_has_font(const struct mirror *mirror)
{
    return mirror->font != NULL;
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

void set_panel_flash(struct panel *panel, usec now, double hz, enum flash_hold hold)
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
