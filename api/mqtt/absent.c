/* Stands in for MQTT in a build without libmosquitto. */
#include "api/mqtt/mqtt.h"

struct mqtt *mqtt_create(uv_loop_t *loop, struct api *api)
{
    (void)loop;
    (void)api;
    return NULL;
}

void mqtt_destroy(struct mqtt *mqtt)
{
    (void)mqtt;
}

bool mqtt_check(const struct config *config, struct problem *problem)
{
    return !config->mqtt.broker ||
           problem_set(problem, PROBLEM_INVALID,
                       "mqtt.broker is set, but this ledsignd was built without MQTT: remove the "
                       "key, or install libmosquitto-dev and libssl-dev and build with "
                       "-Dmqtt=enabled");
}

bool mqtt_prepare(struct mqtt *mqtt, const struct config *config, struct problem *problem)
{
    (void)mqtt;
    return mqtt_check(config, problem);
}

void mqtt_apply(struct mqtt *mqtt, const struct config *config)
{
    (void)mqtt;
    (void)config;
}

json_t *mqtt_describe(const struct mqtt *mqtt, const struct sign *sign)
{
    (void)mqtt;
    (void)sign;
    return json_null();
}
