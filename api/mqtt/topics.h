/*
 * The names of topics:
 *
 *     PREFIX/NAME/availability, error, sync     published by the daemon
 *     PREFIX/NAME/SIGN/state, keypad, backup    published for a sign
 *     PREFIX/NAME/SIGN/COMMAND...               obeyed by a sign
 *     PREFIX/group/GROUP/COMMAND...             obeyed by every sign in a group
 */
#pragma once

#include "api/body/slice.h"
#include "daemon/config/config.h"

#define LEAF_AVAILABILITY "availability"
#define LEAF_ERROR        "error"
#define LEAF_SYNC         "sync"
#define LEAF_BACKUP       "backup"
#define LEAF_STATE        "state"
#define LEAF_KEYPAD       "keypad"

#define PAYLOAD_ONLINE  "online"
#define PAYLOAD_OFFLINE "offline"

enum topic_kind {
    TOPIC_FOREIGN,
    TOPIC_ECHO, /* one that the daemon publishes, and so hears too */
    TOPIC_SYNC,
    TOPIC_FOR_SIGN,
    TOPIC_FOR_GROUP,
    TOPIC_HOME_ASSISTANT, /* where it says that it has started */
};

/* It points into the topic. */
struct topic {
    enum topic_kind kind;
    struct slice level; /* the sign or the group */
    const char *rest;   /* what follows that and its slash; may be empty */
};

struct topic topic_parse(const struct mqtt_config *config, const char *name);
/* PREFIX/NAME/leaf and PREFIX/NAME/sign/leaf, to be freed. */
char *topic_of_daemon(const struct mqtt_config *config, const char *leaf);
char *topic_of_sign(const struct mqtt_config *config, const char *sign, const char *leaf);
/* An object whose keys are the filters to subscribe to. No topic matches two of them. */
json_t *topic_filters(const struct mqtt_config *config);
