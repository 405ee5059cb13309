/* Why there is no connection to the broker, with advice for the owner. */
#pragma once

enum mqtt_cause {
    MQTT_NO_FAULT,
    MQTT_CONNECTING,
    MQTT_UNKNOWN_HOST,
    MQTT_UNREACHABLE,
    MQTT_SILENT,
    MQTT_UNTRUSTED,
    MQTT_TLS_FAILED,
    MQTT_NOT_ALLOWED,
    MQTT_REFUSED,
    MQTT_HUNG_UP,
    MQTT_LOST,
};

struct mqtt_fault {
    enum mqtt_cause cause;
    char reason[200];
};

/* `detail` is a library's own words, or NULL. */
struct mqtt_fault mqtt_fault_make(enum mqtt_cause cause, const char *detail);
/* One kebab-case word, for programs. */
const char *mqtt_cause_name(enum mqtt_cause cause);
const char *mqtt_cause_advice(enum mqtt_cause cause);
