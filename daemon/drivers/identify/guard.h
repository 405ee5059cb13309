/*
 * The guard stops --identify from sending harmful bytes. Bytes sent at the wrong baud rate arrive
 * as other bytes. So before each send, the guard simulates what every device that may be on the
 * line would receive, with every kind of UART that it may have.
 */
#pragma once

#include "daemon/base/buffer.h"

/* A device that may be on the line. */
struct bystander {
    const char *name; /* NULL ends a list */
    /* What all that it has heard could do to it, as in "start its debugger". NULL for nothing. */
    const char *(*harm)(const struct buffer *heard);
    int baud;
    bool known_uart; /* it is no 16550, and a crystal keeps it within 1% of its rate */
};

struct danger {
    const struct bystander *to;
    const char *harm;
};

struct guard;

/* Borrows the list. */
struct guard *guard_create(const struct bystander *bystanders);
void guard_destroy(struct guard *guard);
/* True if the bytes may be sent at this rate, and then they count as sent. */
bool guard_admit(struct guard *guard, const struct buffer *bytes, int baud, struct danger *danger);
