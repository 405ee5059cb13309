/* Creates and destroys the state that all request handlers share. */
#include "api/api.h"

#include <stdlib.h>

#include "api/deferred/background.h"
#include "api/deferred/recording.h"
#include "api/deferred/waiter.h"
#include "api/events/events.h"
#include "api/metrics/meter.h"
#include "daemon/base/memory.h"

struct api *api_create(uv_loop_t *loop, struct service *service)
{
    struct api *api = must_alloc(sizeof *api);
    api->service = service;
    api->started = clock_monotonic();
    api->background = background_create(loop);
    api->waiters = waiters_create(loop, api);
    api->recordings = recordings_create(loop, api->background);
    api->events = events_create(loop, api);
    api->meter = meter_create(service);
    return api;
}

void api_destroy(struct api *api)
{
    meter_destroy(api->meter);
    events_destroy(api->events);
    recordings_destroy(api->recordings);
    waiters_destroy(api->waiters);
    background_destroy(api->background);
    free(api);
}

void api_count(struct api *api, const struct exchange *exchange)
{
    meter_count_request(api->meter, exchange->route, exchange->response.status);
}
