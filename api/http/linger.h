/*
 * Parts with clients that are still sending. Closing a socket with bytes unread resets it, and the
 * client may then lose the answer that tells it why; so what it sends is dropped for a moment
 * first.
 */
#pragma once

#include <uv.h>

#include "api/exchange.h"

struct farewells;

struct farewells *farewells_create(uv_loop_t *loop);
/* Closes the sockets at once, and is freed as the loop runs on. */
void farewells_destroy(struct farewells *farewells);
/* Takes over a non-blocking socket, on which nothing more will be sent. */
void farewells_add(struct farewells *farewells, int fd);

/* Sends a refusal straight down a socket without TLS, where libmicrohttpd cannot be asked to. */
void farewell_send(int fd, const struct response *response);
