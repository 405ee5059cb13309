/* The firmware's entry points: start-up, timers, and serving the serial port. */
#include "firmware/edf/firmware.h"

#include <stddef.h>

#include "firmware/edf/bytes.h"
#include "firmware/edf/contrast.h"
#include "firmware/edf/display.h"
#include "firmware/edf/parser.h"
#include "firmware/edf/protocol.h"
#include "firmware/edf/scheduler.h"
#include "firmware/edf/serial.h"

#define SIGN_ON_DELAY_US 5000000UL

enum {
    /*
     * Assumption: a panel that is running overspeed reads two bytes a step. With the 240-byte
     * buffer, that gives the manual's overflow at about 260 bytes, and its flush that can take
     * seconds.
     */
    FLAT_OUT_BYTES_PER_STEP = 2,
    SIGN_ON_STAR_LINE = 1,
    SIGN_ON_ID_COLUMN = 5,
};

void fw_power_on(struct fw *fw, uint8_t id)
{
    fw_fill(fw, 0, offsetof(struct fw, panels));
    fw->id = id;
    fw->version = FW_VERSION;
    fw->font = &fw_rom_font;
    fw_reboot(fw);
}

void fw_set_variant(struct fw *fw, uint8_t version, bool flush_keeps_bus)
{
    fw->version = version;
    fw->flush_keeps_bus = flush_keeps_bus;
}

/*
 * Assumption: a reboot takes no time, and drops all bytes not yet read or sent. It leaves the
 * display blank in yellow, the entry buffer all Null, full contrast and the scan on. The contrast
 * buffer is unloaded, so a row that an effect brings in from there is dark.
 */
void fw_reboot(struct fw *fw)
{
    uint16_t kept = offsetof(struct fw, panels);
    fw_fill((uint8_t *)fw + kept, 0, sizeof *fw - kept);
    fw->panels = 1;
    fw->first_column = (fw->id - 1) * FW_COLUMNS;
    fw->scanning = true;
    fw->flashing = true;
    fw->flash_mode = FW_FLASH_MODE_DEFAULT;
    fw->timers[FW_TIMER_SIGN_ON] = SIGN_ON_DELAY_US;
    fw_contrast_set(&fw->live, FW_ALL_PLANES, FW_ALL_ROWS, FW_MAX_CONTRAST);
    fw_fill(fw->display.text, FW_SPACE, FW_SIGN_CELLS);
    fw_fill(fw->display.attributes, FW_ATTR_YELLOW, FW_SIGN_CELLS);
}

/*
 * The wording is our own, so that nobody takes this for the authors' firmware.
 *
 * Assumption: any byte received first prevents this screen, even the 00 after a Reboot command.
 * Once it is up, it stays until it is overwritten.
 */
static void sign_on(struct fw *fw)
{
    static const char lines[FW_LINES][FW_COLUMNS + 1] = {"ledsignd", "* FW ? *", "like EDF",
                                                         " v1.06  "};
    for (uint8_t line = 0; line < FW_LINES; line++)
        fw_copy(&fw->display.text[fw_display_cell(fw, 0, line)], lines[line], FW_COLUMNS);

    uint8_t left = fw_display_cell(fw, 0, SIGN_ON_STAR_LINE);
    uint8_t star = FW_ATTR_RED | FW_ATTR_GREEN_FLASH;
    fw->display.text[left + SIGN_ON_ID_COLUMN] = '0' + fw->id;
    fw->display.text[fw_display_cell(fw, SIGN_ON_ID_COLUMN, FW_LINES - 1)] -=
        FW_VERSION - fw->version;
    fw->display.attributes[left] = star;
    fw->display.attributes[left + FW_COLUMNS - 1] = star | FW_ATTR_SWAP_CLOCKS;
    fw_display_repaint(fw);
}

/* Acts on the bytes that are waiting, but on only `ration` of them while an effect is flat out. */
static void serve(struct fw *fw, uint8_t ration)
{
    while (fw_serial_ready(fw)) {
        if (fw_scheduler_flat_out(fw)) {
            if (ration == 0)
                return;
            ration--;
        }
        fw_parser_feed(fw, fw_serial_fetch(fw));
    }
}

void fw_receive(struct fw *fw, uint8_t byte)
{
    fw->timers[FW_TIMER_SIGN_ON] = 0;
    fw_serial_store(fw, byte);
    serve(fw, 0);
}

bool fw_transmit(struct fw *fw, uint8_t *byte)
{
    if (!fw_serial_next_reply(fw, byte))
        return false;
    serve(fw, 0);
    return true;
}

static bool is_counting(const struct fw *fw, uint8_t timer)
{
    return fw->timers[timer] != 0 && !(timer == FW_TIMER_STEP && fw_serial_halted(fw));
}

uint32_t fw_next_event(const struct fw *fw)
{
    uint32_t next = FW_NEVER;
    for (uint8_t timer = 0; timer < FW_TIMERS; timer++) {
        if (is_counting(fw, timer) && fw->timers[timer] < next)
            next = fw->timers[timer];
    }
    return next;
}

/* Returns the timers that ran out, as bits. No timer may have less than `microseconds` left. */
static uint8_t count_down(struct fw *fw, uint32_t microseconds)
{
    uint8_t expired = 0;
    for (uint8_t timer = 0; timer < FW_TIMERS; timer++) {
        if (!is_counting(fw, timer))
            continue;
        fw->timers[timer] -= microseconds;
        if (fw->timers[timer] == 0)
            expired |= 1 << timer;
    }
    return expired;
}

void fw_advance(struct fw *fw, uint32_t microseconds)
{
    while (microseconds > 0) {
        uint32_t next = fw_next_event(fw);
        uint32_t span = next < microseconds ? next : microseconds;
        uint8_t expired = count_down(fw, span);
        microseconds -= span;

        if (expired & (1 << FW_TIMER_SIGN_ON))
            sign_on(fw);
        if (expired & (1 << FW_TIMER_ID_SLOT))
            fw_serial_end_id_slot(fw);
        if (expired & (1 << FW_TIMER_FLASH))
            fw_display_start_flashing(fw);
        if (expired & (1 << FW_TIMER_STEP))
            fw_scheduler_step(fw);
        serve(fw, expired & (1 << FW_TIMER_STEP) ? FLAT_OUT_BYTES_PER_STEP : 0);
    }
}

bool fw_scanning(const struct fw *fw)
{
    return fw->scanning;
}

void fw_set_font(struct fw *fw, const struct fw_font *font)
{
    fw->font = font;
    if (!fw_scheduler_holds_dots(fw))
        fw_display_repaint(fw);
}

void fw_force_overflow(struct fw *fw)
{
    fw->serial.overflow_forced = true;
}

void fw_finish_effect(struct fw *fw, uint8_t correlator)
{
    if (!fw_effect_running(fw) || fw->run.request.correlator != correlator)
        return;
    /* Counted, because the last step starts the queued effect, which must be left running. */
    for (uint16_t left = fw->run.steps - fw->run.step; left > 0; left--)
        fw_scheduler_step(fw);
    serve(fw, 0);
}
