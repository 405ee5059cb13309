/* The counters that only /metrics needs: responses by route and status, and how writes end. */
#pragma once

#include "api/route.h"

enum {
    DELAY_BUCKETS = 12
};

/* The upper bounds. */
extern const usec delay_buckets[DELAY_BUCKETS];

struct write_tally {
    uint64_t ends[DELIVERY_STATE_COUNT];
    /* Of those that were shown or sent. A bucket includes the ones before it. */
    uint64_t within[DELAY_BUCKETS];
    usec total_delay;
};

/* Both come from the daemon's own tables, so a client cannot make these grow without end. */
struct request_tally {
    const struct route *route; /* NULL for requests that matched none */
    int status;
    uint64_t count;
};

struct meter *meter_create(struct service *service);
void meter_destroy(struct meter *meter);

void meter_count_request(struct meter *meter, const struct route *route, int status);

/* These two are good until the next request or event. */
const struct request_tally *meter_requests(const struct meter *meter, size_t *count);
const struct write_tally *meter_writes(struct meter *meter, const struct sign *sign);
/* On the wall clock. */
usec meter_started(const struct meter *meter);
