/* Reads Uptime Kuma's webhook body. */
#include <stdlib.h>

#include "api/body/json_reader.h"
#include "api/hooks/reading.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

/* By a heartbeat's `status`. */
static const struct {
    const char *words; /* NULL if all is well */
    enum severity severity;
} statuses[] = {
    {"is down", SEVERITY_CRITICAL},
    {NULL}, /* up */
    {"is pending", SEVERITY_WARNING},
    {NULL}, /* under maintenance */
};

static const json_t *find_tag(const json_t *monitor, const char *name)
{
    const json_t *tags = json_object_get(monitor, "tags");
    for (size_t i = 0; i < json_array_size(tags); i++) {
        const json_t *tag = json_array_get(tags, i);
        if (hook_says(json_object_get(tag, "name"), name))
            return json_object_get(tag, "value");
    }
    return NULL;
}

static char *read_name(const json_t *monitor, const char *words)
{
    char *name =
        hook_line(json_object_get(monitor, "name"), ALERT_NAME_BYTES - sizeof " is pending");
    char *sentence = must_format("%s %s", *name ? name : "A monitor", words ? words : "");
    free(name);
    return sentence;
}

static bool read_heartbeat(struct hook_reading *reading, const json_t *heartbeat,
                           const json_t *monitor)
{
    char space[SCALAR_TEXT_SIZE];
    const char *number = scalar_text(json_object_get(heartbeat, "status"), space);
    double given = -1;
    if (number)
        parse_number(number, &given);
    size_t status = 0;
    while (status < COUNT_OF(statuses) && (double)status != given)
        status++;
    if (status == COUNT_OF(statuses))
        return hook_refuse(reading, "heartbeat.status",
                           "must be 0 (down), 1 (up), 2 (pending) or 3 (maintenance)");

    const json_t *id = json_object_get(monitor, "id");
    id = scalar_text(id, space) ? id : json_object_get(heartbeat, "monitorID");
    if (!json_is_object(monitor) || !scalar_text(id, space))
        return hook_refuse(reading, "monitor", "must be an object with an \"id\"");

    struct alert alert = {
        .key = hook_key(reading, id),
        .name = read_name(monitor, statuses[status].words),
        .summary = hook_line(json_object_get(heartbeat, "msg"), ALERT_SUMMARY_BYTES),
        .severity = hook_severity(find_tag(monitor, "severity"), statuses[status].severity),
        .firing = statuses[status].words != NULL,
    };
    alert_report_add(&reading->report, alert);
    return true;
}

/* Its Test button, and its warnings of certificates that are running out. */
static bool read_notice(struct hook_reading *reading, const json_t *text)
{
    if (json_string_length(text) == 0)
        return hook_refuse(reading, "msg", "must be text when \"heartbeat\" is null");
    struct alert notice = {
        .name = must_strdup(""),
        .summary = hook_line(text, ALERT_SUMMARY_BYTES),
        .severity = SEVERITY_INFO,
    };
    alert_report_add(&reading->report, notice);
    reading->is_notice = true;
    return true;
}

static bool read_body(struct hook_reading *reading, const json_t *body)
{
    const json_t *heartbeat = json_object_get(body, "heartbeat");
    if (json_is_null(heartbeat))
        return read_notice(reading, json_object_get(body, "msg"));
    if (!json_is_object(heartbeat))
        return hook_refuse(reading, "heartbeat",
                           heartbeat ? "must be an object or null" : "is missing");
    return read_heartbeat(reading, heartbeat, json_object_get(body, "monitor"));
}

bool uptime_kuma_read(struct hook_reading *reading, json_t *body)
{
    /* Set to send a form, it puts the same JSON in the form's one field. */
    const json_t *field = json_object_get(body, "data");
    if (!json_is_string(field) || json_object_get(body, "heartbeat"))
        return read_body(reading, body);

    struct slice text = {json_string_value(field), json_string_length(field)};
    json_t *inner = json_reader_parse(text, READ_LENIENTLY, reading->problem);
    bool good = inner ? read_body(reading, inner) : hook_refuse(reading, "data", "is not JSON");
    json_decref(inner);
    return good;
}
