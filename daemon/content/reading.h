/*
 * The one reader of numbers in values, as sensors, shells and spreadsheets write them: "21.5 °C",
 * "45,5", "−3", "$1,234.50", "1 234,5". Thresholds, bars, charts and `decimals` all use it.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>

enum reading_kind {
    READING_NUMBER,
    READING_NONE,      /* a word for "no reading": "unavailable", "NaN", "#N/A" */
    READING_AMBIGUOUS, /* "1,234", which is a thousand times larger in London than in Paris */
    READING_TEXT,
};

/* A part of the scalar's text. */
struct affix {
    const char *text;
    int length;
};

struct reading {
    enum reading_kind kind;
    double number; /* NAN unless it is READING_NUMBER */

    /* How a number was written, so that it can be rounded and still look the same. */
    struct affix currency; /* before it */
    struct affix unit;     /* after it, with any space between */
    char decimal_mark;     /* '.' or ',' */
    bool has_plus;
    bool is_boolean; /* true is 1, and false is 0 */
};

/* The result borrows from the scalar. */
struct reading reading_of(const json_t *scalar);
/* Whether its unit, without the space before it, is this one. "" asks whether it has none. */
bool reading_has_unit(const struct reading *reading, const char *unit);
