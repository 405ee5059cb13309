/* Filling, copying and shifting memory. */
#include "firmware/edf/bytes.h"

void fw_fill(void *to, uint8_t value, uint16_t count)
{
    uint8_t *next = to;
    for (; count > 0; count--)
        *next++ = value;
}

void fw_copy(void *to, const void *from, uint16_t count)
{
    uint8_t *next = to;
    const uint8_t *source = from;
    for (; count > 0; count--)
        *next++ = *source++;
}

uint8_t fw_shift(uint8_t *bytes, uint8_t count, bool forward, uint8_t incoming)
{
    for (uint8_t i = 0; i < count; i++) {
        uint8_t *place = bytes + (forward ? i : count - 1 - i);
        uint8_t displaced = *place;
        *place = incoming;
        incoming = displaced;
    }
    return incoming;
}
