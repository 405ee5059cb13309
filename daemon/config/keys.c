/* The table of configuration keys. A new key is a row here, a member, and a row in the docs. */
#include "daemon/config/keys.h"

#include <string.h>
#include <syslog.h>

#define KEY(owner, member, kind) .name = #member, .type = (kind), .offset = offsetof(owner, member)

#define HTTP_KEY(member, kind)   KEY(struct http_config, member, kind)
#define LOG_KEY(member, kind)    KEY(struct log_config, member, kind)
#define MQTT_KEY(member, kind)   KEY(struct mqtt_config, member, kind)
#define FOLLOW_KEY(member, kind) KEY(struct follow_config, member, kind)
#define SIGN_KEY(member, kind)   KEY(struct link_config, member, kind)

/* In the order of enum http_auth. */
static const char *const http_auths[] = {"token", "none", NULL};

static const struct config_key http_keys[] = {
    {HTTP_KEY(listen, KEY_ENDPOINT), .preset = "127.0.0.1:9008",
     .help = "The address of the API and the control page"},
    {HTTP_KEY(auth, KEY_CHOICE), .choices = http_auths, .preset = "token",
     .help = "none lets other machines connect without a token"},
    {HTTP_KEY(token_file, KEY_PATH), .help = "A file with the token that requests must send"},
    {HTTP_KEY(read_token_file, KEY_PATH), .help = "A file with a token that can only read"},
    {HTTP_KEY(send_token_file, KEY_PATH),
     .help = "A file with a token that can only post messages and webhooks"},
    {HTTP_KEY(cors_origins, KEY_LIST), .help = "Other websites that may use the API"},
    {HTTP_KEY(hosts, KEY_LIST), .help = "Extra host names to accept when there is no token"},
    {HTTP_KEY(tls_cert_file, KEY_PATH), .help = "A certificate chain in PEM, to serve HTTPS"},
    {HTTP_KEY(tls_key_file, KEY_PATH), .help = "Its private key in PEM"},
    {HTTP_KEY(timeout, KEY_DURATION), .min = 0.1, .max = 3600, .preset = "30s",
     .help = "When an idle or very slow connection is closed"},
    {HTTP_KEY(client_connections, KEY_INT), .min = 1, .max = 256, .preset = "64",
     .help = "The connection limit for each other machine"},
    {0},
};

const struct config_key mqtt_keys[] = {
    {MQTT_KEY(broker, KEY_TEXT), .help = "HOST[:PORT], or mqtts://HOST[:PORT] for TLS"},
    {MQTT_KEY(name, KEY_TEXT), .help = "This daemon's name in topics (default: the host name)"},
    {MQTT_KEY(groups, KEY_LIST), .help = "The groups whose topics it also obeys"},
    {MQTT_KEY(prefix, KEY_TEXT), .preset = "ledsignd", .help = "The start of every topic"},
    {MQTT_KEY(username, KEY_TEXT), .help = "The login for the broker"},
    {MQTT_KEY(password_file, KEY_PATH), .help = "A file with the password"},
    {MQTT_KEY(tls_ca_file, KEY_PATH), .help = "Certificates to trust instead of the system's"},
    {MQTT_KEY(tls_cert_file, KEY_PATH), .help = "A client certificate in PEM"},
    {MQTT_KEY(tls_key_file, KEY_PATH), .help = "Its private key in PEM"},
    {MQTT_KEY(client_id, KEY_TEXT), .help = "The client identifier (default: PREFIX-NAME)"},
    {MQTT_KEY(discovery, KEY_BOOL), .preset = "yes", .help = "Announce signs to Home Assistant"},
    {MQTT_KEY(discovery_prefix, KEY_TEXT), .preset = "homeassistant",
     .help = "Home Assistant's discovery prefix"},
    {MQTT_KEY(keepalive, KEY_DURATION), .min = 5, .max = 3600, .preset = "30s",
     .help = "How often a quiet connection is checked"},
    {MQTT_KEY(timeout, KEY_DURATION), .min = 0.1, .max = 3600, .preset = "10s",
     .help = "How long an attempt to connect may take"},
    {0},
};

