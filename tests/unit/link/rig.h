/* One link with no sign above it, on a port that has DTR and that a test can make misbehave. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/link/link.h"
#include "tests/unit/unit.h"

struct rig {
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
void rig_init(struct rig *rig, const char *keys);
void rig_finish(struct rig *rig);

void rig_run_for(struct rig *rig, usec duration);
/* Sets the appearance and sends a blank frame, as a sign does. */
void rig_set_appearance(struct rig *rig, struct appearance appearance);
/* "up", or the cause. */
const char *rig_health(const struct rig *rig);
/* How often the log has these words. */
int rig_logged(const struct rig *rig, const char *words);
