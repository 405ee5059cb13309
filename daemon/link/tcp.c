/*
 * A port that is a TCP connection. Opening it takes several calls of `open`, each of which moves
 * it on by what the event loop has seen since the last:
 *
 *   CLOSED -> LOOKING_UP -> CONNECTING (each address in turn) -> SETTLING -> OPEN
 *
 * While it settles nothing is sent, so a server that greets us, negotiates telnet or hangs up at
 * once is named as such, and is never taken for a sign.
 */
#include "daemon/link/tcp.h"

#include <assert.h>
#include <errno.h>
#include <linux/sockios.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/base/lookup.h"
#include "daemon/base/memory.h"
#include "daemon/link/fd_port.h"
#include "daemon/link/tcp_fault.h"

#define CONNECT_TIMEOUT (4 * SECOND)
/* For the server to open its serial port, on top of twice the time that connecting took. */
#define SETTLE_TIME (200 * MILLISECOND)
/* A slow server's first bytes may still be a greeting this long after it has settled. */
#define GREETING_TIME (3 * SECOND)
/* Of wire time. More would reach the sign late and in a rush, once the network recovers. */
#define MOST_UNDELIVERED (2 * SECOND)

enum {
    PROBE_AFTER_SECONDS = 4,
    PROBE_INTERVAL_SECONDS = 2,
    VANISHED_AFTER_MS = 10000,
};

struct tcp_port {
    struct fd_port base;
    char *host;
    int number;
    bool may_speak;

    enum {
        TCP_PORT_CLOSED,
        TCP_PORT_LOOKING_UP,
        TCP_PORT_CONNECTING,
        TCP_PORT_SETTLING,
        TCP_PORT_OPEN,
    } state;
    usec since;    /* when that state began */
    usec deadline; /* when it ends; 0 once the loop has seen what it waits for */
    struct lookup lookup;
    int error;          /* libuv's from the look-up, and then an errno from connecting */
    bool heard;         /* the first bytes of this connection have been judged */
    struct fault fault; /* why it last failed; no cause once it is open */
};

static struct tcp_port *tcp_of(const struct port *port)
{
    return CONTAINER_OF(port, struct tcp_port, base.port);
}

static void enter(struct tcp_port *tcp, int state, usec now, usec deadline)
{
    tcp->state = state;
    tcp->since = now;
    tcp->deadline = deadline;
}

static void set_option(int fd, int level, int name, int value)
{
    setsockopt(fd, level, name, &value, sizeof value);
}

/* Keep-alive probes notice a server that has vanished even if the sign never answers. */
static void tune(int fd)
{
    set_option(fd, IPPROTO_TCP, TCP_NODELAY, true);
    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, true);
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, PROBE_AFTER_SECONDS);
    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, PROBE_INTERVAL_SECONDS);
    set_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, VANISHED_AFTER_MS);
}

/* The bytes that the server has not acknowledged. */
static size_t undelivered(const struct tcp_port *tcp)
{
    int count;
    return ioctl(tcp->base.fd, SIOCOUTQ, &count) == 0 ? (size_t)count : 0;
}

static void tcp_close(struct port *port, usec now)
{
    struct tcp_port *tcp = tcp_of(port);
    /* Or the kernel would go on trying to send them, and they could land among newer ones. */
    if (tcp->base.watch && undelivered(tcp) > 0)
        setsockopt(tcp->base.fd, SOL_SOCKET, SO_LINGER, &(struct linger){true, 0},
                   sizeof(struct linger));
    if (tcp->base.watch)
        fd_port_detach(&tcp->base);
    enter(tcp, TCP_PORT_CLOSED, now, NEVER);
}

static void on_looked_up(void *context, int error)
{
    struct tcp_port *tcp = context;
    tcp->error = error;
    tcp->deadline = 0;
}

static void on_connected(uv_poll_t *watch, int status, int events)
{
    (void)status, (void)events;
    uv_poll_stop(watch);
    CONTAINER_OF(watch->data, struct tcp_port, base)->deadline = 0;
}

/* Returns 0 or an errno. */
static int start_connecting(struct tcp_port *tcp, const struct addrinfo *address)
{
    int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return errno;
    tune(fd);
    bool begun = connect(fd, address->ai_addr, address->ai_addrlen) == 0 || errno == EINPROGRESS;
    int error = begun ? fd_port_attach(&tcp->base, fd) : errno;
    if (error)
        close(fd);
    else
        uv_poll_start(tcp->base.watch, UV_WRITABLE, on_connected);
    return error;
}

/* A refusal says more than the failure of another address, such as IPv6 that has no route. */
static void note_connect_error(struct tcp_port *tcp, int error)
{
    tcp->error = tcp->error == ECONNREFUSED ? ECONNREFUSED : error;
}

static void try_next_address(struct tcp_port *tcp, usec now)
{
    tcp_close(&tcp->base.port, now);
    for (const struct addrinfo *address; (address = lookup_next(&tcp->lookup));) {
        int error = start_connecting(tcp, address);
        if (!error) {
            enter(tcp, TCP_PORT_CONNECTING, now, now + CONNECT_TIMEOUT);
            return;
        }
        note_connect_error(tcp, error);
    }
    tcp_fault_from_connect(&tcp->fault, tcp->host, tcp->number, tcp->error);
}

