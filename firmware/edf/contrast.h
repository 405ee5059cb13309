/* The contrast of each plane and row, live and buffered. */
#pragma once

#include "firmware/edf/state.h"

enum {
    FW_ALL_ROWS = (1 << FW_CELL_HEIGHT) - 1,
    FW_CONTRAST_UNLOADED = 0, /* what the buffer holds after a reboot */
};

bool fw_contrast_valid(uint8_t contrast);
/* Notes a breach if this valid contrast is low enough to trip the power supply. */
void fw_contrast_check(struct fw *fw, uint8_t command, uint8_t contrast);
/* `planes` and `rows` are sets of bits; bit 0 of `rows` is the top one. */
void fw_contrast_set(struct fw_contrasts *contrasts, uint8_t planes, uint8_t rows, uint8_t value);
bool fw_contrast_buffer_loaded(const struct fw *fw);
