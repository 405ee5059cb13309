/* What a monitoring tool reports, in one form for every tool. */
#pragma once

#include "daemon/base/clock.h"
#include "daemon/base/fields.h"

/* In the order of priority_names, which names these too. */
enum severity {
    SEVERITY_INFO,
    SEVERITY_WARNING,
    SEVERITY_CRITICAL,
    SEVERITY_COUNT,
};

enum {
    ALERT_NAME_BYTES = 96,
    ALERT_SUMMARY_BYTES = 256,
};

/* It owns its strings. */
struct alert {
    char *key; /* the same in every report of it, and fit to be a message's key */
    char *name, *summary;
    enum severity severity;
    bool firing;
};

/* How a sender wants its alerts shown. */
struct alert_options {
    const char *source; /* borrowed from the object that was read */
    usec ttl;
    int priority;  /* an enum severity, or -1 for each alert's own */
    json_t *style; /* the fields that go into each message; for the caller to release */
};

/* One notification. It owns its alerts, and the options' style. */
struct alert_report {
    struct alert_options options;
    struct alert *alerts;
    size_t count;
    uint32_t group;     /* stands for the sender's own grouping of them; 0 for none */
    bool group_is_over; /* all of the group are resolved, listed or not */
};

/* Those besides content_option_fields. */
extern const struct field alert_option_fields[];

/* Set `source` and `ttl` to their defaults first. After a refusal there is nothing to release. */
bool alert_options_read(json_t *object, struct alert_options *options, json_t *warnings,
                        struct problem *problem);

/* Any text as one line of at most `limit` bytes, for the caller to free. No text gives "". */
char *alert_line(const json_t *text, size_t limit);

void alert_finish(struct alert *alert);
/* Takes the alert's strings. */
void alert_report_add(struct alert_report *report, struct alert alert);
void alert_report_finish(struct alert_report *report);
