/* The HTTP server: libmicrohttpd inside the libuv loop, in front of the API. */
#pragma once

#include <uv.h>

#include "api/api.h"
#include "daemon/config/config.h"

struct http_server;

/*
 * `inherited` is a listening socket from the service manager, which the server takes over and
 * keeps through reloads, or -1 to listen where the configuration says. Borrows nothing from the
 * configuration. NULL if it cannot listen, or a token or certificate cannot be used.
 */
struct http_server *http_server_create(uv_loop_t *loop, struct api *api,
                                       const struct config *config, int inherited,
                                       struct problem *problem);
/* Gives deferred answers, closes every connection, and is freed as the loop runs on. */
void http_server_destroy(struct http_server *server);

/* Whether the tokens, certificate and access rules would do. It listens on nothing. */
bool http_server_check(const struct config *config, struct problem *problem);
/* Takes a new configuration whole or not at all. Connections stay unless the certificate changes.
 */
bool http_server_reload(struct http_server *server, const struct config *config,
                        struct problem *problem);

/* Where it listens, as "http://127.0.0.1:9008", with the real port if 0 was asked for. */
const char *http_server_url(const struct http_server *server);
