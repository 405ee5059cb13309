/* Simulates what a UART receives when the sender uses another baud rate. Both ends are 8N1. */
#pragma once

#include "daemon/base/buffer.h"

/* What a receiver does when it finds a stop bit low. */
enum uart_recovery {
    UART_AWAITS_EDGE, /* waits for the line to rise and fall again */
    UART_HUNTS_LOW,   /* takes the low line for the beginning of a start bit */
    UART_RESYNCS,     /* takes it for the middle of one, as a 16550 does */
};

struct uart {
    double baud;
    enum uart_recovery recovery;
    bool drops_bad_bytes; /* those whose stop bit is low */
};

/* Adds what it receives to `heard`. The sender leaves `gap` bits idle after each byte. */
void uart_receive(const struct uart *uart, const struct buffer *sent, int baud, int gap,
                  struct buffer *heard);
