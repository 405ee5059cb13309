/* A real serial port, watched by the event loop. */
#include "daemon/link/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/link/line.h"

struct serial_port {
    struct port port;
    uv_loop_t *loop;
    char *path;
    int asked_baud;

    int fd;
    uv_poll_t *watch; /* not uv_tty, which reopens the path and may block */
    bool gone;
    uint8_t arrived[256];
    size_t arrived_count;
};

static struct serial_port *serial_of(const struct port *port)
{
    return CONTAINER_OF(port, struct serial_port, port);
}

/*
 * Reading here, before the link is given the time, means that no byte is newer than that time.
 * A gap that must follow a reply is then never short, however long the daemon was kept waiting.
 */
static void on_readable(uv_poll_t *watch, int status, int events)
{
    struct serial_port *serial = watch->data;
    size_t room = sizeof serial->arrived - serial->arrived_count;
    (void)events;
    if (room == 0)
        return;

    ssize_t count =
        status < 0 ? 0 : read(serial->fd, serial->arrived + serial->arrived_count, room);
    if (count > 0)
        serial->arrived_count += (size_t)count;
    else if (count == 0 || (errno != EAGAIN && errno != EINTR))
        serial->gone = true;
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
    serial->port.baud = baud;
    return true;
}

static bool start_watching(struct serial_port *serial, int fd, struct fault *fault)
{
    serial->watch = must_alloc(sizeof *serial->watch);
    int error = uv_poll_init(serial->loop, serial->watch, fd);
    if (error) {
        free(serial->watch);
        return fault_from_errno(fault, serial->path, -error);
    }
    serial->watch->data = serial;
    uv_poll_start(serial->watch, UV_READABLE, on_readable);
    return true;
}

static bool serial_open(struct port *port, usec now, struct fault *fault)
{
    struct serial_port *serial = serial_of(port);
    (void)now;
    int fd = open(serial->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return fault_from_errno(fault, serial->path, errno);
    if (!set_up(serial, fd, fault) || !start_watching(serial, fd, fault)) {
        close(fd);
        return false;
    }

    line_set_exclusive(fd, true);
    line_flush(fd);
    port->has_dtr = line_set_dtr(fd, true);
    serial->fd = fd;
    serial->gone = false;
    serial->arrived_count = 0;
    return true;
}

static void free_handle(uv_handle_t *handle)
{
    free(handle);
}

static void serial_close(struct port *port, usec now)
{
    struct serial_port *serial = serial_of(port);
    (void)now;
    uv_close((uv_handle_t *)serial->watch, free_handle);
    /* close waits up to 30 s for unsent bytes, and on a pty the exclusion would outlive us. */
    line_flush(serial->fd);
    line_set_exclusive(serial->fd, false);
    close(serial->fd);
}

static void serial_destroy(struct port *port)
{
    struct serial_port *serial = serial_of(port);
    free(serial->path);
    free(serial);
}

static ssize_t serial_read(struct port *port, usec now, uint8_t *bytes, size_t capacity)
{
    struct serial_port *serial = serial_of(port);
    (void)now;
    if (serial->arrived_count == 0)
        return serial->gone ? PORT_GONE : 0;

    size_t count = serial->arrived_count < capacity ? serial->arrived_count : capacity;
    memcpy(bytes, serial->arrived, count);
    serial->arrived_count -= count;
    memmove(serial->arrived, serial->arrived + count, serial->arrived_count);
    return (ssize_t)count;
}

static ssize_t serial_write(struct port *port, usec now, const uint8_t *bytes, size_t count)
{
    (void)now;
    ssize_t written = write(serial_of(port)->fd, bytes, count);
    if (written >= 0)
        return written;
    return errno == EAGAIN || errno == EINTR ? 0 : PORT_GONE;
}

static usec serial_deadline(const struct port *port)
{
    const struct serial_port *serial = serial_of(port);
    return serial->arrived_count > 0 || serial->gone ? 0 : NEVER;
}

static void serial_set_watched(struct port *port, bool watched)
{
    uv_poll_start(serial_of(port)->watch, watched ? UV_READABLE : 0, on_readable);
}

static void serial_set_dtr(struct port *port, bool high)
{
    line_set_dtr(serial_of(port)->fd, high);
}

struct port *serial_port_create(uv_loop_t *loop, const char *path, int baud)
{
    static const struct port_ops ops = {
        .open = serial_open,
        .close = serial_close,
        .destroy = serial_destroy,
        .read = serial_read,
        .write = serial_write,
        .deadline = serial_deadline,
        .set_watched = serial_set_watched,
        .set_dtr = serial_set_dtr,
    };
    struct serial_port *serial = must_alloc(sizeof *serial);
    serial->port = (struct port){.ops = &ops, .baud = baud};
    serial->loop = loop;
    serial->path = must_strdup(path);
    serial->asked_baud = baud;
    return &serial->port;
}
