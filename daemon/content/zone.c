/* Reads a time zone from a TZif file (RFC 8536): a list of changes, then a rule for later years. */
#include "daemon/content/zone.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

#define ZONE_FOLDER "/usr/share/zoneinfo"

enum {
    MAX_FILE_SIZE = 16 * 1024, /* the largest has 4 KiB */
    HEADER_SIZE = 44,
    COUNTS_AT = 20,
    TYPE_SIZE = 6,
    NAME_SIZE = 8,
    SECONDS_PER_HOUR = 3600,
};

struct offset {
    long seconds; /* east of Greenwich */
    char name[NAME_SIZE];
};

/* "M3.5.0/2" is the last Sunday of March, at 02:00. */
struct yearly_change {
    int month, week, weekday;
    long seconds;
};

struct zone {
    /* After the last of the listed changes. */
    struct offset standard, summer;
    bool has_summer;
    struct yearly_change summer_start, summer_end;

    size_t change_count;
    struct zone_change {
        int64_t at; /* many are before 1901, which a time_t of 32 bits cannot hold */
        struct offset offset;
    } changes[]; /* the first is at the beginning of time */
};

/* The rule, as in "CET-1CEST,M3.5.0,M10.5.0/3" */

static bool scan_name(const char **text, char name[NAME_SIZE])
{
    bool is_bracketed = **text == '<';
    const char *start = *text + is_bracketed, *end = start;
    while (is_bracketed ? *end && *end != '>' : isalpha((unsigned char)*end))
        end++;
    snprintf(name, NAME_SIZE, "%.*s", (int)(end - start), start);
    *text = end + (*end == '>');
    return end > start;
}

static int scan_digits(const char **text)
{
    int number = 0;
    for (int count = 0; count < 3 && isdigit((unsigned char)**text); count++)
        number = number * 10 + *(*text)++ - '0';
    return number;
}

static bool skip(const char **text, char ch)
{
    bool found = **text == ch;
    *text += found;
    return found;
}

/* "-5:30" */
static long scan_time(const char **text)
{
    bool is_negative = !skip(text, '+') && skip(text, '-');
    long seconds = (long)scan_digits(text) * SECONDS_PER_HOUR;
    for (long unit = 60; unit > 0 && skip(text, ':'); unit /= 60)
        seconds += scan_digits(text) * unit;
    return is_negative ? -seconds : seconds;
}

static bool scan_change(const char **text, struct yearly_change *change)
{
    if (!skip(text, ',') || !skip(text, 'M'))
        return false;
    change->month = scan_digits(text);
    change->week = skip(text, '.') ? scan_digits(text) : 0;
    change->weekday = skip(text, '.') ? scan_digits(text) : 0;
    change->seconds = skip(text, '/') ? scan_time(text) : 2L * SECONDS_PER_HOUR;
    return change->week > 0;
}

/* Without a rule that we can read, the last listed offset goes on for ever. */
static void read_rule(struct zone *zone, const char *text)
{
    struct offset standard;
    zone->standard = zone->changes[zone->change_count - 1].offset;
    if (!scan_name(&text, standard.name))
        return;
    standard.seconds = -scan_time(&text);
    if (scan_name(&text, zone->summer.name)) {
        zone->summer.seconds =
            *text == ',' ? standard.seconds + SECONDS_PER_HOUR : -scan_time(&text);
        zone->has_summer =
            scan_change(&text, &zone->summer_start) && scan_change(&text, &zone->summer_end);
        if (!zone->has_summer)
            return;
    }
    zone->standard = standard;
}

static time_t instant_of(const struct yearly_change *change, int year, const struct offset *before)
{
    struct tm date = {.tm_year = year, .tm_mon = change->month - 1, .tm_mday = 1};
    timegm(&date);
    int month = date.tm_mon;
    date.tm_mday += (change->weekday - date.tm_wday + 7) % 7 + 7 * (change->week - 1);
    timegm(&date);
    if (date.tm_mon != month) /* the fifth means the last */
        date.tm_mday -= 7;
    return timegm(&date) + change->seconds - before->seconds;
}

static const struct offset *offset_by_rule(const struct zone *zone, time_t instant)
{
    if (!zone->has_summer)
        return &zone->standard;
    struct tm date;
    gmtime_r(&instant, &date);
    time_t start = instant_of(&zone->summer_start, date.tm_year, &zone->standard);
    time_t end = instant_of(&zone->summer_end, date.tm_year, &zone->summer);
    bool is_summer =
        start < end ? instant >= start && instant < end : instant >= start || instant < end;
    return is_summer ? &zone->summer : &zone->standard;
}

void zone_local_time(const struct zone *zone, time_t instant, struct tm *time)
{
    size_t next = 1;
    while (next < zone->change_count && zone->changes[next].at <= instant)
        next++;
    const struct offset *offset =
        next < zone->change_count ? &zone->changes[next - 1].offset : offset_by_rule(zone, instant);
    gmtime_r(&(time_t){instant + offset->seconds}, time);
    time->tm_gmtoff = offset->seconds;
    time->tm_zone = offset->name;
}

