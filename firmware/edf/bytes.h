/* Filling, copying and shifting memory, since the firmware has no C library. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

void fw_fill(void *to, uint8_t value, uint16_t count);
/* The two may be the same place, but must not otherwise overlap. */
void fw_copy(void *to, const void *from, uint16_t count);
/* Moves every byte one place, lets `incoming` in at one end, and returns what left the other. */
uint8_t fw_shift(uint8_t *bytes, uint8_t count, bool forward, uint8_t incoming);
