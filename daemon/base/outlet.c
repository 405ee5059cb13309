/* Writes to a blocking descriptor without blocking: a socket, a terminal, a pipe or a file. */
#include "daemon/base/outlet.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    MAX_QUEUED = 4096
};

/* A terminal that is ready may have room for only one byte, so it is opened a second time. */
static int reopen_terminal(int fd)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    return isatty(fd) ? open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC) : -1;
}

static ssize_t write_once(int fd, const char *bytes, size_t count)
{
    ssize_t written = send(fd, bytes, count, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (written >= 0 || errno != ENOTSOCK)
        return written;

    int terminal = reopen_terminal(fd);
    if (terminal >= 0) {
        written = write(terminal, bytes, count);
        close(terminal);
        return written;
    }

    /* A pipe that is ready has room for PIPE_BUF bytes, and a file is always ready. */
    struct pollfd ready = {.fd = fd, .events = POLLOUT};
    return poll(&ready, 1, 0) == 1 ? write(fd, bytes, count < PIPE_BUF ? count : PIPE_BUF) : 0;
}

static size_t write_available(int fd, const char *bytes, size_t count)
{
    int error = errno;
    size_t done = 0;
    for (ssize_t written; done < count; done += (size_t)written) {
        written = write_once(fd, bytes + done, count - done);
        if (written <= 0)
            break;
    }
    errno = error;
    return done;
}

bool outlet_flush(struct outlet *outlet)
{
    struct buffer *unsent = &outlet->unsent;
    buffer_consume(unsent, write_available(outlet->fd, buffer_text(unsent), unsent->length));
    if (unsent->length > 0)
        return false;
    buffer_finish(unsent);
    outlet->queued = 0;
    return true;
}

bool outlet_write(struct outlet *outlet, const char *text)
{
    size_t length = strlen(text), written = 0;
    if (outlet_flush(outlet)) {
        written = write_available(outlet->fd, text, length);
        if (written == 0)
            return false;
    } else {
        if (outlet->queued + length > MAX_QUEUED)
            return false;
        outlet->queued += length;
    }
    if (written < length)
        buffer_add_text(&outlet->unsent, text + written);
    return true;
}
