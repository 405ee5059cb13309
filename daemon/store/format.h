/*
 * The state file's text: one JSON object, marked with the version of its format.
 *
 * "signs" has each sign by name. A page, message, glyph or setting is stored as the request body
 * that would create it, and is checked like one when it is read. "expires_in" counts seconds from
 * the sign's "saved_at", which is Unix time. "links" has what each driver has learnt from its
 * device, by port. "mqtt" has a digest of each retained payload that a sign has obeyed.
 *
 * docs/hardware/upgrading.md says how to change the format.
 */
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
