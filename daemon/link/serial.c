/* A real serial port, watched by the event loop. */
#include "daemon/link/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/link/fd_port.h"
#include "daemon/link/line.h"

struct serial_port {
    struct fd_port base;
    char *path;
    int asked_baud;
};

static struct serial_port *serial_of(const struct port *port)
{
    return CONTAINER_OF(port, struct serial_port, base.port);
}

/* The locks come first, so that a port in use keeps its settings. */
static bool set_up(struct serial_port *serial, int fd, struct fault *fault)
{
    /* The kernel lets root open a port that another program has claimed. */
    if (line_is_exclusive(fd))
        return fault_from_errno(fault, serial->path, EBUSY);
    int baud = flock(fd, LOCK_EX | LOCK_NB) == 0 ? line_set_up(fd, serial->asked_baud) : -1;
    if (baud < 0)
        return fault_from_errno(fault, serial->path, errno);
    if (!fault_check_rate(fault, serial->path, serial->asked_baud, baud))
        return false;
    serial->base.port.baud = baud;
    return true;
}

static bool attach(struct serial_port *serial, int fd, struct fault *fault)
{
    int error = fd_port_attach(&serial->base, fd);
    return !error || fault_from_errno(fault, serial->path, error);
}

static bool serial_open(struct port *port, usec now, struct fault *fault)
{
    struct serial_port *serial = serial_of(port);
    (void)now;
    int fd = open(serial->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return fault_from_errno(fault, serial->path, errno);
    if (!set_up(serial, fd, fault) || !attach(serial, fd, fault)) {
        close(fd);
        return false;
    }

    line_set_exclusive(fd, true);
    line_flush(fd);
    port->has_dtr = line_set_dtr(fd, true);
    fd_port_set_watched(port, true);
    return true;
}

static void serial_close(struct port *port, usec now)
{
    struct serial_port *serial = serial_of(port);
    (void)now;
    /* close waits up to 30 s for unsent bytes, and on a pty the exclusion would outlive us. */
    line_flush(serial->base.fd);
    line_set_exclusive(serial->base.fd, false);
    fd_port_detach(&serial->base);
}

static void serial_destroy(struct port *port)
{
    struct serial_port *serial = serial_of(port);
    free(serial->path);
    free(serial);
}

static ssize_t serial_write(struct port *port, usec now, const uint8_t *bytes, size_t count)
{
    struct fd_port *base = &serial_of(port)->base;
    (void)now;
    return fd_port_written(base, write(base->fd, bytes, count));
}

static void serial_set_dtr(struct port *port, bool high)
{
    line_set_dtr(serial_of(port)->base.fd, high);
}

struct port *serial_port_create(uv_loop_t *loop, const char *path, int baud)
{
    static const struct port_ops ops = {
        .open = serial_open,
        .close = serial_close,
        .destroy = serial_destroy,
        .read = fd_port_read,
        .write = serial_write,
        .deadline = fd_port_deadline,
        .set_watched = fd_port_set_watched,
        .set_dtr = serial_set_dtr,
    };
    struct serial_port *serial = must_alloc(sizeof *serial);
    serial->base = (struct fd_port){{.ops = &ops, .baud = baud}, loop};
    serial->path = must_strdup(path);
    serial->asked_baud = baud;
    return &serial->base.port;
}
