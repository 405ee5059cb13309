/* Takes a value from what another device has published. */
#pragma once

#include "api/body/encoding.h"
#include "daemon/config/config.h"

/* A body for PATCH /values: it removes the value for no payload or a null. NULL if it has none. */
json_t *follow_read(const struct follow_config *follow, struct slice payload,
                    struct problem *problem);

/* What one payload gives to each value that follows its topic. It owns all that it points to. */
struct follow_readings {
    size_t count;
    struct follow_reading {
        char *value, *field, *sign; /* these four are as in struct follow_config */
        usec ttl;
        struct buffer body; /* for PATCH /values */
        json_t *refusal;    /* a problem document, if there is no body */
    } *items;
};

/* One for each value that follows the topic, still to be filled. */
struct follow_readings follow_readings_for(const struct mqtt_config *config, const char *topic);
/* This may run in the pool. */
void follow_readings_fill(struct follow_readings *readings, struct slice payload);
void follow_readings_finish(struct follow_readings *readings);
