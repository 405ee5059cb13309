/* Runs libmicrohttpd from the libuv loop, and enforces the limits on connections. */
#include "api/http/engine.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "api/http/connection.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

enum {
    /* A request's line and headers must fit in this, and each of them in half of it. */
    CONNECTION_MEMORY = 16 * 1024,
    /* One address on this machine may be a reverse proxy, with every other client behind it. */
    LOOPBACK_CONNECTIONS = 224,
    /* Resuming a connection, queueing its answer and sending it can each take a run. */
    RUNS_TO_FLUSH = 3,
};

/*
 * libmicrohttpd takes a connection in its TLS handshake for always ready, and would spin on one
 * that is silent. It would also do the costly step of every handshake in one run. So each stays
 * suspended until it has sent something and its turn has come.
 */
static void suspend_handshakes(struct engine *engine)
{
    if (!engine_is_secure(engine))
        return;
    struct connection *connection;
    LIST_FOREACH (connection, &engine->connections, others) {
        if (connection->phase == PHASE_HANDSHAKE && !connection->suspended)
            connection_suspend(connection);
    }
}

static void run(struct engine *engine)
{
    MHD_run(engine->daemon);
    suspend_handshakes(engine);
    /* The deadlines are ours, so it only asks for a timeout when it has work left over. */
    MHD_UNSIGNED_LONG_LONG timeout;
    if (MHD_get_timeout(engine->daemon, &timeout) == MHD_YES)
        engine_wake(engine);
}

static void serve(struct connection *connection)
{
    struct engine *engine = connection->engine;
    if (connection->phase != PHASE_HANDSHAKE) {
        request_dispatch(connection);
        return;
    }
    connection_resume(connection);
    /* Twice, as one run takes only half of the largest TLS record, and no poll shows the rest. */
    MHD_run(engine->daemon);
    run(engine);
}

static void on_idle(uv_idle_t *idle)
{
    struct engine *engine = CONTAINER_OF(idle, struct engine, idle);
    uv_idle_stop(idle);
    run(engine);
    turns_serve_one(&engine->turns, serve);
    usec deadline = turns_deadline(&engine->turns);
    if (deadline <= clock_monotonic())
        engine_wake(engine);
    else
        timer_advance(engine->turn_timer, deadline);
}

static void on_ready(uv_poll_t *poll, int status, int events)
{
    (void)status;
    (void)events;
    run(CONTAINER_OF(poll, struct engine, poll));
}

void engine_wake(struct engine *engine)
{
    uv_idle_start(&engine->idle, on_idle);
}

static void on_rested(void *engine)
{
    engine_wake(engine);
}

static void expire_connections(void *context)
{
    struct engine *engine = context;
    usec now = clock_monotonic();
    struct connection *connection;
    LIST_FOREACH (connection, &engine->connections, others)
        connection_check_deadline(connection, now);
}

static struct MHD_Daemon *start_daemon(struct engine *engine, const struct certificate *certificate,
                                       struct problem *problem)
{
    bool secure = certificate->key.length > 0;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_CONNECTION_LIMIT, 2 * MAX_CONNECTIONS},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY},
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)connection_on_change, engine},
        {MHD_OPTION_URI_LOG_CALLBACK, (intptr_t)request_on_target},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)request_on_end},
        {secure ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, certificate->chain.data},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, certificate->key.data},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, (void *)"NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END},
    };
    unsigned flags = MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_NO_LISTEN_SOCKET |
                     (secure ? MHD_USE_TLS : 0);
    struct MHD_Daemon *daemon = MHD_start_daemon(flags, 0, NULL, NULL, request_on_progress, NULL,
                                                 MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    if (!daemon && secure) {
        problem_set(problem, PROBLEM_INVALID,
                    "Could not start TLS: check that http.tls_key_file is the key of the "
                    "certificate in http.tls_cert_file, and has no passphrase");
    } else if (!daemon) {
        problem_set(problem, PROBLEM_UNAVAILABLE, "Could not start the HTTP server: %s",
                    strerror(errno));
    }
    return daemon;
}

