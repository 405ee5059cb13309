/* The pty that stands in for a serial port, and the symbolic link to it. */
#pragma once

#include <stdbool.h>

struct sim_port {
    const char *link; /* NULL for none */
    int baud;
    int master;   /* -1 while unplugged, as are the next two */
    int slave;    /* held, so that the pty outlives each host */
    int closings; /* becomes readable when a host closes the pty */
    char name[32];
};

void sim_port_init(struct sim_port *port, const char *link, int baud);
/* False, with the reason logged, if it fails. Does nothing if the port is plugged in. */
bool sim_port_plug(struct sim_port *port);
void sim_port_unplug(struct sim_port *port);

/* What a host should open; empty if there is neither a link nor a pty. */
const char *sim_port_path(const struct sim_port *port);
/* The rate that the host has set, or 0 while unplugged. */
int sim_port_host_baud(const struct sim_port *port);
/* Call it when `closings` is readable. */
void sim_port_host_left(struct sim_port *port);
