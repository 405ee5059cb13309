/* A set of keys as JSON. */
#include "daemon/display/keypad.h"

json_t *keypad_list_keys(uint16_t keys)
{
    json_t *list = json_array();
    for (int key = 0; key < KEYPAD_KEYS; key++) {
        if (keys >> key & 1)
            json_array_append_new(list, json_integer(key));
    }
    return list;
}

json_t *keypad_describe_keys(uint16_t keys)
{
    return json_pack("{s:i, s:o}", "keys", keys, "pressed", keypad_list_keys(keys));
}
