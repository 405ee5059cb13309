/* The route table, and what a handler is given. */
#pragma once

#include "api/api.h"
#include "api/body/body.h"
#include "daemon/base/chores.h"

enum {
    BODY_LIMIT = 64 * 1024,
    WEBHOOK_BODY_LIMIT = 4 * 1024 * 1024,
    /* 1,024 pages and messages at twice BODY_LIMIT in standard spelling, and 20,000 alerts. */
    BACKUP_BODY_LIMIT = 192 * 1024 * 1024,
};

enum route_kind {
    ROUTE_READ,   /* either token will do */
    ROUTE_PUBLIC, /* a read that needs no token */
    ROUTE_WRITE,  /* needs the full token; takes `wait`, `timeout` and `dry_run` */
};

/* The parameters that are about a write, and not part of it. */
struct controls {
    int wait; /* an enum wait_for, or -1 */
    usec timeout;
    bool dry_run;
};

/* Sets the response to an accepted write, and takes over `receipt`. */
typedef void receipt_sender(struct response *response, int status, json_t *receipt);

/* One request, as a handler sees it. All of it is the dispatcher's to free. */
struct call {
    struct api *api;
    const struct route *route;
    struct exchange *exchange;
    struct response *response;
    struct sign *sign; /* the one in the path, or else the default */
    const char *name;  /* the route's {name} or {id}: see name_is_valid */
    /* An object: the body with the query merged in, or for a `foreign` body only the query. */
    json_t *body;
    json_t *options;    /* an object: those of the shape's options that were given, unread */
    json_t *foreign;    /* a foreign body as it came, of any JSON type */
    struct write write; /* ready for sign.h. Its `now` and `problem` serve reads too */
    bool await_replies; /* for the handler to set: defer the answer until SIGN_ANSWERED */
    receipt_sender *send_receipt; /* response_set_json, unless the handler sets another */
    struct controls controls;
    void *state; /* see call_keep */
    chore *destroy_state;
};

/*
 * Returns false with `write.problem` set, or true with the response set or deferred. A write's
 * handler leaves it alone, and the dispatcher answers from `write`, waiting if it was asked to.
 */
typedef bool route_handler(struct call *call);

struct route {
    const char *method;
    /* A segment in braces matches any one segment. Each GET that reads serves HEAD too. */
    const char *path;
    route_handler *handler;
    enum route_kind kind;
    bool per_sign;                  /* `path` is under /v1 and /v1/signs/{sign}, not under / */
    const struct body_shape *shape; /* its fields and parameters; NULL if it takes none */
    bool for_senders;               /* a write that the send token allows too */
    bool subpaths;                  /* it also takes any path below its own */
};

/* It ends with a row that has no method. */
extern const struct route routes[];
/* `wait`, `timeout` and `dry_run`. */
extern const struct field control_fields[];

/*
 * Sets the exchange's route and names, or else its response: a refusal, or OPTIONS's answer. On a
 * path with no POST of its own, POST stands for PUT, or else for PATCH.
 */
bool route_match(struct exchange *exchange);
size_t route_body_limit(const struct route *route);
/* Refuses a body that is over the limit. */
bool route_check_length(const struct route *route, uint64_t length, struct problem *problem);

/* For handlers. Answers 200 with a document, which it takes over, and returns true. */
bool call_answer(struct call *call, json_t *document);
/* The same for one that may be large. The pool may read it, so no part of it may ever change. */
bool call_answer_large(struct call *call, json_t *document);
/*
 * For a handler to return. Does `work`, in the pool if it is long, and if that succeeds goes on
 * with `then` on the loop, unless that is NULL. `work` may set the response, but must leave `api`
 * alone, and has no `exchange`, `sign` or `name`. The sign may change meanwhile.
 */
bool call_offload(struct call *call, bool is_long, route_handler *work, route_handler *then);
/* Whether it has been in the pool, as every call with a large body has. */
bool call_is_large(const struct call *call);
/* Sets `state`, for the call's later steps. It is destroyed with the call, on either thread. */
void call_keep(struct call *call, void *state, chore *destroy_state);
/* Reads the parameters into the struct that the shape's first table describes. */
bool call_read(struct call *call, void *values);
