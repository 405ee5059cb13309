/* The systemd integration. It does nothing when the daemon runs without systemd. */
#pragma once

#include "daemon/service/service.h"

/* Listening sockets from socket units, or -1. */
struct inherited_sockets {
    int http, raw;
};

/* False if one is not a listening socket named "http" or "raw". */
bool supervisor_take_sockets(struct inherited_sockets *sockets, struct problem *problem);

struct supervisor {
    struct service_observer observer;
    struct service *service;
    uv_timer_t watchdog, status_due;
    struct problem refused_reload; /* no detail if the last reload was taken */
};

/* Says that the daemon is ready, and from then on how its signs are and that its loop turns. */
void supervisor_init(struct supervisor *supervisor, uv_loop_t *loop, struct service *service);
/* Says that the daemon is stopping. The struct must last until the loop has ended. */
void supervisor_finish(struct supervisor *supervisor);

void supervisor_begin_reload(struct supervisor *supervisor);
/* `refusal` is NULL if the new configuration is running. */
void supervisor_end_reload(struct supervisor *supervisor, const struct problem *refusal);
