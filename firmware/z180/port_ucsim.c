/* port.h for ucsim, whose simulator interface is a memory byte that takes one-letter commands. */
#include "firmware/z180/port.h"

/* The last byte of the ROM, far from the stack. Start ucsim with `-I if=rom[0x7fff]`. */
#define INTERFACE ((volatile uint8_t *)0x7FFF)

enum {
    CHECK_INPUT = 'f',
    READ_INPUT = 'r',
    WRITE_OUTPUT = 'w',
    STOP = 's',
};

/* A function, because SDCC 4.2 drops the first of two adjacent stores even to a volatile. */
static void store(uint8_t byte)
{
    *INTERFACE = byte;
}

bool port_at_end(void)
{
    store(CHECK_INPUT);
    return *INTERFACE == 0;
}

uint8_t port_read(void)
{
    store(READ_INPUT);
    return *INTERFACE;
}

void port_write(const void *bytes, uint16_t count)
{
    for (const uint8_t *next = bytes; count > 0; count--) {
        store(WRITE_OUTPUT);
        store(*next++);
    }
}

void port_close(void)
{
    store(STOP);
}
