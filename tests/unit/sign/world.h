/*
 * The whole daemon below the API, on a software sign in simulated time. What a test reads comes
 * from the sign, not from the daemon. Finishing fails the test if the daemon breached the manual,
 * or if any write did not end exactly once.
 */
#pragma once

#include "daemon/service/service.h"
#include "tests/unit/unit.h"

/* Monday 2 March 2026, 00:00 UTC. */
#define WORLD_EPOCH (1772409600 * SECOND)
/* How long world_init and world_restart run. */
#define WORLD_BOOT_TIME (2 * SECOND)

struct write_outcome {
    struct delivery delivery;
    int ends;
    usec ended_at;
};

struct world {
    struct config *config;
    struct service *service;
    struct service_observer observer;
    struct sign *sign; /* the one that is written and read: at first the default */
    struct moment now;

    struct write_outcome *outcomes; /* by id, from the first */
    size_t outcome_count;
    uint64_t first_id;
    usec last_event_at; /* when the daemon last said that anything had changed */
    int unsaved;        /* how often the state has changed */

    /* What `sign` saved when it last said that it needed to. world_start goes without. */
    bool has_disk, disk_is_behind;
    json_t *disk;

    struct write write; /* the last */
    char row[512];
};

/* `keys` are those of the section [sign]. Runs until the sign is up. */
void world_init(struct world *world, const char *keys);
/* The same in two steps. The world takes the configuration over, which must have one link. */
struct config *world_configure(const char *keys);
void world_start(struct world *world, struct config *config);
void world_finish(struct world *world);
/*
 * Cuts the power for `downtime`, and starts again from the disk with a new monotonic clock, a new
 * sign, and the wall clock out by `clock_error` more than it was. Runs until the sign is up.
 */
void world_restart(struct world *world, usec downtime, usec clock_error);

void world_run_for(struct world *world, usec duration);
/* Goes on to the next instant at which the daemon has anything to do, or to `limit`. */
void world_step(struct world *world, usec limit);
/* Runs until the top row says this, and returns how long that took. Fails after `timeout`. */
usec world_await_text(struct world *world, const char *text, usec timeout);
/* Runs until a write has ended, and returns how. */
enum delivery_state world_await_end(struct world *world, uint64_t id, usec timeout);

/* JSON, with ' in place of ". */
json_t *world_json(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Starts a write for a call into sign.h, and finishes it: its id, or 0 if it was refused. */
struct write *world_write(struct world *world);
uint64_t world_written(struct world *world, bool accepted);

/* These take the body, and return as world_written. */
uint64_t world_text(struct world *world, json_t *body);
uint64_t world_page(struct world *world, const char *name, json_t *body);
uint64_t world_message(struct world *world, json_t *body);
uint64_t world_values(struct world *world, json_t *body);
uint64_t world_settings(struct world *world, json_t *body);
uint64_t world_enqueue(struct world *world, json_t *body);

const struct write_outcome *world_outcome(const struct world *world, uint64_t id);
/* Why a write waits, or "". */
const char *world_reason(const struct world *world, uint64_t id);
/* Whether a warning of the last write has these words. */
bool world_warned(const struct world *world, const char *words);

struct panel *world_panel(const struct world *world);
/* A row of the sign without its trailing blanks, good until the next call. */
const char *world_row(struct world *world, int row);
/* One of the sign's registers, or a member of one that is a list. */
int world_register(struct world *world, const char *name, size_t index);
