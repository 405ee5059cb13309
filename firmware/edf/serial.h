/* The panel's side of the shared bus: its buffers, who may transmit, and delayed replies. */
#pragma once

#include "firmware/edf/state.h"

/* Keeps a received byte for the parser, or loses it if the buffer is full. */
void fw_serial_store(struct fw *fw, uint8_t byte);
/* Whether a byte is waiting, and the panel is free to act on it. */
bool fw_serial_ready(const struct fw *fw);
/* Takes the oldest byte, first reporting any that were lost. Only when fw_serial_ready. */
uint8_t fw_serial_fetch(struct fw *fw);
/* Takes the next byte to send, or returns false. */
bool fw_serial_next_reply(struct fw *fw, uint8_t *byte);
/* Request ID and a dump hold up both commands and effects. */
bool fw_serial_halted(const struct fw *fw);

/* These two say nothing unless this is panel 1 and the panels have the bus. */
void fw_serial_acknowledge(struct fw *fw, uint8_t code);
void fw_serial_acknowledge_with(struct fw *fw, uint8_t code, uint8_t value);
/* Adds a third byte to the acknowledgement just given. */
void fw_serial_append(struct fw *fw, uint8_t value);

/* Answers a System Poll for `panel`, if that is this one. */
void fw_serial_poll(struct fw *fw, uint8_t panel);
/* Honours a waiting Request Serial Bus, once no effect is left to acknowledge. */
void fw_serial_release_if_idle(struct fw *fw);
void fw_serial_begin_id(struct fw *fw);
void fw_serial_end_id_slot(struct fw *fw);
/* `sets` holds FW_DUMP_ROM and FW_DUMP_USER. */
void fw_serial_begin_dump(struct fw *fw, uint8_t sets);