const struct config_key follow_keys[] = {
    {FOLLOW_KEY(topic, KEY_TEXT), .help = "The MQTT topic that the value follows"},
    {FOLLOW_KEY(field, KEY_TEXT), .help = "A field of its JSON, as in sensors.0.temperature"},
    {FOLLOW_KEY(ttl, KEY_DURATION), .min = 0.001, .max = 366 * 86400,
     .help = "When the value goes stale if nothing is published"},
    {FOLLOW_KEY(sign, KEY_TEXT), .help = "The sign that gets the value (default: every sign)"},
    {FOLLOW_KEY(value, KEY_TEXT), .help = "The value's name (default: NAME)"},
    {0},
};

static const char *const log_levels[] = {"error", "warning", "info", "debug", NULL};
static const int log_priorities[] = {LOG_ERR, LOG_WARNING, LOG_INFO, LOG_DEBUG};

static const struct config_key log_keys[] = {
    {LOG_KEY(level, KEY_CHOICE), .choices = log_levels, .preset = "info",
     .help = "error, warning, info or debug"},
    {0},
};

const struct config_section config_sections[] = {
    {"http", http_keys, offsetof(struct config, http)},
    {"mqtt", mqtt_keys, offsetof(struct config, mqtt)},
    {"log", log_keys, offsetof(struct config, log)},
    {0},
};

const char *const flash_source_names[] = {"dtr", "external", "software", NULL};

const struct config_key sign_keys[] = {
    {SIGN_KEY(device, KEY_TEXT), .preset = "sim",
     .help = "A serial port, tcp://HOST:PORT, or sim for a software sign"},
    {.name = "driver",
     .type = KEY_TEXT,
     .offset = offsetof(struct link_config, driver_name),
     .preset = DEFAULT_DRIVER,
     .help = "The sign's family: see the drivers below"},
    {SIGN_KEY(baud, KEY_INT), .min = 50, .max = 4000000,
     .help = "The line's rate (default: the driver's)"},
    {SIGN_KEY(allow_unsafe, KEY_BOOL), .preset = "no",
     .help = "Allow commands that can harm the sign"},
    {SIGN_KEY(flash_clock, KEY_CHOICE), .choices = flash_source_names, .preset = "dtr",
     .help = "What makes text blink: dtr, external or software"},
    {SIGN_KEY(flash_hz, KEY_NUMBER), .min = 0.1, .max = 50, .preset = "2",
     .help = "Flashes a second"},
    {SIGN_KEY(standby, KEY_BOOL), .preset = "no",
     .help = "Let a QUICC-IDM board cut the power while the sign is off"},
    {SIGN_KEY(raw_listen, KEY_ENDPOINT), .preset = "127.0.0.1:9009",
     .help = "The raw port's address (default for other devices: off)"},
    {SIGN_KEY(raw_allow, KEY_NETWORKS), .preset = "127.0.0.0/8, ::1",
     .help = "Who may use the raw port"},
    {SIGN_KEY(raw_idle, KEY_DURATION), .max = 86400, .preset = "60s",
     .help = "When a silent raw client is disconnected, or 0 for never"},
    {SIGN_KEY(raw_hold, KEY_DURATION), .max = 86400, .preset = "60s",
     .help = "How long a raw client's picture stays"},
    {SIGN_KEY(raw_wait, KEY_DURATION), .max = 3600, .preset = "30s",
     .help = "How long a raw client waits for its turn"},
    {"key_next", KEY_KEYPAD, offsetof(struct link_config, bindings.keys[ACTION_NEXT]),
     .help = "Keypad keys (0 to 15) that turn to the next page"},
    {"key_previous", KEY_KEYPAD, offsetof(struct link_config, bindings.keys[ACTION_PREVIOUS]),
     .help = "Keys that turn to the previous page"},
    {"key_dismiss", KEY_KEYPAD, offsetof(struct link_config, bindings.keys[ACTION_DISMISS]),
     .help = "Keys that delete the message that is showing"},
    {0},
};

const struct config_key *config_key_find(const struct config_key *keys, const char *name)
{
    for (; keys->name; keys++) {
        if (strcmp(keys->name, name) == 0)
            return keys;
    }
    return NULL;
}

int config_log_priority(const struct config *config)
{
    return log_priorities[config->log.level];
}
