/* /values. */
#include "api/handlers/handlers.h"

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

bool handle_patch_values(struct call *call)
{
    return sign_patch_values(call->sign, call->body, &call->write);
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
