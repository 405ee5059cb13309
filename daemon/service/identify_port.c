/* --identify: gives drivers/identify/ blocking access to the port, and prints the result. */
#include "daemon/service/identify_port.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"
#include "daemon/drivers/identify/identify.h"
#include "daemon/service/ports.h"

/* What the network may add to a reply. */
#define REMOTE_WAIT SECOND

enum {
    CHUNK = 64, /* written at once, so that a short call has no gap in it */
    MAX_REPLY = 4096,
};

struct waiting_port {
    struct identify_line line;
    const struct link_config *config;
    uv_loop_t *loop;
    struct timer *timer;
    struct port *port; /* NULL unless it is open */
    int asked_baud;
    bool gone;
    bool dtr;
    usec dtr_edge;
};

/* The loop would otherwise go on to wait for the port. */
static void on_timer(void *context)
{
    uv_stop(context);
}

/* Returns by `deadline`, or sooner if the port has news. */
static void turn_loop(struct waiting_port *self, usec deadline)
{
    timer_advance(self->timer, deadline);
    uv_run(self->loop, UV_RUN_ONCE);
}

static void close_port(struct waiting_port *self)
{
    if (!self->port)
        return;
    self->port->ops->close(self->port, clock_monotonic());
    self->port->ops->destroy(self->port);
    self->port = NULL;
}

static int open_port(struct identify_line *line, int baud)
{
    struct waiting_port *self = CONTAINER_OF(line, struct waiting_port, line);
    if (self->gone)
        return IDENTIFY_PORT_FAILED;
    if (self->port && self->asked_baud == baud)
        return self->port->baud;
    close_port(self);

    struct link_config config = *self->config;
    config.baud = self->asked_baud = baud;
    struct port *port = port_create(&config, self->loop, clock_monotonic());
    struct fault fault;
    bool is_open;
    while (!(is_open = port->ops->open(port, clock_monotonic(), &fault)) && port->opening)
        turn_loop(self, port->ops->deadline(port));
    if (!is_open) {
        bool lacks_rate = strcmp(fault.cause, "wrong-rate") == 0;
        log_line(lacks_rate ? LOG_WARNING : LOG_ERR, "%s. %s", fault.reason, fault.advice);
        port->ops->destroy(port);
        return lacks_rate ? IDENTIFY_NO_SUCH_RATE : IDENTIFY_PORT_FAILED;
    }
    self->port = port;
    line->wakes =
        port->has_dtr && config.driver->flash_on_dtr && config.flash_clock == FLASH_FROM_DTR;
    return port->baud;
}

static void note_gone(struct waiting_port *self)
{
    struct fault fault;
    fault_set(&fault, "unplugged", "Check the adapter, and try again", "%s has stopped working",
              self->config->device);
    if (self->port->ops->explain_loss)
        self->port->ops->explain_loss(self->port, &fault);
    log_error("%s. %s", fault.reason, fault.advice);
    self->gone = true;
}

/* Returns when to call it again. */
static usec toggle_dtr(struct waiting_port *self, usec now)
{
    if (!self->line.wakes)
        return NEVER;
    if (now >= self->dtr_edge) {
        self->dtr = !self->dtr;
        self->port->ops->set_dtr(self->port, self->dtr);
        self->dtr_edge = now + llround(SECOND / (2 * self->config->flash_hz));
    }
    return self->dtr_edge;
}

static void listen_for(struct waiting_port *self, usec duration, struct buffer *reply)
{
    struct port *port = self->port;
    usec end = clock_monotonic() + duration;
    while (!self->gone) {
        uint8_t bytes[256];
        usec now = clock_monotonic();
        ssize_t count = port->ops->read(port, now, bytes, sizeof bytes);
        if (count == PORT_GONE)
            note_gone(self);
        else if (count > 0 && reply->length < MAX_REPLY)
            buffer_add(reply, bytes, (size_t)count);
        if (now >= end)
            return;
        turn_loop(self, usec_min(usec_min(end, toggle_dtr(self, now)), port->ops->deadline(port)));
    }
}

static bool exchange(struct identify_line *line, const struct buffer *out, usec wait,
                     struct buffer *reply)
{
    struct waiting_port *self = CONTAINER_OF(line, struct waiting_port, line);
    struct port *port = self->port;
    usec stalled = 0;
    for (size_t sent = 0; sent < out->length && !self->gone;) {
        ssize_t count = port->ops->write(port, clock_monotonic(), out->data + sent,
                                         MIN(out->length - sent, CHUNK));
        stalled = count == 0 ? stalled + PORT_STALL_RETRY : 0;
        if (count == PORT_GONE || stalled > PORT_STALL_LIMIT) {
            note_gone(self);
            break;
        }
        sent += (size_t)count;
        listen_for(self, count ? port_time(port, (size_t)count) : PORT_STALL_RETRY, reply);
    }
    listen_for(self, wait + (port->remote ? REMOTE_WAIT : 0), reply);
    return !self->gone;
}

static void say(struct identify_line *line, const char *text)
{
    (void)line;
    log_info("%s", text);
}

bool identify_port(uv_loop_t *loop, const struct link_config *config)
{
    const struct identifier *family = identifier_find(config->driver->name);
    if (!family) {
        log_error("The %s driver has no rate or address to find: use --probe",
                  config->driver->name);
        return false;
    }
    if (config->simulated) {
        log_error("--identify needs the sign's port: give --device, and --driver");
        return false;
    }

    struct waiting_port self = {
        {open_port, exchange, say, config->baud, .fixed = config->server.port != 0},
        config,
        loop,
        timer_new(loop, on_timer, loop),
    };
    struct buffer keys = {0};
    log_set_level(LOG_INFO);
    bool found = identify(family, &self.line, &keys) && !self.gone;
    if (found)
        printf("[sign]\ndevice = %s\ndriver = %s\n%s", config->device, family->driver,
               buffer_text(&keys));
    buffer_finish(&keys);
    close_port(&self);
    timer_free(self.timer);
    uv_run(loop, UV_RUN_DEFAULT);
    return found;
}
