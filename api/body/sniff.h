/* For /hooks/notify: finds a body's format from its content, and ignores its Content-Type. */
#pragma once

#include "api/body/body.h"

/*
 * Never fails, since the text may be in the query. The result is a new object with one member:
 *
 *     "fields"      an object: the JSON or the form
 *     "text"        a string
 *     "unreadable"  a string that completes "The body ...", as in "is XML"
 */
json_t *body_sniff(const struct request *request, const struct body_shape *shape, json_t *warnings);
