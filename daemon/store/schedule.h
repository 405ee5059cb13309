/* When to save: soon after the first change, and then at intervals, to limit SD card wear. */
#pragma once

#include <stdbool.h>

#include "daemon/base/clock.h"

/* Long enough to gather a script's burst of writes, and to leave the disk half of the second. */
#define SAVE_DELAY    (500 * MILLISECOND)
#define SAVE_INTERVAL (30 * SECOND)

struct save_schedule {
    usec due;        /* when what is unsaved should be written; NEVER if nothing is */
    usec not_before; /* the end of the interval that the last write began */
    bool writing;
};

void save_schedule_init(struct save_schedule *schedule);

void save_schedule_changed(struct save_schedule *schedule, usec now);
/* Somebody is waiting, so the interval does not apply. */
void save_schedule_hurry(struct save_schedule *schedule, usec now);

/* When the next write should begin. NEVER while one is under way. */
usec save_schedule_deadline(const struct save_schedule *schedule);
/* The write holds every change made so far. */
void save_schedule_begin(struct save_schedule *schedule, usec now);
/* A write that failed is due again when its interval ends. */
void save_schedule_end(struct save_schedule *schedule, bool saved);

bool save_schedule_unsaved(const struct save_schedule *schedule);
