/* Receiving, replying, and taking turns on the bus. */
#include "firmware/edf/serial.h"

#include "firmware/edf/breach.h"
#include "firmware/edf/firmware.h"
#include "firmware/edf/protocol.h"

#define ID_SLOT_US    80000UL
#define POLL_DELAY_US 3000UL

enum {
    /* One for each panel to answer at the end of, and a last one in which nobody does. */
    ID_SLOTS = FW_MAX_PANELS + 1,
    /* Room for all that one command, and the two effects it may find waiting, can have to say. */
    REPLY_RESERVE = 32,
};

static void put(struct fw *fw, uint8_t byte)
{
    struct fw_serial *serial = &fw->serial;
    uint8_t place = (uint8_t)(serial->replies_first + serial->replies_count);
    serial->replies[place % FW_TRANSMIT_CAPACITY] = byte;
    serial->replies_count++;
}

static void put_reply(struct fw *fw, uint8_t code, uint8_t value)
{
    put(fw, FW_TERMINATOR);
    put(fw, code);
    put(fw, value);
}

static bool is_speaker(const struct fw *fw)
{
    return fw->id == 1 && fw->serial.owns_bus;
}

void fw_serial_append(struct fw *fw, uint8_t value)
{
    if (is_speaker(fw))
        put(fw, value);
}

void fw_serial_acknowledge(struct fw *fw, uint8_t code)
{
    fw_serial_append(fw, FW_TERMINATOR);
    fw_serial_append(fw, code);
}

void fw_serial_acknowledge_with(struct fw *fw, uint8_t code, uint8_t value)
{
    if (is_speaker(fw))
        put_reply(fw, code, value);
}

/*
 * Assumption: the buffer holds 240 bytes, and later ones are lost. Panel 1 reports the overflow
 * when it next reads the buffer.
 */
void fw_serial_store(struct fw *fw, uint8_t byte)
{
    struct fw_serial *serial = &fw->serial;
    if (serial->received_count == FW_RECEIVE_CAPACITY) {
        serial->overflowed = true;
        fw_breach_note(fw, FW_BREACH_OVERFLOW, 0, byte);
        return;
    }
    uint16_t place = serial->received_first + serial->received_count;
    if (place >= FW_RECEIVE_CAPACITY)
        place -= FW_RECEIVE_CAPACITY;
    serial->received[place] = byte;
    serial->received_count++;
}

uint8_t fw_backlog(const struct fw *fw)
{
    return fw->serial.received_count;
}

/* Assumption: Request ID and a dump hold up a running effect as well as commands. */
bool fw_serial_halted(const struct fw *fw)
{
    return fw->serial.id_slots_left > 0 || fw->serial.dumping;
}

bool fw_serial_ready(const struct fw *fw)
{
    return fw->serial.received_count > 0 && !fw_serial_halted(fw) &&
           fw->serial.replies_count <= FW_TRANSMIT_CAPACITY - REPLY_RESERVE;
}

uint8_t fw_serial_fetch(struct fw *fw)
{
    struct fw_serial *serial = &fw->serial;
    if (serial->overflowed) {
        serial->overflowed = false;
        fw_serial_acknowledge(fw, FW_ACK_OVERFLOW);
    }
    uint8_t byte = serial->received[serial->received_first];
    if (++serial->received_first == FW_RECEIVE_CAPACITY)
        serial->received_first = 0;
    serial->received_count--;
    return byte;
}

/* Assumption: polling any panel while panel 1 has the bus is a breach, even panel 1 itself. */
void fw_serial_poll(struct fw *fw, uint8_t panel)
{
    if (panel <= FW_MAX_PANELS && is_speaker(fw))
        fw_breach_note(fw, FW_BREACH_POLL_WITHOUT_BUS, FW_CMD_POLL, panel);
    if (panel != fw->id)
        return;

    uint8_t status = FW_STATUS_MARK;
    if (fw_effect_running(fw)) {
        status |= FW_STATUS_RUNNING;
        /* The processor waits for the reply to leave, so as to turn the driver off again. */
        if (!is_speaker(fw))
            fw->timers[FW_TIMER_STEP] += POLL_DELAY_US;
    }
    if (fw->queued.effect)
        status |= FW_STATUS_QUEUE_FULL;
    put_reply(fw, FW_ACK_STATUS, status);
}

