/* One TCP connection to a raw port. */
#pragma once

#include <uv.h>

#include "daemon/config/config.h"
#include "daemon/link/link.h"

/* Keeps a scanner or a client that retries from filling the log. A zeroed one is ready. */
struct refusal_log {
    usec quiet_until;
    const char *last_why;
};

/*
 * Takes a connection over, and puts it in line for the link if it is allowed. It frees itself when
 * its turn ends, which is at the latest when the link does. The log must last as long.
 */
void raw_client_start(uv_loop_t *loop, int fd, const struct endpoint *peer, struct link *link,
                      const struct link_config *config, struct refusal_log *log);
