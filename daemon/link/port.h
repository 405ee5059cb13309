/*
 * The interface through which a link does all I/O: a serial port, a TCP connection or a simulation.
 */
#pragma once

#include <sys/types.h>

#include "daemon/base/clock.h"
#include "daemon/display/appearance.h"
#include "daemon/drivers/wire_time.h"
#include "daemon/link/fault.h"

/* A port that takes no bytes is tried again this often, and for this long. */
#define PORT_STALL_RETRY (50 * MILLISECOND)
#define PORT_STALL_LIMIT (3 * SECOND)

enum {
    PORT_GONE = -1,
};

/* The first member of each kind of port. */
struct port {
    const struct port_ops *ops;
    int baud;     /* once it is open, the rate that it really has */
    bool has_dtr; /* known once it is open */
    bool remote;  /* it is reached over a network */
    bool opening; /* `open` gave false, but has not failed yet: call it again at `deadline` */
};

/* None of these blocks. A closed port gets only `open`, `destroy` and, if opening, `deadline`. */
struct port_ops {
    bool (*open)(struct port *port, usec now, struct fault *fault);
    /* Drops what has not been sent. */
    void (*close)(struct port *port, usec now);
    void (*destroy)(struct port *port);

    /* Both give a count, which may be 0, or PORT_GONE. */
    ssize_t (*read)(struct port *port, usec now, uint8_t *bytes, size_t capacity);
    ssize_t (*write)(struct port *port, usec now, const uint8_t *bytes, size_t count);
    /* Optional. Says why it gave PORT_GONE, which otherwise means that it was unplugged. */
    void (*explain_loss)(struct port *port, struct fault *fault);
    /* When `read` should next be called. A port on the event loop wakes the loop by itself. */
    usec (*deadline)(const struct port *port);
    /* Optional. While it is not watched, what arrives waits and wakes nobody. */
    void (*set_watched)(struct port *port, bool watched);

    /* For a port that has DTR. */
    void (*set_dtr)(struct port *port, bool high);
    /* Optional: for a simulated sign, which flashes with no timer. */
    void (*set_flash)(struct port *port, usec now, double hz, enum flash_hold hold);
};

/* How long the bytes take on the wire, rounded up. */
static inline usec port_time(const struct port *port, size_t count)
{
    return wire_time(port->baud, count);
}
