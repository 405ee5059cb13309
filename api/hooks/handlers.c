/* The monitoring webhooks: reads the options and the tool's body, and gives the sign its alerts. */
#include "api/handlers/handlers.h"

#include <stdlib.h>
#include <string.h>

#include "api/deferred/background.h"
#include "api/hooks/reading.h"
#include "daemon/alerts/wording.h"
#include "daemon/base/memory.h"
#include "daemon/base/suggest.h"
#include "daemon/base/warnings.h"
#include "daemon/sign/bulk.h"

/* A notice that has waited this long behind other messages is no longer news. */
#define NOTICE_TTL HOUR

#define ALERTS_SKETCH                                                                              \
    "{\"alerts\": [{\"status\": \"firing\", \"labels\": {\"alertname\": \"DiskFull\"}}]}"
#define HEARTBEAT_SKETCH                                                                           \
    "{\"heartbeat\": {\"status\": 0}, \"monitor\": {\"id\": 1, \"name\": \"Wiki\"}, \"msg\": "     \
    "\"\"}"

enum {
    /* If the alerts change under this many trials, the loop applies the report itself. */
    MOST_TRIALS = 4
};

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
    drop_unknown_options(call->body, call->route->shape, call->write.warnings);
    if (!alert_options_read(call->body, options, call->write.warnings, &call->write.problem))
        return false;
    return (strlen(options->source) <= SOURCE_MAX_BYTES && !strchr(options->source, ':')) ||
           problem_in_field(&call->write.problem, "source",
                            "must be at most %d bytes, with no \":\"", SOURCE_MAX_BYTES);
}

static bool post_notice(struct call *call, const struct alert_report *report)
{
    json_t *body = wording_of_alert(&report->alerts[0], report->options.style);
    usec ttl = usec_min(report->options.ttl, NOTICE_TTL);
    bool posted = sign_post_message(call->sign, body, ttl, &call->write);
    json_decref(body);
    return posted;
}

struct hook {
    const struct tool *tool;
    struct hook_reading reading;
    struct alert_trial *trials[MOST_TRIALS]; /* those that came too late are freed in the pool */
    size_t trial_count;
};

static void destroy_hook(void *context)
{
    struct hook *hook = context;
    for (size_t i = 0; i < hook->trial_count; i++)
        alert_trial_destroy(hook->trials[i]);
    alert_report_finish(&hook->reading.report);
    free(hook);
}

static bool read_report(struct call *call)
{
    struct hook *hook = call->state;
    return hook->tool->read(&hook->reading, call->foreign);
}

static bool run_trial(struct call *call)
{
    struct hook *hook = call->state;
    json_decref(call->foreign);
    call->foreign = NULL;
    alert_trial_run(hook->trials[hook->trial_count - 1], &hook->reading.report,
                    call->write.now.mono);
    return true;
}

static bool apply_report(struct call *call)
{
    struct hook *hook = call->state;
    const struct alert_report *report = &hook->reading.report;
    bool dry_run = call->write.dry_run;
    if (hook->reading.is_notice)
        return post_notice(call, report);

    struct alert_trial *trial = hook->trial_count ? hook->trials[hook->trial_count - 1] : NULL;
    if (trial && (dry_run || alert_trial_is_current(trial, call->sign)))
        return sign_take_trial(call->sign, trial, report, &call->write);
    if (hook->trial_count == MOST_TRIALS || !sign_report_is_long(call->sign, report, dry_run))
        return sign_report_alerts(call->sign, report, &call->write);
    hook->trials[hook->trial_count++] = alert_trial_create(call->sign);
    return call_offload(call, true, run_trial, apply_report);
}

static bool handle_hook(struct call *call, const struct tool *tool)
{
    struct hook *hook = must_alloc(sizeof *hook);
    hook->tool = tool;
    hook->reading = (struct hook_reading){
        .tool = tool->name,
        .expected = tool->expected,
        .report.options = {.source = tool->source, .ttl = tool->ttl},
        .warnings = call->write.warnings,
        .problem = &call->write.problem,
    };
    call_keep(call, hook, destroy_hook);
    /* A small report waits behind a large one, which it would otherwise overtake or outdate. */
    bool is_long = call_is_large(call) || background_has_write(call->api->background);
    return read_options(call, &hook->reading.report.options) &&
           call_offload(call, is_long, read_report, apply_report);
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
