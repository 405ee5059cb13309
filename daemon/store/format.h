/* The state file's text: one JSON object, marked with the version of its format. */
#pragma once

#include <jansson.h>

#include "daemon/base/buffer.h"
#include "daemon/base/problem.h"

#define STATE_FORMAT 1

/* Adds the text to `text`. False if `state` is not an object that JSON can hold. */
bool state_encode(json_t *state, struct buffer *text);
/* A new reference, without the mark; or NULL and why, if the text is damaged or newer. */
json_t *state_decode(const struct buffer *text, struct problem *problem);
