/* The API over MQTT. With no broker in the configuration it holds no socket and sets no timer. */
#pragma once

#include "api/api.h"

/* It does nothing until mqtt_apply. */
struct mqtt *mqtt_create(uv_loop_t *loop, struct api *api);
/* Before the API. Its handles are freed as the loop runs on. */
void mqtt_destroy(struct mqtt *mqtt);

/* Whether this build can do what the configuration asks, and the files that it names are good. */
bool mqtt_check(const struct config *config, struct problem *problem);
/* The same, keeping what it read for mqtt_apply. Nothing else changes. */
bool mqtt_prepare(struct mqtt *mqtt, const struct config *config, struct problem *problem);
/*
 * Takes on the configuration that was last prepared, once the service has. It is borrowed until
 * the next call returns. The connection is kept if nothing that it depends on has changed.
 */
void mqtt_apply(struct mqtt *mqtt, const struct config *config);

/* The `mqtt` member of a sign's status. It is JSON's null with no broker, or if `mqtt` is NULL. */
json_t *mqtt_describe(const struct mqtt *mqtt, const struct sign *sign);
