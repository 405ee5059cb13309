/* Keeps a connection to the broker: looks its name up, tries each address, and tries again. */
#pragma once

#include "api/mqtt/client.h"

/* Borrows the setup. `changed` gets the setup's context whenever broker_fault has changed. */
struct broker *broker_create(uv_loop_t *loop, const struct client_setup *setup,
                             void (*changed)(void *context));
/* Nothing more is called. A look-up that is under way ends as the loop runs on. */
void broker_destroy(struct broker *broker);

/* NULL while it is connected. */
const struct mqtt_fault *broker_fault(const struct broker *broker);
/* "host:port". */
const char *broker_address(const struct broker *broker);
/* Call it after adding to the outbox. */
void broker_wake(struct broker *broker);
/* As client_ask. Only while it is connected. */
void broker_ask(struct broker *broker, json_t *topics, const char *marker);
