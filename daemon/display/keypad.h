/* A keypad's keys. A set of keys is a 16-bit mask, with bit 0 for the top left key. */
#pragma once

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
