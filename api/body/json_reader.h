/* Reads JSON within the API's limits, keeping every number as it was written. */
#pragma once

#include "api/body/encoding.h"

enum {
    JSON_MAX_DEPTH = 32
};

enum json_manner {
    READ_STRICTLY,
    /*
     * For other programs' JSON, where a flaw must not lose an alert. It allows a name twice, and in
     * a string half a surrogate pair, a bare line end or a stray backslash.
     */
    READ_LENIENTLY,
    READ_BACKUP, /* strictly, with room for all that a sign can hold */
};

/*
 * `text` is UTF-8. A number that would not print back the same (21.10, 1e3) becomes a string,
 * which every numeric field accepts. NULL if it is refused, with the line and column.
 */
json_t *json_reader_parse(struct slice text, enum json_manner manner, struct problem *problem);
/* The number that prints as exactly this text, or NULL. */
json_t *json_reader_number(struct slice text);
