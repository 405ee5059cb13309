/* Tracks whether a link is up, and why not. Reports each change once, to its signs and the log. */
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/scalar.h"
#include "daemon/link/internal.h"

#define RECOVERY_LOG_INTERVAL (10 * MINUTE)

static void report_down(struct link *link, const struct fault *fault)
{
    link->fault = *fault;
    link->health =
        (struct link_health){false, fault->cause, link->fault.reason, link->fault.advice};
    link_emit_all(link, (struct device_event){DEVICE_LOST, .cause = fault->cause,
                                              .detail = fault->reason, .advice = fault->advice});
}

/* Not logged, or a port that opens and fails at once would fill the log. */
void health_set_starting(struct link *link)
{
    struct fault fault;
    fault_set(&fault, LINK_STARTING, "Wait a moment", "Looking for the sign on %s", link->name);
    if (!fault_equal(&fault, &link->fault))
        report_down(link, &fault);
}

void health_set_up(struct link *link)
{
    const struct capabilities *first = link_capabilities(link, 0);
    if (!link->health.up && link->sign_count == 1)
        log_info("Link up on %s: %s, %d column%s by %d row%s", link->name, link->driver_name,
                 first->columns, plural(first->columns), first->rows, plural(first->rows));
    else if (!link->health.up)
        log_info("Link up on %s: %s, %zu signs", link->name, link->driver_name, link->sign_count);
    link->health = (struct link_health){.up = true};
    link->fault.cause = link->logged.cause = NULL;
}

void health_set_down(struct link *link, const struct fault *fault)
{
    if (fault_equal(fault, &link->fault))
        return;
    if (link->health.up) {
        counters_add_recovery(&link->counters, fault->cause);
        link->last_up_at = link->now;
    }
    if (!fault_equal(fault, &link->logged))
        log_warning("Link down on %s: %s%s%s", link->name, fault->reason,
                    fault->advice[0] ? ". " : "", fault->advice);
    link->logged = *fault;
    report_down(link, fault);
}

void health_note_recovery(struct link *link, const struct device_event *event)
{
    const char *cause = event->cause;
    counters_add_recovery(&link->counters, cause);
    if (link->last_recovery && strcmp(link->last_recovery, cause) == 0 &&
        link->now - link->last_recovery_at < RECOVERY_LOG_INTERVAL)
        return;
    log_info("Recovering on %s: %s%s%s", link->name, cause, event->detail ? ". " : "",
             event->detail ? event->detail : "");
    link->last_recovery = cause;
    link->last_recovery_at = link->now;
}

const struct link_health *link_health(const struct link *link)
{
    return &link->health;
}

const struct link_counters *link_counters(const struct link *link)
{
    return &link->counters;
}

json_t *link_trace(const struct link *link, usec now)
{
    return trace_describe(&link->trace, &link->driver, link->device, now);
}

void link_describe(const struct link *link, size_t unit, usec now, json_t *status)
{
    const struct link_health *health = &link->health;
    const struct borrower *holder = link->lease.holder;
    json_t *details = json_object();
    link->driver.describe(link->device, unit, details);

    json_object_update_new(status, json_pack("{s:s, s:s*, s:s*, s:s*}", "link",
                                             health->up ? "up" : "down", "cause", health->cause,
                                             "reason", health->reason, "advice", health->advice));
    json_object_update_new(
        status,
        json_pack("{s:s, s:s, s:b, s:i, s:s, s:b, s:s?, s:o, s:o}", "driver", link->driver_name,
                  "device", link->name, "simulated", link->simulated, "baud", link->port->baud,
                  "flash_clock", flash_source_names[link->flash_source], "standby",
                  link->standby.state == STANDBY_ASLEEP, "raw_client", holder ? holder->name : NULL,
                  "details", details, "counters", counters_describe(&link->counters, now)));
}
