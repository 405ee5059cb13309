/* A keypad's state, as /keypad and the events give it: {"keys", "pressed"}. */
#pragma once

#include "daemon/sign/sign.h"

/* Bit 0 of `keys` is the top left key. */
json_t *keypad_describe(uint16_t keys);
/* NULL if the sign has no keypad. */
json_t *keypad_describe_now(const struct sign *sign, usec now);
