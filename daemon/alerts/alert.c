/* Builds alert reports, and reads the options that a webhook's URL gives for them. */
#include "daemon/alerts/alert.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/stage/item.h"

struct given {
    const char *source;
    usec ttl, duration;
    int priority;
};

const struct field alert_option_fields[] = {
    {FIELD(struct given, source, FIELD_NAME)},
    {FIELD(struct given, ttl, FIELD_DURATION), ITEM_SHORTEST_SECONDS, ITEM_LONGEST_SECONDS},
    {FIELD(struct given, duration, FIELD_DURATION), ITEM_SHORTEST_SECONDS, ITEM_LONGEST_SECONDS},
    {FIELD(struct given, priority, FIELD_CHOICE), .choices = priority_names},
    {0},
};

bool alert_options_read(json_t *object, struct alert_options *options, json_t *warnings,
                        struct problem *problem)
{
    if (!json_is_object(object))
        return problem_set(problem, PROBLEM_INVALID, "The options must be an object");
    /* Content's own reader checks its options, and needs some text to go with them. */
    struct given given = {.source = options->source, .ttl = options->ttl, .priority = -1};
    json_object_set_new(object, "text", json_string(""));
    struct content *content =
        content_read(object, "", &(struct field_target){alert_option_fields, &given},
                     (struct moment){0}, warnings, problem);
    json_object_del(object, "text");
    if (!content)
        return false;
    content_destroy(content);

    *options = (struct alert_options){given.source, given.ttl, given.priority, json_copy(object)};
    json_object_del(options->style, "source");
    json_object_del(options->style, "ttl");
    return true;
}

char *alert_line(const json_t *text, size_t limit)
{
    char space[SCALAR_TEXT_SIZE];
    const char *bytes = scalar_text(text, space);
    size_t length = json_is_string(text) ? json_string_length(text) : bytes ? strlen(bytes) : 0;

    struct buffer line = {0};
    bool gap = false;
    for (size_t i = 0; i < length && line.length <= limit; i++) {
        /* strchr finds a 0 too. */
        bool blank = strchr(" \t\r\n", bytes[i]) != NULL;
        if (!blank && gap && line.length > 0)
            buffer_add_byte(&line, ' ');
        if (!blank)
            buffer_add_byte(&line, (uint8_t)bytes[i]);
        gap = blank;
    }
    buffer_abridge(&line, limit);
    char *result = must_strdup(buffer_text(&line));
    buffer_finish(&line);
    return result;
}

void alert_finish(struct alert *alert)
{
    free(alert->key);
    free(alert->name);
    free(alert->summary);
    free(alert->labels);
}

void alert_report_add(struct alert_report *report, struct alert alert)
{
    size_t count = report->count;
    bool full = (count & (count + 1)) == 0; /* the room is always one short of a power of two */
    if (full)
        report->alerts = must_resize(report->alerts, 2 * count + 1, sizeof alert);
    report->alerts[report->count++] = alert;
}

void alert_report_finish(struct alert_report *report)
{
    for (size_t i = 0; i < report->count; i++)
        alert_finish(&report->alerts[i]);
    free(report->alerts);
    json_decref(report->options.style);
}
