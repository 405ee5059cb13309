/* Checks [mqtt] as a whole, and reads the [follow NAME] sections. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/config/loader.h"

enum {
    PLAIN_PORT = 1883,
    TLS_PORT = 8883,
};

static const char *origin_of(const struct section *section, const char *key)
{
    const struct config_entry *entry = section_find(section, key);
    return entry ? entry->origin : section->origin;
}

static bool skip(const char **text, const char *start)
{
    bool found = strncasecmp(*text, start, strlen(start)) == 0;
    *text += found ? strlen(start) : 0;
    return found;
}

/* "host", "host:1883" or "[::1]:1883", after mqtt:// or mqtts:// or nothing. */
static bool parse_broker(struct config *config)
{
    struct mqtt_config *mqtt = &config->mqtt;
    const char *text = mqtt->broker;
    mqtt->tls = !skip(&text, "mqtt://") && skip(&text, "mqtts://");

    struct server server = {.port = mqtt->tls ? TLS_PORT : PLAIN_PORT};
    if (!server_parse(text, &server))
        return false;
    mqtt->host = config_keep(config, must_strdup(server.host));
    mqtt->port = server.port;
    return true;
}

/* No error quotes the broker, since a URL may hold a password. */
static bool check_broker(const struct config_loader *loader, const struct section *section)
{
    const char *origin = origin_of(section, "broker");
    if (strchr(loader->config->mqtt.broker, '@'))
        return refuse_at(
            loader->problem, origin,
            "\"broker\" cannot contain a user name or a password: set \"username\" and "
            "\"password_file\"");
    return parse_broker(loader->config) ||
           refuse_at(loader->problem, origin,
                     "\"broker\" must be a host with an optional port, as in nas.local, "
                     "192.168.1.5:1883, [::1] or, for TLS, mqtts://nas.local");
}

static bool check_needs(const struct config_loader *loader, const struct section *section)
{
    static const char *const needs[][2] = {
        {"password_file", "username"},
        {"tls_cert_file", "tls_key_file"},
        {"tls_key_file", "tls_cert_file"},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        const struct config_entry *entry = section_find(section, needs[i][0]);
        if (entry && !section_find(section, needs[i][1]))
            return refuse_at(loader->problem, entry->origin, "\"%s\" needs \"%s\" too", entry->key,
                             needs[i][1]);
    }
    const struct mqtt_config *mqtt = &loader->config->mqtt;
    return mqtt->tls || !(mqtt->tls_ca_file || mqtt->tls_cert_file) ||
           refuse_at(loader->problem, origin_of(section, "broker"),
                     "certificates are given, but \"broker\" is not for TLS: start it with "
                     "mqtts://");
}

static bool check_level(const struct config_loader *loader, const struct section *section,
                        const char *key, const char *level)
{
    return (name_is_valid(level) && !strpbrk(level, "+#")) ||
           refuse_at(loader->problem, origin_of(section, key),
                     "\"%s\" goes into topics, so \"%.70s\" must be 1 to %d characters, with none "
                     "of / + #",
                     key, level, NAME_MAX_LENGTH);
}

static bool check_prefix(const struct config_loader *loader, const struct section *section,
                         const char *key, const char *prefix)
{
    return (!strpbrk(prefix, "+#") && prefix[0] != '$' && prefix[strlen(prefix) - 1] != '/') ||
           refuse_at(loader->problem, origin_of(section, key),
                     "\"%s\" is the start of MQTT topics, so it cannot contain + or #, start with "
                     "$ or end with /",
                     key);
}

static char *short_host_name(void)
{
    char name[HOST_NAME_MAX + 1] = "";
    gethostname(name, sizeof name - 1);
    return must_format("%.*s", (int)strcspn(name, "."), name);
}

