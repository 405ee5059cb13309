/* The board's only hardware: one stream of bytes in and one out. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

bool port_at_end(void);
/* Only when not at the end. */
uint8_t port_read(void);
void port_write(const void *bytes, uint16_t count);
/* Ends the run. */
void port_close(void);
