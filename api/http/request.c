/* Carries one request from libmicrohttpd to the API, and its answer back. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "api/deferred/background.h"
#include "api/http/connection.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"

enum {
    /* Webhooks may send megabytes each. */
    MAX_LARGE_BODIES = 4,
    STREAM_BLOCK = 256,
    /* What the kernel holds for a slow reader is stale, and cannot be skipped. */
    STREAM_SOCKET_BUFFER = 32 * 1024,
};

static const char *header(const struct connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection->handle, MHD_HEADER_KIND, name);
}

static const char *header_of_request(const struct request *request, const char *name)
{
    return header(CONTAINER_OF(request, struct connection, exchange.request), name);
}

static bool refuse(struct connection *connection, const struct problem *problem)
{
    response_set_problem(&connection->exchange.response, problem, NULL);
    return false;
}

static void refuse_as_stopping(struct connection *connection)
{
    struct problem problem;
    problem_set(&problem, PROBLEM_UNAVAILABLE, "The server is stopping: try again in a moment");
    refuse(connection, &problem);
}

/* Even handing megabytes back to the kernel takes a while. */
static void drop_buffer(const struct connection *connection, struct buffer *buffer)
{
    if (buffer->length > BODY_LIMIT) {
        background_discard(connection->engine->api->background, free, buffer->data);
        *buffer = (struct buffer){0};
    }
    buffer_finish(buffer);
}

static void drop_body(struct connection *connection)
{
    drop_buffer(connection, &connection->body);
    connection->is_large = false;
}

void request_finish(struct connection *connection)
{
    turns_leave(connection);
    drop_buffer(connection, &connection->exchange.response.body);
    exchange_finish(&connection->exchange);
    drop_body(connection);
    free(connection->target);
    connection->target = NULL;
    connection->phase = PHASE_HEADERS;
}

void request_abandon(struct connection *connection)
{
    exchange_finish(&connection->exchange);
    connection->phase = PHASE_ENDING;
    connection_resume(connection);
}

void request_end_stream(struct connection *connection)
{
    if (connection->exchange.response.stream)
        request_abandon(connection);
}

void request_interrupt(struct connection *connection)
{
    turns_leave(connection);
    if (connection->phase == PHASE_QUEUED) {
        refuse_as_stopping(connection);
        connection->phase = PHASE_ANSWERING;
    }
    request_end_stream(connection);
    exchange_interrupt(&connection->exchange, "the server is stopping or restarting");
    connection_resume(connection);
}

static void on_resume(struct exchange *exchange)
{
    struct connection *connection = CONTAINER_OF(exchange, struct connection, exchange);
    connection->is_large = false;
    connection_resume(connection);
}

static ssize_t read_stream(void *context, uint64_t position, char *bytes, size_t capacity)
{
    (void)position;
    struct connection *connection = context;
    struct stream *stream = connection->exchange.response.stream;
    size_t count = stream ? stream->read(stream, bytes, capacity) : 0;
    if (count > 0)
        connection_allow_time(connection);
    else if (!stream || stream->has_ended(stream))
        return MHD_CONTENT_READER_END_OF_STREAM;
    else
        connection_suspend(connection);
    return (ssize_t)count;
}

static struct MHD_Response *create_stream(struct connection *connection)
{
    setsockopt(connection->fd, SOL_SOCKET, SO_SNDBUF, &(int){STREAM_SOCKET_BUFFER}, sizeof(int));
    struct MHD_Response *stream = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK,
                                                                    read_stream, connection, NULL);
    if (stream)
        MHD_add_response_header(stream, "Connection", "close");
    return stream;
}

static void add_headers(struct MHD_Response *out, const struct response *response)
{
    if (response->content_type)
        MHD_add_response_header(out, "Content-Type", response->content_type);
    for (size_t i = 0; i < response->header_count; i++)
        MHD_add_response_header(out, response->headers[i].name, response->headers[i].value);
    if (!MHD_get_response_header(out, "Cache-Control"))
        MHD_add_response_header(out, "Cache-Control", "no-store");
    MHD_add_response_header(out, "X-Content-Type-Options", "nosniff");
}

