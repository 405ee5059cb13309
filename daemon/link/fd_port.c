/* Reads a port's descriptor from the event loop. */
#include "daemon/link/fd_port.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/memory.h"

static struct fd_port *fd_port_of(const struct port *port)
{
    return CONTAINER_OF(port, struct fd_port, port);
}

/* Returns whether errno says that the port has gone. */
static bool note_error(struct fd_port *port)
{
    if (errno == EAGAIN || errno == EINTR)
        return false;
    port->error = port->error ? port->error : errno;
    return port->gone = true;
}

/*
 * Reading here, before the link is given the time, means that no byte is newer than that time.
 * A gap that must follow a reply is then never short, however long the daemon was kept waiting.
 */
static void on_readable(uv_poll_t *watch, int status, int events)
{
    struct fd_port *port = watch->data;
    size_t room = sizeof port->arrived - port->arrived_count;
    (void)events;
    /* libuv has stopped watching, and calls every error EBADF. The read tells which it was. */
    port->gone |= status < 0;
    if (room == 0)
        return;

    ssize_t count = read(port->fd, port->arrived + port->arrived_count, room);
    if (count > 0)
        port->arrived_count += (size_t)count;
    else if (count == 0)
        port->gone = true;
    else
        note_error(port);
}

int fd_port_attach(struct fd_port *port, int fd)
{
    uv_poll_t *watch = must_alloc(sizeof *watch);
    int error = uv_poll_init(port->loop, watch, fd);
    if (error) {
        free(watch);
        return -error;
    }
    watch->data = port;
    *port = (struct fd_port){port->port, port->loop, fd, watch};
    return 0;
}

static void free_handle(uv_handle_t *handle)
{
    free(handle);
}

void fd_port_detach(struct fd_port *port)
{
    uv_close((uv_handle_t *)port->watch, free_handle);
    port->watch = NULL;
    close(port->fd);
}

ssize_t fd_port_written(struct fd_port *port, ssize_t result)
{
    if (result >= 0)
        return result;
    return note_error(port) ? PORT_GONE : 0;
}

ssize_t fd_port_read(struct port *port, usec now, uint8_t *bytes, size_t capacity)
{
    struct fd_port *self = fd_port_of(port);
    (void)now;
    if (self->arrived_count == 0)
        return self->gone ? PORT_GONE : 0;

    size_t count = self->arrived_count < capacity ? self->arrived_count : capacity;
    memcpy(bytes, self->arrived, count);
    self->arrived_count -= count;
    memmove(self->arrived, self->arrived + count, self->arrived_count);
    return (ssize_t)count;
}

usec fd_port_deadline(const struct port *port)
{
    const struct fd_port *self = fd_port_of(port);
    return self->arrived_count > 0 || self->gone ? 0 : NEVER;
}

void fd_port_set_watched(struct port *port, bool watched)
{
    uv_poll_start(fd_port_of(port)->watch, watched ? UV_READABLE : 0, on_readable);
}
