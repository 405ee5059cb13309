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
    ALERT_LABELS_BYTES = 1024,
};

/* It owns its strings. */
struct alert {
    char *key; /* the same in every report of it, and fit to be a message's key */
    char *name, *summary;
    enum severity severity;
    bool firing;
    /* NULL, or lines of "name=value" with `instance` first. As JSON they would take far more. */
    char *labels;
};

/* The sender's own grouping of its alerts. Each is a hash, or 0 if the report does not say. */
struct alert_group {
    uint32_t key;
    uint32_t sender; /* two installations of a tool may well have the same keys */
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
    struct alert_group group;
    bool whole_group; /* any of the group that it does not list has ended */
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
