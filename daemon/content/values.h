/* The live values that content refers to by name. */
#pragma once

#include <jansson.h>

#include "daemon/base/clock.h"
#include "daemon/base/fields.h"

enum {
    VALUES_MAX = 1024,
    VALUE_MAX_CHARACTERS = 256,
};

/* In seconds. */
#define VALUE_MIN_TTL 0.001
#define VALUE_MAX_TTL (366.0 * 24 * 60 * 60)

struct value {
    const json_t *scalar; /* borrowed, until the next change */
    usec set_at;
    usec stale_at; /* or NEVER */
};

struct values;

/* `value` and `ttl`. */
extern const struct field value_fields[];

struct values *values_create(void);
void values_destroy(struct values *values);

/*
 * Applies an object of changes whole, or not at all. Each member is a name with a scalar, with
 * {"value", "ttl"}, or with null to remove it. A dry run only checks.
 */
bool values_patch(struct values *values, json_t *changes, usec now, bool dry_run, json_t *warnings,
                  struct problem *problem);

/* {"name", "value", "age", "stale", ...}, or NULL if there is none of that name. */
json_t *values_describe(const struct values *values, const char *name, usec now);
/* A list of the same, by name. */
json_t *values_list(const struct values *values, usec now);

/* False if there is none of that name. */
bool values_find(const struct values *values, const char *name, struct value *value);

/* The number in a scalar: 1 or 0 for a boolean, and 21.5 for "21.5 °C". Otherwise NAN. */
double value_number(const json_t *scalar);
/* Reads "70%" as 70. */
bool parse_percentage(const char *text, double *percent);