static void end_lookup(struct tcp_port *tcp, usec now)
{
    if (!tcp->error) {
        try_next_address(tcp, now);
        return;
    }
    tcp_fault_from_lookup(&tcp->fault, tcp->host, uv_strerror(tcp->error));
    tcp_close(&tcp->base.port, now);
}

static void end_connecting(struct tcp_port *tcp, usec now)
{
    int error = ETIMEDOUT;
    if (tcp->deadline == 0)
        getsockopt(tcp->base.fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    /* A reset comes from a server that took the connection, and may have said why it ended it. */
    if (error && error != ECONNRESET && error != EPIPE) {
        note_connect_error(tcp, error);
        try_next_address(tcp, now);
        return;
    }
    fd_port_set_watched(&tcp->base.port, true);
    usec wait = tcp->may_speak ? 0 : SETTLE_TIME + 2 * (now - tcp->since);
    enter(tcp, TCP_PORT_SETTLING, now, now + wait);
}

/* Sets the fault if what has arrived comes from the server, and not from a sign. */
static bool is_greeted(struct tcp_port *tcp)
{
    const struct fd_port *base = &tcp->base;
    return !tcp->may_speak && tcp_fault_from_greeting(&tcp->fault, tcp->host, base->arrived,
                                                      base->arrived_count, base->gone);
}

static void end_settling(struct tcp_port *tcp, usec now)
{
    bool greeted = is_greeted(tcp);
    if (!greeted && tcp->base.gone)
        tcp_fault_from_loss(&tcp->fault, tcp->host, tcp->base.error);
    if (greeted || tcp->base.gone) {
        tcp_close(&tcp->base.port, now);
        return;
    }
    /* As on a serial port, what the sign said before it was asked is dropped. */
    tcp->heard = tcp->base.arrived_count > 0;
    tcp->base.arrived_count = 0;
    tcp->fault.cause = NULL;
    enter(tcp, TCP_PORT_OPEN, now, NEVER);
}

static usec tcp_deadline(const struct port *port)
{
    const struct tcp_port *tcp = tcp_of(port);
    const struct fd_port *base = &tcp->base;
    if (tcp->state == TCP_PORT_OPEN)
        return fd_port_deadline(port);
    bool has_all = base->gone || base->arrived_count == sizeof base->arrived;
    return tcp->state == TCP_PORT_SETTLING && has_all ? 0 : tcp->deadline;
}

static bool tcp_open(struct port *port, usec now, struct fault *fault)
{
    struct tcp_port *tcp = tcp_of(port);
    assert(tcp->state != TCP_PORT_OPEN);
    if (tcp->state == TCP_PORT_CLOSED) {
        enter(tcp, TCP_PORT_LOOKING_UP, now, NEVER);
        lookup_start(&tcp->lookup, tcp->base.loop, tcp->host, tcp->number, on_looked_up, tcp);
    }
    if (tcp->state == TCP_PORT_LOOKING_UP && now >= tcp_deadline(port))
        end_lookup(tcp, now);
    if (tcp->state == TCP_PORT_CONNECTING && now >= tcp_deadline(port))
        end_connecting(tcp, now);
    if (tcp->state == TCP_PORT_SETTLING && now >= tcp_deadline(port))
        end_settling(tcp, now);

    port->opening = tcp->state != TCP_PORT_OPEN && tcp->state != TCP_PORT_CLOSED;
    *fault = tcp->fault;
    return tcp->state == TCP_PORT_OPEN;
}

static ssize_t tcp_read(struct port *port, usec now, uint8_t *bytes, size_t capacity)
{
    struct tcp_port *tcp = tcp_of(port);
    if (!tcp->heard && now < tcp->since + GREETING_TIME && is_greeted(tcp))
        return PORT_GONE;
    tcp->heard |= tcp->base.arrived_count > 0;
    return fd_port_read(port, now, bytes, capacity);
}

static ssize_t tcp_write(struct port *port, usec now, const uint8_t *bytes, size_t count)
{
    struct tcp_port *tcp = tcp_of(port);
    (void)now;
    if (port_time(port, undelivered(tcp)) > MOST_UNDELIVERED)
        return 0;
    return fd_port_written(&tcp->base, send(tcp->base.fd, bytes, count, MSG_NOSIGNAL));
}

static void tcp_explain_loss(struct port *port, struct fault *fault)
{
    struct tcp_port *tcp = tcp_of(port);
    if (!tcp->fault.cause)
        tcp_fault_from_loss(&tcp->fault, tcp->host, tcp->base.error);
    *fault = tcp->fault;
}

static void tcp_destroy(struct port *port)
{
    struct tcp_port *tcp = tcp_of(port);
    tcp_close(port, 0);
    lookup_finish(&tcp->lookup);
    free(tcp->host);
    free(tcp);
}

struct port *tcp_port_create(uv_loop_t *loop, const char *host, int port, int baud, bool may_speak)
{
    static const struct port_ops ops = {
        .open = tcp_open,
        .close = tcp_close,
        .destroy = tcp_destroy,
        .read = tcp_read,
        .write = tcp_write,
        .explain_loss = tcp_explain_loss,
        .deadline = tcp_deadline,
        .set_watched = fd_port_set_watched,
    };
    struct tcp_port *tcp = must_alloc(sizeof *tcp);
    tcp->base = (struct fd_port){{.ops = &ops, .baud = baud, .remote = true}, loop};
    tcp->host = must_strdup(host);
    tcp->number = port;
    tcp->may_speak = may_speak;
    return &tcp->base.port;
}
