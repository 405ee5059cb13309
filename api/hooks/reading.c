/* Helpers for the monitoring webhooks' parsers: errors, alert keys and severity names. */
#include "api/hooks/reading.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/hooks/secrets.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

enum {
    /* More than is shown, as a secret that has been cut in two may no longer look like one. */
    MOST_BYTES_READ = 4 * ALERT_SUMMARY_BYTES
};

static const char *const *const severity_words[SEVERITY_COUNT] = {
    [SEVERITY_INFO] = (const char *const[]){"info", "information", "informational", "notice", "low",
                                            "debug", "none", NULL},
    [SEVERITY_WARNING] = (const char *const[]){"warning", "warn", "medium", "minor", NULL},
    [SEVERITY_CRITICAL] = (const char *const[]){"critical", "crit", "emergency", "fatal",
                                                "disaster", "page", "error", "high", "major", NULL},
};

bool hook_refuse(const struct hook_reading *reading, const char *field, const char *fault)
{
    return problem_in_field(reading->problem, field, "%s. Expected %s's webhook body, as in %s",
                            fault, reading->tool, reading->expected);
}

char *hook_line(const json_t *text, size_t limit)
{
    if (!json_is_string(text))
        return alert_line(text, limit);
    struct buffer start = {0}, safe = {0};
    buffer_add(&start, json_string_value(text), json_string_length(text));
    buffer_abridge(&start, MOST_BYTES_READ);
    secrets_hide(buffer_text(&start), &safe);
    json_t *string = json_string_nocheck(buffer_text(&safe));
    char *line = alert_line(string, limit);
    json_decref(string);
    buffer_finish(&start);
    buffer_finish(&safe);
    return line;
}

static int hash_more(const char *bytes, size_t count, void *context)
{
    uint64_t *hash = context;
    *hash = slice_hash(*hash, (struct slice){bytes, count});
    return 0;
}

static uint64_t hash_id(const char *source, const json_t *id)
{
    uint64_t hash = slice_hash(SLICE_HASH_START, slice_of_text(source));
    json_dump_callback(id, hash_more, &hash, JSON_ENCODE_ANY | JSON_SORT_KEYS);
    return hash;
}

char *hook_key(const struct hook_reading *reading, const json_t *id)
{
    const char *source = reading->report.options.source;
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(id, space);
    if (json_is_real(id)) /* 7.0 is 7 */
        return must_format("%s:%.15g", source, json_real_value(id));

    char *name = name_compose(text ? text : "");
    char *key = strlen(name) <= ID_MAX_BYTES && name_is_valid(name)
                    ? must_format("%s:%s", source, name)
                    : must_format("%s:%016" PRIx64, source, hash_id(source, id));
    free(name);
    return key;
}

uint32_t hook_group(const struct hook_reading *reading, const json_t *id)
{
    return (uint32_t)(hash_id(reading->report.options.source, id) % UINT32_MAX) + 1;
}

static bool is_among(const json_t *value, const char *const words[])
{
    int index;
    return json_is_string(value) && parse_choice(json_string_value(value), words, &index);
}

enum severity hook_severity(const json_t *word, enum severity otherwise)
{
    for (enum severity severity = 0; severity < SEVERITY_COUNT; severity++) {
        if (is_among(word, severity_words[severity]))
            return severity;
    }
    return otherwise;
}

bool hook_says(const json_t *value, const char *word)
{
    return is_among(value, (const char *const[]){word, NULL});
}
