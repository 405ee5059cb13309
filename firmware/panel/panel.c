/* Runs a software panel and the wire that leads to it, event by event, up to the caller's time. */
#include "firmware/panel/panel.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/panel/family.h"

enum {
    MAX_NOISE = 4096,
};

struct panel {
    const struct panel_family *family;
    void *device; /* the family's state */
    size_t sign_count;
    struct wire commands;
    struct panel_base base;
    int64_t latency, delay; /* of the adapter */
    uint32_t noise;
};

static const struct panel_family *const families[] = {&edf_family, &qedd9008_family,
                                                      &walldisplay_family, &edc_family};

static const struct panel_family *find_family(const char *name)
{
    for (size_t i = 0; name && i < sizeof families / sizeof families[0]; i++) {
        if (strcmp(name, families[i]->name) == 0)
            return families[i];
    }
    return NULL;
}

struct panel *panel_create(const struct panel_options *options, int64_t now)
{
    const struct panel_family *family = find_family(options->family);
    if (!family || options->baud < 0 || options->sign_count > PANEL_MAX_SIGNS)
        return NULL;
    struct panel *panel = calloc(1, sizeof *panel);
    if (!panel)
        return NULL;

    panel->family = family;
    wire_init(&panel->commands, options->baud);
    panel_base_init(&panel->base, options, now);
    panel->device = calloc(1, family->size(options));
    if (panel->device)
        panel->sign_count = family->init(panel->device, &panel->base);
    assert(panel->sign_count <= PANEL_MAX_SIGNS);
    if (panel->sign_count == 0) {
        panel_destroy(panel);
        return NULL;
    }
    return panel;
}

void panel_destroy(struct panel *panel)
{
    if (!panel)
        return;
    wire_finish(&panel->commands);
    panel_base_finish(&panel->base);
    free(panel->device);
    free(panel);
}

static void deliver(struct panel *panel)
{
    struct panel_base *base = &panel->base;
    uint8_t byte = wire_take(&panel->commands);
    enum wire_damage damage = wire_damage(&panel->commands, &byte);
    if (damage != WIRE_INTACT)
        base->excused = true;
    if (damage == WIRE_DROP)
        return;
    if (base->echoes)
        wire_put(&base->replies, base->now - base->replies.byte_time, byte);
    panel->family->receive(panel->device, byte);
    /* A damaged byte can look like the fresh start that ends an excuse. */
    if (damage != WIRE_INTACT)
        base->excused = true;
}

static int64_t device_deadline(const struct panel *panel)
{
    return panel->family->deadline ? panel->family->deadline(panel->device) : PANEL_NEVER;
}

static void catch_up(struct panel *panel, int64_t now)
{
    struct panel_base *base = &panel->base;
    for (;;) {
        int64_t device_at = device_deadline(panel);
        int64_t at = panel_base_sooner(device_at, wire_deadline(&panel->commands));
        if (at > now || at == PANEL_NEVER)
            break;
        if (at > base->now)
            base->now = at;
        if (at == device_at)
            panel->family->run(panel->device);
        else
            deliver(panel);
    }
    if (now > base->now)
        base->now = now;
}

void panel_write(struct panel *panel, int64_t now, const uint8_t *bytes, size_t count)
{
    catch_up(panel, now);
    for (size_t i = 0; i < count; i++)
        wire_put(&panel->commands, panel->base.now, bytes[i]);
}

void panel_set_adapter(struct panel *panel, int64_t latency, int64_t delay)
{
    panel->latency = latency;
    panel->delay = delay;
}

/* When the host can read the oldest reply byte, or PANEL_NEVER. */
static int64_t reply_deadline(const struct panel *panel)
{
    int64_t at = wire_deadline(&panel->base.replies);
    if (at == PANEL_NEVER)
        return at;
    at += panel->delay;
    return panel->latency ? (at + panel->latency - 1) / panel->latency * panel->latency : at;
}

size_t panel_read(struct panel *panel, int64_t now, uint8_t *bytes, size_t capacity)
{
    catch_up(panel, now);
    struct wire *replies = &panel->base.replies;
    size_t count = 0;
    while (count < capacity && replies->count > 0 && reply_deadline(panel) <= now)
        bytes[count++] = wire_take(replies);
    return count;
}

int64_t panel_deadline(const struct panel *panel)
{
    if (panel->base.options.mirror)
        return PANEL_NEVER;
    int64_t wires = panel_base_sooner(wire_deadline(&panel->commands), reply_deadline(panel));
    return panel_base_sooner(wires, device_deadline(panel));
}

size_t panel_backlog(struct panel *panel, int64_t now)
{
    catch_up(panel, now);
    return panel->commands.count;
}

void panel_set_dtr(struct panel *panel, int64_t now, bool high)
{
    /* The clocks only matter to whoever looks, so this is no reason to catch up. */
    (void)now;
    panel->base.dtr = high;
}

void panel_set_flash_hz(struct panel *panel, int64_t now, double hz)
{
    (void)now;
    panel->base.options.flash_hz = hz;
}

