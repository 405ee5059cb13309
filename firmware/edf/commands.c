/* What each of the 22 commands does. */
#include "firmware/edf/commands.h"

#include <stddef.h>

#include "firmware/edf/breach.h"
#include "firmware/edf/bytes.h"
#include "firmware/edf/contrast.h"
#include "firmware/edf/display.h"
#include "firmware/edf/effects.h"
#include "firmware/edf/firmware.h"
#include "firmware/edf/protocol.h"
#include "firmware/edf/scheduler.h"
#include "firmware/edf/serial.h"

enum {
    USER_CODE_MASK = FW_FIRST_ROM_CODE - 1,
    RED_GREEN_CROSS_FADE = 0x05, /* new in version 1.06 */
};

static void set_next_contrast(struct fw *fw, uint8_t contrast)
{
    if (!fw_contrast_valid(contrast))
        return;
    fw_contrast_check(fw, FW_CMD_CONTRAST, contrast);
    fw_contrast_set(&fw->live, FW_ALL_PLANES, FW_ALL_ROWS, contrast);
}

static void set_contrast(struct fw *fw, const uint8_t *parameters)
{
    set_next_contrast(fw, parameters[0]);
}

static void set_planes(struct fw *fw, uint8_t command, struct fw_contrasts *contrasts,
                       const uint8_t *parameters)
{
    uint8_t rows = parameters[0] & FW_ALL_ROWS;
    for (uint8_t plane = 0; rows != 0 && plane < FW_PLANES; plane++) {
        uint8_t contrast = parameters[1 + plane];
        if (!fw_contrast_valid(contrast))
            continue;
        fw_contrast_check(fw, command, contrast);
        fw_contrast_set(contrasts, 1 << plane, rows, contrast);
    }
}

static void set_live_planes(struct fw *fw, const uint8_t *parameters)
{
    set_planes(fw, FW_CMD_PLANE_CONTRAST, &fw->live, parameters);
}

static void set_buffered_planes(struct fw *fw, const uint8_t *parameters)
{
    set_planes(fw, FW_CMD_BUFFERED_CONTRAST, &fw->buffered, parameters);
}

static void request_id(struct fw *fw, const uint8_t *parameters)
{
    (void)parameters;
    fw_serial_begin_id(fw);
}

static void reboot(struct fw *fw, const uint8_t *parameters)
{
    (void)parameters;
    fw_reboot(fw);
}

static void control_scan(struct fw *fw, const uint8_t *parameters)
{
    uint8_t panel = parameters[0] & FW_SCAN_PANEL_MASK;
    if (panel != 0 && panel != fw->id)
        return;
    fw->scanning = (parameters[1] & FW_SCAN_ENABLE) != 0;
    if (!fw->scanning)
        fw_breach_note(fw, FW_BREACH_SCAN_STOPPED, FW_CMD_SCAN_CONTROL, fw->id);
}

/* Assumption: a size above 3 is ignored. */
static void configure(struct fw *fw, const uint8_t *parameters)
{
    if (parameters[0] <= FW_MAX_PANELS)
        fw->panels = parameters[0];
}

static void poll_panel(struct fw *fw, const uint8_t *parameters)
{
    fw_serial_poll(fw, parameters[0]);
}

/* A position that is out of range leaves the cursor past the end, where nothing is stored. */
static void place_cursor(struct fw *fw, const uint8_t *parameters)
{
    fw->parser.cursor = parameters[0] - 1;
}

static void store(struct fw *fw, uint8_t *cells, uint8_t byte)
{
    if (fw->parser.cursor < FW_SIGN_CELLS)
        cells[fw->parser.cursor++] = byte;
}

static void store_text(struct fw *fw, uint8_t byte)
{
    store(fw, fw->entry.text, byte);
}

static void store_attribute(struct fw *fw, uint8_t byte)
{
    store(fw, fw->entry.attributes, byte);
}

