/* A keypad's state as JSON. */
#include "api/describe/keypad.h"

json_t *keypad_describe(uint16_t keys)
{
    json_t *pressed = json_array();
    for (int key = 0; keys >> key; key++) {
        if (keys >> key & 1)
            json_array_append_new(pressed, json_integer(key));
    }
    return json_pack("{si so}", "keys", keys, "pressed", pressed);
}

json_t *keypad_describe_now(const struct sign *sign, usec now)
{
    if (!capable(link_capabilities(sign_link(sign), sign_unit(sign)), CAN_KEYPAD))
        return NULL;
    json_t *status = json_object();
    link_describe(sign_link(sign), sign_unit(sign), now, status);
    json_int_t keys =
        json_integer_value(json_object_get(json_object_get(status, "details"), "keys"));
    json_decref(status);
    return keypad_describe((uint16_t)keys);
}
