/* Reads JSON within the API's limits, keeping every number as it was written. */
#pragma once

#include "api/body/encoding.h"

enum {
    JSON_MAX_DEPTH = 32
};

/*
 * `text` is UTF-8. A number that would not print back the same (21.10, 1e3) becomes a string,
 * which every numeric field accepts. NULL if it is refused, with the line and column.
 */
json_t *json_reader_parse(struct slice text, bool allow_duplicates, struct problem *problem);
/* The number that prints as exactly this text, or NULL. */
json_t *json_reader_number(struct slice text);