static void fill(struct fw *fw, uint8_t *cells, const uint8_t *parameters)
{
    uint8_t first = parameters[0] - 1;
    uint8_t count = parameters[1];
    if (first + count > FW_SIGN_CELLS) {
        fw->parser.cursor = FW_SIGN_CELLS;
        return;
    }
    fw_fill(cells + first, parameters[2], count);
    fw->parser.cursor = first + count;
}

static void fill_text(struct fw *fw, const uint8_t *parameters)
{
    fill(fw, fw->entry.text, parameters);
}

static void fill_attributes(struct fw *fw, const uint8_t *parameters)
{
    fill(fw, fw->entry.attributes, parameters);
}

static void flush_entry(struct fw *fw, const uint8_t *parameters)
{
    bool spaces = (parameters[0] & FW_CLEAR_WITH_SPACES) != 0;
    if (parameters[0] & FW_CLEAR_TEXT)
        fw_fill(fw->entry.text, spaces ? FW_SPACE : FW_NULL, FW_SIGN_CELLS);
    if (parameters[0] & FW_CLEAR_ATTRIBUTES)
        fw_fill(fw->entry.attributes, spaces ? FW_ATTR_YELLOW : FW_NULL, FW_SIGN_CELLS);
}

static uint8_t measure(const struct fw_effect *effect)
{
    return effect ? 1 + effect->algorithm->parameters : 0;
}

static uint8_t measure_transfer(uint8_t number)
{
    return measure(fw_transfer_effect(number));
}

static uint8_t measure_non_transfer(uint8_t number)
{
    return measure(fw_non_transfer_effect(number));
}

/* Bytes that this effect does not take are left over from earlier commands, and never read. */
static void execute(struct fw *fw, uint8_t command, const struct fw_effect *effect,
                    const uint8_t *parameters)
{
    struct fw_request request;
    request.effect = effect;
    request.correlator = parameters[1];
    request.interval = parameters[2];
    request.cycles = parameters[3];
    request.from = parameters[4];
    request.to = parameters[5];
    if (fw_effect_running(fw))
        fw_breach_note(fw, FW_BREACH_EFFECT_WHILE_BUSY, command, effect->number);
    fw_scheduler_submit(fw, &request);
}

static void execute_transfer(struct fw *fw, const uint8_t *parameters)
{
    execute(fw, FW_CMD_TRANSFER_EFFECT, fw_transfer_effect(parameters[0]), parameters);
}

static void execute_non_transfer(struct fw *fw, const uint8_t *parameters)
{
    if (parameters[0] == RED_GREEN_CROSS_FADE && fw->version < FW_VERSION)
        return;
    execute(fw, FW_CMD_NON_TRANSFER_EFFECT, fw_non_transfer_effect(parameters[0]), parameters);
}

static void flush_effect(struct fw *fw, const uint8_t *parameters)
{
    fw_scheduler_flush(fw, parameters[0]);
}

/*
 * Assumption: mode 01 shows every cell as if both clocks were inactive. A new timeout does not
 * interrupt flashing that is under way.
 */
static void set_auto_flash(struct fw *fw, const uint8_t *parameters)
{
    fw->flash_mode = parameters[0];
    if (fw->flash_mode == FW_FLASH_MODE_OFF)
        fw_display_stop_flashing(fw);
    else
        fw_scheduler_allow_flashing(fw);
}

static void dump(struct fw *fw, const uint8_t *parameters)
{
    fw_serial_begin_dump(fw, parameters[0]);
}

/* Assumption: cells that show it change only when a transfer, resync or flash next draws them. */
static void define_character(struct fw *fw, const uint8_t *parameters)
{
    uint8_t *glyph = fw->user_glyphs[parameters[0] & USER_CODE_MASK];
    for (uint8_t row = 0; row < FW_CELL_HEIGHT; row++)
        glyph[row] = parameters[1 + row] >> FW_WIRE_ROW_SHIFT;
}

