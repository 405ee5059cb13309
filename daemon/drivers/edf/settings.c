/* Converts an appearance to EDF's settings, and tracks how commands and effects change them. */
#include "daemon/drivers/edf/settings.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/edf/encode.h"
#include "proto/edf_follow.h"

enum {
    DIMMEST = EFFECT_MIN_SAFE_CONTRAST,
    BRIGHTEST = EFFECT_MAX_CONTRAST,
    EVERY_PANEL = (1 << EDF_MAX_PANELS) - 1,

    G1 = 1 << EDF_GREEN1,
    R2 = 1 << EDF_RED2,
    G2 = 1 << EDF_GREEN2,
    R1 = 1 << EDF_RED1,
    YELLOW = G1 | R2,
    REVERSE = G2 | R1,
    EVERY_PLANE = YELLOW | REVERSE,
};

/*
 * The planes that a non-transfer effect acts on, if not all. A cross fade moves those in `against`
 * the other way.
 */
static const struct reach {
    uint8_t code, planes, against;
} reaches[] = {
    {0x01, YELLOW},
    {0x02, REVERSE},
    {0x04, YELLOW, REVERSE},
    {0x05, G1 | G2, R1 | R2},
    {0x10, R2},
    {0x11, G1},
    {0x12, R1},
    {0x13, G2},
    {0x14, R1 | R2},
    {0x15, G1 | G2},
    {0x16, R2 | G2},
    {0x17, R1 | G1},
    {0x18, R2, R1},
    {0x19, G1, G2},
    {0x1A, R2, G2},
    {0x1B, G1, R1},
    {0x40, YELLOW},
    {0x41, REVERSE},
    {0x42, YELLOW},
    {0x43, REVERSE},
    {0x60, YELLOW},
    {0x61, REVERSE},
};

static int rounded(int dividend, int divisor)
{
    return (dividend + divisor / 2) / divisor;
}

static int clamped(int value, int least, int most)
{
    return value < least ? least : value > most ? most : value;
}

static int contrast_at(int brightness)
{
    return DIMMEST + rounded((clamped(brightness, 1, 100) - 1) * (BRIGHTEST - DIMMEST), 99);
}

static uint8_t share_of(int contrast, int percent)
{
    return clamped(rounded(contrast * percent, 100), DIMMEST, contrast);
}

static struct light light_of(const struct palette *palette, int contrast)
{
    struct light light;
    for (int row = 0; row < EDF_DOT_ROWS; row++) {
        light.rows[row][EDF_GREEN1] = share_of(contrast, palette->yellow[row].green);
        light.rows[row][EDF_RED2] = share_of(contrast, palette->yellow[row].red);
        light.rows[row][EDF_GREEN2] = share_of(contrast, palette->reverse_yellow[row].green);
        light.rows[row][EDF_RED1] = share_of(contrast, palette->reverse_yellow[row].red);
    }
    return light;
}

struct edf_settings settings_of_appearance(const struct appearance *appearance, int panels)
{
    int contrast = contrast_at(appearance->brightness);
    return (struct edf_settings){
        .panels = panels,
        .scanning = EVERY_PANEL,
        .auto_flash = edf_auto_flash(appearance->auto_flash_ms).parameters[0],
        .live = light_of(&appearance->palette, contrast),
        .buffered = light_of(&appearance->buffered_palette, contrast),
    };
}

static int dimmed(int contrast, int brightness, int floor)
{
    contrast = clamped(contrast, floor, BRIGHTEST);
    if (contrast < DIMMEST)
        return contrast;
    int span = contrast_at(brightness) - DIMMEST;
    return DIMMEST + rounded((contrast - DIMMEST) * span, BRIGHTEST - DIMMEST);
}

/* A fade between equal contrasts would take no time, and whatever follows it would come early. */
static void keep_one_step(int *brighter, int *dimmer)
{
    if (*brighter != *dimmer)
        return;
    if (*dimmer > DIMMEST)
        --*dimmer;
    else
        ++*brighter;
}

struct effect_call settings_dim_effect(struct effect_call call, int brightness, int floor)
{
    if (!call.effect || !(call.effect->traits & EFFECT_FADES))
        return call;
    int fall = call.from - call.to;
    call.from = dimmed(call.from, brightness, floor);
    call.to = dimmed(call.to, brightness, floor);
    if (fall == 0)
        return call;

    if (fall > 0)
        keep_one_step(&call.from, &call.to);
    else
        keep_one_step(&call.to, &call.from);
    int ticks = abs(fall) * call.step_ms / EDF_TICK_MS;
    call.step_ms = clamped(rounded(ticks, abs(call.from - call.to)) * EDF_TICK_MS,
                           EFFECT_MIN_STEP_MS, EFFECT_MAX_STEP_MS);
    return call;
}

/* Like the sign, it ignores a contrast that is out of range. */
static void light_set(struct light *light, unsigned rows, unsigned planes, int contrast)
{
    for (int row = 0; row < EDF_DOT_ROWS && contrast <= BRIGHTEST; row++) {
        for (int plane = 0; plane < EDF_PLANES; plane++) {
            if (rows >> row & 1 && planes >> plane & 1)
                light->rows[row][plane] = contrast;
        }
    }
}

