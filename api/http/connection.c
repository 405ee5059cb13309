/*
 * A connection's life and deadlines. libmicrohttpd's own timeout starts again with every byte, so
 * it would never drop a client that trickles.
 */
#include "api/http/connection.h"

#include <assert.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

/* For a client that has closed its sending side to take its answer. */
#define PARTING_TIME (500 * MILLISECOND)

enum {
    /* After more connections than this, memory is given back once they have gone. */
    CROWD = 16
};

static void set_deadline(struct connection *connection, usec deadline)
{
    connection->deadline = deadline;
    timer_advance(connection->engine->timer, deadline);
}

void connection_allow_time(struct connection *connection)
{
    set_deadline(connection, clock_monotonic() + connection->engine->policy->timeout);
}

void connection_check_deadline(struct connection *connection, usec now)
{
    /* libmicrohttpd has no call to close one connection, but it notices this. */
    if (now >= connection->deadline)
        shutdown(connection->fd, SHUT_RDWR);
    else
        timer_advance(connection->engine->timer, connection->deadline);
}

static void on_disconnect(uv_poll_t *watch, int status, int events)
{
    (void)status;
    (void)events;
    struct connection *connection = CONTAINER_OF(watch, struct connection, watch);
    uv_poll_stop(watch);
    if (connection->suspended)
        request_abandon(connection);
    else
        set_deadline(connection, usec_min(connection->deadline, clock_monotonic() + PARTING_TIME));
}

void connection_suspend(struct connection *connection)
{
    assert(!connection->suspended);
    MHD_suspend_connection(connection->handle);
    connection->suspended = true;
    connection->deadline = NEVER;
    if (!uv_is_active((uv_handle_t *)&connection->watch))
        uv_poll_start(&connection->watch, UV_DISCONNECT, on_disconnect);
}

void connection_resume(struct connection *connection)
{
    if (!connection->suspended)
        return;
    connection->suspended = false;
    connection_allow_time(connection);
    MHD_resume_connection(connection->handle);
    engine_wake(connection->engine);
}

bool connection_is_from(const struct connection *connection, const struct endpoint *peer)
{
    const struct sockaddr_storage *a = &connection->peer.address, *b = &peer->address;
    if (a->ss_family != b->ss_family)
        return false;
    if (a->ss_family == AF_INET) {
        return ((const struct sockaddr_in *)a)->sin_addr.s_addr ==
               ((const struct sockaddr_in *)b)->sin_addr.s_addr;
    }
    return a->ss_family != AF_INET6 ||
           IN6_ARE_ADDR_EQUAL(&((const struct sockaddr_in6 *)a)->sin6_addr,
                              &((const struct sockaddr_in6 *)b)->sin6_addr);
}

static struct connection *connection_create(struct engine *engine, struct MHD_Connection *handle)
{
    struct connection *connection = must_alloc(sizeof *connection);
    connection->engine = engine;
    connection->handle = handle;
    connection->fd = MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    if (uv_poll_init(engine->loop, &connection->watch, connection->fd) != 0) {
        shutdown(connection->fd, SHUT_RDWR);
        free(connection);
        return NULL;
    }
    uv_poll_start(&connection->watch, UV_DISCONNECT, on_disconnect);

    struct endpoint *peer = &connection->peer;
    peer->length = sizeof peer->address;
    getpeername(connection->fd, (struct sockaddr *)&peer->address, &peer->length);
    LIST_INSERT_HEAD(&engine->connections, connection, others);
    engine->crowded |= ++engine->connection_count > CROWD;
    connection_allow_time(connection);
    return connection;
}

static void on_watch_closed(uv_handle_t *watch)
{
    free(CONTAINER_OF(watch, struct connection, watch));
}

static void connection_destroy(struct connection *connection)
{
    struct engine *engine = connection->engine;
    request_finish(connection);
    LIST_REMOVE(connection, others);
    uv_close((uv_handle_t *)&connection->watch, on_watch_closed);

    /* libmicrohttpd is about to close its own descriptor. */
    int copy = connection->has_unread ? fcntl(connection->fd, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy >= 0)
        lingerer_add(engine->lingerer, copy);

    /* The allocator would keep the crowd's memory for good. */
    if (--engine->connection_count <= CROWD / 4 && engine->crowded) {
        engine->crowded = false;
        malloc_trim(0);
    }
    engine_wake(engine);
}

void connection_on_change(void *engine, struct MHD_Connection *handle, void **slot,
                          enum MHD_ConnectionNotificationCode change)
{
    if (change == MHD_CONNECTION_NOTIFY_STARTED)
        *slot = connection_create(engine, handle);
    else if (*slot)
        connection_destroy(*slot);
}
