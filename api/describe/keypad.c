/* A keypad's state and its events as JSON. */
#include "api/describe/keypad.h"

static json_t *add_changes(json_t *state, uint16_t down, uint16_t up)
{
    json_object_set_new(state, "down", keypad_list_keys(down));
    json_object_set_new(state, "up", keypad_list_keys(up));
    return state;
}

json_t *keypad_describe(const struct sign *sign, usec now)
{
    if (!capable(link_capabilities(sign_link(sign), sign_unit(sign)), CAN_KEYPAD))
        return NULL;
    json_t *status = json_object();
    link_describe(sign_link(sign), sign_unit(sign), now, status);
    json_int_t keys =
        json_integer_value(json_object_get(json_object_get(status, "details"), "keys"));
    json_decref(status);
    return keypad_describe_keys((uint16_t)keys);
}

json_t *keypad_describe_first_event(const struct sign *sign, usec now)
{
    json_t *state = keypad_describe(sign, now);
    return state ? add_changes(state, 0, 0) : NULL;
}

json_t *keypad_describe_event(const struct sign_event *event)
{
    return add_changes(keypad_describe_keys(event->keys), event->changed_keys & event->keys,
                       event->changed_keys & ~event->keys);
}
