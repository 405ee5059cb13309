/* Reads Alertmanager's webhook body, which Grafana sends too. */
#include <stdlib.h>

#include "api/hooks/reading.h"
#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"

static char *read_summary(const json_t *source)
{
    static const char *const wanted[] = {"summary", "description", "message"};
    const json_t *annotations = json_object_get(source, "annotations");
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        char *line = alert_line(json_object_get(annotations, wanted[i]), ALERT_SUMMARY_BYTES);
        if (*line)
            return line;
        free(line);
    }
    const json_t *instance = json_object_get(json_object_get(source, "labels"), "instance");
    return alert_line(instance, ALERT_SUMMARY_BYTES);
}

static char *read_name(const json_t *labels)
{
    char *name = alert_line(json_object_get(labels, "alertname"), ALERT_NAME_BYTES);
    if (*name)
        return name;
    free(name);
    return must_strdup("Alert");
}

static bool read_alert(struct hook_reading *reading, const json_t *source, size_t index)
{
    const json_t *status = json_object_get(source, "status");
    const json_t *labels = json_object_get(source, "labels");
    struct field_path path = field_path_index("alerts", index);
    if (!json_is_object(source))
        return hook_refuse(reading, path.text, "must be an object");
    if (!hook_says(status, "firing") && !hook_says(status, "resolved"))
        return hook_refuse(reading, field_path_key(path.text, "status").text,
                           "must be \"firing\" or \"resolved\"");
    if (!json_is_object(labels))
        return hook_refuse(reading, field_path_key(path.text, "labels").text, "must be an object");

    /* A fingerprint is a hash of the labels, which will do where a sender gives none. */
    const json_t *fingerprint = json_object_get(source, "fingerprint");
    bool has_fingerprint = json_string_length(fingerprint) > 0 || json_is_number(fingerprint);
    struct alert alert = {
        .key = hook_key(reading, has_fingerprint ? fingerprint : labels),
        .name = read_name(labels),
        .summary = read_summary(source),
        .severity = hook_severity(json_object_get(labels, "severity"), SEVERITY_WARNING),
        .firing = hook_says(status, "firing"),
    };
    alert_report_add(&reading->report, alert);
    return true;
}

/* With `max_alerts` set, the resolution of an alert can be among those that are left out. */
static void read_group(struct hook_reading *reading, const json_t *body)
{
    const json_t *group = json_object_get(body, "groupKey");
    if (json_is_string(group))
        reading->report.group = hook_group(reading, group);
    json_int_t left_out = json_integer_value(json_object_get(body, "truncatedAlerts"));
    if (left_out <= 0)
        return;
    reading->report.group_is_over = hook_says(json_object_get(body, "status"), "resolved");
    warnings_add(reading->warnings, "%s left out %lld alerts: lift its limit to have them counted",
                 reading->tool, left_out);
}

bool alertmanager_read(struct hook_reading *reading, json_t *body)
{
    const json_t *alerts = json_object_get(body, "alerts");
    if (!json_is_array(alerts))
        return hook_refuse(reading, "alerts", alerts ? "must be a list" : "is missing");
    for (size_t i = 0; i < json_array_size(alerts); i++) {
        if (!read_alert(reading, json_array_get(alerts, i), i))
            return false;
    }
    read_group(reading, body);
    return true;
}

bool grafana_read(struct hook_reading *reading, json_t *body)
{
    if (!alertmanager_read(reading, body))
        return false;
    /* What a contact point's Test button sends. */
    const json_t *first = json_array_get(json_object_get(body, "alerts"), 0);
    const json_t *labels = json_object_get(first, "labels");
    reading->is_notice = reading->report.count == 1 && reading->report.alerts[0].firing &&
                         hook_says(json_object_get(labels, "alertname"), "testalert") &&
                         hook_says(json_object_get(labels, "instance"), "grafana");
    return true;
}
