/*
 * Delays closing a connection whose client is still sending. Closing a socket with unread bytes
 * resets it, and the client may then lose the error response. So its input is discarded for a
 * moment first.
 */
#pragma once

#include <uv.h>

#include "api/exchange.h"

struct lingerer;

struct lingerer *lingerer_create(uv_loop_t *loop);
/* Closes the sockets at once, and is freed as the loop runs on. */
void lingerer_destroy(struct lingerer *lingerer);
/* Takes over a non-blocking socket, on which nothing more will be sent. */
void lingerer_add(struct lingerer *lingerer, int fd);

/* Sends a refusal straight down a socket without TLS, where libmicrohttpd cannot be asked to. */
void linger_send_refusal(int fd, const struct response *response);
