/* What a serial port and a TCP connection share: a descriptor that the event loop reads. */
#pragma once

#include <uv.h>

#include "daemon/link/port.h"

/* The first member of each such port. */
struct fd_port {
    struct port port;
    uv_loop_t *loop;

    /* From fd_port_attach to fd_port_detach. */
    int fd;
    uv_poll_t *watch; /* not uv_tty, which reopens the path and may block */
    uint8_t arrived[256];
    size_t arrived_count;
    bool gone;
    int error; /* once it is gone: an errno, or 0 if the other end closed it */
};

/* Returns 0 or an errno. It reads nothing until fd_port_set_watched. */
int fd_port_attach(struct fd_port *port, int fd);
/* Also closes the descriptor. */
void fd_port_detach(struct fd_port *port);
/* Turns the result of write or send into that of the port's `write`. */
ssize_t fd_port_written(struct fd_port *port, ssize_t result);

/* Entries of struct port_ops. */
ssize_t fd_port_read(struct port *port, usec now, uint8_t *bytes, size_t capacity);
usec fd_port_deadline(const struct port *port);
void fd_port_set_watched(struct port *port, bool watched);
