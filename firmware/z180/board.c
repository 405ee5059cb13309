/*
 * A board for the CPU simulator. It has no UART, timer or LEDs: it reads a script and writes a
 * binary log. It also builds natively, as panel-host, so that a test can compare the two builds.
 *
 * A script is made of these letters and two-digit hexadecimal numbers:
 *
 *   P id           Powers on as panel 1, 2 or 3. Logs P.
 *   R count bytes  Receives the bytes. Logs T and the byte, for each byte that the panel sends.
 *   W count        Waits for that many timed events, or until none is left. Logs any T, then W
 *                  and the microseconds waited, in 4 bytes, low first.
 *   C bits         Sets flash clocks A (1) and B (2).
 *   F              Logs F, 896 bytes of dots (by line, column, plane, row), 28 bytes of contrast
 *                  (by plane, row), and 1 if the panel is scanning.
 *   S              Steps through all remaining timed events. Before each and after the last, logs
 *                  D, 4-byte digests of the dots and of the contrast, and then as for W 01.
 */
#include "firmware/edf/firmware.h"
#include "firmware/z180/port.h"

enum {
    SCRIPT_POWER_ON = 'P',
    SCRIPT_RECEIVE = 'R',
    SCRIPT_CLOCKS = 'C',
    SCRIPT_WAIT = 'W',
    SCRIPT_FRAME = 'F',
    SCRIPT_STEP_THROUGH = 'S',

    LOG_POWERED_ON = 'P',
    LOG_TRANSMITTED = 'T',
    LOG_WAITED = 'W',
    LOG_FRAME = 'F',
    LOG_DIGEST = 'D',
};

_Static_assert(sizeof(struct fw_cell) == PORT_BLOCK_SIZE, "a digest must cover every dot");
_Static_assert(sizeof(struct fw_contrasts) == PORT_BLOCK_SIZE, "and every contrast");

/* Passes over anything that is not a digit. */
static uint8_t read_digit(void)
{
    while (!port_at_end()) {
        uint8_t ch = port_read();
        if (ch >= '0' && ch <= '9')
            return ch - '0';
        if (ch >= 'A' && ch <= 'F')
            return ch - 'A' + 10;
        if (ch >= 'a' && ch <= 'f')
            return ch - 'a' + 10;
    }
    return 0;
}

/* Scripts are in hexadecimal because ucsim 0.6.4 may take a byte 1B for a terminal's escape. */
static uint8_t read_number(void)
{
    uint8_t high = read_digit();
    return high << 4 | read_digit();
}

static void log_byte(uint8_t byte)
{
    port_write(&byte, 1);
}

static void log_long(uint32_t value)
{
    uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8), (uint8_t)(value >> 16), value >> 24};
    port_write(bytes, sizeof bytes);
}

static void log_replies(struct fw *fw)
{
    uint8_t byte;
    while (fw_transmit(fw, &byte)) {
        log_byte(LOG_TRANSMITTED);
        log_byte(byte);
    }
}

static void receive(struct fw *fw, uint8_t count)
{
    for (; count > 0; count--) {
        fw_receive(fw, read_number());
        log_replies(fw);
    }
}

/* Returns whether there was any. */
static bool wait_for_events(struct fw *fw, uint8_t count)
{
    uint32_t waited = 0;
    for (; count > 0; count--) {
        uint32_t next = fw_next_event(fw);
        if (next == FW_NEVER)
            break;
        fw_advance(fw, next);
        waited += next;
        log_replies(fw);
    }
    log_byte(LOG_WAITED);
    log_long(waited);
    return waited > 0;
}

/* Straight from memory, as the display's DMA would read it. */
static void log_frame(const struct fw *fw)
{
    log_byte(LOG_FRAME);
    port_write(fw->dots, sizeof fw->dots);
    port_write(&fw->live, sizeof fw->live);
    log_byte(fw_scanning(fw));
}

static void step_through(struct fw *fw)
{
    do {
        log_byte(LOG_DIGEST);
        log_long(port_digest(sizeof fw->dots / PORT_BLOCK_SIZE, fw->dots));
        log_long(port_digest(sizeof fw->live / PORT_BLOCK_SIZE, &fw->live));
    } while (wait_for_events(fw, 1));
}

static void obey(struct fw *fw, uint8_t letter)
{
    switch (letter) {
    case SCRIPT_POWER_ON: {
        uint8_t id = read_number();
        fw_power_on(fw, id >= 1 && id <= FW_MAX_PANELS ? id : 1);
        log_byte(LOG_POWERED_ON);
        break;
    }
    case SCRIPT_RECEIVE:
        receive(fw, read_number());
        break;
    case SCRIPT_CLOCKS:
        fw_set_flash_clocks(fw, read_number());
        break;
    case SCRIPT_WAIT:
        wait_for_events(fw, read_number());
        break;
    case SCRIPT_FRAME:
        log_frame(fw);
        break;
    case SCRIPT_STEP_THROUGH:
        step_through(fw);
        break;
    default:
        break;
    }
}

int main(void)
{
    static struct fw fw; /* not on the stack, so that the linker's map counts it */
    fw_power_on(&fw, 1);
    while (!port_at_end())
        obey(&fw, port_read());
    port_close();
    return 0;
}
