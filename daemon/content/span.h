/* One part of a line: text, a value, a bar, a glyph, a clock or a countdown. */
#pragma once

#include "daemon/content/thresholds.h"
#include "daemon/content/times.h"

enum {
    SPAN_MAX_WIDTH = 256,
    SPAN_MAX_DECIMALS = 10,
};

enum span_kind {
    SPAN_TEXT,
    SPAN_VALUE,
    SPAN_BAR,
    SPAN_GLYPH,
    SPAN_CLOCK,
    SPAN_COUNTDOWN,
    SPAN_KIND_COUNT,
};

enum align {
    ALIGN_LEFT,
    ALIGN_CENTER,
    ALIGN_RIGHT,
};

enum precision {
    PRECISION_SECONDS,
    PRECISION_MINUTES,
    PRECISION_HOURS,
    PRECISION_DAYS,
};

/* Its strings belong to the content that it is part of. */
struct span {
    struct style style;
    enum span_kind kind;
    bool starts_line;
    int width; /* 0 for as wide as it comes */
    int align; /* enum align, or UNSET */

    json_t *text;     /* of a text span, where NULL is empty; or a clock's format */
    const char *name; /* of a glyph or a value; NULL in a bar of a fixed number */
    struct thresholds thresholds;

    /* Values and bars. */
    json_t *missing, *stale; /* what stands in for the value, or NULL */
    usec ttl;                /* or 0 */
    int decimals;            /* or UNSET */
    json_t *fixed;           /* the scalar of a bar that names no value */
    double min, max;

    /* Clocks and countdowns. */
    usec tick;
    struct deadline end;
    int precision; /* enum precision */
    json_t *done;  /* what shows at the end, or NULL */
};

extern const char *const align_names[];

/* The fields of every span; and those of each kind, of which the first names the kind. */
extern const struct field span_fields[];
extern const struct field *const span_kind_fields[SPAN_KIND_COUNT];

/* Reads an object, or a scalar as text. Finish the span whether or not it is refused. */
bool span_read(struct span *span, json_t *source, const char *path, struct reader *reader);
void span_finish(struct span *span);