/* The query may hold a token, and so may a mistyped path: the log gets the route's pattern. */
static void record(const struct connection *connection)
{
    const struct exchange *exchange = &connection->exchange;
    const struct route *route = exchange->route;
    api_count(connection->engine->api, exchange);
    log_debug("HTTP %d for %s %s", exchange->response.status, route ? route->method : "no",
              route ? route->path : "route");
}

static enum MHD_Result send_answer(struct connection *connection)
{
    const struct response *response = &connection->exchange.response;
    assert(response->status && !exchange_is_deferred(&connection->exchange));
    struct MHD_Response *out =
        response->stream ? create_stream(connection)
                         : MHD_create_response_from_buffer(
                               response->body.length, response->body.data, MHD_RESPMEM_PERSISTENT);
    if (!out)
        return MHD_NO;
    add_headers(out, response);
    enum MHD_Result result = MHD_queue_response(connection->handle, response->status, out);
    MHD_destroy_response(out);
    connection->phase = PHASE_ANSWERING;
    connection_allow_time(connection);
    record(connection);
    return result;
}

/* Whether a body may grow to this length. If not, the response says why. */
static bool make_room(struct connection *connection, uint64_t length)
{
    struct problem problem;
    if (!route_check_length(connection->exchange.route, length, &problem))
        return refuse(connection, &problem);
    if (length <= BODY_LIMIT || connection->is_large)
        return true;

    int count = 0;
    const struct connection *other;
    LIST_FOREACH (other, &connection->engine->connections, others)
        count += other->is_large;
    connection->is_large = count < MAX_LARGE_BODIES;
    if (connection->is_large)
        return true;
    problem_set(&problem, PROBLEM_FULL,
                "Too many large bodies are arriving: try again in a moment");
    return refuse(connection, &problem);
}

static bool check_coding(struct connection *connection)
{
    const char *coding = header(connection, "Content-Encoding");
    /* Some senders put their charset here. */
    if (!coding || !*coding || strcasecmp(coding, "identity") == 0 ||
        strcasecmp(coding, "utf-8") == 0)
        return true;
    struct problem problem;
    problem_set(&problem, PROBLEM_WRONG_MEDIA,
                "A body with Content-Encoding \"%.40s\" cannot be read: send it uncompressed",
                coding);
    return refuse(connection, &problem);
}

static void describe_request(struct connection *connection, const char *method)
{
    char *path = connection->target, *query = strchr(path, '?');
    if (query)
        *query++ = 0;
    /* A client that takes this for a proxy sends the whole address. */
    const char *authority = *path == '/' ? NULL : strstr(path, "://");
    if (authority)
        path = strchrnul(authority + strlen("://"), '/');
    connection->exchange.request =
        (struct request){method, path, query, header(connection, "Content-Type")};
    connection->exchange.request.if_none_match = header(connection, "If-None-Match");
    connection->exchange.request.header = header_of_request;
    connection->exchange.resume = on_resume;
}

/* Everything that can be refused before the body is read. */
static enum MHD_Result on_headers(struct connection *connection, const char *method)
{
    assert(!connection->exchange.route && connection->body.length == 0);
    describe_request(connection, method);
    connection->phase = PHASE_BODY;
    struct access_credentials credentials = {
        .authorization = header(connection, "Authorization"),
        .gotify_key = header(connection, "X-Gotify-Key"),
        .host = header(connection, "Host"),
        .origin = header(connection, "Origin"),
        .fetch_site = header(connection, "Sec-Fetch-Site"),
        .preflight_method = header(connection, "Access-Control-Request-Method"),
    };
    const char *declared = header(connection, "Content-Length");
    uint64_t length = declared ? strtoull(declared, NULL, 10) : 0;
    bool has_body = length > 0 || header(connection, "Transfer-Encoding");

