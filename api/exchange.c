/* Builds responses, defers and resumes them, and frees an exchange. */
#include "api/exchange.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

void exchange_end_deferral(struct exchange *exchange)
{
    struct deferral *deferral = exchange->deferral;
    exchange->deferral = NULL;
    if (deferral)
        deferral->destroy(deferral);
}

void exchange_finish(struct exchange *exchange)
{
    struct response *response = &exchange->response;
    exchange_end_deferral(exchange);
    if (response->stream)
        response->stream->destroy(response->stream);
    for (size_t i = 0; i < response->header_count; i++)
        free(response->headers[i].value);
    buffer_finish(&response->body);
    free(exchange->sign_name);
    free(exchange->name);
    *exchange = (struct exchange){0};
}

void exchange_defer(struct exchange *exchange, struct deferral *deferral)
{
    assert(exchange->resume); /* the transport must be able to wait */
    assert(!exchange->deferral && !exchange->response.status);
    exchange->deferral = deferral;
}

bool exchange_is_deferred(const struct exchange *exchange)
{
    return exchange->deferral;
}

void exchange_resume(struct exchange *exchange)
{
    assert(exchange->deferral && exchange->response.status);
    exchange_end_deferral(exchange);
    exchange->resume(exchange);
}

void exchange_interrupt(struct exchange *exchange, const char *why)
{
    if (!exchange->deferral)
        return;
    exchange->deferral->interrupt(exchange->deferral, why);
    assert(exchange->response.status);
    exchange_end_deferral(exchange);
}

void response_add_header(struct response *response, const char *name, const char *value)
{
    assert(response->header_count < RESPONSE_MAX_HEADERS);
    response->headers[response->header_count].name = name;
    response->headers[response->header_count++].value = must_strdup(value);
}

void response_set(struct response *response, int status, const char *content_type,
                  const void *bytes, size_t count)
{
    response->status = status;
    response->content_type = content_type;
    buffer_clear(&response->body);
    buffer_add(&response->body, bytes, count);
}

void response_take(struct response *response, int status, const char *content_type,
                   struct buffer *body)
{
    response->status = status;
    response->content_type = content_type;
    buffer_finish(&response->body);
    response->body = *body;
    *body = (struct buffer){0};
}

static int add_chunk(const char *chunk, size_t count, void *buffer)
{
    buffer_add(buffer, chunk, count);
    return 0;
}

void buffer_add_json(struct buffer *buffer, const json_t *document)
{
    json_dump_callback(document, add_chunk, buffer, JSON_TIDY | JSON_ENCODE_ANY);
}

void response_set_json(struct response *response, int status, json_t *document)
{
    response_set(response, status, TYPE_JSON, NULL, 0);
    buffer_add_json(&response->body, document);
    buffer_add_byte(&response->body, '\n');
    json_decref(document);
}

const char *problem_title(enum problem_kind kind)
{
    static const struct {
        enum problem_kind kind;
        const char *title;
    } titles[] = {
        {PROBLEM_INVALID, "Bad Request"},
        {PROBLEM_UNAUTHORIZED, "Unauthorized"},
        {PROBLEM_FORBIDDEN, "Forbidden"},
        {PROBLEM_NOT_FOUND, "Not Found"},
        {PROBLEM_WRONG_METHOD, "Method Not Allowed"},
        {PROBLEM_CONFLICT, "Conflict"},
        {PROBLEM_TOO_LARGE, "Content Too Large"},
        {PROBLEM_WRONG_MEDIA, "Unsupported Media Type"},
        {PROBLEM_FULL, "Too Many Requests"},
        {PROBLEM_NO_ANSWER, "Bad Gateway"},
        {PROBLEM_UNAVAILABLE, "Service Unavailable"},
        {PROBLEM_TIMED_OUT, "Gateway Timeout"},
        {PROBLEM_NOT_SAVED, "Insufficient Storage"},
    };
    for (size_t i = 0; i < COUNT_OF(titles); i++) {
        if (titles[i].kind == kind)
            return titles[i].title;
    }
    return "Error";
}

json_t *problem_describe(const struct problem *problem)
{
    json_t *document =
        json_pack("{ss ss si ss}", "type", "about:blank", "title", problem_title(problem->kind),
                  "status", (int)problem->kind, "detail", problem->detail);
    if (problem->field[0])
        json_object_set_new(document, "field", json_string(problem->field));
    return document;
}

void response_set_problem(struct response *response, const struct problem *problem, json_t *more)
{
    json_t *document = problem_describe(problem);
    if (more)
        json_object_update_new(document, more);

    response_set_json(response, (int)problem->kind, document);
    response->content_type = TYPE_PROBLEM;
    if (problem->kind == PROBLEM_FULL)
        response_add_header(response, "Retry-After", "5");
}
