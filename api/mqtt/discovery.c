/* The table of Home Assistant's entities. Their templates produce ordinary API request bodies. */
#include "api/mqtt/discovery.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "api/mqtt/topics.h"
#include "daemon/base/memory.h"
#include "daemon/display/appearance.h"
#include "daemon/display/capabilities.h"
#include "daemon/display/keypad.h"

/* As JSON, so that text which looks like JSON or a form is still text. */
#define TEXT_BODY "{\"text\": {{ value | tojson }} }"

/* Its brightness runs to 255. The dimmest must not round to 0, which is off. */
#define LIGHT_ON_BODY(otherwise)                                                                   \
    "{\"power\": true{% if brightness is defined %}, \"brightness\": "                             \
    "{{ [1, (brightness * 100 / 255) | round | int] | max }}" otherwise "{% endif %} }"
/* Power alone would light nothing then, and a command's template cannot see the state. */
#define LIGHT_ON_FROM_ZERO_BODY LIGHT_ON_BODY("{% else %}, \"brightness\": 100")
/* Not the settings: the night darkens a sign whose power is on, and an alarm may wake it. */
#define LIGHT_STATE      "{{ 'off' if value_json.showing.kind == 'off' else 'on' }}"
#define LIGHT_BRIGHTNESS "{{ (value_json.brightness * 255 / 100) | round | int }}"

/* In the row of a numbered entity, this stands for its number. */
#define NUMBER '#'

/* An event for which this gives nothing is ignored. */
#define KEY_EVENT                                                                                  \
    "{% if # in value_json.down %}{\"event_type\": \"press\"}"                                     \
    "{% elif # in value_json.up %}{\"event_type\": \"release\"}{% endif %}"
/* "None" is the state "unknown". */
#define ACCESSORY_STATE                                                                            \
    "{% if value_json.accessories is not defined %}None"                                           \
    "{% elif value_json.accessories[# - 1] %}ON{% else %}OFF{% endif %}"

#define SWITCH(field, state)                                                                       \
    {"payload_on", "{\"" field "\": true}"}, {"payload_off", "{\"" field "\": false}"},            \
        {"state_on", "ON"}, {"state_off", "OFF"},                                                  \
    {                                                                                              \
        "value_template", state                                                                    \
    }

enum {
    MAX_OPTIONS = 5
};

/* Each adds what is not the same text for every sign. */
typedef void entity_finisher(json_t *object, const struct discovered_sign *sign);

static void finish_light(json_t *object, const struct discovered_sign *sign)
{
    if (sign->features & CAN_DIM)
        json_object_set_new(object, "brightness_template", json_string(LIGHT_BRIGHTNESS));
    if (sign->dimmed_to_zero)
        json_object_set_new(object, "command_on_template", json_string(LIGHT_ON_FROM_ZERO_BODY));
}

static void finish_selector(json_t *object, const struct discovered_sign *sign)
{
    json_object_set_new(object, "options", sign->pages ? json_incref(sign->pages) : json_array());
}

static void finish_key(json_t *object, const struct discovered_sign *sign)
{
    (void)sign;
    json_object_set_new(object, "event_types", json_pack("[s, s]", "press", "release"));
}

static const struct entity {
    const char *component, *id, *name;
    const char *command, *state; /* the leaves that it publishes to and reads, if any */
    entity_finisher *finish;
    unsigned needs;  /* of enum feature */
    int first, last; /* its numbers */
    const char *options[MAX_OPTIONS + 1][2];
} entities[] = {
    {"notify", "message", "Message", "messages", .options = {{"command_template", TEXT_BODY}}},
    {"text", "text", "Text", "text", LEAF_STATE,
     .options = {{"command_template", TEXT_BODY},
                 /* No state there can be longer. */
                 {"value_template", "{{ value_json.text[:255] }}"}}},
    {"light", "display", "Display", "settings", LEAF_STATE, finish_light,
     .options = {{"schema", "template"},
                 {"command_on_template", LIGHT_ON_BODY("")},
                 {"command_off_template", "{\"power\": false}"},
                 {"state_template", LIGHT_STATE}}},
    {"binary_sensor", "link", "Link", NULL, LEAF_STATE,
     .options = {{"device_class", "connectivity"},
                 {"entity_category", "diagnostic"},
                 {"value_template", "{{ 'ON' if value_json.link == 'up' else 'OFF' }}"}}},
    {"select", "page", "Page", "rotation", LEAF_STATE, finish_selector,
     .options = {{"command_template", "{\"current\": {{ value | tojson }} }"},
                 {"value_template", "{{ value_json.rotation.current }}"}}},
    {"button", "next", "Next page", "rotation/next"},
    {"button", "previous", "Previous page", "rotation/previous"},
    {"button", "dismiss", "Dismiss message", "clear-messages",
     .options = {{"payload_press", "{\"showing\": true}"}}},
    {"switch", "pause", "Pause", "rotation", LEAF_STATE,
     .options = {SWITCH("paused", "{{ 'ON' if value_json.rotation.paused else 'OFF' }}")}},
    {"event", "key_#", "Key #", NULL, LEAF_KEYPAD, finish_key, CAN_KEYPAD, 0, KEYPAD_KEYS - 1,
     .options = {{"device_class", "button"}, {"value_template", KEY_EVENT}}},
    {"switch", "accessory_#", "Accessory #", "settings", LEAF_STATE, NULL, CAN_ACCESSORIES, 1,
     ACCESSORY_LINES, .options = {SWITCH("accessory_#", ACCESSORY_STATE)}},
};

