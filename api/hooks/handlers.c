/* /hooks: reads the options and a tool's body, and hands the report to the sign. */
#include "api/handlers/handlers.h"

#include <string.h>

#include "api/hooks/reading.h"
#include "daemon/alerts/wording.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/base/warnings.h"

/* A notice that has waited this long behind other messages is no longer news. */
#define NOTICE_TTL HOUR

#define ALERTS_SKETCH                                                                              \
    "{\"alerts\": [{\"status\": \"firing\", \"labels\": {\"alertname\": \"DiskFull\"}}]}"
#define HEARTBEAT_SKETCH                                                                           \
    "{\"heartbeat\": {\"status\": 0}, \"monitor\": {\"id\": 1, \"name\": \"Wiki\"}, \"msg\": "     \
    "\"\"}"

struct tool {
    const char *name, *source, *expected;
    hook_reader *read;
    usec ttl;
};

/* These two repeat an alert every four hours by default. Uptime Kuma by default never does. */
static const struct tool alertmanager = {"Alertmanager", "alertmanager", ALERTS_SKETCH,
                                         alertmanager_read, 13 * HOUR};
static const struct tool grafana = {"Grafana", "grafana", ALERTS_SKETCH, grafana_read, 13 * HOUR};
static const struct tool uptime_kuma = {"Uptime Kuma", "uptime-kuma", HEARTBEAT_SKETCH,
                                        uptime_kuma_read, DAY};

/* A slip in the URL must not keep an alert off the sign. */
static void drop_unknown_options(json_t *query, const struct body_shape *shape, json_t *warnings)
{
    const char *name;
    json_t *value;
    void *next;
    json_object_foreach_safe (query, next, name, value) {
        if (shape_find(shape, name))
            continue;
        struct suggestion nearest = {.word = name};
        for (size_t i = 0; i < SHAPE_MAX_TABLES && shape->tables[i]; i++)
            fields_offer(shape->tables[i], &nearest);
        warnings_add(warnings, "The parameter \"%.64s\" was ignored: %s", name,
                     suggestion_text(&nearest, NULL));
        json_object_del(query, name);
    }
}

static bool read_options(struct call *call, struct alert_options *options)
{
    drop_unknown_options(call->body, call->exchange->route->shape, call->write.warnings);
    if (!alert_options_read(call->body, options, call->write.warnings, &call->write.problem))
        return false;
    return (strlen(options->source) <= SOURCE_MAX_BYTES && !strchr(options->source, ':')) ||
           problem_in_field(&call->write.problem, "source",
                            "must be at most %d bytes, with no \":\"", SOURCE_MAX_BYTES);
}

static bool post_notice(struct call *call, const struct alert_report *report)
{
    json_t *body = wording_of_alert(&report->alerts[0], report->options.style);
    json_object_set_new(body, "ttl", scalar_seconds(usec_min(report->options.ttl, NOTICE_TTL)));
    bool posted = sign_post_message(call->sign, body, &call->write);
    json_decref(body);
    return posted;
}

static bool handle_hook(struct call *call, const struct tool *tool)
{
    struct hook_reading reading = {
        .tool = tool->name,
        .expected = tool->expected,
        .report.options = {.source = tool->source, .ttl = tool->ttl},
        .warnings = call->write.warnings,
        .problem = &call->write.problem,
    };
    bool good = read_options(call, &reading.report.options) && tool->read(&reading, call->foreign);
    if (good && reading.is_notice)
        good = post_notice(call, &reading.report);
    else if (good)
        good = sign_report_alerts(call->sign, &reading.report, &call->write);
    alert_report_finish(&reading.report);
    return good;
}

bool handle_alertmanager(struct call *call)
{
    return handle_hook(call, &alertmanager);
}

bool handle_grafana(struct call *call)
{
    return handle_hook(call, &grafana);
}

bool handle_uptime_kuma(struct call *call)
{
    return handle_hook(call, &uptime_kuma);
}
