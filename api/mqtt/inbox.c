/* Turns publications into requests, and hands them to the API as HTTP does. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "api/body/percent.h"
#include "api/mqtt/command.h"
#include "api/mqtt/follow.h"
#include "api/mqtt/internal.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

enum {
    /* More than a sign can hold of pages, values and glyphs. */
    MAX_REMEMBERED_TOPICS = 2048
};

void inbox_init(struct mqtt *mqtt)
{
    mqtt->inbox = (struct inbox){json_object(), json_object()};
}

void inbox_finish(struct mqtt *mqtt)
{
    json_decref(mqtt->inbox.last_heard);
    json_decref(mqtt->inbox.complaints);
}

void inbox_forget(struct mqtt *mqtt, const struct sign *sign)
{
    json_object_del(mqtt->inbox.last_heard, sign_name(sign));
}

/* FNV-1a. */
static json_int_t digest_of(struct slice bytes)
{
    uint64_t digest = 0xCBF29CE484222325;
    for (size_t i = 0; i < bytes.length; i++)
        digest = (digest ^ (uint8_t)bytes.data[i]) * 0x100000001B3;
    return (json_int_t)(digest >> 1);
}

/*
 * The broker sends what it retains again at every connection. Obeying it again would undo whatever
 * has been done since by other means, and make an old value fresh.
 */
static bool is_news(struct inbox *inbox, const char *sign, const char *subject,
                    const struct publication *publication)
{
    if (!json_object_get(inbox->last_heard, sign))
        json_object_set_new(inbox->last_heard, sign, json_object());
    json_t *heard = json_object_get(inbox->last_heard, sign);
    json_t *last = json_object_get(heard, subject);
    json_int_t digest = digest_of(publication->payload);
    if (publication->retained && last && json_integer_value(last) == digest)
        return false;

    json_object_del(heard, subject);
    if (json_object_size(heard) == MAX_REMEMBERED_TOPICS)
        json_object_del(heard, json_object_iter_key(json_object_iter(heard)));
    json_object_set_new(heard, subject, json_integer(digest));
    return true;
}

static json_t *document_of(const struct response *response)
{
    return json_loads(buffer_text(&response->body), 0, NULL);
}

static json_t *describe_problem(const struct problem *problem)
{
    struct exchange exchange = {0};
    response_set_problem(&exchange.response, problem, NULL);
    json_t *document = document_of(&exchange.response);
    exchange_finish(&exchange);
    return document;
}

/* The problem document if it is refused, and otherwise NULL. The path is under the sign's. */
static json_t *dispatch(struct api *api, const char *sign, struct request request)
{
    struct buffer path = {0};
    buffer_add_text(&path, "/v1/signs/");
    percent_encode(sign, &path);
    buffer_add_text(&path, request.path);
    request.path = buffer_text(&path);

    struct exchange exchange = {.request = request};
    api_dispatch(api, &exchange);
    assert(!exchange_is_deferred(&exchange)); /* no topic can ask to wait */
    api_count(api, &exchange);
    bool refused = exchange.response.status >= PROBLEM_INVALID;
    json_t *problem = refused ? document_of(&exchange.response) : NULL;
    exchange_finish(&exchange);
    buffer_finish(&path);
    return problem;
}

static void obey(struct mqtt *mqtt, const char *sign, const struct command *command,
                 const struct publication *publication)
{
    /* The topic may spell the sign's name in another way. */
    char *name = name_compose(sign);
    const struct sign *known = service_find_sign(mqtt->api->service, name);
    free(name);
    if (known && !command->one_off &&
        !is_news(&mqtt->inbox, sign_name(known), publication->topic, publication))
        return;
    json_t *problem = dispatch(mqtt->api, sign,
                               (struct request){
                                   .method = command->method,
                                   .path = buffer_text(&command->path),
                                   .query = buffer_text(&command->query),
                                   .body = (const uint8_t *)publication->payload.data,
                                   .body_length = publication->payload.length,
                               });
    if (problem)
        reporter_send_error(mqtt, problem, publication->topic, sign);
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

void inbox_obey(struct mqtt *mqtt, const struct topic *topic, const struct publication *publication)
{
    struct command command = {0};
    struct problem problem;
    if (!command_parse(&command, topic->rest, publication->payload.length == 0, &problem))
        reporter_send_error(mqtt, describe_problem(&problem), publication->topic, NULL);
    else if (command.one_off && publication->retained)
        log_debug("Ignored the retained payload of %s, which is for one-offs", publication->topic);
    else if (command.method)
        deliver(mqtt, topic, &command, publication);
    command_finish(&command);
}

/* `subject` tells this follower from others of the same topic. Returns the first refusal. */
static json_t *set_value(struct mqtt *mqtt, const struct follow_config *follow, const char *subject,
                         const struct publication *publication)
{
    struct problem problem;
    json_t *changes = follow_read(follow, publication->payload, &problem);
    if (!changes)
        return describe_problem(&problem);
    struct buffer body = {0};
    buffer_add_json(&body, changes);
    json_decref(changes);

    const struct service *service = mqtt->api->service;
    struct request request = {"PATCH", "/values", NULL, TYPE_JSON, body.data, body.length};
    json_t *first = NULL;
    for (size_t i = 0; i < service_sign_count(service); i++) {
        const char *sign = sign_name(service_sign(service, i));
        if ((follow->sign && strcmp(follow->sign, sign) != 0) ||
            !is_news(&mqtt->inbox, sign, subject, publication))
            continue;
        json_t *refusal = dispatch(mqtt->api, sign, request);
        json_decref(first ? refusal : NULL);
        first = first ? first : refusal;
    }
    buffer_finish(&body);
    return first;
}

/* The sender is not talking to us, and may leave a field out of most payloads: say so only once. */
static void complain(struct mqtt *mqtt, const struct follow_config *follow, const char *subject,
                     json_t *problem)
{
    if (json_object_get(mqtt->inbox.complaints, subject)) {
        json_decref(problem);
        return;
    }
    json_object_set_new(mqtt->inbox.complaints, subject, json_true());
    log_warning("Could not take the value \"%s\" from %s: %s", follow->value, follow->topic,
                json_string_value(json_object_get(problem, "detail")));
    json_object_set_new(problem, "value", json_string(follow->value));
    reporter_send_error(mqtt, problem, follow->topic, follow->sign);
}

void inbox_follow(struct mqtt *mqtt, const struct publication *publication)
{
    const struct mqtt_config *config = mqtt->setup.config;
    for (size_t i = 0; i < config->follow_count; i++) {
        const struct follow_config *follow = &config->follows[i];
        if (strcmp(follow->topic, publication->topic) != 0)
            continue;
        /* No topic holds a '#'. */
        char *subject = must_format("%s#%s#%s", follow->topic, follow->field ? follow->field : "",
                                    follow->value);
        json_t *problem = set_value(mqtt, follow, subject, publication);
        if (problem)
            complain(mqtt, follow, subject, problem);
        free(subject);
    }
}
