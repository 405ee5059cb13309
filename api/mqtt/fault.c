/* The table of what can be wrong with the broker, and what to try. */
#include "api/mqtt/fault.h"

#include <stdio.h>

#include "daemon/base/scalar.h"

static const struct {
    const char *name, *reason, *advice;
} causes[] = {
    [MQTT_CONNECTING] = {"connecting", "The first attempt is under way", "Wait a moment"},
    [MQTT_UNKNOWN_HOST] = {"unknown-host", "The broker's name could not be looked up",
                           "Check mqtt.broker, and that the network is up"},
    [MQTT_UNREACHABLE] = {"unreachable", "The broker cannot be reached",
                          "Check that it is running, and listens for other machines on that port"},
    [MQTT_SILENT] = {"no-answer", "The broker does not answer",
                     "Check the network, and that the port is the broker's"},
    [MQTT_UNTRUSTED] = {"untrusted", "The broker's certificate is not trusted",
                        "Check mqtt.tls_ca_file, this machine's clock, and that mqtt.broker is a "
                        "name in the certificate"},
    [MQTT_TLS_FAILED] = {"tls-failed", "TLS could not be set up",
                         "Check that the port is for TLS, and whether the broker needs "
                         "mqtt.tls_cert_file"},
    [MQTT_NOT_ALLOWED] = {"not-allowed", "The broker refused the login",
                          "Check mqtt.username and mqtt.password_file"},
    [MQTT_REFUSED] = {"refused", "The broker refused the connection", "Look in the broker's log"},
    [MQTT_HUNG_UP] = {"hung-up", "The broker hung up without accepting the connection",
                      "Check that the port is the broker's, and whether it needs mqtts:// or a "
                      "client certificate"},
    [MQTT_LOST] = {"lost", "The connection was lost",
                   "If this keeps happening, check that no other daemon has the same mqtt.name"},
};

struct mqtt_fault mqtt_fault_make(enum mqtt_cause cause, const char *detail)
{
    struct mqtt_fault fault = {cause};
    if (detail)
        snprintf(fault.reason, sizeof fault.reason, "%s (%s)", causes[cause].reason, detail);
    else
        snprintf(fault.reason, sizeof fault.reason, "%s", causes[cause].reason);
    text_make_printable(fault.reason);
    return fault;
}

const char *mqtt_cause_name(enum mqtt_cause cause)
{
    return causes[cause].name;
}

const char *mqtt_cause_advice(enum mqtt_cause cause)
{
    return causes[cause].advice;
}
