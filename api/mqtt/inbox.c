/* Turns publications into commands for the signs that they are meant for. */
#include <stdlib.h>
#include <string.h>

#include "api/mqtt/follow.h"
#include "api/mqtt/internal.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

enum {
    MAX_PUT_OFF_BYTES = 1024 * 1024
};

void inbox_init(struct mqtt *mqtt)
{
    mqtt->inbox = (struct inbox){json_object(), json_object()};
}

void inbox_finish(struct mqtt *mqtt)
{
    json_decref(mqtt->inbox.complaints);
    json_decref(mqtt->inbox.put_off);
}

/* Retained payloads come in no order, so one may name a page or need room that is yet to come. */
static bool put_off(struct mqtt *mqtt, const struct publication *publication)
{
    struct inbox *inbox = &mqtt->inbox;
    struct slice payload = publication->payload;
    size_t size = strlen(publication->topic) + payload.length;
    bool is_catching_up = mqtt->sync.asked || !mqtt_is_up(mqtt);
    if (!publication->retained || !is_catching_up || inbox->retrying ||
        inbox->put_off_bytes + size > MAX_PUT_OFF_BYTES)
        return false;
    inbox->put_off_bytes += size;
    json_object_set_new(inbox->put_off, publication->topic,
                        json_stringn_nocheck(payload.data, payload.length));
    return true;
}

static void obey(struct mqtt *mqtt, const char *name, const struct command *command,
                 const struct publication *publication)
{
    if (command_is_backup(command)) {
        backups_start(mqtt, command, name, publication->topic);
        return;
    }
    /* The topic may spell the sign's name in another way. */
    char *composed = name_compose(name);
    const struct sign *sign = service_find_sign(mqtt->api->service, composed);
    free(composed);

    json_t *refusal = sign && command->holds != HOLDS_NOTHING
                          ? reconcile(mqtt, sign, "", command, publication)
                          : command_run(command, mqtt->api, name, 0);
    if (refusal && put_off(mqtt, publication))
        json_decref(refusal);
    else if (refusal)
        reporter_send_error(mqtt, refusal, publication->topic, name);
}

static void deliver(struct mqtt *mqtt, const struct topic *topic, const struct command *command,
                    const struct publication *publication)
{
    const struct service *service = mqtt->api->service;
    if (topic->kind == TOPIC_FOR_GROUP) {
        for (size_t i = 0; i < service_sign_count(service); i++)
            obey(mqtt, sign_name(service_sign(service, i)), command, publication);
        return;
    }
    char *sign = must_format("%.*s", (int)topic->level.length, topic->level.data);
    obey(mqtt, sign, command, publication);
    free(sign);
}

static void hear_command(struct mqtt *mqtt, const struct publication *publication)
{
    struct topic topic = topic_parse(mqtt->setup.config, publication->topic);
    if (topic.kind != TOPIC_FOR_SIGN && topic.kind != TOPIC_FOR_GROUP)
        return;
    struct command command;
    struct problem problem;
    if (!command_parse(&command, topic.rest, publication->payload, &problem))
        reporter_send_error(mqtt, problem_describe(&problem), publication->topic, NULL);
    else if (command.holds == HOLDS_NOTHING && (publication->retained || publication->missed))
        log_debug("Ignored the retained payload of %s: that topic's command only runs when it is "
                  "published",
                  publication->topic);
    else
        deliver(mqtt, &topic, &command, publication);
    command_finish(&command);
}

/* Returns the first refusal. */
static json_t *set_value(struct mqtt *mqtt, const struct follow_reading *follow,
                         const char *follower, const struct publication *publication)
{
    if (follow->refusal)
        return json_incref(follow->refusal);
    struct command command = {"PATCH", "/values", .holds = HOLDS_VALUES,
                              .name = name_compose(follow->value), .body = slice_of(&follow->body)};

    const struct service *service = mqtt->api->service;
    json_t *first = NULL;
    for (size_t i = 0; i < service_sign_count(service); i++) {
        const struct sign *sign = service_sign(service, i);
        if (follow->sign && strcmp(follow->sign, sign_name(sign)) != 0)
            continue;
        json_t *refusal = reconcile(mqtt, sign, follower, &command, publication);
        json_decref(first ? refusal : NULL);
        first = first ? first : refusal;
    }
    command_finish(&command);
    return first;
}

/* The sender is not talking to us, and may leave a field out of most payloads: say so only once. */
static void complain(struct mqtt *mqtt, const char *topic, const struct follow_reading *follow,
                     const char *follower, json_t *problem)
{
    char *subject = must_format("%s#%s", topic, follower); /* no topic holds a '#' */
    bool is_told = json_object_get(mqtt->inbox.complaints, subject);
    json_object_set_new(mqtt->inbox.complaints, subject, json_true());
    free(subject);
    if (is_told) {
        json_decref(problem);
        return;
    }
    log_warning("Could not take the value \"%s\" from %s: %s", follow->value, topic,
                json_string_value(json_object_get(problem, "detail")));
    json_object_set_new(problem, "value", json_string(follow->value));
    reporter_send_error(mqtt, problem, topic, follow->sign);
}

static void set_values(struct mqtt *mqtt, const struct follow_readings *readings,
                       const struct publication *publication)
{
    for (size_t i = 0; i < readings->count; i++) {
        const struct follow_reading *follow = &readings->items[i];
        char *follower = must_format("%s/%s", follow->value, follow->field ? follow->field : "");
        json_t *problem = set_value(mqtt, follow, follower, publication);
        if (problem)
            complain(mqtt, publication->topic, follow, follower, problem);
        free(follower);
    }
}

static void hear_followed(struct mqtt *mqtt, const struct publication *publication)
{
    if (publication->readings) {
        set_values(mqtt, publication->readings, publication);
        return;
    }
    struct follow_readings readings = follow_readings_for(mqtt->setup.config, publication->topic);
    follow_readings_fill(&readings, publication->payload);
    set_values(mqtt, &readings, publication);
    follow_readings_finish(&readings);
}

void inbox_hear(struct mqtt *mqtt, const struct publication *publication)
{
    if (publication->retained)
        records_note_present(&mqtt->records, publication->topic);
    json_object_del(mqtt->inbox.put_off, publication->topic);
    hear_followed(mqtt, publication);
    hear_command(mqtt, publication);
}

void inbox_retry(struct mqtt *mqtt)
{
    const char *topic;
    json_t *payload;
    mqtt->inbox.retrying = true;
    json_object_foreach (mqtt->inbox.put_off, topic, payload) {
        struct slice bytes = {json_string_value(payload), json_string_length(payload)};
        hear_command(mqtt, &(struct publication){topic, bytes, .retained = true});
    }
    mqtt->inbox.retrying = false;
    inbox_drop_put_off(mqtt);
}

void inbox_drop_put_off(struct mqtt *mqtt)
{
    json_object_clear(mqtt->inbox.put_off);
    mqtt->inbox.put_off_bytes = 0;
}
