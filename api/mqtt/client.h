/* One connection to one address of the broker, from the attempt to connect until it fails. */
#pragma once

#include <uv.h>

#include "api/body/slice.h"
#include "api/mqtt/credentials.h"
#include "api/mqtt/outbox.h"

/* It lasts only for the call that it is given to. */
struct publication {
    const char *topic;
    struct slice payload;
    bool retained; /* it is from the broker's store, and was not published just now */
    bool missed;   /* it stands for the clearing of its topic while there was no connection */
    const struct follow_readings *readings; /* NULL unless the pool has already read it */
};

/* What a connection works with. Its owner may replace the first two at any time, with the like. */
struct client_setup {
    const struct mqtt_config *config;
    struct mqtt_credentials *credentials;
    struct outbox *outbox;
    void (*receive)(void *context, const struct publication *publication);
    void *context;
    bool is_full; /* the owner wants no more publications for now; call client_wake on a change */
};

/* Called when it has logged in and subscribed, with no fault; and with one, last of all. */
typedef void client_listener(void *context, const struct mqtt_fault *fault);

/* `address` is numeric. Nothing is called from inside this, even if it fails at once. */
struct client *client_create(uv_loop_t *loop, const struct client_setup *setup, const char *address,
                             client_listener *listener, void *context);
/* The broker then publishes the last will. It may be called on hearing of a fault. */
void client_destroy(struct client *client);

/* Has the outbox sent, from the next turn of the loop on. */
void client_wake(struct client *client);
/*
 * Has the broker send what it retains for each key of `topics`, and then publishes `marker` to the
 * `sync` topic, unless it is NULL. Only once it has subscribed.
 */
void client_ask(struct client *client, json_t *topics, const char *marker);
/* Whether anything took the call, so that trying the host's other addresses is no use. */
bool client_got_through(const struct client *client);
