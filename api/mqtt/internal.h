/* What mqtt.c shares with the two directions: inbox.c and reporter.c. */
#pragma once

#include "api/mqtt/broker.h"
#include "api/mqtt/mqtt.h"
#include "api/mqtt/topics.h"

struct inbox {
    json_t *last_heard; /* by sign, then by topic: a digest of the payload */
    json_t *complaints; /* by followed value and topic, once a fault in it has been told */
};

struct reporter {
    json_t *published; /* by topic: the payload that the broker retains */
    json_t *changed;   /* by sign: whether its entities may have changed as well as its state */
    struct timer *timer;
    usec reported_at;
};

struct mqtt {
    uv_loop_t *loop;
    struct api *api;
    const struct config *config;
    struct mqtt_credentials *prepared;
    struct client_setup setup;
    struct broker *broker; /* NULL while MQTT is off */
    struct service_observer observer;

    struct outbox outbox;
    struct inbox inbox;
    struct reporter reporter;
};

static inline bool mqtt_is_up(const struct mqtt *mqtt)
{
    return mqtt->broker && !broker_fault(mqtt->broker);
}

void inbox_init(struct mqtt *mqtt);
void inbox_finish(struct mqtt *mqtt);
/* Obeys a publication to a sign or a group. */
void inbox_obey(struct mqtt *mqtt, const struct topic *topic,
                const struct publication *publication);
/* Sets the values that follow its topic, if any do. */
void inbox_follow(struct mqtt *mqtt, const struct publication *publication);
void inbox_forget(struct mqtt *mqtt, const struct sign *sign);

void reporter_init(struct mqtt *mqtt);
void reporter_finish(struct mqtt *mqtt);
/* Publishes everything that is retained afresh, and clears what no longer applies. */
void reporter_announce(struct mqtt *mqtt);
void reporter_hear(struct mqtt *mqtt, const struct sign_event *event);
/* Clears what the broker retains of a sign that the daemon does not have. */
void reporter_withdraw(struct mqtt *mqtt, const char *sign);
/* Takes over a problem document, adds the topic and the sign (which may be NULL), and sends it. */
void reporter_send_error(struct mqtt *mqtt, json_t *problem, const char *topic, const char *sign);
