/* Reads a JSON object into a struct, by a table. */
#include "daemon/base/fields.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/scalar.h"

/* One value on its way into a member. */
struct input {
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

bool fields_is_given(const json_t *object, const char *key)
{
    const json_t *member = json_object_get(object, key);
    return member && !json_is_null(member);
}

/* Each reader returns the value in standard spelling, or NULL with the problem set. */

static json_t *read_bool(const struct input *in)
{
    bool truth;
    if (!parse_bool(in->text, &truth)) {
        problem_in_field(in->problem, in->path, "must be true or false, not \"%.40s\"", in->text);
        return NULL;
    }
    if (in->field->type == FIELD_SWITCH)
        *(int *)in->member = truth;
    else
        *(bool *)in->member = truth;
    return json_boolean(truth);
}

static json_t *read_number(const struct input *in)
{
    bool whole = in->field->type == FIELD_INT;
    double number;
    if (!parse_number(in->text, &number) || number < in->field->min || number > in->field->max ||
        (whole && number != floor(number))) {
        problem_in_field(in->problem, in->path,
                         "must be a %snumber from %.15g to %.15g, not \"%.40s\"",
                         whole ? "whole " : "", in->field->min, in->field->max, in->text);
        return NULL;
    }
    if (whole)
        *(int *)in->member = (int)number;
    else
        *(double *)in->member = number;
    return scalar_number(number);
}

static json_t *read_duration(const struct input *in)
{
    usec duration;
    if (!parse_duration(in->text, &duration) || duration < llround(in->field->min * SECOND) ||
        duration > llround(in->field->max * SECOND)) {
        problem_in_field(in->problem, in->path,
                         "must be from %.15g to %.15g seconds, as a number or with a unit "
                         "(\"90s\", \"5m\"), not \"%.40s\"",
                         in->field->min, in->field->max, in->text);
        return NULL;
    }
    *(usec *)in->member = duration;
    return scalar_seconds(duration);
}

static json_t *read_choice(const struct input *in)
{
    const char *const *choices = in->field->choices;
    assert(choices && choices[0]);
    if (parse_choice(in->text, choices, in->member))
        return json_string(choices[*(int *)in->member]);

    struct suggestion known = {.word = in->text};
    suggestion_offer_all(&known, choices);
    problem_in_field(in->problem, in->path, "cannot be \"%.40s\"%s%s It takes %s", in->text,
                     known.closest ? ": " : ".", suggestion_text(&known, ""), known.list);
    return NULL;
}

static json_t *read_name(const struct input *in)
{
    char *composed = name_compose(in->text);
    json_t *name = name_is_valid(composed) ? json_string(composed) : NULL;
    free(composed);
    if (!name) {
        problem_in_field(in->problem, in->path,
                         "must be 1 to %d printable characters, with no \"/\"", NAME_MAX_LENGTH);
        return NULL;
    }
    *(const char **)in->member = json_string_value(name);
    return name;
}

static json_t *read_value(struct input *in, json_t *value)
{
    enum field_type type = in->field->type;
    if (type == FIELD_JSON || (type == FIELD_TEXT && json_is_string(value)))
        return *(json_t **)in->member = json_incref(value);
    if (!in->text) {
        problem_in_field(in->problem, in->path, "takes a single value, not %s",
                         json_is_array(value) ? "a list" : "an object");
        return NULL;
    }
    if (json_is_string(value) && strlen(in->text) != json_string_length(value)) {
        problem_in_field(in->problem, in->path, "must not contain a zero byte");
        return NULL;
    }

    switch (type) {
    case FIELD_BOOL:
    case FIELD_SWITCH:
        return read_bool(in);
    case FIELD_INT:
    case FIELD_NUMBER:
        return read_number(in);
    case FIELD_DURATION:
        return read_duration(in);
    case FIELD_CHOICE:
        return read_choice(in);
    case FIELD_NAME:
        return read_name(in);
    default:
        return *(json_t **)in->member = json_string(in->text);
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
    struct input input = {field, path.text, scalar_text(value, space),
                          (char *)target->values + field->offset, problem};
    json_t *standard = read_value(&input, value);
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
