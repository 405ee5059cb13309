/* Puts the parts of MQTT together, and keeps them in step with the configuration. */
#include <stdlib.h>
#include <string.h>

#include "api/mqtt/internal.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

/* State that the broker kept from an earlier run gives away a sign that has since been removed. */
static void check_echo(struct mqtt *mqtt, const struct topic *topic)
{
    char *sign = must_format("%.*s", (int)topic->level.length, topic->level.data);
    if (strcmp(topic->rest, LEAF_STATE) == 0 && name_is_valid(sign) &&
        !service_find_sign(mqtt->api->service, sign))
        reporter_withdraw(mqtt, sign);
    free(sign);
}

static bool says_online(struct slice payload)
{
    return payload.length == strlen(PAYLOAD_ONLINE) && slice_starts_with(payload, PAYLOAD_ONLINE);
}

void mqtt_handle(struct mqtt *mqtt, const struct publication *publication)
{
    struct topic topic = topic_parse(mqtt->setup.config, publication->topic);
    inbox_hear(mqtt, publication);
    if (topic.kind == TOPIC_SYNC)
        sync_hear(mqtt, publication);
    else if (topic.kind == TOPIC_ECHO && publication->retained)
        check_echo(mqtt, &topic);
    else if (topic.kind == TOPIC_HOME_ASSISTANT && !publication->retained &&
             says_online(publication->payload))
        reporter_announce(mqtt);
}

static void on_publication(void *mqtt, const struct publication *publication)
{
    if (!backups_postpone(mqtt, publication))
        mqtt_handle(mqtt, publication);
}

static void forget_connection(struct mqtt *mqtt)
{
    outbox_clear(&mqtt->outbox);
    inbox_drop_put_off(mqtt);
    backups_drop_postponed(mqtt);
    sync_end(mqtt);
}

static void on_broker_changed(void *context)
{
    struct mqtt *mqtt = context;
    if (mqtt_is_up(mqtt)) {
        sync_begin(mqtt);
        reporter_announce(mqtt);
    } else {
        forget_connection(mqtt);
    }
}

static void on_sign_event(struct service_observer *observer, const struct sign_event *event)
{
    struct mqtt *mqtt = CONTAINER_OF(observer, struct mqtt, observer);
    if (event->kind == SIGN_GONE)
        reconcile_forget_values(mqtt, event->sign);
    else
        reporter_hear(mqtt, event);
}

static json_t *save(struct state_section *section, struct moment now)
{
    return records_save(&CONTAINER_OF(section, struct mqtt, section)->records, now);
}

static void follow_clock(struct state_section *section, struct moment now)
{
    reconcile_follow_clock(CONTAINER_OF(section, struct mqtt, section), now);
}

static void restore(struct mqtt *mqtt)
{
    struct service *service = mqtt->api->service;
    mqtt->section = (struct state_section){save, follow_clock};
    records_init(&mqtt->records);
    json_t *saved = service_attach_mqtt(service, &mqtt->section);
    struct problem refusal, problem;
    if (saved && !records_restore(&mqtt->records, saved, clock_now(), &refusal)) {
        problem_set(&problem, PROBLEM_INVALID, "MQTT could not use all of it: %s", refusal.detail);
        store_set_aside(service_store(service), problem.detail);
    }
    json_decref(saved);
}

struct mqtt *mqtt_create(uv_loop_t *loop, struct api *api)
{
    struct mqtt *mqtt = must_alloc(sizeof *mqtt);
    *mqtt = (struct mqtt){.loop = loop, .api = api, .observer.notify = on_sign_event};
    mqtt->setup =
        (struct client_setup){.outbox = &mqtt->outbox, .receive = on_publication, .context = mqtt};
    outbox_init(&mqtt->outbox);
    inbox_init(mqtt);
    backups_init(mqtt);
    sync_init(mqtt);
    reporter_init(mqtt);
    restore(mqtt);
    service_observe(api->service, &mqtt->observer);
    return mqtt;
}

static void disconnect(struct mqtt *mqtt)
{
    if (mqtt->broker)
        broker_destroy(mqtt->broker);
    mqtt->broker = NULL;
    forget_connection(mqtt);
}

void mqtt_destroy(struct mqtt *mqtt)
{
    service_unobserve(mqtt->api->service, &mqtt->observer);
    disconnect(mqtt);
    reporter_finish(mqtt);
    sync_finish(mqtt);
    backups_finish(mqtt);
    inbox_finish(mqtt);
    service_detach_mqtt(mqtt->api->service, clock_now());
    records_finish(&mqtt->records);
    credentials_destroy(mqtt->setup.credentials);
    credentials_destroy(mqtt->prepared);
    free(mqtt);
}

bool mqtt_check(const struct config *config, struct problem *problem)
{
    struct mqtt scratch = {0};
    bool good = mqtt_prepare(&scratch, config, problem);
    credentials_destroy(scratch.prepared);
    return good;
}

bool mqtt_prepare(struct mqtt *mqtt, const struct config *config, struct problem *problem)
{
    credentials_destroy(mqtt->prepared);
    mqtt->prepared = config->mqtt.broker ? credentials_load(&config->mqtt, problem) : NULL;
    return mqtt->prepared || !config->mqtt.broker;
}

void mqtt_apply(struct mqtt *mqtt, const struct config *config)
{
    if (mqtt->broker && !config->mqtt.broker)
        log_info("MQTT off: the configuration names no broker");
    /* While it is down, a reload is also the way to say "try now". */
    if (!mqtt_is_up(mqtt) || !mqtt_config_same(mqtt->config, config) ||
        !credentials_same_password(mqtt->setup.credentials, mqtt->prepared))
        disconnect(mqtt);

    credentials_destroy(mqtt->setup.credentials);
    mqtt->setup.credentials = mqtt->prepared;
    mqtt->prepared = NULL;
    mqtt->config = config;
    mqtt->setup.config = &config->mqtt;
    json_object_clear(mqtt->inbox.complaints);

    if (config->mqtt.broker && !mqtt->broker)
        mqtt->broker = broker_create(mqtt->loop, &mqtt->setup, on_broker_changed);
}

json_t *mqtt_describe(const struct mqtt *mqtt, const struct sign *sign)
{
    if (!mqtt || !mqtt->broker)
        return json_null();
    const struct mqtt_config *config = mqtt->setup.config;
    json_t *groups = json_array();
    for (size_t i = 0; i < config->groups.count; i++)
        json_array_append_new(groups, json_string(config->groups.items[i]));

    const struct mqtt_fault *fault = broker_fault(mqtt->broker);
    json_t *status =
        json_pack("{ss ss sb so so sI}", "connection", fault ? "down" : "up", "broker",
                  broker_address(mqtt->broker), "tls", config->tls, "topic",
                  json_sprintf("%s/%s/%s", config->prefix, config->name, sign_name(sign)), "groups",
                  groups, "dropped", (json_int_t)mqtt->outbox.dropped);
    if (fault)
        json_object_update_new(
            status, json_pack("{ss ss ss}", "cause", mqtt_cause_name(fault->cause), "reason",
                              fault->reason, "advice", mqtt_cause_advice(fault->cause)));
    return status;
}
