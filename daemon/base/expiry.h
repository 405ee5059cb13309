/*
 * When something with a time to live ends, and how that is saved.
 *
 * A ttl runs on the monotonic clock, so setting the wall clock does not change it. Across a restart
 * only the wall clock can say how long the daemon was down, and a Pi's is wrong until NTP steps it.
 * So an expiry that was restored is worked out again at each step.
 */
#pragma once

#include <jansson.h>

#include "daemon/base/clock.h"
#include "daemon/base/fields.h"

/* `(struct expiry){now + ttl}` is a new one, and `(struct expiry){NEVER}` is none. */
struct expiry {
    usec at; /* on the monotonic clock */
    bool restored;
    usec wall;   /* if restored: when it ends on a wall clock that is right */
    usec latest; /* if restored: `at` if the daemon was down for no time. `at` is never later */
};

/* The members that expiry_save adds, in seconds. Start from SAVED_EXPIRY_NONE. */
struct saved_expiry {
    double expires_in, expires_at;
};

#define SAVED_EXPIRY_NONE ((struct saved_expiry){-1, -1})

extern const struct field saved_expiry_fields[];

/* Adds nothing for one that is NEVER. The caller saves `now.wall` too, as `saved_at`. */
void expiry_save(const struct expiry *expiry, struct moment now, json_t *object);
/* It may have passed already. */
struct expiry expiry_restore(const struct saved_expiry *saved, usec saved_at, struct moment now);
/* The wall clock has been stepped. */
void expiry_follow_clock(struct expiry *expiry, struct moment now);
