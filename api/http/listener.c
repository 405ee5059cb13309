/* Opens a listening socket, and accepts from it. */
#include "api/http/listener.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

#define PAUSE (250 * MILLISECOND)

enum {
    BACKLOG = 512,
    /* So that a flood of connections does not keep the loop from the sign. */
    ACCEPTS_AT_A_TIME = 32,
};

struct listener {
    uv_poll_t poll;
    int fd;
    struct endpoint endpoint;
    struct timer *pause;
    bool failing;
    listener_accepted *accepted;
    void *context;
};

static int bind_socket(const struct endpoint *endpoint)
{
    int fd = socket(endpoint->address.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (endpoint->address.ss_family == AF_INET6)
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    if (bind(fd, (const struct sockaddr *)&endpoint->address, endpoint->length) == 0 &&
        listen(fd, BACKLOG) == 0)
        return fd;
    int error = errno;
    close(fd);
    errno = error;
    return -1;
}

static const char *advice_for(int error)
{
    switch (error) {
    case EADDRINUSE:
        return "Stop the program that has the port, or choose another with";
    case EACCES:
        return "Use the socket unit, or choose a port above 1023 with";
    default:
        return "Check";
    }
}

int listener_bind(const struct endpoint *endpoint, const char *setting, struct problem *problem)
{
    int fd = bind_socket(endpoint);
    const struct sockaddr_in6 *six = (const struct sockaddr_in6 *)&endpoint->address;
    if (fd < 0 && errno == EAFNOSUPPORT && IN6_IS_ADDR_UNSPECIFIED(&six->sin6_addr)) {
        /* Every address, on a kernel without IPv6. */
        struct endpoint four = {.length = sizeof(struct sockaddr_in)};
        *(struct sockaddr_in *)&four.address = (struct sockaddr_in){AF_INET, six->sin6_port};
        fd = bind_socket(&four);
    }
    if (fd < 0) {
        int error = errno;
        problem_set(problem, PROBLEM_UNAVAILABLE, "Could not listen on %s: %s. %s %s",
                    endpoint_format(endpoint).text, strerror(error), advice_for(error), setting);
    }
    return fd;
}

/* The connection stays in the queue, so going on polling would spin. */
static void pause_accepting(struct listener *listener)
{
    if (!listener->failing)
        log_warning("Could not accept a connection: %s", strerror(errno));
    listener->failing = true;
    uv_poll_stop(&listener->poll);
    timer_advance(listener->pause, clock_monotonic() + PAUSE);
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
    (void)events;
    struct listener *listener = CONTAINER_OF(poll, struct listener, poll);
    for (int i = 0; i < ACCEPTS_AT_A_TIME; i++) {
        struct endpoint peer = {.length = sizeof peer.address};
        int fd = accept4(listener->fd, (struct sockaddr *)&peer.address, &peer.length,
                         SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (fd < 0) {
            if (status < 0 || (errno != EAGAIN && errno != ECONNABORTED && errno != EINTR))
                pause_accepting(listener);
            return;
        }
        listener->failing = false;
        listener->accepted(listener->context, fd, &peer);
    }
}

static void start_accepting(void *context)
{
    struct listener *listener = context;
    uv_poll_start(&listener->poll, UV_READABLE, on_readable);
}

struct listener *listener_create(uv_loop_t *loop, int fd, listener_accepted *accepted,
                                 void *context, struct problem *problem)
{
    struct listener *listener = must_alloc(sizeof *listener);
    *listener = (struct listener){.fd = fd, .accepted = accepted, .context = context};
    struct endpoint *endpoint = &listener->endpoint;
    endpoint->length = sizeof endpoint->address;
    int listens = 0;
    getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, &listens, &(socklen_t){sizeof listens});
    if (!listens || getsockname(fd, (struct sockaddr *)&endpoint->address, &endpoint->length) ||
        uv_poll_init(loop, &listener->poll, fd) != 0) {
        problem_set(problem, PROBLEM_UNAVAILABLE,
                    "A socket that systemd passed to the daemon is not a listening socket: its "
                    "unit needs ListenStream= and Accept=no");
        close(fd);
        free(listener);
        return NULL;
    }
    listener->pause = timer_new(loop, start_accepting, listener);
    start_accepting(listener);
    return listener;
}

static void on_closed(uv_handle_t *poll)
{
    free(CONTAINER_OF(poll, struct listener, poll));
}

void listener_destroy(struct listener *listener)
{
    if (!listener)
        return;
    timer_free(listener->pause);
    uv_close((uv_handle_t *)&listener->poll, on_closed);
    close(listener->fd);
}

const struct endpoint *listener_endpoint(const struct listener *listener)
{
    static const struct endpoint off;
    return listener ? &listener->endpoint : &off;
}