static void swap_planes(struct edf_settings *settings, unsigned planes)
{
    const struct light live = settings->live;
    for (int row = 0; row < EDF_DOT_ROWS; row++) {
        for (int plane = 0; plane < EDF_PLANES; plane++) {
            if (!(planes >> plane & 1))
                continue;
            settings->live.rows[row][plane] = settings->buffered.rows[row][plane];
            settings->buffered.rows[row][plane] = live.rows[row][plane];
        }
    }
}

static struct reach reach_of(const struct effect *effect)
{
    for (size_t i = 0; i < COUNT_OF(reaches); i++) {
        if (reaches[i].code == effect->code)
            return reaches[i];
    }
    return (struct reach){.planes = EVERY_PLANE};
}

/* Every second cycle undoes the one before, and a plain roll comes round in each. */
static void follow_effect(struct edf_settings *settings, const struct edf_command *command)
{
    struct effect_call call;
    uint8_t correlator;
    if (!edf_read_effect(command, &call, &correlator))
        return;

    struct reach reach = reach_of(call.effect);
    bool odd = call.cycles % 2;
    if (call.effect->traits & EFFECT_FADES) {
        light_set(&settings->live, EDF_ALL_DOT_ROWS, reach.planes, odd ? call.to : call.from);
        light_set(&settings->live, EDF_ALL_DOT_ROWS, reach.against, odd ? call.from : call.to);
    } else if (call.effect->traits & EFFECT_BUFFERED && odd) {
        swap_planes(settings, reach.planes);
    }
}

static void follow_planes(struct light *light, const struct edf_command *command)
{
    for (int plane = 0; plane < EDF_PLANES; plane++)
        light_set(light, command->parameters[0], 1U << plane, command->parameters[1 + plane]);
}

static void follow_scan(struct edf_settings *settings, const struct edf_command *command)
{
    bool enabled;
    unsigned panels = edf_read_scan(command, &enabled);
    settings->scanning = enabled ? settings->scanning | panels : settings->scanning & ~panels;
}

void settings_follow(struct edf_settings *settings, const struct edf_command *command)
{
    switch (command->opcode) {
    case EDF_SET_CONTRAST:
        light_set(&settings->live, EDF_ALL_DOT_ROWS, EVERY_PLANE, edf_read_last(command));
        break;
    case EDF_SET_PLANE_CONTRAST:
        follow_planes(&settings->live, command);
        break;
    case EDF_SET_BUFFERED_CONTRAST:
        follow_planes(&settings->buffered, command);
        break;
    case EDF_NON_TRANSFER_EFFECT:
        follow_effect(settings, command);
        break;
    case EDF_SCAN_CONTROL:
        follow_scan(settings, command);
        break;
    case EDF_CONFIGURE:
        settings->panels = edf_read_last(command);
        break;
    case EDF_AUTO_FLASH:
        settings->auto_flash = edf_read_last(command);
        break;
    default:
        break;
    }
}

static void send(struct edf_settings *held, struct edf_command command, struct buffer *out)
{
    buffer_add_command(out, command);
    settings_follow(held, &command);
}

void settings_send_size(struct edf_settings *held, const struct edf_settings *wanted,
                        struct buffer *out)
{
    if (held->panels != wanted->panels)
        send(held, edf_configure(wanted->panels), out);
}

static unsigned rows_like(const struct light *light, const uint8_t *planes)
{
    unsigned rows = 0;
    for (int row = 0; row < EDF_DOT_ROWS; row++)
        rows |= (memcmp(light->rows[row], planes, EDF_PLANES) == 0) << row;
    return rows;
}

/*
 * Plain Set Contrast would be shorter, but it is open-ended: were its terminator lost, the sign
 * would take the next command for contrasts, and some of those can trip the power supply.
 */
static void send_light(struct edf_settings *held, const struct edf_settings *wanted, bool buffered,
                       struct buffer *out)
{
    const struct light *has = buffered ? &held->buffered : &held->live;
    const struct light *needs = buffered ? &wanted->buffered : &wanted->live;
    for (int row = 0; row < EDF_DOT_ROWS; row++) {
        const uint8_t *planes = needs->rows[row];
        if (memcmp(has->rows[row], planes, EDF_PLANES) != 0)
            send(held, edf_set_planes(buffered, rows_like(needs, planes), planes), out);
    }
}

/* Only an owner's command ever stops a scan. */
static void start_scans(struct edf_settings *held, const struct edf_settings *wanted,
                        struct buffer *out)
{
    if (wanted->scanning == EVERY_PANEL && held->scanning != EVERY_PANEL)
        send(held, edf_scan_control(EDF_ALL_PANELS, true), out);
}

void settings_send_rest(struct edf_settings *held, const struct edf_settings *wanted,
                        struct buffer *out)
{
    if (held->auto_flash != wanted->auto_flash)
        send(held, edf_auto_flash((wanted->auto_flash - 1) * EDF_TICK_MS), out);
    send_light(held, wanted, false, out);
    send_light(held, wanted, true, out);
    start_scans(held, wanted, out);
}
