/* Chooses the kind of port that a link's configuration names. */
#pragma once

#include <assert.h>

#include "daemon/config/config.h"
#include "daemon/link/serial.h"
#include "daemon/link/sim_port.h"
#include "daemon/link/tcp.h"

/* A simulated one needs no loop. */
static inline struct port *port_create(const struct link_config *config, uv_loop_t *loop, usec now)
{
    if (config->simulated)
        return sim_port_create(&config->panel, config->baud, now);
    assert(loop);
    if (config->server.port)
        return tcp_port_create(loop, config->server.host, config->server.port, config->baud,
                               config->driver->talks_to_server);
    return serial_port_create(loop, config->device, config->baud);
}
