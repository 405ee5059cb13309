/* The document of GET /status. */
#include "api/describe/status.h"

#include "api/mqtt/mqtt.h"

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