static void copy_character(struct fw *fw, const uint8_t *parameters)
{
    uint8_t *glyph = fw->user_glyphs[parameters[0] & USER_CODE_MASK];
    fw_copy(glyph, fw_glyph(fw, parameters[1]), FW_CELL_HEIGHT);
}

/*
 * Assumption: every panel follows this command and the next. While the host has the bus, only a
 * poll is answered: not Request ID, a dump or a second request.
 */
static void request_bus(struct fw *fw, const uint8_t *parameters)
{
    (void)parameters;
    fw->serial.bus_requested = true;
    fw_serial_release_if_idle(fw);
}

/* Assumption: this cancels a request for the bus that is still waiting. */
static void relinquish_bus(struct fw *fw, const uint8_t *parameters)
{
    (void)parameters;
    fw->serial.bus_requested = false;
    fw->serial.owns_bus = true;
}

static const struct fw_command commands[] = {
    /* code, scope, magic numbers, parameters, run, more, measure */
    {FW_CMD_CONTRAST, FW_EVERY_PANEL, 0, 1, set_contrast, set_next_contrast},
    {FW_CMD_PLANE_CONTRAST, FW_EVERY_PANEL, 0, 1 + FW_PLANES, set_live_planes},
    {FW_CMD_BUFFERED_CONTRAST, FW_EVERY_PANEL, 0, 1 + FW_PLANES, set_buffered_planes},
    {FW_CMD_REQUEST_ID, FW_EVERY_PANEL, 0, 0, request_id},
    {FW_CMD_REBOOT, FW_EVERY_PANEL, 3, 0, reboot},
    {FW_CMD_SCAN_CONTROL, FW_EVERY_PANEL, 3, 2, control_scan},
    {FW_CMD_CONFIGURE, FW_EVERY_PANEL, 1, 1, configure},
    {FW_CMD_POLL, FW_EVERY_PANEL, 0, 1, poll_panel},
    {FW_CMD_AUTO_FLASH, FW_EVERY_PANEL, 0, 1, set_auto_flash},
    {FW_CMD_DEFINE_CHARACTER, FW_EVERY_PANEL, 0, 1 + FW_CELL_HEIGHT, define_character},
    {FW_CMD_COPY_CHARACTER, FW_EVERY_PANEL, 0, 2, copy_character},
    {FW_CMD_REQUEST_BUS, FW_EVERY_PANEL, 1, 0, request_bus},
    {FW_CMD_RELINQUISH_BUS, FW_EVERY_PANEL, 1, 0, relinquish_bus},
    {FW_CMD_LOAD_TEXT, FW_CONFIGURED_PANELS, 0, 1, place_cursor, store_text},
    {FW_CMD_LOAD_ATTRIBUTES, FW_CONFIGURED_PANELS, 0, 1, place_cursor, store_attribute},
    {FW_CMD_FILL_ATTRIBUTES, FW_CONFIGURED_PANELS, 0, 3, fill_attributes, store_attribute},
    {FW_CMD_FILL_TEXT, FW_CONFIGURED_PANELS, 0, 3, fill_text, store_text},
    {FW_CMD_FLUSH_ENTRY, FW_CONFIGURED_PANELS, 0, 1, flush_entry},
    {FW_CMD_TRANSFER_EFFECT, FW_CONFIGURED_PANELS, 0, 1, execute_transfer, NULL, measure_transfer},
    {FW_CMD_NON_TRANSFER_EFFECT, FW_CONFIGURED_PANELS, 0, 1, execute_non_transfer, NULL,
     measure_non_transfer},
    {FW_CMD_FLUSH_EFFECT, FW_CONFIGURED_PANELS, 0, 1, flush_effect},
    {FW_CMD_DUMP, FW_CONFIGURED_PANELS, 1, 1, dump},
};

const struct fw_command *fw_command_find(uint8_t code)
{
    const struct fw_command *end = commands + sizeof commands / sizeof commands[0];
    for (const struct fw_command *command = commands; command < end; command++) {
        if (command->code == code)
            return command;
    }
    return NULL;
}
