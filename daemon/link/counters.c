/* Counts a link's bytes and recoveries, and measures how busy its wire is. */
#include "daemon/link/counters.h"

#include <math.h>
#include <string.h>

#include "daemon/base/scalar.h"

#define LOAD_TIME_CONSTANT (10.0 * SECOND)

/* It decays when it is read, and so needs no timer. */
static double decayed_load(const struct link_counters *counters, usec now)
{
    return counters->load * exp((double)usec_min(0, counters->load_at - now) / LOAD_TIME_CONSTANT);
}

double counters_wire_load(const struct link_counters *counters, usec now)
{
    return fmin(1, decayed_load(counters, now));
}

void counters_add_sent(struct link_counters *counters, usec now, size_t count, usec duration)
{
    counters->bytes_sent += count;
    counters->busy += duration;
    counters->load = decayed_load(counters, now) + (double)duration / LOAD_TIME_CONSTANT;
    counters->load_at = now;
}

void counters_add_recovery(struct link_counters *counters, const char *cause)
{
    size_t i = 0;
    while (i < counters->cause_count && strcmp(counters->recoveries[i].cause, cause) != 0)
        i++;
    if (i == MAX_RECOVERY_CAUSES)
        return;
    if (i == counters->cause_count)
        counters->recoveries[counters->cause_count++].cause = cause;
    counters->recoveries[i].count++;
}

json_t *counters_describe(const struct link_counters *counters, usec now)
{
    json_t *recoveries = json_object();
    for (size_t i = 0; i < counters->cause_count; i++)
        json_object_set_new(recoveries, counters->recoveries[i].cause,
                            json_integer((json_int_t)counters->recoveries[i].count));
    double load = round(counters_wire_load(counters, now) * 1000) / 1000;
    return json_pack("{s:I, s:I, s:o, s:I, s:o}", "bytes_sent", (json_int_t)counters->bytes_sent,
                     "bytes_received", (json_int_t)counters->bytes_received, "wire_load",
                     scalar_number(load), "raw_turns", (json_int_t)counters->raw_turns,
                     "recoveries", recoveries);
}
