/* The warnings of a request, such as text that was clipped, as a JSON array of strings. */
#pragma once

#include <jansson.h>

/* Adds a warning unless it is there already, up to a limit. `warnings` may be NULL. */
void warnings_add(json_t *warnings, const char *format, ...) __attribute__((format(printf, 2, 3)));
