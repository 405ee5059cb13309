/* The table of commands. */
#pragma once

#include "firmware/edf/state.h"

enum fw_scope {
    FW_EVERY_PANEL,
    FW_CONFIGURED_PANELS, /* a panel beyond the configured size ignores it */
};

struct fw_command {
    uint8_t code;
    uint8_t scope;
    uint8_t magic;      /* how many of the magic numbers come first */
    uint8_t parameters; /* how many bytes must follow those */
    /* Given the parameters without the magic numbers. None of them is 00. */
    void (*run)(struct fw *fw, const uint8_t *parameters);
    /* Optional: takes each further byte, up to the terminator. */
    void (*more)(struct fw *fw, uint8_t byte);
    /* Optional: how many parameters there really are, given the first; 0 to ignore the command. */
    uint8_t (*measure)(uint8_t first);
};

/* NULL for a byte that is no command of the panels'. */
const struct fw_command *fw_command_find(uint8_t code);
