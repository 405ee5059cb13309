/* Saves the alert set as JSON, and restores it. */
#include <stdlib.h>
#include <string.h>

#include "daemon/alerts/alert_set.h"
#include "daemon/base/memory.h"
#include "daemon/stage/item.h"

struct saved_alert {
    const char *key;
    json_t *name, *summary, *labels, *options;
    int severity;
    double group, sender;
};

static const struct field saved_fields[] = {
    {FIELD(struct saved_alert, key, FIELD_NAME), .required = true},
    {FIELD(struct saved_alert, name, FIELD_TEXT), .required = true},
    {FIELD(struct saved_alert, summary, FIELD_TEXT)},
    {FIELD(struct saved_alert, severity, FIELD_CHOICE), .choices = priority_names},
    {FIELD(struct saved_alert, group, FIELD_NUMBER), .max = UINT32_MAX},
    {FIELD(struct saved_alert, sender, FIELD_NUMBER), .max = UINT32_MAX},
    {FIELD(struct saved_alert, labels, FIELD_TEXT)},
    {FIELD(struct saved_alert, options, FIELD_JSON), .required = true},
    {0},
};

struct saving {
    struct alert_snapshot snapshot;
    struct moment now;
    json_t *list;
};

static void fill_list(void *context)
{
    struct saving *saving = context;
    for (size_t i = 0; i < saving->snapshot.count; i++) {
        const struct firing_alert *p = saving->snapshot.alerts[i].firing;
        json_t *saved = json_pack("{s:s, s:s, s:s, s:s, s:I, s:I, s:s*, s:O}", "key", p->alert.key,
                                  "name", p->alert.name, "summary", p->alert.summary, "severity",
                                  priority_names[p->alert.severity], "group",
                                  (json_int_t)p->group.key, "sender", (json_int_t)p->group.sender,
                                  "labels", p->alert.labels, "options", p->style);
        expiry_save(&saving->snapshot.alerts[i].expiry, saving->now, saved);
        json_array_append_new(saving->list, saved);
    }
    alert_snapshot_finish(&saving->snapshot);
    json_decref(saving->list);
    free(saving);
}

json_t *alert_set_save(const struct alert_set *alerts, struct moment now, struct chores *rest)
{
    struct saving *saving = must_alloc(sizeof *saving);
    *saving = (struct saving){.now = now, .list = json_array()};
    alert_snapshot_take(&saving->snapshot, alerts);
    chores_add(rest, fill_list, saving);
    return json_incref(saving->list);
}

bool alert_set_restore(struct alert_set *alerts, json_t *saved, usec saved_at, struct moment now,
                       struct problem *problem)
{
    struct saved_alert fields = {0};
    struct saved_expiry saved_expiry = SAVED_EXPIRY_NONE;
    const struct field_target rest = {saved_expiry_fields, &saved_expiry};
    if (!fields_read(saved, "", &(struct field_target){saved_fields, &fields, &rest}, problem))
        return false;
    struct expiry expiry = expiry_restore(&saved_expiry, saved_at, now);
    if (expiry.at == NEVER)
        return problem_in_field(problem, "expires_in", "is missing");
    const char *labels = json_string_value(fields.labels);
    if (labels && strlen(labels) > ALERT_LABELS_BYTES)
        return problem_in_field(problem, "labels", "is over %d bytes", ALERT_LABELS_BYTES);
    struct alert_report report = {0};
    if (!alert_options_read(fields.options, &report.options, NULL, problem))
        return false;

    report.group = (struct alert_group){(uint32_t)fields.group, (uint32_t)fields.sender};
    alert_report_add(&report, (struct alert){
                                  .key = must_strdup(fields.key),
                                  .name = alert_line(fields.name, ALERT_NAME_BYTES),
                                  .summary = alert_line(fields.summary, ALERT_SUMMARY_BYTES),
                                  .severity = fields.severity,
                                  .firing = true, /* if it has expired, its end must be saved too */
                                  .labels = labels ? must_strdup(labels) : NULL,
                              });
    alert_set_apply(alerts, &report, expiry);
    alert_report_finish(&report);
    return true;
}
