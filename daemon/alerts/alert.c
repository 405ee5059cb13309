/* Alerts, reports of them, and the options that come with a report. */
#include "daemon/alerts/alert.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/content/span.h"
#include "daemon/stage/item.h"

#define ELLIPSIS "..."

struct given {
    const char *source;
    usec ttl, duration;
    int priority, color, flash_color, blink, align, valign, overflow, step_ms;
    json_t *effect;
};

const struct field alert_option_fields[] = {
    {FIELD(struct given, source, FIELD_NAME)},
    {FIELD(struct given, ttl, FIELD_DURATION), ITEM_SHORTEST_SECONDS, ITEM_LONGEST_SECONDS},
    {FIELD(struct given, duration, FIELD_DURATION), ITEM_SHORTEST_SECONDS, ITEM_LONGEST_SECONDS},
    {FIELD(struct given, priority, FIELD_CHOICE), .choices = priority_names},
    {FIELD(struct given, color, FIELD_CHOICE), .choices = color_names},
    {FIELD(struct given, flash_color, FIELD_CHOICE), .choices = color_names},
    {FIELD(struct given, blink, FIELD_CHOICE), .choices = blink_names},
    {FIELD(struct given, align, FIELD_CHOICE), .choices = align_names},
    {FIELD(struct given, valign, FIELD_CHOICE), .choices = valign_names},
    {FIELD(struct given, overflow, FIELD_CHOICE), .choices = overflow_names},
    {FIELD(struct given, effect, FIELD_TEXT)},
    {FIELD(struct given, step_ms, FIELD_INT), EFFECT_MIN_STEP_MS, EFFECT_MAX_STEP_MS},
    {0},
};

bool alert_options_read(json_t *object, struct alert_options *options, struct problem *problem)
{
    struct given given = {.source = options->source, .ttl = options->ttl, .priority = -1};
    struct effect_call unused;
    if (!fields_read(object, "", &(struct field_target){alert_option_fields, &given}, problem) ||
        !effect_read(given.effect, EFFECT_TRANSFER, given.step_ms, "", &unused, NULL, problem))
        return false;

    *options = (struct alert_options){given.source, given.ttl, given.priority, json_copy(object)};
    json_object_del(options->style, "source");
    json_object_del(options->style, "ttl");
    return true;
}

static void cut(struct buffer *line, size_t limit)
{
    line->length = limit - strlen(ELLIPSIS);
    while ((line->data[line->length] & 0xC0) == 0x80)
        line->length--;
    buffer_add_text(line, ELLIPSIS);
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
    if (line.length > limit)
        cut(&line, limit);
    char *result = must_strdup(buffer_text(&line));
    buffer_finish(&line);
    return result;
}

void alert_finish(struct alert *alert)
{
    free(alert->key);
    free(alert->name);
    free(alert->summary);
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
