/* The raw ports' listening sockets. */
#include "api/raw/server.h"

#include <stdlib.h>

#include "api/http/listener.h"
#include "api/raw/client.h"
#include "daemon/base/list.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"

#define NO_LINK SIZE_MAX

struct raw_listener {
    struct listener *listener;
    struct raw_server *server;
    TAILQ_ENTRY(raw_listener) entry;
    size_t link; /* in the configuration */
    bool inherited;
    struct endpoint asked;
    struct endpoint_text address;
};

struct raw_server {
    uv_loop_t *loop;
    struct service *service;
    const struct config *config;
    int inherited; /* until it has a listener */
    TAILQ_HEAD(, raw_listener) listeners;
    struct refusal_log refusals;
};

static void on_connection(void *context, int fd, const struct endpoint *peer)
{
    const struct raw_listener *raw = context;
    struct raw_server *server = raw->server;
    raw_client_start(server->loop, fd, peer, service_link(server->service, raw->link),
                     &server->config->links[raw->link], &server->refusals);
}

/* Takes the socket over, whether or not it succeeds. */
static struct raw_listener *raw_listener_open(struct raw_server *server, int fd,
                                              struct problem *problem)
{
    struct raw_listener *raw = must_alloc(sizeof *raw);
    raw->listener = listener_create(server->loop, fd, on_connection, raw, problem);
    if (!raw->listener) {
        free(raw);
        return NULL;
    }
    raw->address = endpoint_format(listener_endpoint(raw->listener));
    raw->server = server;
    TAILQ_INSERT_TAIL(&server->listeners, raw, entry);
    return raw;
}

static struct raw_listener *raw_listener_of(const struct raw_server *server, size_t link)
{
    struct raw_listener *raw;
    TAILQ_FOREACH (raw, &server->listeners, entry) {
        if (raw->link == link)
            return raw;
    }
    return NULL;
}

/* A listener that is still wanted is kept, so that nobody is refused during a reload. */
static void assign_listeners(struct raw_server *server, const struct config *config)
{
    struct raw_listener *raw;
    TAILQ_FOREACH (raw, &server->listeners, entry)
        raw->link = raw->inherited ? 0 : NO_LINK;
    for (size_t i = 0; i < config->link_count; i++) {
        TAILQ_FOREACH (raw, &server->listeners, entry) {
            if (raw->link == NO_LINK && !raw_listener_of(server, i) &&
                endpoint_equal(&raw->asked, &config->links[i].raw_listen))
                raw->link = i;
        }
    }
}

static void close_listeners(struct raw_server *server, bool all)
{
    struct raw_listener *raw, *next;
    TAILQ_FOREACH_SAFE (raw, &server->listeners, entry, next) {
        if (all || raw->link == NO_LINK) {
            TAILQ_REMOVE(&server->listeners, raw, entry);
            listener_destroy(raw->listener);
            free(raw);
        }
    }
}

static bool listen_for_link(struct raw_server *server, size_t index, struct problem *problem)
{
    const struct link_config *link = &server->config->links[index];
    bool inherited = index == 0 && server->inherited >= 0;
    if (raw_listener_of(server, index) || (endpoint_is_off(&link->raw_listen) && !inherited))
        return true;

    int fd = inherited ? server->inherited
                       : listener_bind(&link->raw_listen, "raw_listen, or --raw-listen", problem);
    server->inherited = -1;
    struct raw_listener *raw = fd >= 0 ? raw_listener_open(server, fd, problem) : NULL;
    if (!raw)
        return false;
    raw->link = index;
    raw->inherited = inherited;
    raw->asked = link->raw_listen;
    log_info("Raw port for sign %s on %s", link->signs[0].name, raw->address.text);
    return true;
}

bool raw_server_listen(struct raw_server *server, const struct config *config,
                       struct problem *problem)
{
    server->config = config;
    assign_listeners(server, config);
    /* First, because a port that moves to a wider address is still in its own way. */
    close_listeners(server, false);
    for (size_t i = 0; i < config->link_count; i++) {
        if (!listen_for_link(server, i, problem))
            return false;
    }
    return true;
}

struct raw_server *raw_server_create(uv_loop_t *loop, struct service *service, int inherited)
{
    struct raw_server *server = must_alloc(sizeof *server);
    *server = (struct raw_server){.loop = loop, .service = service, .inherited = inherited};
    TAILQ_INIT(&server->listeners);
    return server;
}

void raw_server_destroy(struct raw_server *server)
{
    close_listeners(server, true);
    free(server);
}

const char *raw_server_address(const struct raw_server *server, const struct link *link)
{
    const struct raw_listener *raw;
    TAILQ_FOREACH (raw, &server->listeners, entry) {
        if (service_link(server->service, raw->link) == link)
            return raw->address.text;
    }
    return NULL;
}
