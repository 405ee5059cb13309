/* Reads Alertmanager's webhook body, which Grafana sends too. */
#include <stdlib.h>
#include <string.h>

#include "api/hooks/reading.h"
#include "api/hooks/secrets.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"

/* The value that Grafana gives the alert of its Test button, whatever labels the user adds. */
#define GRAFANA_TEST_VALUE "[ metric='foo' labels={instance=bar} value=10 ]"

#define NO_DATA ": no data"

static char *read_summary(const json_t *source)
{
    static const char *const wanted[] = {"summary", "description", "message"};
    const json_t *annotations = json_object_get(source, "annotations");
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        char *line = hook_line(json_object_get(annotations, wanted[i]), ALERT_SUMMARY_BYTES);
        if (*line)
            return line;
        free(line);
    }
    return must_strdup("");
}

static char *read_name(const json_t *labels)
{
    char *name = alert_line(json_object_get(labels, "alertname"), ALERT_NAME_BYTES);
    if (*name)
        return name;
    free(name);
    return must_strdup("Alert");
}

static void add_label(struct buffer *lines, const char *name, const json_t *value)
{
    char *text = hook_line(value, ALERT_NAME_BYTES);
    struct buffer line = {0};
    buffer_printf(&line, "%s=%s\n", name, text);
    if (*text && !strpbrk(name, "=\n") && !secret_is_named(slice_of_text(name)) &&
        lines->length + line.length <= ALERT_LABELS_BYTES)
        buffer_add(lines, line.data, line.length);
    buffer_finish(&line);
    free(text);
}

/* Those that may say where it is. Names that start with "__" are the tool's own. */
static char *read_labels(json_t *labels)
{
    struct buffer lines = {0};
    add_label(&lines, "instance", json_object_get(labels, "instance"));
    const char *name;
    json_t *value;
    json_object_foreach (labels, name, value) {
        if (strcmp(name, "instance") != 0 && strcmp(name, "alertname") != 0 &&
            strcmp(name, "severity") != 0 && strncmp(name, "__", 2) != 0)
            add_label(&lines, name, value);
    }
    char *text = lines.length > 0 ? must_strdup(buffer_text(&lines)) : NULL;
    buffer_finish(&lines);
    return text;
}

/*
 * When a rule's query fails or finds nothing, Grafana fires an alert with the rule's summary, which
 * nobody measured. The rule's name is then in `rulename`, unless the rule is set to alert itself.
 */
static void reword_missing_data(struct alert *alert, const json_t *source)
{
    const json_t *labels = json_object_get(source, "labels");
    const json_t *name = json_object_get(labels, "alertname");
    const json_t *reason =
        json_object_get(json_object_get(source, "annotations"), "grafana_state_reason");
    bool failed = hook_says(name, "datasourceerror") || hook_says(reason, "error");
    if (!failed && !hook_says(name, "datasourcenodata") && !hook_says(reason, "nodata"))
        return;
    const json_t *rule = json_object_get(labels, "rulename");
    char *rule_name = alert_line(rule ? rule : name, ALERT_NAME_BYTES - strlen(NO_DATA));
    free(alert->name);
    free(alert->summary);
    alert->name = must_format("%s" NO_DATA, rule_name);
    alert->summary = must_strdup(failed ? "The query failed" : "");
    free(rule_name);
}

static bool read_alert(struct hook_reading *reading, const json_t *source, size_t index)
{
    const json_t *status = json_object_get(source, "status");
    json_t *labels = json_object_get(source, "labels");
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
        .labels = read_labels(labels),
    };
    reword_missing_data(&alert, source);
    alert_report_add(&reading->report, alert);
    return true;
}

/* Hashes what stays the same in every body of one installation. 0 if it gives no address. */
static uint32_t read_sender(const struct hook_reading *reading, const json_t *body)
{
    json_t *sender =
        json_pack("[OO*]", json_object_get(body, "externalURL"), json_object_get(body, "orgId"));
    uint32_t hash = sender ? hook_group(reading, sender) : 0;
    json_decref(sender);
    return hash;
}

/* A body lists its whole group, unless `max_alerts` has cut it. Its status is the whole group's. */
static void read_group(struct hook_reading *reading, const json_t *body)
{
    const json_t *key = json_object_get(body, "groupKey");
    if (json_string_length(key) > 0)
        reading->report.group =
            (struct alert_group){hook_group(reading, key), read_sender(reading, body)};
    json_int_t left_out = json_integer_value(json_object_get(body, "truncatedAlerts"));
    /* An alert that is missing from a truncated body may still be firing, so it must stay. */
    reading->report.whole_group =
        left_out <= 0 || hook_says(json_object_get(body, "status"), "resolved");
    if (left_out > 0)
        warnings_add(reading->warnings, "%s left out %lld alert%s: raise max_alerts to include all",
                     reading->tool, left_out, plural((double)left_out));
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
    const char *value = json_string_value(json_object_get(first, "valueString"));
    bool is_test = (value && strcmp(value, GRAFANA_TEST_VALUE) == 0) ||
                   (hook_says(json_object_get(labels, "alertname"), "testalert") &&
                    hook_says(json_object_get(labels, "instance"), "grafana"));
    reading->is_notice = reading->report.count == 1 && reading->report.alerts[0].firing && is_test;
    return true;
}
