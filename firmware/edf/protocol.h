/* The bytes of the EDF protocol, by name. Taken from the manual, and on purpose not from proto/. */
#pragma once

enum {
    FW_TERMINATOR = 0x00,
    FW_NULL = 0x00, /* in the entry buffer: leave this cell as it is */
    FW_SPACE = 0x20,
    FW_MIN_SAFE_CONTRAST = 0x03,
    FW_TICK_MS = 10, /* the unit of step intervals and of the auto-flash timeout */
    FW_FLASH_MODE_OFF = 0x01,
    FW_FLASH_MODE_DEFAULT = 0x05,
    FW_WIRE_ROW_SHIFT = 3, /* a row of dots travels in the top five bits... */
    FW_WIRE_ROW_MARK = 1,  /* ...with this bit set, so that it is never 00 */
};

enum {
    FW_CMD_CONTRAST = 0x04,
    FW_CMD_PLANE_CONTRAST = 0x05,
    FW_CMD_BUFFERED_CONTRAST = 0x06,
    FW_CMD_REQUEST_ID = 0x11,
    FW_CMD_REBOOT = 0x12,
    FW_CMD_SCAN_CONTROL = 0x13,
    FW_CMD_CONFIGURE = 0x14,
    FW_CMD_POLL = 0x15,
    FW_CMD_LOAD_TEXT = 0x21,
    FW_CMD_LOAD_ATTRIBUTES = 0x22,
    FW_CMD_FILL_ATTRIBUTES = 0x23,
    FW_CMD_FILL_TEXT = 0x24,
    FW_CMD_FLUSH_ENTRY = 0x25,
    FW_CMD_TRANSFER_EFFECT = 0x31,
    FW_CMD_NON_TRANSFER_EFFECT = 0x32,
    FW_CMD_FLUSH_EFFECT = 0x33,
    FW_CMD_AUTO_FLASH = 0x34,
    FW_CMD_DUMP = 0x3E,
    FW_CMD_DEFINE_CHARACTER = 0x3F,
    FW_CMD_COPY_CHARACTER = 0x40,
    FW_CMD_REQUEST_BUS = 0xE0,
    FW_CMD_RELINQUISH_BUS = 0xE1,
};

/* The three version reports are missing here: each is simply the panel's id. */
enum {
    FW_ACK_COMPLETE = 0x10,
    FW_ACK_QUEUED = 0x11,
    FW_ACK_IGNORED = 0x12,
    FW_ACK_FLUSHED = 0x13,
    FW_ACK_DUMP = 0x20,
    FW_ACK_STATUS = 0x21,
    FW_ACK_OVERFLOW = 0x30,
    FW_ACK_OVERSPEED = 0x31,
    FW_ACK_BUS_FREE = 0xE0,
};

enum {
    FW_ATTR_RED = 0x01,
    FW_ATTR_GREEN = 0x02,
    FW_ATTR_YELLOW = FW_ATTR_RED | FW_ATTR_GREEN,
    FW_ATTR_FLASH_B = 0x04,
    FW_ATTR_FLASH_A = 0x08,
    FW_ATTR_RED_FLASH = 0x10,
    FW_ATTR_GREEN_FLASH = 0x20,
    FW_ATTR_TOGGLE = 0x40,
    FW_ATTR_SWAP_CLOCKS = 0x80,
};

enum {
    FW_CLEAR_WITH_SPACES = 0x01,
    FW_CLEAR_TEXT = 0x02,
    FW_CLEAR_ATTRIBUTES = 0x04,
};

enum {
    FW_FLUSH_QUEUED = 0x01,
    FW_FLUSH_RUNNING = 0x02,
    FW_FLUSH_ACKNOWLEDGE = 0x04,
    FW_FLUSH_RESYNC = 0x08,
};

enum {
    FW_STATUS_RUNNING = 0x01,
    FW_STATUS_QUEUE_FULL = 0x02,
    FW_STATUS_MARK = 0x80,
};

enum {
    FW_DUMP_ROM = 0x01,
    FW_DUMP_USER = 0x02,
};

enum {
    FW_SCAN_PANEL_MASK = 0x03, /* 0 means all of them */
    FW_SCAN_ENABLE = 0x01,
};
