/* `device = tcp://HOST:PORT`: a connection to a serial server, such as ser2net. */
#pragma once

#include <uv.h>

#include "daemon/link/port.h"

/*
 * Opens nothing yet. `baud` is the rate of the server's own serial line, which sets the pace.
 * With `may_speak`, the server is what the driver talks to, and its text is passed on like any
 * reply.
 */
struct port *tcp_port_create(uv_loop_t *loop, const char *host, int port, int baud, bool may_speak);
