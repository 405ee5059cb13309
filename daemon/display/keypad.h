/* A keypad's keys. A set of keys is a 16-bit mask, with bit 0 for the top left key. */
#pragma once

#include <jansson.h>
#include <stdint.h>

enum {
    KEYPAD_KEYS = 16
};

enum key_action {
    ACTION_NEXT,
    ACTION_PREVIOUS,
    ACTION_DISMISS,
    ACTION_COUNT,
};

/* The keys that do each thing. No key is in two sets. */
struct key_bindings {
    uint16_t keys[ACTION_COUNT];
};

/* The numbers of the keys in a set. */
json_t *keypad_list_keys(uint16_t keys);
/* An object with the mask as `keys`, and that list as `pressed`. */
json_t *keypad_describe_keys(uint16_t keys);