bool certificate_check(const struct certificate *certificate, struct problem *problem)
{
    struct MHD_Daemon *daemon = start_daemon(NULL, certificate, problem);
    if (daemon)
        MHD_stop_daemon(daemon);
    return daemon;
}

struct engine *engine_create(uv_loop_t *loop, struct api *api, const struct policy *policy,
                             struct certificate *certificate, struct problem *problem)
{
    struct engine *engine = must_alloc(sizeof *engine);
    *engine = (struct engine){.loop = loop, .api = api, .policy = policy};
    engine->daemon = start_daemon(engine, certificate, problem);
    if (!engine->daemon) {
        free(engine);
        return NULL;
    }
    engine->certificate = *certificate;
    *certificate = (struct certificate){0};

    engine->timer = timer_new(loop, expire_connections, engine);
    engine->turn_timer = timer_new(loop, on_rested, engine);
    turns_init(&engine->turns);
    engine->lingerer = lingerer_create(loop);
    uv_idle_init(loop, &engine->idle);
    uv_poll_init(loop, &engine->poll,
                 MHD_get_daemon_info(engine->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd);
    uv_poll_start(&engine->poll, UV_READABLE, on_ready);
    return engine;
}

void engine_end_streams(struct engine *engine)
{
    struct connection *connection;
    LIST_FOREACH (connection, &engine->connections, others)
        request_end_stream(connection);
}

static void on_idle_closed(uv_handle_t *idle)
{
    free(CONTAINER_OF(idle, struct engine, idle));
}

static void on_poll_closed(uv_handle_t *poll)
{
    uv_close((uv_handle_t *)&CONTAINER_OF(poll, struct engine, poll)->idle, on_idle_closed);
}

void engine_destroy(struct engine *engine)
{
    if (!engine)
        return;
    /* MHD_stop_daemon aborts if any connection is suspended. */
    engine->stopping = true;
    struct connection *connection;
    LIST_FOREACH (connection, &engine->connections, others)
        request_interrupt(connection);
    for (int i = 0; i < RUNS_TO_FLUSH; i++)
        MHD_run(engine->daemon);

    uv_close((uv_handle_t *)&engine->poll, on_poll_closed);
    MHD_stop_daemon(engine->daemon);
    uv_idle_stop(&engine->idle);
    lingerer_destroy(engine->lingerer);
    timer_free(engine->timer);
    timer_free(engine->turn_timer);
    certificate_finish(&engine->certificate);
}

static bool has_room_for(const struct engine *engine, const struct endpoint *peer,
                         struct problem *problem)
{
    if (engine->connection_count >= MAX_CONNECTIONS) {
        return problem_set(problem, PROBLEM_FULL,
                           "All %d connections are in use: try again in a moment", MAX_CONNECTIONS);
    }
    int limit = engine->policy->client_connections, count = 0;
    if (endpoint_is_loopback(peer) && limit < LOOPBACK_CONNECTIONS)
        limit = LOOPBACK_CONNECTIONS;
    const struct connection *connection;
    LIST_FOREACH (connection, &engine->connections, others)
        count += connection_is_from(connection, peer);
    return count < limit || problem_set(problem, PROBLEM_FULL,
                                        "This client has %d connections already: close some, or "
                                        "raise http.client_connections",
                                        count);
}

void engine_admit(struct engine *engine, int fd, const struct endpoint *peer)
{
    struct problem problem;
    if (has_room_for(engine, peer, &problem)) {
        /* It closes the socket if it fails. */
        MHD_add_connection(engine->daemon, fd, (const struct sockaddr *)&peer->address,
                           peer->length);
        suspend_handshakes(engine);
        engine_wake(engine);
        return;
    }

    struct exchange refusal = {0};
    response_set_problem(&refusal.response, &problem, NULL);
    api_count(engine->api, &refusal);
    if (!engine_is_secure(engine))
        linger_send_refusal(fd, &refusal.response);
    lingerer_add(engine->lingerer, fd);
    exchange_finish(&refusal);
}
