/* Parses a clock's format and locale, and the time of a countdown or `since`. */
#pragma once

#include <jansson.h>
#include <locale.h>

#include "daemon/base/clock.h"
#include "daemon/base/problem.h"

enum {
    CLOCK_FORMAT_MAX = 128,
    DEADLINE_TEXT_SIZE = 40,
};

struct deadline {
    usec wall;
    usec mono; /* for one given as a duration, which no jump of the wall clock moves; or NEVER */
};

/* Refuses what strftime does not know, or would blow up. `tick` is how often it can change. */
bool clock_format_check(const char *format, bool has_zone, const char *path, usec *tick,
                        struct problem *problem);
/* By a name such as "de_DE", "de-DE" or "de_DE.UTF-8". 0 if the machine has none in UTF-8. */
locale_t clock_locale_load(const char *name);

#define DEADLINE_FORMS                                                                             \
    "a duration of up to ten years (\"5m\"), a time of day (\"17:30\") or a date "                 \
    "(\"2030-01-31T17:30\")"

/*
 * A duration from now, the next "17:30", a Unix time, or an ISO 8601 date with or without time and
 * zone. If it `looks_back`, it is that duration ago, or the last "17:30".
 */
bool deadline_parse(const char *text, struct moment now, bool looks_back,
                    struct deadline *deadline);
/* Says how "0:04:30" was read, since it may have been meant as a duration. `name` is whose it is.
 */
void deadline_warn_if_unclear(const char *text, const char *name, json_t *warnings);
/* In UTC, as deadline_parse reads it. */
void deadline_format(const struct deadline *deadline, char text[DEADLINE_TEXT_SIZE]);
