/* /values. */
#include <stdlib.h>

#include "api/handlers/handlers.h"
#include "daemon/base/scalar.h"

struct values_query {
    usec ttl;
};

const struct field values_options[] = {
    {FIELD(struct values_query, ttl, FIELD_DURATION), VALUE_MIN_TTL, VALUE_MAX_TTL},
    {0},
};

static json_t *list_values(const struct call *call)
{
    return values_list(sign_values(call->sign), call->write.now.mono);
}

static json_t *describe_value(const struct call *call)
{
    return values_describe(sign_values(call->sign), call->name, call->write.now.mono);
}

static bool change_value(struct call *call, json_t *change)
{
    json_t *changes = json_pack("{sO}", call->name, change);
    bool ok = sign_patch_values(call->sign, changes, &call->write);
    json_decref(changes);
    return ok;
}

bool handle_list_values(struct call *call)
{
    return call_answer(call, list_values(call));
}

/* Gives the options to each change that does not have them already. */
static void share_options(json_t *changes, json_t *options)
{
    const char *name;
    json_t *change;
    json_object_foreach (changes, name, change) {
        if (json_is_null(change))
            continue;
        json_t *whole =
            json_is_object(change) ? json_incref(change) : json_pack("{sO}", "value", change);
        json_object_update_missing(whole, options);
        json_object_set_new(changes, name, whole);
    }
}

/* A new object, with the names as a path or a span would give them. */
static json_t *compose_names(json_t *changes)
{
    json_t *composed = json_object(), *change;
    const char *written;
    json_object_foreach (changes, written, change) {
        char *name = name_compose(written);
        json_object_set(composed, name, change);
        free(name);
    }
    return composed;
}

bool handle_patch_values(struct call *call)
{
    struct values_query query = {0};
    struct field_target target = {values_options, &query};
    if (!fields_read(call->options, "", &target, &call->write.problem))
        return false;
    if (query.ttl)
        share_options(call->body, call->options);
    json_t *changes = compose_names(call->body);
    bool ok = sign_patch_values(call->sign, changes, &call->write);
    json_decref(changes);
    return ok;
}

bool handle_get_value(struct call *call)
{
    json_t *value = describe_value(call);
    return value ? call_answer(call, value) : call_refuse_missing(call, "value", list_values(call));
}

bool handle_put_value(struct call *call)
{
    if (body_is_empty_text(&call->exchange->request) && !json_object_get(call->body, "value"))
        json_object_set_new(call->body, "value", json_string(""));
    return change_value(call, call->body);
}

bool handle_delete_value(struct call *call)
{
    json_t *value = describe_value(call);
    if (!value)
        return call_refuse_missing(call, "value", list_values(call));
    json_decref(value);
    return change_value(call, json_null());
}