/* The file: one block with times of 4 bytes, the same with times of 8, and the rule. */

struct block {
    size_t change_count, type_count, names_length;
    const uint8_t *times, *type_indexes, *types, *names, *end;
};

static uint64_t big_endian(const uint8_t *bytes, size_t count)
{
    uint64_t number = 0;
    for (size_t i = 0; i < count; i++)
        number = number << 8 | bytes[i];
    return number;
}

static bool find_block(const uint8_t *at, const uint8_t *end, size_t time_size, struct block *block)
{
    enum {
        UT_FLAGS,
        STANDARD_FLAGS,
        LEAP_SECONDS,
        CHANGES,
        TYPES,
        NAME_BYTES,
        COUNTS
    };
    if (end - at < HEADER_SIZE || memcmp(at, "TZif", 4) != 0)
        return false;
    uint64_t counts[COUNTS];
    for (size_t i = 0; i < COUNTS; i++)
        counts[i] = big_endian(at + COUNTS_AT + 4 * i, 4);
    uint64_t size = HEADER_SIZE + counts[CHANGES] * (time_size + 1) + counts[TYPES] * TYPE_SIZE +
                    counts[NAME_BYTES] + counts[STANDARD_FLAGS] + counts[UT_FLAGS];
    /* The zones under right/ count leap seconds, which the system's clock does not. */
    if (size > (uint64_t)(end - at) || counts[LEAP_SECONDS] > 0)
        return false;

    *block = (struct block){counts[CHANGES], counts[TYPES], counts[NAME_BYTES], at + HEADER_SIZE};
    block->type_indexes = block->times + block->change_count * time_size;
    block->types = block->type_indexes + block->change_count;
    block->names = block->types + block->type_count * TYPE_SIZE;
    block->end = at + size;
    return true;
}

static bool read_offset(const struct block *block, size_t index, struct offset *offset)
{
    if (index >= block->type_count)
        return false;
    const uint8_t *type = block->types + index * TYPE_SIZE;
    size_t name_at = type[TYPE_SIZE - 1];
    if (name_at >= block->names_length)
        return false;
    offset->seconds = (int32_t)big_endian(type, 4);
    size_t left = block->names_length - name_at, length = left < NAME_SIZE ? left : NAME_SIZE - 1;
    memcpy(offset->name, block->names + name_at, length);
    offset->name[length] = 0;
    return true;
}

struct zone *zone_parse(const void *bytes, size_t length)
{
    const uint8_t *end = (const uint8_t *)bytes + length;
    struct block block;
    if (!find_block(bytes, end, 4, &block) || !find_block(block.end, end, 8, &block))
        return NULL;

    size_t count = block.change_count + 1;
    struct zone *zone = must_alloc(sizeof *zone + count * sizeof(struct zone_change));
    zone->change_count = count;
    for (size_t i = 0; i < count; i++) {
        zone->changes[i].at = i ? (int64_t)big_endian(block.times + 8 * (i - 1), 8) : INT64_MIN;
        if (!read_offset(&block, i ? block.type_indexes[i - 1] : 0, &zone->changes[i].offset)) {
            free(zone);
            return NULL;
        }
    }
    char *rule = must_format("%.*s", (int)(end - block.end), (const char *)block.end);
    read_rule(zone, rule + strspn(rule, "\n"));
    free(rule);
    return zone;
}

/* With no '.' and no '/' first, a name cannot lead out of the folder. */
static bool is_zone_name(const char *name)
{
    for (const char *at = name; *at; at++) {
        if (!isalnum((unsigned char)*at) && !strchr("/_+-", *at))
            return false;
    }
    return isalpha((unsigned char)*name);
}

struct zone *zone_load(const char *name)
{
    char *path = must_format(ZONE_FOLDER "/%s", name);
    FILE *file = is_zone_name(name) ? fopen(path, "rbe") : NULL;
    free(path);
    if (!file)
        return NULL;
    uint8_t bytes[MAX_FILE_SIZE];
    size_t length = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    return zone_parse(bytes, length);
}

void zone_destroy(struct zone *zone)
{
    free(zone);
}

const struct zone *zone_set_load(struct zone_set *set, const char *name)
{
    const json_t *index = json_object_get(set->indexes, name);
    if (index)
        return set->zones[json_integer_value(index)];
    struct zone *zone = zone_load(name);
    if (!zone)
        return NULL;
    if (!set->indexes)
        set->indexes = json_object();
    size_t count = json_object_size(set->indexes);
    json_object_set_new(set->indexes, name, json_integer((json_int_t)count));
    set->zones = must_resize(set->zones, count + 1, sizeof(struct zone *));
    set->zones[count] = zone;
    return zone;
}

void zone_set_finish(struct zone_set *set)
{
    for (size_t i = 0; i < json_object_size(set->indexes); i++)
        zone_destroy(set->zones[i]);
    free(set->zones);
    json_decref(set->indexes);
}
