/*
 * Tracks each client's connection and its timeouts. libmicrohttpd's own timeout restarts with every
 * byte, so it would never drop a client that sends very slowly.
 */
#include "api/http/connection.h"

#include <assert.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "api/deferred/background.h"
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

/*
 * A client that has closed only its sending side, as `nc -N` does, still wants its answer. It looks
 * the same as one that has gone until it is sent something, which one that has gone answers with a
 * reset. TCP's urgent byte serves for that, because it is no part of the stream that a client
 * reads.
 */
static bool probe(struct connection *connection)
{
    if (connection->probed)
        return false;
    connection->probed = true;
    return send(connection->fd, "\n", 1, MSG_OOB | MSG_NOSIGNAL) == 1;
}

static void on_disconnect(uv_poll_t *watch, int status, int events)
{
    (void)status;
    (void)events;
    struct connection *connection = CONTAINER_OF(watch, struct connection, watch);
    uv_poll_stop(watch);
    const struct deferral *deferral = connection->exchange.deferral;
    if (connection->phase == PHASE_QUEUED || (deferral && deferral->outlasts_client))
        return; /* a write is carried out even if its sender has not stayed */
    if (!connection->suspended)
        set_deadline(connection, usec_min(connection->deadline, clock_monotonic() + PARTING_TIME));
    else if (deferral && probe(connection))
        uv_poll_start(watch, UV_PRIORITIZED, on_disconnect); /* in effect, only for the reset */
    else
        request_abandon(connection);
}

void connection_watch(struct connection *connection)
{
    if (uv_is_active((uv_handle_t *)&connection->watch))
        return;
    connection->probed = false;
    uv_poll_start(&connection->watch, UV_DISCONNECT, on_disconnect);
}

static void on_handshake_readable(uv_poll_t *watch, int status, int events)
{
    (void)status;
    (void)events;
    uv_poll_stop(watch);
    turns_join(CONTAINER_OF(watch, struct connection, watch), TURN_HANDSHAKE);
}

void connection_suspend(struct connection *connection)
{
    assert(!connection->suspended);
    MHD_suspend_connection(connection->handle);
    connection->suspended = true;
    if (connection->phase == PHASE_HANDSHAKE) {
        uv_poll_start(&connection->watch, UV_READABLE, on_handshake_readable);
    } else {
        connection->deadline = NEVER;
        connection_watch(connection);
    }
}

void connection_resume(struct connection *connection)
{
    if (!connection->suspended)
        return;
    assert(!connection->queue);
    connection->suspended = false;
    if (connection->phase == PHASE_HANDSHAKE)
        uv_poll_start(&connection->watch, UV_DISCONNECT, on_disconnect);
    else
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
    connection->phase = engine_is_secure(engine) ? PHASE_HANDSHAKE : PHASE_HEADERS;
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
        background_trim(engine->api->background);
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
