/* Publishes state, availability, discovery, keys and errors. */
#include <stdlib.h>
#include <string.h>

#include "api/describe/keypad.h"
#include "api/describe/status.h"
#include "api/mqtt/discovery.h"
#include "api/mqtt/internal.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/timer.h"

#define STATE_INTERVAL (100 * MILLISECOND)

/* Those of the status that change only when something has happened. */
static const char *const status_members[] = {"link",    "cause", "reason",
                                             "showing", "pages", "messages"};

static void retain(struct mqtt *mqtt, const char *topic, const char *payload)
{
    const char *last = json_string_value(json_object_get(mqtt->reporter.published, topic));
    if (last && strcmp(last, payload) == 0)
        return;
    json_object_set_new(mqtt->reporter.published, topic, json_string(payload));
    outbox_put_state(&mqtt->outbox, topic, payload);
}

static void retain_json(struct mqtt *mqtt, const char *topic, const json_t *document)
{
    char *payload = json_dumps(document, JSON_TIDY);
    retain(mqtt, topic, payload);
    free(payload);
}

/* What /text holds, if that is plain text. */
static json_t *describe_text(const struct sign *sign, struct moment now)
{
    json_t *page = sign_describe_page(sign, "main", now);
    json_t *text = json_object_get(page, "text");
    char space[SCALAR_TEXT_SIZE];
    const char *plain = scalar_text(text ? text : json_object_get(page, "message"), space);
    text = json_string(plain ? plain : "");
    json_decref(page);
    return text;
}

static json_t *describe_state(const struct sign *sign, json_t *status, struct moment now)
{
    json_t *settings = sign_describe_settings(sign, now);
    json_t *state = json_pack("{sO* sO* sO* so so}", "power", json_object_get(settings, "power"),
                              "brightness", json_object_get(settings, "brightness"), "accessories",
                              json_object_get(settings, "accessories"), "text",
                              describe_text(sign, now), "rotation", sign_describe_rotation(sign));
    json_decref(settings);
    for (size_t i = 0; i < COUNT_OF(status_members); i++) {
        json_t *member = json_object_get(status, status_members[i]);
        if (member)
            json_object_set(state, status_members[i], member);
    }
    return state;
}

static json_t *rotation_member(const json_t *state, const char *name)
{
    return json_object_get(json_object_get(state, "rotation"), name);
}

static void report_entities(struct mqtt *mqtt, const struct sign *sign, json_t *status,
                            json_t *state)
{
    const struct discovered_sign described = {
        .name = sign_name(sign),
        .model = json_string_value(json_object_get(status, "driver")),
        .features = link_capabilities(sign_link(sign), sign_unit(sign))->features,
        .dimmed_to_zero = json_integer_value(json_object_get(state, "brightness")) == 0,
        .pages = rotation_member(state, "order"),
    };
    json_object_set(mqtt->reporter.offered, sign_name(sign), described.pages);
    json_t *entities = discovery_describe(mqtt->setup.config, &described), *entity;
    const char *topic;
    json_object_foreach (entities, topic, entity)
        retain_json(mqtt, topic, entity);
    json_decref(entities);
}

static void note_change(struct reporter *reporter, const struct sign *sign, bool with_entities)
{
    if (with_entities || !json_object_get(reporter->changed, sign_name(sign)))
        json_object_set_new(reporter->changed, sign_name(sign), json_boolean(with_entities));
    timer_advance(reporter->timer, reporter->reported_at + STATE_INTERVAL);
}

/* Home Assistant drops a state whose page is not among its options, and takes those in later. */
static bool is_too_soon(const json_t *state, const json_t *offered)
{
    const json_t *current = rotation_member(state, "current");
    for (size_t i = 0; i < json_array_size(offered); i++) {
        if (json_equal(json_array_get(offered, i), current))
            return false;
    }
    return offered && json_is_string(current);
}

static void report_sign(struct mqtt *mqtt, const struct sign *sign, bool with_entities)
{
    struct moment now = clock_now();
    json_t *status = status_describe(mqtt->api, sign, now.mono);
    json_t *state = describe_state(sign, status, now);
    const json_t *offered = json_object_get(mqtt->reporter.offered, sign_name(sign));
    bool must_wait = is_too_soon(state, offered);
    if (mqtt->setup.config->discovery &&
        (with_entities || !json_equal(offered, rotation_member(state, "order"))))
        report_entities(mqtt, sign, status, state);

    char *topic = topic_of_sign(mqtt->setup.config, sign_name(sign), LEAF_STATE);
    if (must_wait)
        note_change(&mqtt->reporter, sign, false);
    else
        retain_json(mqtt, topic, state);
    free(topic);
    json_decref(state);
    json_decref(status);
}

