/* The live values that content refers to by name. */
#include "daemon/content/values.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/content/reader.h"

struct values {
    json_t *by_name; /* jansson's hash table, of lists in the order of enum slot */
};

enum slot {
    SLOT_SCALAR,
    SLOT_SET_AT,
    SLOT_STALE_AT,
};

struct change {
    json_t *value; /* NULL to remove it */
    usec ttl;
};

const struct field value_fields[] = {
    {FIELD(struct change, value, FIELD_JSON), .required = true},
    {FIELD(struct change, ttl, FIELD_DURATION), VALUE_MIN_TTL, VALUE_MAX_TTL},
    {0},
};

struct values *values_create(void)
{
    struct values *values = must_alloc(sizeof *values);
    values->by_name = json_object();
    return values;
}

void values_destroy(struct values *values)
{
    if (!values)
        return;
    json_decref(values->by_name);
    free(values);
}

static bool read_change(const char *name, json_t *source, struct change *change,
                        struct problem *problem)
{
    *change = (struct change){json_is_null(source) ? NULL : source};
    if (!name_is_valid(name)) {
        return problem_in_field(problem, name,
                                "cannot name a value: use 1 to %d printable characters, with no "
                                "\"/\"",
                                NAME_MAX_LENGTH);
    }
    if (json_is_object(source) &&
        !fields_read(source, name, &(struct field_target){value_fields, change}, problem))
        return false;
    if (json_is_array(change->value) || json_is_object(change->value))
        return problem_in_field(problem, name, "must be a number, a string or a boolean");
    if (text_characters(change->value) > VALUE_MAX_CHARACTERS) {
        problem_in_field(problem, name,
                         "is longer than the %d characters that a value can hold: shorten it, or "
                         "send it as text",
                         VALUE_MAX_CHARACTERS);
        problem->kind = PROBLEM_TOO_LARGE;
        return false;
    }
    return true;
}

static bool check_changes(const struct values *values, json_t *changes, struct problem *problem)
{
    if (!json_is_object(changes)) {
        return problem_set(problem, PROBLEM_INVALID,
                           "The body must be an object of names and values, as in {\"temp\": 21}");
    }
    size_t count = json_object_size(values->by_name);
    const char *name;
    json_t *source;
    json_object_foreach (changes, name, source) {
        struct change change;
        if (!read_change(name, source, &change, problem))
            return false;
        count += change.value != NULL;
        count -= json_object_get(values->by_name, name) != NULL;
    }
    return count <= VALUES_MAX ||
           problem_set(problem, PROBLEM_FULL,
                       "There is room for %d values, and this would make %zu: delete some first",
                       VALUES_MAX, count);
}

static void apply(struct values *values, const char *name, const struct change *change, usec now)
{
    if (!change->value) {
        json_object_del(values->by_name, name);
        return;
    }
    json_int_t stale_at = change->ttl ? now + change->ttl : NEVER;
    json_object_set_new(values->by_name, name,
                        json_pack("[OII]", change->value, (json_int_t)now, stale_at));
}

bool values_patch(struct values *values, json_t *changes, usec now, bool dry_run,
                  json_t *warnings __attribute__((unused)), struct problem *problem)
{
    if (!check_changes(values, changes, problem))
        return false;
    if (dry_run)
        return true;

    const char *name;
    json_t *source;
    json_object_foreach (changes, name, source) {
        struct change change;
        if (read_change(name, source, &change, problem))
            apply(values, name, &change, now);
    }
    assert(json_object_size(values->by_name) <= VALUES_MAX);
    return true;
}

bool values_find(const struct values *values, const char *name, struct value *value)
{
    const json_t *entry = json_object_get(values->by_name, name);
    *value = (struct value){
        .scalar = json_array_get(entry, SLOT_SCALAR),
        .set_at = json_integer_value(json_array_get(entry, SLOT_SET_AT)),
        .stale_at = json_integer_value(json_array_get(entry, SLOT_STALE_AT)),
    };
    return entry != NULL;
}

json_t *values_describe(const struct values *values, const char *name, usec now)
{
    struct value value;
    if (!values_find(values, name, &value))
        return NULL;
    usec age = (now - value.set_at) / MILLISECOND * MILLISECOND;
    json_t *ttl = value.stale_at == NEVER ? NULL : scalar_seconds(value.stale_at - value.set_at);
    return json_pack("{ss sO so so? sb}", "name", name, "value", value.scalar, "age",
                     scalar_seconds(age), "ttl", ttl, "stale", now >= value.stale_at);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

json_t *values_list(const struct values *values, usec now)
{
    const char **names = must_resize(NULL, json_object_size(values->by_name), sizeof *names);
    size_t count = 0;
    const char *name;
    json_t *entry;
    json_object_foreach (values->by_name, name, entry)
        names[count++] = name;
    qsort(names, count, sizeof *names, compare_names);

    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, values_describe(values, names[i], now));
    free(names);
    return list;
}

double value_number(const json_t *scalar)
{
    if (!json_is_string(scalar))
        return json_is_true(scalar) ? 1 : json_number_value(scalar);

    const char *text = json_string_value(scalar);
    char *unit;
    double number = strtod(text, &unit);
    /* With digits after it, as in a date or "1,024", the number at the front is not the value. */
    return unit == text || !isfinite(number) || strpbrk(unit, "0123456789") ? NAN : number;
}

bool parse_percentage(const char *text, double *percent)
{
    char *unit;
    double number = strtod(text, &unit);
    if (unit == text || !isfinite(number) || strcmp(unit + strspn(unit, " "), "%") != 0)
        return false;
    *percent = number;
    return true;
}
