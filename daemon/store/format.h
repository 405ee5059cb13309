/* The state file's text: one JSON object, marked with the version of its format. */
#pragma once

#include <jansson.h>

#include "daemon/base/buffer.h"
#include "daemon/base/problem.h"

/*
 * Format 2 only adds members, each of which may be left out, so a file of format 1 is read as it is
 * and saved as format 2. A release that knows only format 1 would refuse those members one by one.
 */
#define STATE_FORMAT 2

/* Adds the text to `text`. False if `state` is not an object that JSON can hold. */
bool state_encode(json_t *state, struct buffer *text);
/* Whether it is marked with a format that this release reads. If not, why: "it is damaged...". */
bool state_check_format(const json_t *state, struct problem *problem);
/* A new reference, without the mark; or NULL and why, if the text is damaged or newer. */
json_t *state_decode(const struct buffer *text, struct problem *problem);
