/* Setting and checking contrast values. */
#include "firmware/edf/contrast.h"

#include "firmware/edf/breach.h"
#include "firmware/edf/firmware.h"
#include "firmware/edf/protocol.h"

bool fw_contrast_valid(uint8_t contrast)
{
    return contrast >= 1 && contrast <= FW_MAX_CONTRAST;
}

void fw_contrast_check(struct fw *fw, uint8_t command, uint8_t contrast)
{
    if (contrast < FW_MIN_SAFE_CONTRAST)
        fw_breach_note(fw, FW_BREACH_HARMFUL_CONTRAST, command, contrast);
}

void fw_contrast_set(struct fw_contrasts *contrasts, uint8_t planes, uint8_t rows, uint8_t value)
{
    for (uint8_t plane = 0; planes != 0; plane++, planes >>= 1) {
        if (!(planes & 1))
            continue;
        uint8_t *place = contrasts->rows[plane];
        for (uint8_t rest = rows; rest != 0; rest >>= 1, place++) {
            if (rest & 1)
                *place = value;
        }
    }
}

bool fw_contrast_buffer_loaded(const struct fw *fw)
{
    for (uint8_t plane = 0; plane < FW_PLANES; plane++) {
        for (uint8_t row = 0; row < FW_CELL_HEIGHT; row++) {
            if (fw->buffered.rows[plane][row] == FW_CONTRAST_UNLOADED)
                return false;
        }
    }
    return true;
}

uint8_t fw_contrast(const struct fw *fw, uint8_t row, enum fw_plane plane)
{
    return fw->live.rows[plane][row];
}
