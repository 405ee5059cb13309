/* The raw ports' listening sockets. */
#include "api/raw/server.h"

#include <stdlib.h>

#include "api/http/listener.h"
#include "api/raw/client.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"

#define NO_LINK SIZE_MAX

struct door {
    struct listener *listener;
    struct raw_server *server;
    struct door *next;
    size_t link; /* in the configuration */
    bool inherited;
    struct endpoint asked;
    struct endpoint_text address;
};

struct raw_server {
    uv_loop_t *loop;
    struct service *service;
    const struct config *config;
    int inherited; /* until it has a door */
    struct door *doors;
    struct refusal_log refusals;
};

static void on_connection(void *context, int fd, const struct endpoint *peer)
{
    const struct door *door = context;
    struct raw_server *server = door->server;
    raw_client_start(server->loop, fd, peer, service_link(server->service, door->link),
                     &server->config->links[door->link], &server->refusals);
}

/* Takes the socket over, whether or not it succeeds. */
static struct door *door_open(struct raw_server *server, int fd, struct problem *problem)
{
    struct door *door = must_alloc(sizeof *door);
    door->listener = listener_create(server->loop, fd, on_connection, door, problem);
    if (!door->listener) {
        free(door);
        return NULL;
    }
    door->address = endpoint_format(listener_endpoint(door->listener));
    door->server = server;
    struct door **end = &server->doors;
    while (*end)
        end = &(*end)->next;
    return *end = door;
}

static struct door *door_of(const struct raw_server *server, size_t link)
{
    struct door *door = server->doors;
    while (door && door->link != link)
        door = door->next;
    return door;
}

/* Gives each door that is still wanted to its link, so that nobody is refused during a reload. */
static void assign_doors(struct raw_server *server, const struct config *config)
{
    for (struct door *door = server->doors; door; door = door->next)
        door->link = door->inherited ? 0 : NO_LINK;
    for (size_t i = 0; i < config->link_count; i++) {
        for (struct door *door = server->doors; door && !door_of(server, i); door = door->next) {
            if (door->link == NO_LINK && endpoint_equal(&door->asked, &config->links[i].raw_listen))
                door->link = i;
        }
    }
}

static void close_doors(struct raw_server *server, bool all)
{
    for (struct door **place = &server->doors; *place;) {
        struct door *door = *place;
        if (all || door->link == NO_LINK) {
            *place = door->next;
            listener_destroy(door->listener);
            free(door);
        } else {
            place = &door->next;
        }
    }
}

static bool listen_for_link(struct raw_server *server, size_t index, struct problem *problem)
{
    const struct link_config *link = &server->config->links[index];
    bool inherited = index == 0 && server->inherited >= 0;
    if (door_of(server, index) || (endpoint_is_off(&link->raw_listen) && !inherited))
        return true;

    int fd = inherited ? server->inherited
                       : listener_bind(&link->raw_listen, "raw_listen, or --raw-listen", problem);
    server->inherited = -1;
    struct door *door = fd >= 0 ? door_open(server, fd, problem) : NULL;
    if (!door)
        return false;
    door->link = index;
    door->inherited = inherited;
    door->asked = link->raw_listen;
    log_info("Raw port for sign %s on %s", link->signs[0].name, door->address.text);
    return true;
}

bool raw_server_listen(struct raw_server *server, const struct config *config,
                       struct problem *problem)
{
    server->config = config;
    assign_doors(server, config);
    /* First, because a port that moves to a wider address is still in its own way. */
    close_doors(server, false);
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
    return server;
}

void raw_server_destroy(struct raw_server *server)
{
    close_doors(server, true);
    free(server);
}

const char *raw_server_address(const struct raw_server *server, const struct link *link)
{
    for (const struct door *door = server->doors; door; door = door->next) {
        if (service_link(server->service, door->link) == link)
            return door->address.text;
    }
    return NULL;
}
