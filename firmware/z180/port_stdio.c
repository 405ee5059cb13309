/* port.h for the native build: standard input and output. */
#include "firmware/z180/port.h"

#include <stdio.h>
#include <stdlib.h>

bool port_at_end(void)
{
    return ungetc(getchar(), stdin) == EOF;
}

uint8_t port_read(void)
{
    return getchar();
}

void port_write(const void *bytes, uint16_t count)
{
    fwrite(bytes, 1, count, stdout);
}

void port_close(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return;
    perror("Could not write the output");
    exit(EXIT_FAILURE);
}

uint32_t port_digest(uint8_t blocks, const void *bytes)
{
    const uint8_t *next = bytes;
    uint16_t older = 0;
    uint16_t newer = 0;
    for (int words = blocks * PORT_BLOCK_SIZE / 2; words > 0; words--, next += 2) {
        uint16_t sum = older + newer + (next[0] | next[1] << 8);
        older = newer;
        newer = sum;
    }
    return (uint32_t)older << 16 | newer;
}
