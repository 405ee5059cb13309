/* `device = sim`: a software panel behind the port's interface. */
#include "daemon/link/sim_port.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/link/mirror.h"

struct sim_port {
    struct port port;
    struct panel *panel;
    usec written_until;
    bool unplugged;
    bool gone; /* it has been unplugged since it was opened */
};

static struct sim_port *sim_of(const struct port *port)
{
    return CONTAINER_OF(port, struct sim_port, port);
}

static bool sim_open(struct port *port, usec now, struct fault *fault)
{
    struct sim_port *sim = sim_of(port);
    if (sim->unplugged)
        return fault_from_errno(fault, "sim", ENOENT);

    /* Nobody heard what the sign said while the port was closed. */
    uint8_t unheard[64];
    while (panel_read(sim->panel, now, unheard, sizeof unheard) > 0)
        continue;
    sim->gone = false;
    sim->written_until = now;
    return true;
}

static void sim_close(struct port *port, usec now)
{
    panel_inject(sim_of(port)->panel, now, PANEL_FAULT_UNPLUG, 0);
}

static void sim_destroy(struct port *port)
{
    struct sim_port *sim = sim_of(port);
    panel_destroy(sim->panel);
    free(sim);
}

static ssize_t sim_read(struct port *port, usec now, uint8_t *bytes, size_t capacity)
{
    struct sim_port *sim = sim_of(port);
    return sim->gone ? PORT_GONE : (ssize_t)panel_read(sim->panel, now, bytes, capacity);
}

static ssize_t sim_write(struct port *port, usec now, const uint8_t *bytes, size_t count)
{
    struct sim_port *sim = sim_of(port);
    if (sim->gone)
        return PORT_GONE;
    panel_write(sim->panel, now, bytes, count);
    sim->written_until = usec_max(sim->written_until, now) + port_time(port, count);
    return (ssize_t)count;
}

/* The panel has a deadline for each byte that it gets, but nothing can be sent before the last. */
static usec sim_deadline(const struct port *port)
{
    const struct sim_port *sim = sim_of(port);
    return sim->gone ? 0 : usec_max(sim->written_until, panel_deadline(sim->panel));
}

static void sim_set_flash(struct port *port, usec now, double hz, enum flash_hold hold)
{
    set_panel_flash(sim_of(port)->panel, now, hz, hold);
}

static const struct port_ops sim_ops = {
    .open = sim_open,
    .close = sim_close,
    .destroy = sim_destroy,
    .read = sim_read,
    .write = sim_write,
    .deadline = sim_deadline,
    .set_flash = sim_set_flash,
};

/* With no software panel there is no traffic: the link has a stand-in for its driver. */
static bool empty_open(struct port *port, usec now, struct fault *fault)
{
    (void)port, (void)now, (void)fault;
    return true;
}

static void empty_close(struct port *port, usec now)
{
    (void)port, (void)now;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is that of `read` */
static ssize_t empty_read(struct port *port, usec now, uint8_t *bytes, size_t capacity)
{
    (void)port, (void)now, (void)bytes, (void)capacity;
    return 0;
}

static usec empty_deadline(const struct port *port)
{
    (void)port;
    return NEVER;
}

static const struct port_ops empty_ops = {
    .open = empty_open,
    .close = empty_close,
    .destroy = sim_destroy,
    .read = empty_read,
    .deadline = empty_deadline,
};

struct port *sim_port_create(const struct panel_options *options, int baud, usec now)
{
    struct sim_port *sim = must_alloc(sizeof *sim);
    sim->port = (struct port){.ops = options->family ? &sim_ops : &empty_ops, .baud = baud};
    if (!options->family)
        return &sim->port;

    struct panel_options paced = *options;
    paced.baud = baud;
    paced.mirror = false;
    sim->panel = panel_create(&paced, now);
    assert(sim->panel);
    return &sim->port;
}

struct panel *sim_port_panel(struct port *port)
{
    return port->ops == &sim_ops ? sim_of(port)->panel : NULL;
}

void sim_port_plug(struct port *port, bool plugged)
{
    struct sim_port *sim = sim_of(port);
    sim->unplugged = !plugged;
    sim->gone |= !plugged;
}
