/* Takes a value from a payload, or from a field of its JSON. */
#include "api/mqtt/follow.h"

#include <stdlib.h>
#include <string.h>

#include "api/body/json_reader.h"
#include "api/exchange.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

enum {
    /* A device's whole state may be far larger than a request of ours. */
    PAYLOAD_LIMIT = 1024 * 1024
};

static json_t *step_into(json_t *parent, const char *name, size_t length)
{
    if (json_is_array(parent) && length > 0 && strspn(name, "0123456789") == length)
        return json_array_get(parent, strtoul(name, NULL, 10));
    return json_object_getn(parent, name, length);
}

/* Keys may hold dots themselves, as "PM2.5" does, so each step takes the longest that is there. */
static json_t *find_field(json_t *at, const char *path)
{
    size_t length = strlen(path);
    while (true) {
        json_t *inner = step_into(at, path, length);
        const char *dot = memrchr(path, '.', length);
        if (inner ? !path[length] : !dot)
            return inner;
        if (inner) {
            at = inner;
            path += length + 1;
        }
        length = inner ? strlen(path) : (size_t)(dot - path);
    }
}

static json_t *read_field(const char *path, struct slice text, struct problem *problem)
{
    json_t *document = json_reader_parse(text, READ_LENIENTLY, problem);
    if (!document)
        return NULL;
    json_t *field = find_field(document, path);
    bool single = field && !json_is_object(field) && !json_is_array(field);
    if (!field)
        problem_set(problem, PROBLEM_INVALID, "The payload has no field \"%s\"", path);
    else if (!single)
        problem_set(problem, PROBLEM_INVALID,
                    "The field \"%s\" is not a single value: add a dot and the name or index of a "
                    "value inside it",
                    path);
    field = single ? json_incref(field) : NULL;
    json_decref(document);
    return field;
}

static json_t *read_whole(struct slice text)
{
    json_t *number = json_reader_number(slice_chomp(text));
    return number ? number : encoding_text(slice_chomp(text));
}

static json_t *read_scalar(const char *field, struct slice payload, struct problem *problem)
{
    if (payload.length == 0)
        return json_null();
    if (payload.length > PAYLOAD_LIMIT) {
        problem_set(problem, PROBLEM_TOO_LARGE, "The payload is over %d bytes", PAYLOAD_LIMIT);
        return NULL;
    }
    struct buffer text = {0};
    json_t *scalar = NULL;
    if (encoding_decode(payload, "", &text, NULL, problem))
        scalar = field ? read_field(field, slice_of(&text), problem) : read_whole(slice_of(&text));
    buffer_finish(&text);
    return scalar;
}

json_t *follow_read(const struct follow_config *follow, struct slice payload,
                    struct problem *problem)
{
    json_t *change = read_scalar(follow->field, payload, problem);
    if (!change)
        return NULL;
    if (follow->ttl && !json_is_null(change))
        change = json_pack("{so so}", "value", change, "ttl", scalar_seconds(follow->ttl));
    return json_pack("{so}", follow->value, change);
}

static char *copy_of(const char *text)
{
    return text ? must_strdup(text) : NULL;
}

struct follow_readings follow_readings_for(const struct mqtt_config *config, const char *topic)
{
    struct follow_readings readings = {0};
    for (size_t i = 0; i < config->follow_count; i++) {
        const struct follow_config *follow = &config->follows[i];
        if (strcmp(follow->topic, topic) != 0)
            continue;
        readings.items = must_resize(readings.items, readings.count + 1, sizeof *readings.items);
        readings.items[readings.count++] = (struct follow_reading){
            copy_of(follow->value), copy_of(follow->field), copy_of(follow->sign), follow->ttl};
    }
    return readings;
}

void follow_readings_fill(struct follow_readings *readings, struct slice payload)
{
    for (size_t i = 0; i < readings->count; i++) {
        struct follow_reading *reading = &readings->items[i];
        struct follow_config follow = {reading->value, .field = reading->field,
                                       .ttl = reading->ttl};
        struct problem problem;
        json_t *changes = follow_read(&follow, payload, &problem);
        if (changes)
            buffer_add_json(&reading->body, changes);
        else
            reading->refusal = problem_describe(&problem);
        json_decref(changes);
    }
}

void follow_readings_finish(struct follow_readings *readings)
{
    for (size_t i = 0; i < readings->count; i++) {
        struct follow_reading *reading = &readings->items[i];
        free(reading->value);
        free(reading->field);
        free(reading->sign);
        buffer_finish(&reading->body);
        json_decref(reading->refusal);
    }
    free(readings->items);
}
