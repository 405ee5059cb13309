/* Takes a value from what another device has published. */
#pragma once

#include "api/body/encoding.h"
#include "daemon/config/config.h"

/* A body for PATCH /values: it removes the value for no payload or a null. NULL if it has none. */
json_t *follow_read(const struct follow_config *follow, struct slice payload,
                    struct problem *problem);
