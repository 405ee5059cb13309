/* Applies the [http] configuration: the access rules, the certificate and the address. */
#include "api/http/server.h"

#include <stdio.h>
#include <stdlib.h>

#include "api/http/engine.h"
#include "api/http/listener.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"

struct http_server {
    uv_loop_t *loop;
    struct api *api;
    struct policy policy;
    struct engine *engine;

    struct listener *listener; /* NULL if a reload has lost the port */
    bool inherited;
    struct endpoint asked; /* as configured, where the port may be 0 */
    char url[sizeof "https://" + sizeof(struct endpoint_text)];
};

static void on_accepted(void *context, int fd, const struct endpoint *peer)
{
    struct http_server *server = context;
    engine_admit(server->engine, fd, peer);
}

static struct listener *listen_at(struct http_server *server, const struct endpoint *endpoint,
                                  struct problem *problem)
{
    int fd = listener_bind(endpoint, "http.listen, or --listen", problem);
    return fd < 0 ? NULL : listener_create(server->loop, fd, on_accepted, server, problem);
}

static bool move_listener(struct http_server *server, const struct endpoint *asked,
                          struct problem *problem)
{
    if (server->inherited || endpoint_equal(asked, &server->asked))
        return true;
    struct endpoint old = *listener_endpoint(server->listener);
    bool in_the_way = endpoint_overlaps(&old, asked);
    if (in_the_way) {
        listener_destroy(server->listener);
        server->listener = NULL;
    }

    struct listener *listener = listen_at(server, asked, problem);
    if (listener) {
        listener_destroy(server->listener);
        server->listener = listener;
        server->asked = *asked;
        return true;
    }
    struct problem again;
    if (in_the_way && !(server->listener = listen_at(server, &old, &again))) {
        log_error("%s", again.detail);
        server->asked = (struct endpoint){0};
    }
    return false;
}

/* The engine that runs now, if its certificate is still the one. */
static struct engine *engine_for(struct http_server *server, const struct http_config *config,
                                 struct problem *problem)
{
    struct certificate certificate = {0};
    struct engine *engine = server->engine;
    if (!certificate_load(&certificate, config, problem))
        engine = NULL;
    else if (!engine || !certificate_equal(&certificate, &engine->certificate))
        engine = engine_create(server->loop, server->api, &server->policy, &certificate, problem);
    certificate_finish(&certificate);
    return engine;
}

static void commit(struct http_server *server, struct engine *engine, struct policy policy)
{
    if (engine != server->engine)
        engine_destroy(server->engine);
    else if (!access_equal(policy.access, server->policy.access))
        engine_end_streams(engine);
    access_destroy(server->policy.access);
    server->engine = engine;
    server->policy = policy;

    const char *scheme = engine_is_secure(engine) ? "https://" : "http://";
    const struct endpoint *endpoint = listener_endpoint(server->listener);
    snprintf(server->url, sizeof server->url, "%s%s", server->listener ? scheme : "",
             endpoint_format(endpoint).text);
}

bool http_server_reload(struct http_server *server, const struct config *config,
                        struct problem *problem)
{
    const struct http_config *http = &config->http;
    struct access *access = access_create(
        http, server->inherited ? listener_endpoint(server->listener) : &http->listen, problem);
    struct engine *engine = access ? engine_for(server, http, problem) : NULL;
    if (engine && move_listener(server, &http->listen, problem)) {
        commit(server, engine, (struct policy){access, http->timeout, http->client_connections});
        return true;
    }
    if (engine != server->engine)
        engine_destroy(engine);
    access_destroy(access);
    return false;
}

bool http_server_check(const struct config *config, struct problem *problem)
{
    struct certificate certificate = {0};
    struct access *access = access_create(&config->http, &config->http.listen, problem);
    bool ok = access && certificate_load(&certificate, &config->http, problem) &&
              certificate_check(&certificate, problem);
    certificate_finish(&certificate);
    access_destroy(access);
    return ok;
}

struct http_server *http_server_create(uv_loop_t *loop, struct api *api,
                                       const struct config *config, int inherited,
                                       struct problem *problem)
{
    struct http_server *server = must_alloc(sizeof *server);
    *server = (struct http_server){.loop = loop, .api = api, .inherited = inherited >= 0};
    if (server->inherited)
        server->listener = listener_create(loop, inherited, on_accepted, server, problem);
    if ((server->listener || !server->inherited) && http_server_reload(server, config, problem))
        return server;
    http_server_destroy(server);
    return NULL;
}

void http_server_destroy(struct http_server *server)
{
    listener_destroy(server->listener);
    engine_destroy(server->engine);
    access_destroy(server->policy.access);
    free(server);
}

const char *http_server_url(const struct http_server *server)
{
    return server->url;
}
