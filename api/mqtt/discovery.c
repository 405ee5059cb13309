/* The table of Home Assistant's entities. Their templates speak the API's own bodies. */
#include "api/mqtt/discovery.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "api/mqtt/topics.h"
#include "daemon/base/memory.h"

/* As JSON, so that text which looks like JSON or a form is still text. */
#define TEXT_BODY "{\"text\": {{ value | tojson }} }"

/* Its brightness runs to 255. The dimmest must not round to 0, which is off. */
#define LIGHT_ON_BODY(otherwise)                                                                   \
    "{\"power\": true{% if brightness is defined %}, \"brightness\": "                             \
    "{{ [1, (brightness * 100 / 255) | round | int] | max }}" otherwise "{% endif %} }"
/* Power alone would light nothing then, and a command's template cannot see the state. */
#define LIGHT_ON_FROM_ZERO_BODY LIGHT_ON_BODY("{% else %}, \"brightness\": 100")
#define LIGHT_STATE             "{{ 'on' if value_json.power and value_json.brightness > 0 else 'off' }}"
#define LIGHT_BRIGHTNESS        "{{ (value_json.brightness * 255 / 100) | round | int }}"

enum {
    MAX_OPTIONS = 4
};

static const struct entity {
    const char *component, *id, *name;
    const char *command; /* the leaf that it publishes to, if any */
    bool has_state, is_light;
    const char *options[MAX_OPTIONS + 1][2];
} entities[] = {
    {"notify", "message", "Message", "messages", .options = {{"command_template", TEXT_BODY}}},
    {"text", "text", "Text", "text", .has_state = true,
     .options = {{"command_template", TEXT_BODY},
                 /* No state there can be longer. */
                 {"value_template", "{{ value_json.text[:255] }}"}}},
    {"light", "display", "Display", "settings", .has_state = true, .is_light = true,
     .options = {{"schema", "template"},
                 {"command_on_template", LIGHT_ON_BODY("")},
                 {"command_off_template", "{\"power\": false}"},
                 {"state_template", LIGHT_STATE}}},
    {"binary_sensor", "link", "Link", .has_state = true,
     .options = {{"device_class", "connectivity"},
                 {"entity_category", "diagnostic"},
                 {"value_template", "{{ 'ON' if value_json.link == 'up' else 'OFF' }}"}}},
};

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

static json_t *describe_entity(const struct mqtt_config *config, const struct discovered_sign *sign,
                               const struct entity *entity, const char *id)
{
    const char *label = strcmp(sign->name, "main") == 0 ? "sign" : sign->name;
    json_t *object =
        json_pack("{ss ss++ s{s[s] ss++ ss ss} s{ss ss}}", "name", entity->name, "unique_id", id,
                  "__", entity->id, "device", "identifiers", id, "name", config->name, " ", label,
                  "model", sign->model, "sw_version", LEDSIGND_VERSION, "origin", "name",
                  "ledsignd", "sw_version", LEDSIGND_VERSION);

    set_topic(object, "availability_topic", topic_of_daemon(config, LEAF_AVAILABILITY));
    if (entity->command)
        set_topic(object, "command_topic", topic_of_sign(config, sign->name, entity->command));
    if (entity->has_state)
        set_topic(object, "state_topic", topic_of_sign(config, sign->name, LEAF_STATE));
    for (size_t i = 0; entity->options[i][0]; i++)
        json_object_set_new(object, entity->options[i][0], json_string(entity->options[i][1]));
    if (entity->is_light && sign->dimmable)
        json_object_set_new(object, "brightness_template", json_string(LIGHT_BRIGHTNESS));
    if (entity->is_light && sign->dimmed_to_zero)
        json_object_set_new(object, "command_on_template", json_string(LIGHT_ON_FROM_ZERO_BODY));
    return object;
}

json_t *discovery_describe(const struct mqtt_config *config, const struct discovered_sign *sign)
{
    struct buffer id = {0};
    add_identifier(&id, config->prefix);
    add_identifier(&id, config->name);
    add_identifier(&id, sign->name);

    json_t *all = json_object();
    for (const struct entity *entity = entities; entity < entities + COUNT_OF(entities); entity++) {
        char *topic = must_format("%s/%s/%s/%s/config", config->discovery_prefix, entity->component,
                                  buffer_text(&id), entity->id);
        json_object_set_new(all, topic, describe_entity(config, sign, entity, buffer_text(&id)));
        free(topic);
    }
    buffer_finish(&id);
    return all;
}
