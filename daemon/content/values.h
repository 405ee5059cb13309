/* The live values that content refers to by name. */
#pragma once

#include <jansson.h>

#include "daemon/base/clock.h"
#include "daemon/base/fields.h"
#include "daemon/content/name_sieve.h"

enum {
    VALUES_MAX = 1024,
    VALUE_MAX_CHARACTERS = 256,
    HISTORY_LENGTH = 256, /* as wide as a chart can be */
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
/* Makes `to` the same as `from`, histories and all. */
void values_assign(struct values *to, const struct values *from);

/*
 * Applies an object of changes whole, or not at all. Each member is a name with a scalar, with
 * {"value", "ttl"}, or with null to remove it. A dry run only checks. `now` may be in the past, and
 * then a value that was set later is left as it is.
 */
bool values_patch(struct values *values, json_t *changes, usec now, bool dry_run,
                  struct problem *problem);

/* {"name", "value", "age", "stale", ...}, or NULL if there is none of that name. */
json_t *values_describe(const struct values *values, const char *name, usec now);
/* A list of the same, by name. */
json_t *values_list(const struct values *values, usec now);

/* False if there is none of that name. */
bool values_find(const struct values *values, const char *name, struct value *value);

/* A new sieve for the names that have a value. Destroy it before the next change. */
struct name_sieve *values_sieve(const struct values *values);

/* When the first goes stale of those that were set at this time. NEVER if none does. */
usec values_first_stale(const struct values *values, usec set_at);
/* Those that were set at `from` turn out to have been set at `to`. */
void values_redate(struct values *values, usec from, usec to);

/* A value's last writes, the oldest first. One that was no number is NAN. */
struct history {
    const double *numbers; /* borrowed, until the next change */
    size_t count;
};

/*
 * Keeps a history for the values that an object's keys name, starting with what they are now, and
 * drops all others. Call it before values_patch.
 */
void values_keep_histories(struct values *values, json_t *names);
/* At most the last `count`. It is empty if none is kept. */
struct history values_history(const struct values *values, const char *name, size_t count);
