/* The status document, and the cache of its text. */
#include "api/describe/status.h"

#include <stdlib.h>

#include "api/mqtt/mqtt.h"
#include "daemon/base/memory.h"

/* Ages and counters change with no event. */
#define CACHE_LIFE (10 * MILLISECOND)

struct status_cache {
    struct api *api;
    struct service_observer observer;
    const struct sign *sign; /* NULL while it holds nothing */
    usec expires;
    struct buffer text;
};

json_t *status_describe(const struct api *api, const struct sign *sign, usec now)
{
    json_t *status = json_object();
    link_describe(sign_link(sign), sign_unit(sign), now, status);
    sign_describe(sign, status);

    struct store *store = service_store(api->service);
    json_object_set_new(status, "store", store ? store_describe(store) : json_null());
    json_object_set_new(status, "mqtt", mqtt_describe(api->mqtt, sign));
    json_object_set_new(status, "version", json_string(LEDSIGND_VERSION));
    json_object_set_new(status, "uptime", json_integer((now - api->started) / SECOND));
    return status;
}

void status_cache_drop(struct status_cache *cache)
{
    cache->sign = NULL;
}

static void on_sign_event(struct service_observer *observer, const struct sign_event *event)
{
    (void)event;
    status_cache_drop(CONTAINER_OF(observer, struct status_cache, observer));
}

struct status_cache *status_cache_create(struct api *api)
{
    struct status_cache *cache = must_alloc(sizeof *cache);
    cache->api = api;
    cache->observer.notify = on_sign_event;
    service_observe(api->service, &cache->observer);
    return cache;
}

void status_cache_destroy(struct status_cache *cache)
{
    service_unobserve(cache->api->service, &cache->observer);
    buffer_finish(&cache->text);
    free(cache);
}

const struct buffer *status_cache_get(struct status_cache *cache, const struct sign *sign, usec now)
{
    if (cache->sign == sign && now < cache->expires)
        return &cache->text;

    json_t *status = status_describe(cache->api, sign, now);
    buffer_clear(&cache->text);
    buffer_add_json(&cache->text, status);
    buffer_add_byte(&cache->text, '\n');
    cache->expires = now + CACHE_LIFE;
    cache->sign = sign;
    json_decref(status);
    return &cache->text;
}