void panel_set_flash(struct panel *panel, int64_t now, int clock, enum panel_flash flash)
{
    catch_up(panel, now);
    if (clock >= 1 && clock <= PANEL_BASE_CLOCKS)
        panel->base.flash[clock - 1] = flash;
}

void panel_overhear(struct panel *panel, int64_t now, const uint8_t *bytes, size_t count)
{
    if (!panel->family->overhear || !panel->base.options.mirror)
        return;
    catch_up(panel, now);
    /* The real sign has had whatever it answers, even if our wire is slower than the real one. */
    while (panel->commands.count > 0)
        deliver(panel);
    panel->commands.free_at = panel->base.now;
    for (size_t i = 0; i < count; i++)
        panel->family->overhear(panel->device, bytes[i]);
}

void panel_set_rom_glyph(struct panel *panel, uint8_t code,
                         const uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    if (!panel->family->in_rom(code))
        return;
    panel_base_replace_glyph(&panel->base, code, dots);
    if (panel->family->font_changed)
        panel->family->font_changed(panel->device);
}

bool panel_rom_glyph(const struct panel *panel, uint8_t code, uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    if (!panel->family->in_rom(code))
        return false;
    panel_base_glyph(&panel->base, code, dots);
    return true;
}

bool panel_user_glyph(struct panel *panel, int64_t now, uint8_t code,
                      uint8_t dots[PANEL_MAX_CELL_HEIGHT])
{
    catch_up(panel, now);
    return panel->family->user_glyph && panel->family->user_glyph(panel->device, code, dots);
}

size_t panel_sign_count(const struct panel *panel)
{
    return panel->sign_count;
}

void panel_registers(struct panel *panel, int64_t now, size_t unit,
                     struct panel_registers *registers)
{
    catch_up(panel, now);
    registers->count = 0;
    if (unit < panel->sign_count)
        panel->family->registers(panel->device, unit, registers);
}

void panel_screen(struct panel *panel, int64_t now, size_t unit, struct panel_screen *screen)
{
    catch_up(panel, now);
    memset(screen, 0, sizeof *screen);
    if (unit < panel->sign_count)
        panel->family->screen(panel->device, unit, screen);
    assert(screen->columns * screen->rows <= PANEL_MAX_CELLS);
}

void panel_picture(struct panel *panel, int64_t now, size_t unit, struct panel_picture *picture)
{
    catch_up(panel, now);
    memset(picture, 0, offsetof(struct panel_picture, dots));
    if (unit < panel->sign_count)
        panel->family->picture(panel->device, unit, picture);
}

int64_t panel_next_change(struct panel *panel, int64_t now)
{
    catch_up(panel, now);
    int64_t event = panel_base_sooner(wire_deadline(&panel->commands), device_deadline(panel));
    return panel_base_sooner(event, panel->family->next_change(panel->device));
}

static bool plan_damage(struct wire *wire, enum wire_damage damage, int spared)
{
    wire->damage = damage;
    wire->spared = spared;
    return true;
}

static bool make_noise(struct panel *panel, int count)
{
    if (count > MAX_NOISE)
        return false;
    for (int i = 0; i < count; i++) {
        panel->noise = panel->noise * 1664525 + 1013904223; /* the same rubbish in every run */
        wire_put(&panel->base.replies, panel->base.now, (uint8_t)(panel->noise >> 24));
    }
    panel_base_spoil_reply(&panel->base);
    return true;
}

bool panel_inject(struct panel *panel, int64_t now, enum panel_fault fault, int argument)
{
    struct panel_base *base = &panel->base;
    catch_up(panel, now);
    if (argument < 0)
        return false;

    switch (fault) {
    case PANEL_FAULT_REBOOT:
        if (!panel->family->reboot(panel->device, argument))
            return false;
        base->excused = true;
        return true;
    case PANEL_FAULT_DROP_SENT:
        return plan_damage(&panel->commands, WIRE_DROP, argument);
    case PANEL_FAULT_FLIP_SENT:
        return plan_damage(&panel->commands, WIRE_FLIP, argument);
    case PANEL_FAULT_DROP_REPLY:
        return plan_damage(&base->replies, WIRE_DROP, argument);
    case PANEL_FAULT_FLIP_REPLY:
        return plan_damage(&base->replies, WIRE_FLIP, argument);
    case PANEL_FAULT_LATE_REPLY:
        base->reply_delay = (int64_t)argument * PANEL_BASE_MILLISECOND;
        return true;
    case PANEL_FAULT_NOISE:
        return make_noise(panel, argument);
    case PANEL_FAULT_ECHO:
        base->echoes = argument != 0;
        panel_base_spoil_reply(base);
        return true;
    case PANEL_FAULT_UNPLUG:
        wire_finish(&panel->commands);
        wire_finish(&base->replies);
        base->excused = true;
        return true;
    default:
        return panel->family->inject && panel->family->inject(panel->device, fault, argument);
    }
}

bool panel_press_keys(struct panel *panel, int64_t now, uint16_t keys)
{
    catch_up(panel, now);
    return panel->family->press_keys && panel->family->press_keys(panel->device, keys);
}

bool panel_take_breach(struct panel *panel, struct panel_breach *breach)
{
    return panel_base_take_breach(&panel->base, breach);
}
