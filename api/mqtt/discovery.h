/* Describes a sign for Home Assistant's MQTT discovery. */
#pragma once

#include "daemon/config/config.h"

struct discovered_sign {
    const char *name;
    const char *model;
    unsigned features; /* of enum feature */
    bool dimmed_to_zero;
    json_t *pages; /* their names; may be NULL */
};

/* An object with a member for each entity: the topic of its configuration, and that. */
json_t *discovery_describe(const struct mqtt_config *config, const struct discovered_sign *sign);
