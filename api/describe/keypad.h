/* A keypad's state, {"keys", "pressed"}, to which an event adds {"down", "up"}. */
#pragma once

#include "daemon/sign/sign.h"

/* These two give NULL if the sign has no keypad. */
json_t *keypad_describe(const struct sign *sign, usec now);
/* An event in which no key has changed. */
json_t *keypad_describe_first_event(const struct sign *sign, usec now);
json_t *keypad_describe_event(const struct sign_event *event);
