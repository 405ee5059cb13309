/* Reads a JSON object into a struct, by a table. */
#include "daemon/base/fields.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/scalar.h"

/* One value on its way into a member. */
struct reading {
    const struct field *field;
    const char *path;
    const char *text;
    void *member;
    struct problem *problem;
};

struct field_path field_path_key(const char *path, const char *key)
{
    struct field_path result;
    snprintf(result.text, sizeof result.text, "%s%s%s", path, *path ? "." : "", key);
    return result;
}

struct field_path field_path_index(const char *path, size_t index)
{
    struct field_path result;
    snprintf(result.text, sizeof result.text, "%s[%zu]", path, index);
    return result;
}

const struct field *fields_find(const struct field *fields, const char *name)
{
    for (; fields->name; fields++) {
        if (strcmp(fields->name, name) == 0)
            return fields;
    }
    return NULL;
}

/* Each reader returns the value in standard spelling, or NULL with the problem set. */

static json_t *read_bool(const struct reading *r)
{
    bool truth;
    if (!parse_bool(r->text, &truth)) {
        problem_in_field(r->problem, r->path, "must be true or false, not \"%.40s\"", r->text);
        return NULL;
    }
    if (r->field->type == FIELD_SWITCH)
        *(int *)r->member = truth;
    else
        *(bool *)r->member = truth;
    return json_boolean(truth);
}

static json_t *read_number(const struct reading *r)
{
    bool whole = r->field->type == FIELD_INT;
    double number;
    if (!parse_number(r->text, &number) || number < r->field->min || number > r->field->max ||
        (whole && number != floor(number))) {
        problem_in_field(r->problem, r->path,
                         "must be a %snumber from %.15g to %.15g, not \"%.40s\"",
                         whole ? "whole " : "", r->field->min, r->field->max, r->text);
        return NULL;
    }
    if (whole)
        *(int *)r->member = (int)number;
    else
        *(double *)r->member = number;
    return scalar_number(number);
}

static json_t *read_duration(const struct reading *r)
{
    usec duration;
    if (!parse_duration(r->text, &duration) || duration < llround(r->field->min * SECOND) ||
        duration > llround(r->field->max * SECOND)) {
        problem_in_field(r->problem, r->path,
                         "must be from %.15g to %.15g seconds, as a number or with a unit "
                         "(\"90s\", \"5m\"), not \"%.40s\"",
                         r->field->min, r->field->max, r->text);
        return NULL;
    }
    *(usec *)r->member = duration;
    return scalar_seconds(duration);
}

static json_t *read_choice(const struct reading *r)
{
    const char *const *choices = r->field->choices;
    if (parse_choice(r->text, choices, r->member))
        return json_string(choices[*(int *)r->member]);

    struct suggestion known = {.word = r->text};
    suggestion_offer_all(&known, choices);
    problem_in_field(r->problem, r->path, "cannot be \"%.40s\"%s%s It takes %s", r->text,
                     known.closest ? ": " : ".", suggestion_text(&known, ""), known.list);
    return NULL;
}

static json_t *read_name(const struct reading *r)
{
    char *composed = name_compose(r->text);
    json_t *name = name_is_valid(composed) ? json_string(composed) : NULL;
    free(composed);
    if (!name) {
        problem_in_field(r->problem, r->path, "must be 1 to %d printable characters, with no \"/\"",
                         NAME_MAX_LENGTH);
        return NULL;
    }
    *(const char **)r->member = json_string_value(name);
    return name;
}

static json_t *read_value(struct reading *r, json_t *value)
{
    enum field_type type = r->field->type;
    if (type == FIELD_JSON || (type == FIELD_TEXT && json_is_string(value)))
        return *(json_t **)r->member = json_incref(value);
    if (!r->text) {
        problem_in_field(r->problem, r->path, "takes a single value, not %s",
                         json_is_array(value) ? "a list" : "an object");
        return NULL;
    }
    if (json_is_string(value) && strlen(r->text) != json_string_length(value)) {
        problem_in_field(r->problem, r->path, "must not contain a zero byte");
        return NULL;
    }

    switch (type) {
    case FIELD_BOOL:
    case FIELD_SWITCH:
        return read_bool(r);
    case FIELD_INT:
    case FIELD_NUMBER:
        return read_number(r);
    case FIELD_DURATION:
        return read_duration(r);
    case FIELD_CHOICE:
        return read_choice(r);
    case FIELD_NAME:
        return read_name(r);
    default:
        return *(json_t **)r->member = json_string(r->text);
    }
}

void fields_offer(const struct field *fields, struct suggestion *suggestion)
{
    for (; fields && fields->name; fields++)
        suggestion_offer(suggestion, fields->name);
}

static bool refuse_unknown(const char *path, const char *key, const struct field_target *target,
                           struct problem *problem)
{
    struct suggestion known = {.word = key};
    for (; target; target = target->next)
        fields_offer(target->fields, &known);
    if (!*known.list)
        return problem_in_field(problem, path, "is not known here: this request takes no fields");
    return problem_in_field(problem, path, "is not a known field or parameter: %s",
                            suggestion_text(&known, NULL));
}

static bool read_member(json_t *object, void *at, const char *parent,
                        const struct field_target *targets, struct problem *problem)
{
    const char *key = json_object_iter_key(at);
    json_t *value = json_object_iter_value(at);
    struct field_path path = field_path_key(parent, key);

    const struct field *field = NULL;
    const struct field_target *target = targets;
    while (target && !(field = fields_find(target->fields, key)))
        target = target->next;
    if (!target)
        return refuse_unknown(path.text, key, targets, problem);
    if (json_is_null(value))
        return true;

    char space[SCALAR_TEXT_SIZE];
    struct reading reading = {field, path.text, scalar_text(value, space),
                              (char *)target->values + field->offset, problem};
    json_t *standard = read_value(&reading, value);
    return standard && json_object_iter_set_new(object, at, standard) == 0;
}

static bool check_required(const json_t *object, const char *path, const struct field *field,
                           struct problem *problem)
{
    for (; field->name; field++) {
        const json_t *value = json_object_get(object, field->name);
        if (field->required && (!value || json_is_null(value)))
            return problem_in_field(problem, field_path_key(path, field->name).text, "is missing");
    }
    return true;
}

bool fields_read(json_t *object, const char *path, const struct field_target *target,
                 struct problem *problem)
{
    if (!json_is_object(object)) {
        return *path ? problem_in_field(problem, path, "must be an object")
                     : problem_set(problem, PROBLEM_INVALID, "The body must be a JSON object");
    }
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        if (!read_member(object, at, path, target, problem))
            return false;
    }
    for (; target; target = target->next) {
        if (!check_required(object, path, target->fields, problem))
            return false;
    }
    return true;
}
