/* The live values that content refers to by name. */
#include "daemon/content/values.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/content/reader.h"
#include "daemon/content/reading.h"

struct kept_history {
    char *name;
    size_t count;
    double *numbers; /* grown one at a time, as a thousand histories can begin at once */
};

struct values {
    json_t *by_name; /* jansson's hash table, of lists in the order of enum slot */
    /* Only for names in `by_name`. */
    struct kept_history **histories;
    size_t history_count;
    json_t *history_indexes; /* by name */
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
    values->history_indexes = json_object();
    return values;
}

static struct kept_history **find_history(const struct values *values, const char *name)
{
    const json_t *index = json_object_get(values->history_indexes, name);
    return index ? &values->histories[json_integer_value(index)] : NULL;
}

static struct kept_history *add_history(struct values *values, const char *name)
{
    assert(values->history_count < VALUES_MAX);
    json_object_set_new(values->history_indexes, name,
                        json_integer((json_int_t)values->history_count));
    if (!values->histories)
        values->histories = must_resize(NULL, VALUES_MAX, sizeof(struct kept_history *));
    struct kept_history *history = values->histories[values->history_count++] =
        must_alloc(sizeof *history);
    history->name = must_strdup(name);
    return history;
}

static void drop_history(struct values *values, struct kept_history **slot)
{
    struct kept_history *dropped = *slot;
    *slot = values->histories[--values->history_count];
    json_integer_set(json_object_get(values->history_indexes, (*slot)->name),
                     slot - values->histories);
    json_object_del(values->history_indexes, dropped->name);
    free(dropped->numbers);
    free(dropped->name);
    free(dropped);
}

static void record(struct kept_history *history, const json_t *scalar)
{
    if (history->count == HISTORY_LENGTH)
        memmove(history->numbers, history->numbers + 1, --history->count * sizeof(double));
    else
        history->numbers = must_resize(history->numbers, history->count + 1, sizeof(double));
    history->numbers[history->count++] = reading_of(scalar).number;
}

void values_keep_histories(struct values *values, json_t *names)
{
    for (size_t i = values->history_count; i-- > 0;) {
        if (!json_object_get(names, values->histories[i]->name))
            drop_history(values, &values->histories[i]);
    }
    if (values->history_count == json_object_size(names))
        return;
    const char *name;
    json_t *unused;
    json_object_foreach (names, name, unused) {
        struct value value;
        if (values_find(values, name, &value) && !find_history(values, name))
            record(add_history(values, name), value.scalar);
    }
}

struct history values_history(const struct values *values, const char *name, size_t count)
{
    struct kept_history **slot = find_history(values, name);
    if (!slot)
        return (struct history){0};
    count = count < (*slot)->count ? count : (*slot)->count;
    return (struct history){(*slot)->numbers + (*slot)->count - count, count};
}

void values_assign(struct values *to, const struct values *from)
{
    values_keep_histories(to, NULL);
    json_decref(to->by_name);
    to->by_name = json_deep_copy(from->by_name);
    for (size_t i = 0; i < from->history_count; i++) {
        const struct kept_history *source = from->histories[i];
        struct kept_history *copy = add_history(to, source->name);
        copy->count = source->count;
        copy->numbers = must_resize(NULL, copy->count, sizeof(double));
        memcpy(copy->numbers, source->numbers, copy->count * sizeof(double));
    }
}

void values_destroy(struct values *values)
{
    if (!values)
        return;
    values_keep_histories(values, NULL);
    free(values->histories);
    json_decref(values->history_indexes);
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

static bool was_set_after(const struct values *values, const char *name, usec time)
{
    struct value value;
    return values_find(values, name, &value) && value.set_at > time;
}

static bool check_changes(const struct values *values, json_t *changes, usec now,
                          struct problem *problem)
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
        count += change.value || was_set_after(values, name, now);
        count -= json_object_get(values->by_name, name) != NULL;
    }
    return count <= VALUES_MAX ||
           problem_set(problem, PROBLEM_FULL,
                       "There is room for %d values, and this would make %zu: delete some first",
                       VALUES_MAX, count);
}

static void apply(struct values *values, const char *name, const struct change *change, usec now)
{
    if (was_set_after(values, name, now))
        return;
    struct kept_history **history = find_history(values, name);
    if (history && change->value)
        record(*history, change->value);
    if (!change->value) {
        if (history)
            drop_history(values, history);
        json_object_del(values->by_name, name);
        return;
    }
    json_int_t stale_at = change->ttl ? now + change->ttl : NEVER;
    json_object_set_new(values->by_name, name,
                        json_pack("[OII]", change->value, (json_int_t)now, stale_at));
}

bool values_patch(struct values *values, json_t *changes, usec now, bool dry_run,
                  struct problem *problem)
{
    if (!check_changes(values, changes, now, problem))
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

struct name_sieve *values_sieve(const struct values *values)
{
    return name_sieve_create(values->by_name);
}

static usec time_in(const json_t *entry, enum slot slot)
{
    return json_integer_value(json_array_get(entry, slot));
}

usec values_first_stale(const struct values *values, usec set_at)
{
    usec first = NEVER;
    const char *name;
    json_t *entry;
    json_object_foreach (values->by_name, name, entry) {
        if (time_in(entry, SLOT_SET_AT) == set_at)
            first = usec_min(first, time_in(entry, SLOT_STALE_AT));
    }
    return first;
}

void values_redate(struct values *values, usec from, usec to)
{
    const char *name;
    json_t *entry;
    json_object_foreach (values->by_name, name, entry) {
        usec stale_at = time_in(entry, SLOT_STALE_AT);
        if (time_in(entry, SLOT_SET_AT) != from)
            continue;
        json_array_set_new(entry, SLOT_SET_AT, json_integer(to));
        if (stale_at != NEVER)
            json_array_set_new(entry, SLOT_STALE_AT, json_integer(stale_at + (to - from)));
    }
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