    bool routed = route_match(&connection->exchange);
    bool passed =
        access_check(connection->engine->policy->access, &credentials, &connection->exchange) &&
        routed && (!has_body || (check_coding(connection) && make_room(connection, length)));
    /* An answer this early closes the connection, which is only worth it to stop a body. */
    if (passed || !has_body)
        return MHD_YES;
    connection->has_unread = true;
    return send_answer(connection);
}

static enum MHD_Result on_body_part(struct connection *connection, const char *bytes, size_t count)
{
    if (connection->exchange.response.status)
        return MHD_YES;
    if (make_room(connection, connection->body.length + count)) {
        buffer_add(&connection->body, bytes, count);
        return MHD_YES;
    }

    /* libmicrohttpd cannot answer in mid-body. Under TLS nor can we, so the rest is dropped. */
    drop_body(connection);
    if (engine_is_secure(connection->engine))
        return MHD_YES;
    linger_send_refusal(connection->fd, &connection->exchange.response);
    record(connection);
    connection->has_unread = true;
    return MHD_NO;
}

static enum MHD_Result on_complete(struct connection *connection)
{
    const struct exchange *exchange = &connection->exchange;
    if (connection->engine->stopping)
        refuse_as_stopping(connection);
    if (exchange->response.status)
        return send_answer(connection);
    /*
     * It is suspended at the next call, not this one. libmicrohttpd would then still mean to read
     * on resuming, and would drop a client that has closed its sending side.
     */
    connection->phase = PHASE_QUEUED;
    turns_join(connection, exchange->route->kind == ROUTE_WRITE ? TURN_WRITE : TURN_READ);
    return MHD_YES;
}

void request_dispatch(struct connection *connection)
{
    assert(connection->phase == PHASE_QUEUED);
    struct exchange *exchange = &connection->exchange;
    exchange->request.body = connection->body.data;
    exchange->request.body_length = connection->body.length;
    exchange->request.body_buffer = &connection->body;
    connection->phase = PHASE_ANSWERING;
    bool ready = api_dispatch(connection->engine->api, exchange);
    drop_buffer(connection, &connection->body);
    if (ready)
        on_resume(exchange);
    else
        connection_watch(connection);
}

/* The only place where libmicrohttpd gives the target undecoded, with "%2F" apart from "/". */
void *request_on_target(void *unused, const char *target, struct MHD_Connection *handle)
{
    (void)unused;
    struct connection *connection =
        MHD_get_connection_info(handle, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    if (connection) {
        request_finish(connection);
        connection->target = must_strdup(target ? target : "");
        connection_allow_time(connection);
    }
    return connection;
}

enum MHD_Result request_on_progress(void *unused, struct MHD_Connection *handle, const char *url,
                                    const char *method, const char *version, const char *upload,
                                    size_t *upload_size, void **slot)
{
    (void)unused, (void)handle, (void)url, (void)version;
    struct connection *connection = *slot;
    size_t count = *upload_size;
    *upload_size = 0;
    switch (connection ? connection->phase : PHASE_ENDING) {
    case PHASE_HEADERS:
        return on_headers(connection, method);
    case PHASE_BODY:
        return count > 0 ? on_body_part(connection, upload, count) : on_complete(connection);
    case PHASE_QUEUED:
    case PHASE_ANSWERING:
        if (connection->queue || exchange_is_deferred(&connection->exchange)) {
            connection_suspend(connection);
            return MHD_YES;
        }
        return send_answer(connection);
    default:
        return MHD_NO;
    }
}

void request_on_end(void *unused, struct MHD_Connection *handle, void **slot,
                    enum MHD_RequestTerminationCode why)
{
    (void)unused, (void)handle, (void)why;
    struct connection *connection = *slot;
    if (connection) {
        request_finish(connection);
        connection_allow_time(connection);
    }
}
