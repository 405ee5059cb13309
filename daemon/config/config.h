/*
 * The configuration: a file and the flags over it, read and checked as a whole. What each member
 * means, and its default, is in the table in keys.c.
 */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "daemon/config/address.h"
#include "daemon/display/keypad.h"
#include "daemon/drivers/driver.h"
#include "firmware/panel/panel.h"

/* Text that is not set is NULL. Everything belongs to the struct config. */

struct text_list {
    const char **items;
    size_t count;
};

struct network_list {
    struct network *items;
    size_t count;
};

enum http_auth {
    HTTP_AUTH_TOKEN,
    HTTP_AUTH_NONE,
};

struct http_config {
    struct endpoint listen;
    enum http_auth auth;
    const char *token_file, *read_token_file, *send_token_file;
    struct text_list cors_origins, hosts;
    const char *tls_cert_file, *tls_key_file;
    usec timeout;
    int client_connections;
};

/* In a topic, it stands where a daemon's name would, before the name of a group. */
#define MQTT_GROUP_LEVEL "group"

/* A value that takes what is published to a topic. */
struct follow_config {
    const char *value; /* never NULL */
    const char *topic, *field, *sign;
    usec ttl; /* 0 for none */
};

struct mqtt_config {
    const char *broker; /* NULL if MQTT is off: then the rest is not checked or filled in */
    const char *name, *prefix, *client_id;
    struct text_list groups;
    const char *username, *password_file;
    const char *tls_ca_file, *tls_cert_file, *tls_key_file;
    bool discovery;
    const char *discovery_prefix;
    usec keepalive, timeout;

    /* The rest follow from `broker`, and from the [follow] sections. */
    const char *host;
    int port;
    bool tls;
    struct follow_config *follows;
    size_t follow_count;
};

struct log_config {
    int level; /* see config_log_priority */
};

enum flash_source {
    FLASH_FROM_DTR,
    FLASH_FROM_OUTSIDE,
    FLASH_FROM_SOFTWARE,
};

/* In the order of enum flash_source, ending in NULL. */
extern const char *const flash_source_names[];

/* One port, with what the sections of the signs on it say between them. */
struct link_config {
    const char *device;
    const char *driver_name;
    int baud;
    bool allow_unsafe;
    enum flash_source flash_clock;
    double flash_hz;
    bool standby;

    struct endpoint raw_listen;
    struct network_list raw_allow;
    usec raw_idle, raw_hold, raw_wait;
    struct key_bindings bindings;

    /* The rest follow from the keys. */
    const struct driver *driver;
    bool baud_is_assumed; /* no section gives one */
    bool simulated;
    struct server server;      /* for `device = tcp://`; otherwise its port is 0 */
    struct device_sign *signs; /* by unit */
    size_t sign_count;
    struct panel_options panel; /* like the signs described; no `family` if the driver has none */
};

struct sign_config {
    const char *name;
    size_t link, unit;
};

struct config {
    struct http_config http;
    struct mqtt_config mqtt;
    struct log_config log;
    /* Never empty. The default sign is the first, and is on the first link. */
    struct sign_config *signs;
    size_t sign_count;
    struct link_config *links;
    size_t link_count;

    struct config_memory *memory;
};

/* One key given on the command line. */
struct config_override {
    const char *flag;       /* as errors name it: "--set" */
    const char *assignment; /* "sign.device=sim", "sign.lobby.address=B" */
};

struct config_source {
    const char *path; /* NULL for no file */
    /* If not NULL, the file's bytes, which are then not read from `path`. */
    const void *bytes;
    size_t length;
    const struct config_override *overrides;
    size_t override_count;
};

/* NULL if anything is wrong: the problem's detail then starts with the file and line, or flag. */
struct config *config_load(const struct config_source *source, struct problem *problem);
/* The same for a text alone. */
struct config *config_parse(const char *text, struct problem *problem);
void config_destroy(struct config *config);

/* What runs where, for --check-config. */
void config_print(const struct config *config, FILE *stream);
int config_log_priority(const struct config *config);
/* Whether a link made from one would serve for the other. */
bool link_config_same(const struct link_config *a, const struct link_config *b);
/* Whether a connection to the broker that was made for one would serve for the other. */
bool mqtt_config_same(const struct config *a, const struct config *b);
/* As the driver's `create`. It cannot fail for a link of a configuration that has loaded. */
struct device *link_config_create_device(const struct link_config *link, device_listener *listener,
                                         void *context, size_t *unit, struct problem *problem);
