/* One request and its response, in the same form for every transport. */
#pragma once

#include <jansson.h>

#include "daemon/base/buffer.h"
#include "daemon/base/clock.h"
#include "daemon/base/problem.h"

#define TYPE_JSON    "application/json"
#define TYPE_PROBLEM "application/problem+json"
#define TYPE_TEXT    "text/plain; charset=utf-8"

enum status {
    STATUS_OK = 200,
    STATUS_ACCEPTED = 202,
    STATUS_NO_CONTENT = 204,
    STATUS_NOT_MODIFIED = 304,
    /* The refusals are enum problem_kind. */
};

enum {
    RESPONSE_MAX_HEADERS = 12
};

/* All borrowed from the transport. */
struct request {
    const char *method;
    const char *path;         /* percent-encoded, as in "/v1/pages/caf%C3%A9" */
    const char *query;        /* percent-encoded, without the '?'; may be NULL */
    const char *content_type; /* may be NULL */
    const uint8_t *body;
    size_t body_length;
    /* The buffer that `body` is in, if the dispatcher may take it over; else NULL. */
    struct buffer *body_buffer;
    const char *if_none_match; /* may be NULL */
    /* Any other header, or NULL if it was not sent. A transport without headers leaves this out. */
    const char *(*header)(const struct request *request, const char *name);
    usec sent_at; /* on the monotonic clock, if a broker may have kept it since; else 0 */
};

/*
 * Whatever an answer is waiting for, as in ?wait=shown or a preview. Its owner embeds this, gives
 * it to exchange_defer, and later sets the response and calls exchange_resume.
 */
struct deferral {
    /* Sets the response at once. `why` completes "... ended because". */
    void (*interrupt)(struct deferral *deferral, const char *why);
    /* Called exactly once, whether the answer was given, interrupted or abandoned. */
    void (*destroy)(struct deferral *deferral);
    /* The request is still being carried out, which its client's leaving must not stop. */
    bool outlasts_client;
};

/* A body that goes on, as that of /events. The exchange's `resume` is called when it has more. */
struct stream {
    /* Removes the next bytes, and returns how many: 0 if there are none for now. */
    size_t (*read)(struct stream *stream, char *bytes, size_t capacity);
    /* Whether nothing follows what is left to read. */
    bool (*has_ended)(const struct stream *stream);
    void (*destroy)(struct stream *stream);
};

struct response {
    int status;               /* 0 until there is an answer */
    const char *content_type; /* a constant; NULL if there is no body */
    struct buffer body;
    struct stream *stream; /* in place of the body; the response owns it */
    struct {
        const char *name; /* a constant */
        char *value;
    } headers[RESPONSE_MAX_HEADERS];
    size_t header_count;
};

/* Zero it, and fill in `request` and `resume`. It stays where it is until exchange_finish. */
struct exchange {
    struct request request;
    struct response response;
    /*
     * A deferred answer is ready or has another deferral, or a stream has more. It may not finish
     * the exchange itself. NULL if the transport cannot wait.
     */
    void (*resume)(struct exchange *exchange);

    /* From route_match. */
    const struct route *route;
    char *sign_name; /* NULL for the default sign */
    char *name;      /* what stood for the route's {name} or {id}, decoded; else NULL */

    struct deferral *deferral; /* NULL unless the answer is deferred */
};

/* Abandons a deferred answer or a stream, frees the rest, and zeroes it. A write stays accepted. */
void exchange_finish(struct exchange *exchange);

/* For a handler that will answer later. An exchange has one deferral at a time. */
void exchange_defer(struct exchange *exchange, struct deferral *deferral);
bool exchange_is_deferred(const struct exchange *exchange);
/* Destroys the deferral, if there is one. The transport has yet to be told. */
void exchange_end_deferral(struct exchange *exchange);
/* The deferred response is set: destroys the deferral, and tells the transport. */
void exchange_resume(struct exchange *exchange);
/* Has a deferred answer given now, as a rule a 503, and does not call `resume`. */
void exchange_interrupt(struct exchange *exchange, const char *why);

void response_add_header(struct response *response, const char *name, const char *value);
/* Each of these replaces any earlier body. */
void response_set(struct response *response, int status, const char *content_type,
                  const void *bytes, size_t count);
/* Takes over the buffer, and leaves it empty. */
void response_take(struct response *response, int status, const char *content_type,
                   struct buffer *body);
/* Takes over the reference. */
void response_set_json(struct response *response, int status, json_t *document);
/* As RFC 9457 has it. `more` is an object of further members, which it takes over, or NULL. */
void response_set_problem(struct response *response, const struct problem *problem, json_t *more);

/* The document that response_set_problem sends. */
json_t *problem_describe(const struct problem *problem);
/* "Bad Request", and so on. */
const char *problem_title(enum problem_kind kind);
/* Adds a document on one line. */
void buffer_add_json(struct buffer *buffer, const json_t *document);
