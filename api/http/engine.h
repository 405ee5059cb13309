/* Within api/http: one libmicrohttpd daemon in the loop, with its connections. */
#pragma once

#include <microhttpd.h>

#include "api/http/access.h"
#include "api/http/linger.h"
#include "api/http/turns.h"
#include "daemon/base/list.h"

enum {
    MAX_CONNECTIONS = 256
};

/* What a reload may change under a running engine. The server owns it. */
struct policy {
    struct access *access;
    usec timeout;
    int client_connections;
};

/* In PEM. Both are empty for plain HTTP. */
struct certificate {
    struct buffer chain, key;
};

struct engine {
    uv_loop_t *loop;
    struct api *api;
    const struct policy *policy;
    struct certificate certificate;

    struct MHD_Daemon *daemon;
    uv_poll_t poll;
    uv_idle_t idle;
    struct timer *timer; /* for the connections' deadlines */
    struct turns turns;
    struct timer *turn_timer; /* for the end of a queue's rest */
    struct lingerer *lingerer;
    LIST_HEAD(, connection) connections;
    size_t connection_count;
    bool crowded; /* there have been many connections since there were last few */
    bool stopping;
};

bool certificate_load(struct certificate *certificate, const struct http_config *config,
                      struct problem *problem);
void certificate_finish(struct certificate *certificate);
bool certificate_equal(const struct certificate *a, const struct certificate *b);
/* Whether libmicrohttpd can serve with it. */
bool certificate_check(const struct certificate *certificate, struct problem *problem);

/* Takes the certificate's contents, if it succeeds. */
struct engine *engine_create(uv_loop_t *loop, struct api *api, const struct policy *policy,
                             struct certificate *certificate, struct problem *problem);
/* Gives deferred answers, closes every connection, and is freed as the loop runs on. Takes NULL. */
void engine_destroy(struct engine *engine);

/* Takes over a new client's socket, and serves or refuses it. */
void engine_admit(struct engine *engine, int fd, const struct endpoint *peer);
/* Has libmicrohttpd run before the loop next sleeps. It is never run from inside itself. */
void engine_wake(struct engine *engine);
/* Ends the event streams, so that their readers must show their tokens again. */
void engine_end_streams(struct engine *engine);

static inline bool engine_is_secure(const struct engine *engine)
{
    return engine->certificate.key.length > 0;
}
