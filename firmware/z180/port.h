/* What differs between the ucsim and native builds of board.c: input, output and the digest. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    PORT_BLOCK_SIZE = 28,
};

bool port_at_end(void);
/* Only when not at the end. */
uint8_t port_read(void);
void port_write(const void *bytes, uint16_t count);
/* Ends the run. */
void port_close(void);

/*
 * Digests one or more blocks. Each little-endian word is added to the last two sums to make the
 * next, and the result is the last two, the older on top. Any change to one word changes it.
 */
uint32_t port_digest(uint8_t blocks, const void *bytes);
