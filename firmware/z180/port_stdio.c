/* The port in the host build of the board: standard input and output. */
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
