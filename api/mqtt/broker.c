/* Keeps a connection to the broker, and logs each change in how that is going. */
#include "api/mqtt/broker.h"

#include <mosquitto.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/lookup.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"

#define SHORTEST_PAUSE (250 * MILLISECOND)
#define LONGEST_PAUSE  (30 * SECOND)
/* One that ends sooner is a failed attempt: two daemons of one name throw each other off. */
#define GOOD_CONNECTION LONGEST_PAUSE

struct broker {
    uv_loop_t *loop;
    const struct client_setup *setup;
    void (*changed)(void *context);
    char *address;

    /* At most one of these is at work. */
    struct timer *retry;
    struct lookup lookup;
    struct client *client;

    usec pause, connected_at;
    struct mqtt_fault fault;
};

static void give_up_attempt(struct broker *broker, const struct mqtt_fault *fault)
{
    usec now = clock_monotonic();
    if (!broker->fault.cause && now - broker->connected_at >= GOOD_CONNECTION)
        broker->pause = SHORTEST_PAUSE;
    /* The clock's last digits keep a fleet from coming back all at once. */
    usec spread = broker->pause / 2 * (now % 100) / 100;
    timer_advance(broker->retry, now + broker->pause - spread);
    broker->pause = usec_min(2 * broker->pause, LONGEST_PAUSE);

    if (strcmp(fault->reason, broker->fault.reason) == 0)
        return;
    broker->fault = *fault;
    log_warning("MQTT down on %s: %s. %s", broker->address, fault->reason,
                mqtt_cause_advice(fault->cause));
    broker->changed(broker->setup->context);
}

static client_listener on_client;

static void try_next_address(struct broker *broker)
{
    const struct addrinfo *next = lookup_next(&broker->lookup);
    char address[NI_MAXHOST] = "";
    getnameinfo(next->ai_addr, next->ai_addrlen, address, sizeof address, NULL, 0, NI_NUMERICHOST);
    broker->client = client_create(broker->loop, broker->setup, address, on_client, broker);
}

static void on_client(void *context, const struct mqtt_fault *fault)
{
    struct broker *broker = context;
    if (!fault) {
        broker->fault = (struct mqtt_fault){0};
        broker->connected_at = clock_monotonic();
        log_info("MQTT up on %s, under %s/%s", broker->address, broker->setup->config->prefix,
                 broker->setup->config->name);
        broker->changed(broker->setup->context);
        return;
    }

    bool got_through = client_got_through(broker->client);
    client_destroy(broker->client);
    broker->client = NULL;
    if (broker->lookup.untried && !got_through)
        try_next_address(broker);
    else
        give_up_attempt(broker, fault);
}

static void on_looked_up(void *context, int error)
{
    struct broker *broker = context;
    if (error) {
        struct mqtt_fault fault = mqtt_fault_make(MQTT_UNKNOWN_HOST, uv_strerror(error));
        give_up_attempt(broker, &fault);
    } else {
        try_next_address(broker);
    }
}

/* libmosquitto would look the name up itself, and stop the loop while it did. */
static void look_up(void *context)
{
    struct broker *broker = context;
    const struct mqtt_config *config = broker->setup->config;
    lookup_start(&broker->lookup, broker->loop, config->host, config->port, on_looked_up, broker);
}

struct broker *broker_create(uv_loop_t *loop, const struct client_setup *setup,
                             void (*changed)(void *context))
{
    const struct mqtt_config *config = setup->config;
    struct broker *broker = must_alloc(sizeof *broker);
    *broker = (struct broker){loop, setup, changed, .pause = SHORTEST_PAUSE};
    broker->address =
        must_format(strchr(config->host, ':') ? "[%s]:%d" : "%s:%d", config->host, config->port);
    broker->fault = mqtt_fault_make(MQTT_CONNECTING, NULL);
    broker->retry = timer_new(loop, look_up, broker);
    timer_advance(broker->retry, 0);
    mosquitto_lib_init();
    return broker;
}

void broker_destroy(struct broker *broker)
{
    lookup_finish(&broker->lookup);
    if (broker->client)
        client_destroy(broker->client);
    mosquitto_lib_cleanup();
    timer_free(broker->retry);
    free(broker->address);
    free(broker);
}

const struct mqtt_fault *broker_fault(const struct broker *broker)
{
    return broker->fault.cause ? &broker->fault : NULL;
}

const char *broker_address(const struct broker *broker)
{
    return broker->address;
}

void broker_wake(struct broker *broker)
{
    if (broker->client)
        client_wake(broker->client);
}

void broker_ask(struct broker *broker, json_t *topics, const char *marker)
{
    client_ask(broker->client, topics, marker);
}
