/* The raw ports: a listening socket for each link that has one. */
#pragma once

#include <uv.h>

#include "daemon/service/service.h"

struct raw_server;

/* `inherited` is the service manager's socket for the first link, which it takes over, or -1. */
struct raw_server *raw_server_create(uv_loop_t *loop, struct service *service, int inherited);
/* After the service, whose links send the clients away. It is freed as the loop runs on. */
void raw_server_destroy(struct raw_server *server);

/*
 * Listens where a configuration says, and borrows it. It must be the service's own by the time
 * the loop next runs. Clients that are connected stay. After a failure some of the old sockets may
 * have closed: call it again with the old configuration.
 */
bool raw_server_listen(struct raw_server *server, const struct config *config,
                       struct problem *problem);

/* Where a link's raw port is, with the real port if 0 was asked for. NULL if it has none. */
const char *raw_server_address(const struct raw_server *server, const struct link *link);
