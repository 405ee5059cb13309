/* Carries a time to live across a restart and a step of the wall clock. */
#include "daemon/base/expiry.h"

#include <math.h>

#include "daemon/base/scalar.h"

const struct field saved_expiry_fields[] = {
    {FIELD(struct saved_expiry, expires_in, FIELD_NUMBER), .max = 1e9},
    {FIELD(struct saved_expiry, expires_at, FIELD_NUMBER), .max = 1e12},
    {0},
};

void expiry_save(const struct expiry *expiry, struct moment now, json_t *object)
{
    if (expiry->at == NEVER)
        return;
    usec left = usec_max(0, expiry->at - now.mono);
    json_object_set_new(object, "expires_in", scalar_seconds(left));
    /* The clock is still behind the last save, so `saved_at` plus `left` would be too early. */
    if (expiry->restored && expiry->wall > now.wall + left + SECOND)
        json_object_set_new(object, "expires_at", scalar_seconds(expiry->wall));
}

struct expiry expiry_restore(const struct saved_expiry *saved, usec saved_at, struct moment now)
{
    if (saved->expires_in < 0)
        return (struct expiry){NEVER};
    usec left = llround(saved->expires_in * SECOND);
    usec wall = saved->expires_at < 0 ? saved_at + left : llround(saved->expires_at * SECOND);
    struct expiry expiry = {.restored = true, .wall = wall, .latest = now.mono + left};
    expiry_follow_clock(&expiry, now);
    return expiry;
}

void expiry_follow_clock(struct expiry *expiry, struct moment now)
{
    if (expiry->restored)
        expiry->at = usec_min(expiry->latest, now.mono + (expiry->wall - now.wall));
}
