/* A link's counters, for the status and metrics. They reset if a reload replaces the link. */
#pragma once

#include <jansson.h>

#include "daemon/base/clock.h"

enum {
    MAX_RECOVERY_CAUSES = 24,
};

struct recovery_count {
    const char *cause;
    uint64_t count;
};

struct link_counters {
    uint64_t bytes_sent, bytes_received; /* raw clients' too */
    usec busy;                           /* the time on the wire of all that was sent */
    uint64_t raw_turns;
    /* Faults that were mended on the spot, and those that took the link down. */
    struct recovery_count recoveries[MAX_RECOVERY_CAUSES];
    size_t cause_count;

    double load; /* as of `load_at`: see counters_wire_load */
    usec load_at;
};

/* The share of the last ten seconds or so in which the wire was sending: 0 to 1. */
double counters_wire_load(const struct link_counters *counters, usec now);
json_t *counters_describe(const struct link_counters *counters, usec now);

void counters_add_sent(struct link_counters *counters, usec now, size_t count, usec duration);
/* `cause` must last for good. */
void counters_add_recovery(struct link_counters *counters, const char *cause);
