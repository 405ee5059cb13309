/* Within api/http: one client's connection (connection.c), and the request on it (request.c). */
#pragma once

#include "api/http/engine.h"

enum request_phase {
    PHASE_HANDSHAKE, /* under TLS, until the first request line has come */
    PHASE_HEADERS,
    PHASE_BODY,      /* it is being read or, if the exchange has a response, dropped */
    PHASE_QUEUED,    /* all of it has come, and it waits for its turn */
    PHASE_ANSWERING, /* dispatched: deferred, streaming or being sent */
    PHASE_ENDING,    /* the client has left or the stream is over, and the exchange is finished */
};

struct connection {
    struct engine *engine;
    LIST_ENTRY(connection) others;
    struct MHD_Connection *handle;
    int fd;
    struct endpoint peer;
    uv_poll_t watch; /* for what libmicrohttpd misses: the client's leaving, above all */
    usec deadline;
    bool suspended;
    struct turn_queue *queue; /* NULL unless it waits for its turn */
    TAILQ_ENTRY(connection) in_queue;
    bool probed; /* it has closed its sending side, and been sent a byte to see if it has gone */
    bool has_unread; /* it was refused while it was sending */

    enum request_phase phase;
    char *target; /* the path, a 0, and the query */
    struct buffer body;
    bool is_large; /* a body over the usual limit is coming in, or being read in the pool */
    struct exchange exchange;
};

/* Gives the client the configured time for its next step. */
void connection_allow_time(struct connection *connection);
/* Closes it if its time is up, and otherwise sets the engine's timer for when it will be. */
void connection_check_deadline(struct connection *connection, usec now);
/* There is no deadline meanwhile, except for a handshake. */
void connection_suspend(struct connection *connection);
/* Has the client's leaving noticed, even if that happened while its request was queued. */
void connection_watch(struct connection *connection);
/* Does nothing unless it is suspended. */
void connection_resume(struct connection *connection);
bool connection_is_from(const struct connection *connection, const struct endpoint *peer);

/* For a request whose turn has come. */
void request_dispatch(struct connection *connection);
/* Frees all that belongs to the request, and is ready for another. */
void request_finish(struct connection *connection);
/* For a suspended request whose client has left. */
void request_abandon(struct connection *connection);
/* Does nothing unless it is an event stream. */
void request_end_stream(struct connection *connection);
/* Answers it if it is queued or deferred, and ends it if it is a stream. */
void request_interrupt(struct connection *connection);

/* libmicrohttpd's callbacks. */
void connection_on_change(void *engine, struct MHD_Connection *handle, void **slot,
                          enum MHD_ConnectionNotificationCode change);
void *request_on_target(void *unused, const char *target, struct MHD_Connection *handle);
enum MHD_Result request_on_progress(void *unused, struct MHD_Connection *handle, const char *url,
                                    const char *method, const char *version, const char *upload,
                                    size_t *upload_size, void **slot);
void request_on_end(void *unused, struct MHD_Connection *handle, void **slot,
                    enum MHD_RequestTerminationCode why);