void fw_serial_release_if_idle(struct fw *fw)
{
    if (!fw->serial.bus_requested || fw_effect_running(fw))
        return;
    fw_serial_acknowledge(fw, FW_ACK_BUS_FREE);
    fw->serial.bus_requested = false;
    fw->serial.owns_bus = false;
}

static void begin_id_slot(struct fw *fw)
{
    /* The wait is a counted loop, and the scan takes half of the processor's time. */
    fw->timers[FW_TIMER_ID_SLOT] = fw->scanning ? ID_SLOT_US : ID_SLOT_US / 2;
}

/*
 * Assumption: panels 3, 2 and 1 answer after 80, 160 and 240 ms. Panel 1's transmitter is off for
 * the rest of the 320 ms.
 */
void fw_serial_begin_id(struct fw *fw)
{
    fw->serial.id_slots_left = ID_SLOTS;
    begin_id_slot(fw);
}

void fw_serial_end_id_slot(struct fw *fw)
{
    uint8_t left = --fw->serial.id_slots_left;
    if (left == fw->id && fw->serial.owns_bus)
        put_reply(fw, fw->id, fw->version);
    if (left > 0)
        begin_id_slot(fw);
}

/* Assumption: a dump of neither character set is just a header and a checksum. */
void fw_serial_begin_dump(struct fw *fw, uint8_t sets)
{
    struct fw_serial *serial = &fw->serial;
    if (!is_speaker(fw))
        return;
    fw_serial_acknowledge(fw, FW_ACK_DUMP);
    serial->dumping = true;
    serial->dump_sum = FW_ACK_DUMP;
    serial->dump_field = 0;
    serial->dump_last_code = sets & FW_DUMP_ROM ? 0xFF : FW_FIRST_ROM_CODE - 1;
    if (sets & FW_DUMP_USER)
        serial->dump_code = 1;
    else
        serial->dump_code = sets & FW_DUMP_ROM ? FW_FIRST_ROM_CODE : 0;
}

/* A dump is made as it leaves, being thirty times the size of the reply buffer. */
static uint8_t next_dump_byte(struct fw *fw)
{
    struct fw_serial *serial = &fw->serial;
    uint8_t code = serial->dump_code;
    if (code == 0) {
        serial->dumping = false;
        return (uint8_t)-serial->dump_sum;
    }

    uint8_t field = serial->dump_field++;
    uint8_t byte = code;
    if (field > 0)
        byte = (uint8_t)(fw_glyph(fw, code)[field - 1] << FW_WIRE_ROW_SHIFT) | FW_WIRE_ROW_MARK;
    if (field == FW_CELL_HEIGHT) {
        serial->dump_field = 0;
        serial->dump_code = code == serial->dump_last_code ? 0 : code + 1;
    }
    serial->dump_sum += byte;
    return byte;
}

bool fw_serial_next_reply(struct fw *fw, uint8_t *byte)
{
    struct fw_serial *serial = &fw->serial;
    if (serial->replies_count > 0) {
        *byte = serial->replies[serial->replies_first];
        serial->replies_first = (uint8_t)(serial->replies_first + 1) % FW_TRANSMIT_CAPACITY;
        serial->replies_count--;
        return true;
    }
    if (!serial->dumping)
        return false;
    *byte = next_dump_byte(fw);
    return true;
}

bool fw_dumping(const struct fw *fw)
{
    return fw->serial.dumping;
}

bool fw_transmitter_on(const struct fw *fw)
{
    /* Panel 1 stands back during Request ID, or the others could not be heard. */
    return fw->serial.replies_count > 0 || (is_speaker(fw) && fw->serial.id_slots_left == 0);
}
