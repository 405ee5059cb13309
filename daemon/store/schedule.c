/* Decides when the state file is next written. */
#include "daemon/store/schedule.h"

void save_schedule_init(struct save_schedule *schedule)
{
    *schedule = (struct save_schedule){.due = NEVER, .not_before = INT64_MIN};
}

void save_schedule_changed(struct save_schedule *schedule, usec now)
{
    schedule->due = usec_min(schedule->due, usec_max(now + SAVE_DELAY, schedule->not_before));
}

void save_schedule_hurry(struct save_schedule *schedule, usec now)
{
    schedule->due = usec_min(schedule->due, now);
}

usec save_schedule_deadline(const struct save_schedule *schedule)
{
    return schedule->writing ? NEVER : schedule->due;
}

void save_schedule_begin(struct save_schedule *schedule, usec now)
{
    schedule->due = NEVER;
    schedule->not_before = now + SAVE_INTERVAL;
    schedule->writing = true;
}

void save_schedule_end(struct save_schedule *schedule, bool saved)
{
    schedule->writing = false;
    if (!saved)
        schedule->due = usec_min(schedule->due, schedule->not_before);
}

bool save_schedule_unsaved(const struct save_schedule *schedule)
{
    return schedule->writing || schedule->due != NEVER;
}
