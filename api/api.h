/* The API, independent of the transport: HTTP and MQTT both pass their requests to api_dispatch. */
#pragma once

#include <uv.h>

#include "api/exchange.h"
#include "daemon/service/service.h"

/* What the handlers share. */
struct api {
    struct service *service;
    usec started;
    struct background *background;
    struct waiters *waiters;
    struct recordings *recordings;
    struct events *events;
    struct meter *meter;

    /* Set by whoever makes these parts; NULL until then. */
    struct raw_server *raw;
    struct mqtt *mqtt;
};

struct api *api_create(uv_loop_t *loop, struct service *service);
/* After the transports and before the service. Its timers are freed as the loop runs on. */
void api_destroy(struct api *api);

/*
 * Answers a request, whose access the transport has checked. Returns false if the answer is
 * deferred: then `exchange->resume` is called when it is ready, unless exchange_finish comes first.
 * The request's body is not needed after this call, but the rest of it is.
 */
bool api_dispatch(struct api *api, struct exchange *exchange);
/* For a transport to call with each answer that it gives, its own refusals too. */
void api_count(struct api *api, const struct exchange *exchange);