static bool check_names(const struct config_loader *loader, const struct section *section)
{
    struct mqtt_config *mqtt = &loader->config->mqtt;
    if (!mqtt->name)
        mqtt->name = config_keep(loader->config, short_host_name());
    if (!mqtt->client_id)
        mqtt->client_id =
            config_keep(loader->config, must_format("%s-%s", mqtt->prefix, mqtt->name));

    if (strcmp(mqtt->name, MQTT_GROUP_LEVEL) == 0)
        return refuse_at(loader->problem, origin_of(section, "name"),
                         "\"name\" cannot be \"" MQTT_GROUP_LEVEL
                         "\", which is reserved for the topics of groups");
    for (size_t i = 0; i < mqtt->groups.count; i++) {
        if (!check_level(loader, section, "groups", mqtt->groups.items[i]))
            return false;
    }
    return check_level(loader, section, "name", mqtt->name) &&
           check_prefix(loader, section, "prefix", mqtt->prefix) &&
           check_prefix(loader, section, "discovery_prefix", mqtt->discovery_prefix);
}

static bool check_followed_sign(const struct config_loader *loader, const struct section *section,
                                struct follow_config *follow)
{
    const struct config *config = loader->config;
    struct suggestion nearest = {.word = follow->sign};
    for (size_t i = 0; i < config->sign_count; i++) {
        if (strcasecmp(config->signs[i].name, follow->sign) == 0) {
            follow->sign = config->signs[i].name;
            return true;
        }
        suggestion_offer(&nearest, config->signs[i].name);
    }
    return refuse_at(loader->problem, origin_of(section, "sign"),
                     "there is no sign named \"%.40s\": %s", follow->sign,
                     suggestion_text(&nearest, NULL));
}

static bool read_follow(const struct config_loader *loader, const struct section *section,
                        struct follow_config *follow)
{
    struct problem *problem = loader->problem;
    follow->value = section->name;
    if (!section_check_keys(section, follow_keys, NULL, problem))
        return false;
    for (const struct config_key *key = follow_keys; key->name; key++) {
        if (!key_assign(loader, key, section_find(section, key->name), follow))
            return false;
    }

    if (!name_is_valid(follow->value))
        return refuse_at(problem, origin_of(section, "value"),
                         "[follow] needs a value's name of 1 to %d characters with no /, as in "
                         "[follow temp]",
                         NAME_MAX_LENGTH);
    if (!follow->topic || strpbrk(follow->topic, "+#"))
        return refuse_at(problem, origin_of(section, "topic"),
                         "[follow %s] needs one \"topic\", with no + or #", section->name);
    return !follow->sign || check_followed_sign(loader, section, follow);
}

static bool read_follows(const struct config_loader *loader)
{
    struct config *config = loader->config;
    const struct document *document = &config->memory->document;
    struct mqtt_config *mqtt = &config->mqtt;
    mqtt->follows =
        config_keep(config, must_alloc(document->section_count * sizeof *mqtt->follows));
    for (size_t i = 0; i < document->section_count; i++) {
        const struct section *section = &document->sections[i];
        if (strcmp(section->kind, FOLLOW_SECTION) == 0 &&
            !read_follow(loader, section, &mqtt->follows[mqtt->follow_count++]))
            return false;
    }
    return true;
}

bool config_read_mqtt(const struct config_loader *loader)
{
    const struct section *section =
        document_open_section(&loader->config->memory->document, "mqtt", "", loader->problem);
    if (!read_follows(loader))
        return false;
    return !loader->config->mqtt.broker ||
           (check_broker(loader, section) && check_needs(loader, section) &&
            check_names(loader, section));
}

static bool keys_agree(const struct config_key *keys, const void *a, const void *b)
{
    while (keys->name && key_agrees(keys, a, b))
        keys++;
    return !keys->name;
}

bool mqtt_config_same(const struct config *a, const struct config *b)
{
    bool same = keys_agree(mqtt_keys, &a->mqtt, &b->mqtt) && a->sign_count == b->sign_count &&
                a->mqtt.follow_count == b->mqtt.follow_count;
    for (size_t i = 0; same && i < a->sign_count; i++)
        same = strcmp(a->signs[i].name, b->signs[i].name) == 0;
    for (size_t i = 0; same && i < a->mqtt.follow_count; i++)
        same = keys_agree(follow_keys, &a->mqtt.follows[i], &b->mqtt.follows[i]);
    return same;
}
