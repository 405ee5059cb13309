/* A host's bytes, to the EDF firmware and to the other software panels. */
#include <stdlib.h>

#include "daemon/base/clock.h"
#include "daemon/base/memory.h"
#include "firmware/panel/panel.h"
#include "tests/fuzz/fuzz.h"

static const struct panel_options *const walls[] = {
    &(struct panel_options){"edf", 12500, .panels = 3, .flash_hz = 2},
    &(struct panel_options){"edf", .panels = 1},
    &(struct panel_options){"edf", 12500, .panels = 2, .slow_ppm = {0, 5000}},
    &(struct panel_options){"edf", .panels = 3, .mirror = true},
};

static const struct panel_options *const others[] = {
    &(struct panel_options){"edc", 9600, .version = 0x05E5, .accessory = true},
    &(struct panel_options){"edc", .version = 0x05E5, .low_byte_first = true, .hwq_order = true},
    &(struct panel_options){"edc", .version = 0x05E5, .padded = true},
    &(struct panel_options){"edc", .version = 0x05E5, .mirror = true},
    &(struct panel_options){"qedd9008", 9600, .signs = {{15}, {2, .alternative = true}},
                            .sign_count = 2},
    &(struct panel_options){"qedd9008", .signs = {{1}}, .sign_count = 1, .flash_hz = 2},
    &(struct panel_options){"walldisplay", 9600, .sign_count = 2,
                            .signs = {{.address = 'A', .columns = 24, .rows = 2},
                                      {.address = 'B', .columns = 8, .rows = 1, .color = true}}},
    &(struct panel_options){"walldisplay", .sign_count = 1,
                            .signs = {{.address = 'A', .columns = 16, .rows = 1, .lists = true}}},
};

static void look_at(struct panel *panel, usec now)
{
    static struct panel_picture picture;
    struct panel_screen screen;
    struct panel_registers registers;
    for (size_t unit = 0; unit < panel_sign_count(panel); unit++) {
        panel_screen(panel, now, unit, &screen);
        panel_registers(panel, now, unit, &registers);
        panel_picture(panel, now, unit, &picture);
    }
    fuzz_require(panel_next_change(panel, now) >= now, "no change lies in the past", "one does");
}

static void run_script(struct slice input, const struct panel_options *const *choices, size_t count)
{
    struct slice first = input_part(&input);
    const struct panel_options *options = choices[input_byte(&first) % count];
    usec now = HOUR;
    struct panel *panel = panel_create(options, now);
    fuzz_require(panel, "the options describe a sign", options->family);

    for (int i = 0; input.length > 0 && i < FUZZ_MOST_PARTS; i++) {
        struct slice part = input_part(&input);
        uint8_t verb = input_byte(&part), replies[256];
        uint8_t *bytes = input_copy(part);
        if (verb == 't')
            now += input_duration(&part);
        else if (verb == 'r' && options->mirror)
            panel_overhear(panel, now, bytes, part.length);
        else
            panel_write(panel, now, bytes, part.length);
        free(bytes);
        panel_read(panel, now, replies, sizeof replies);
    }
    look_at(panel, now + SECOND);
    panel_destroy(panel);
}

void fuzz_firmware(struct slice input)
{
    run_script(input, walls, COUNT_OF(walls));
}

void fuzz_panels(struct slice input)
{
    run_script(input, others, COUNT_OF(others));
}
