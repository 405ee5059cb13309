/*
 * A time zone from the system's tzdata, for a clock that shows another place's time. glibc can only
 * switch the zone of the whole process, through its environment, which other threads are reading.
 */
#pragma once

#include <jansson.h>
#include <stddef.h>
#include <time.h>

struct zone;

/* By its IANA name, as "Asia/Tokyo". NULL if there is none. It is read once, here. */
struct zone *zone_load(const char *name);
/* From the bytes of a TZif file (RFC 8536), version 2 or later. NULL if they are not one. */
struct zone *zone_parse(const void *bytes, size_t length);
void zone_destroy(struct zone *zone);

/* Zones that are each read once, however many clocks name them. It starts as all zero. */
struct zone_set {
    json_t *indexes; /* by name */
    struct zone **zones;
};

/* As zone_load, but the zone belongs to the set. */
const struct zone *zone_set_load(struct zone_set *set, const char *name);
void zone_set_finish(struct zone_set *set);

/* As localtime_r. `tm_zone` is good as long as the zone. */
void zone_local_time(const struct zone *zone, time_t instant, struct tm *time);