static void report_changes(void *context)
{
    struct mqtt *mqtt = context;
    const struct service *service = mqtt->api->service;
    if (!mqtt_is_up(mqtt))
        return;
    json_t *changed = mqtt->reporter.changed;
    mqtt->reporter.changed = json_object();
    mqtt->reporter.reported_at = clock_monotonic();
    for (size_t i = 0; i < service_sign_count(service); i++) {
        const struct sign *sign = service_sign(service, i);
        json_t *change = json_object_get(changed, sign_name(sign));
        if (change)
            report_sign(mqtt, sign, json_is_true(change));
    }
    json_decref(changed);
    broker_wake(mqtt->broker);
}

/* Also called when Home Assistant says on its status topic that it has started. */
void reporter_announce(struct mqtt *mqtt)
{
    const struct service *service = mqtt->api->service;
    json_t *earlier = mqtt->reporter.published;
    mqtt->reporter.published = json_object();
    json_object_clear(mqtt->reporter.offered);
    for (size_t i = 0; i < service_sign_count(service); i++)
        report_sign(mqtt, service_sign(service, i), true);
    char *availability = topic_of_daemon(mqtt->setup.config, LEAF_AVAILABILITY);
    retain(mqtt, availability, PAYLOAD_ONLINE);
    free(availability);

    const char *topic;
    json_t *payload;
    json_object_foreach (earlier, topic, payload) {
        if (!json_object_get(mqtt->reporter.published, topic))
            outbox_put_state(&mqtt->outbox, topic, "");
    }
    json_decref(earlier);
    broker_wake(mqtt->broker);
}

void reporter_withdraw(struct mqtt *mqtt, const char *sign)
{
    const struct mqtt_config *config = mqtt->setup.config;
    const struct discovered_sign any = {sign, "", .features = ~0U};
    json_t *entities = config->discovery ? discovery_describe(config, &any) : NULL;
    const char *topic;
    json_t *entity;
    json_object_foreach (entities, topic, entity)
        outbox_put_state(&mqtt->outbox, topic, "");
    json_decref(entities);

    char *state = topic_of_sign(config, sign, LEAF_STATE);
    outbox_put_state(&mqtt->outbox, state, "");
    free(state);
    broker_wake(mqtt->broker);
}

void reporter_hear(struct mqtt *mqtt, const struct sign_event *event)
{
    if (!mqtt_is_up(mqtt))
        return;
    if (event->kind == SIGN_KEYPAD) {
        outbox_put_event(&mqtt->outbox,
                         topic_of_sign(mqtt->setup.config, sign_name(event->sign), LEAF_KEYPAD),
                         keypad_describe_event(event));
        broker_wake(mqtt->broker);
    } else if (event->kind == SIGN_LINK) {
        note_change(&mqtt->reporter, event->sign, true);
    } else if (event->kind == SIGN_CHANGED && strcmp(event->part, "values") != 0) {
        note_change(&mqtt->reporter, event->sign, strcmp(event->part, "settings") == 0);
    }
}

/* Anyone may publish to a topic of 64 KiB. */
static json_t *abridge(const char *text)
{
    char start[512];
    snprintf(start, sizeof start, "%s", text);
    text_make_printable(start);
    return json_string(start);
}

void reporter_send_error(struct mqtt *mqtt, json_t *problem, const char *topic, const char *sign)
{
    log_debug("Refused what was published to %s: %s", topic,
              json_string_value(json_object_get(problem, "detail")));
    json_object_set_new(problem, "topic", abridge(topic));
    if (sign)
        json_object_set_new(problem, "sign", abridge(sign));
    outbox_put_event(&mqtt->outbox, topic_of_daemon(mqtt->setup.config, LEAF_ERROR), problem);
    broker_wake(mqtt->broker);
}

void reporter_init(struct mqtt *mqtt)
{
    mqtt->reporter = (struct reporter){json_object(), json_object(), json_object(),
                                       timer_new(mqtt->loop, report_changes, mqtt)};
}

void reporter_finish(struct mqtt *mqtt)
{
    json_decref(mqtt->reporter.published);
    json_decref(mqtt->reporter.changed);
    json_decref(mqtt->reporter.offered);
    timer_free(mqtt->reporter.timer);
}
