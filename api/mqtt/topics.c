/* Makes the names of topics, and takes them apart. */
#include "api/mqtt/topics.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

#define HOME_ASSISTANT_LEAF "status"

/* What follows `level` and a slash. NULL if the name is NULL or starts otherwise. */
static const char *below(const char *name, const char *level)
{
    size_t length = strlen(level);
    return name && strncmp(name, level, length) == 0 && name[length] == '/' ? name + length + 1
                                                                            : NULL;
}

static struct topic split(enum topic_kind kind, const char *text)
{
    size_t length = strcspn(text, "/");
    return (struct topic){kind, {text, length}, text + length + (text[length] == '/')};
}

static struct topic parse_own(const char *text)
{
    struct topic topic = split(TOPIC_FOR_SIGN, text);
    if (strcmp(text, LEAF_AVAILABILITY) == 0 || strcmp(text, LEAF_ERROR) == 0 ||
        strcmp(topic.rest, LEAF_STATE) == 0 || strcmp(topic.rest, LEAF_KEYPAD) == 0 ||
        strcmp(topic.rest, LEAF_BACKUP) == 0)
        topic.kind = TOPIC_ECHO;
    else if (strcmp(text, LEAF_SYNC) == 0)
        topic.kind = TOPIC_SYNC;
    return topic;
}

struct topic topic_parse(const struct mqtt_config *config, const char *name)
{
    const char *ours = below(name, config->prefix);
    const char *own = below(ours, config->name);
    if (own)
        return parse_own(own);

    const char *group = below(ours, MQTT_GROUP_LEVEL);
    for (size_t i = 0; group && i < config->groups.count; i++) {
        if (below(group, config->groups.items[i]) || strcmp(group, config->groups.items[i]) == 0)
            return split(TOPIC_FOR_GROUP, group);
    }

    const char *leaf = config->discovery ? below(name, config->discovery_prefix) : NULL;
    bool is_status = leaf && strcmp(leaf, HOME_ASSISTANT_LEAF) == 0;
    return (struct topic){is_status ? TOPIC_HOME_ASSISTANT : TOPIC_FOREIGN, {"", 0}, ""};
}

char *topic_of_daemon(const struct mqtt_config *config, const char *leaf)
{
    return must_format("%s/%s/%s", config->prefix, config->name, leaf);
}

char *topic_of_sign(const struct mqtt_config *config, const char *sign, const char *leaf)
{
    return must_format("%s/%s/%s/%s", config->prefix, config->name, sign, leaf);
}

static void add_filter(json_t *filters, char *filter)
{
    json_object_set_new(filters, filter, json_true());
    free(filter);
}

/* Hearing all that is under a name, and not just the commands, lets a misspelt one be answered. */
json_t *topic_filters(const struct mqtt_config *config)
{
    json_t *filters = json_object();
    add_filter(filters, topic_of_daemon(config, "+/#"));
    for (size_t i = 0; i < config->groups.count; i++)
        add_filter(filters, must_format("%s/" MQTT_GROUP_LEVEL "/%s/#", config->prefix,
                                        config->groups.items[i]));
    if (config->discovery)
        add_filter(filters, must_format("%s/" HOME_ASSISTANT_LEAF, config->discovery_prefix));
    for (size_t i = 0; i < config->follow_count; i++) {
        if (topic_parse(config, config->follows[i].topic).kind == TOPIC_FOREIGN)
            add_filter(filters, must_strdup(config->follows[i].topic));
    }
    return filters;
}
