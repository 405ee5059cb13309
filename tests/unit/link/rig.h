/* One link with no sign above it, on a port that has DTR and that a test can make misbehave. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/link/link.h"
#include "tests/unit/unit.h"

struct bench {
    struct port port;
    struct port *sign; /* a simulated port, which gets what this one lets through */
    struct config *config;
    struct link *link;
    usec now;
    uint64_t jobs;
    int log;

    /* What a test sets. */
    int open_error;     /* an errno, or 0 */
    size_t write_limit; /* the most that one write takes */

    /* What it reads. */
    int opens, edges, wake_ups;
    bool dtr;
    usec wire_free_at, longest_backlog;
};

/* `keys` are those of the section [sign]. The link has not run yet. */
void bench_init(struct bench *bench, const char *keys);
void bench_finish(struct bench *bench);

void bench_run_for(struct bench *bench, usec duration);
/* Sets the appearance and sends a blank frame, as a sign does. */
void bench_set_appearance(struct bench *bench, struct appearance appearance);
/* "up", or the cause. */
const char *bench_health(const struct bench *bench);
/* How often the log has these words. */
int bench_logged(const struct bench *bench, const char *words);