static json_t *numbered(const char *pattern, int number)
{
    struct buffer text = {0};
    for (const char *at = pattern; *at; at++) {
        if (*at == NUMBER)
            buffer_printf(&text, "%d", number);
        else
            buffer_add_byte(&text, (uint8_t)*at);
    }
    json_t *string = json_string(buffer_text(&text));
    buffer_finish(&text);
    return string;
}

/* An identifier there holds only letters, digits, '-' and '_'. No two signs get the same one. */
static void add_identifier(struct buffer *id, const char *part)
{
    buffer_add_text(id, id->length ? "__" : "");
    for (const unsigned char *at = (const unsigned char *)part; *at; at++)
        buffer_printf(id, isalnum(*at) || *at == '-' ? "%c" : "_%02x", *at);
}

static void set_topic(json_t *object, const char *key, char *topic)
{
    json_object_set_new(object, key, json_string(topic));
    free(topic);
}

static json_t *describe_device(const struct mqtt_config *config, const struct discovered_sign *sign,
                               const char *id)
{
    const char *label = strcmp(sign->name, "main") == 0 ? "sign" : sign->name;
    return json_pack("{s[s] ss++ ss ss}", "identifiers", id, "name", config->name, " ", label,
                     "model", sign->model, "sw_version", LEDSIGND_VERSION);
}

static void add_entity(json_t *all, const struct mqtt_config *config,
                       const struct discovered_sign *sign, const char *device_id,
                       const struct entity *entity, int number)
{
    json_t *id = numbered(entity->id, number);
    json_t *object = json_pack("{so ss++ so s{ss ss}}", "name", numbered(entity->name, number),
                               "unique_id", device_id, "__", json_string_value(id), "device",
                               describe_device(config, sign, device_id), "origin", "name",
                               "ledsignd", "sw_version", LEDSIGND_VERSION);

    set_topic(object, "availability_topic", topic_of_daemon(config, LEAF_AVAILABILITY));
    if (entity->command)
        set_topic(object, "command_topic", topic_of_sign(config, sign->name, entity->command));
    if (entity->state)
        set_topic(object, "state_topic", topic_of_sign(config, sign->name, entity->state));
    for (size_t i = 0; entity->options[i][0]; i++)
        json_object_set_new(object, entity->options[i][0], numbered(entity->options[i][1], number));
    if (entity->finish)
        entity->finish(object, sign);

    char *topic = must_format("%s/%s/%s/%s/config", config->discovery_prefix, entity->component,
                              device_id, json_string_value(id));
    json_object_set_new(all, topic, object);
    free(topic);
    json_decref(id);
}

json_t *discovery_describe(const struct mqtt_config *config, const struct discovered_sign *sign)
{
    struct buffer id = {0};
    add_identifier(&id, config->prefix);
    add_identifier(&id, config->name);
    add_identifier(&id, sign->name);

    json_t *all = json_object();
    for (const struct entity *entity = entities; entity < entities + COUNT_OF(entities); entity++) {
        bool applies = (sign->features & entity->needs) == entity->needs;
        for (int number = entity->first; applies && number <= entity->last; number++)
            add_entity(all, config, sign, buffer_text(&id), entity, number);
    }
    buffer_finish(&id);
    return all;
}
