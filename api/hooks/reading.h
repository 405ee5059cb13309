/* The state of parsing one monitoring webhook, and the helpers that the parsers share. */
#pragma once

#include "daemon/alerts/alert.h"

enum {
    SOURCE_MAX_BYTES = 31, /* with a colon and an id, it must fit a key */
    ID_MAX_BYTES = 32,
};

struct hook_reading {
    const char *tool;           /* "Alertmanager" */
    const char *expected;       /* a sketch of its body */
    struct alert_report report; /* which has its options already */
    bool is_notice; /* its one alert will never be resolved, and so is shown only briefly */
    json_t *warnings;
    struct problem *problem;
};

/* Fills in the report, or returns false with the problem set. Unknown fields are ignored. */
typedef bool hook_reader(struct hook_reading *reading, json_t *body);

hook_reader alertmanager_read, grafana_read, uptime_kuma_read;

/* Says what is wrong with a field, and what the tool's body looks like. Returns false. */
bool hook_refuse(const struct hook_reading *reading, const char *field, const char *fault);

/* As alert_line, with its secrets hidden. */
char *hook_line(const json_t *text, size_t limit);
/* The key of the alert that the tool knows by this id, of any JSON type. The caller frees it. */
char *hook_key(const struct hook_reading *reading, const json_t *id);
/* The number for one of the tool's groups. */
uint32_t hook_group(const struct hook_reading *reading, const json_t *id);
/* From one of the words in common use, or `otherwise`. `word` may be NULL. */
enum severity hook_severity(const json_t *word, enum severity otherwise);
/* Whether it is a string that says this, letter case and spaces aside. */
bool hook_says(const json_t *value, const char *word);
