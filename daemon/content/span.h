/* One part of a line: text, a value, a bar, a chart, a glyph, a clock, a countdown or `since`. */
#pragma once

#include <locale.h>

#include "daemon/content/thresholds.h"
#include "daemon/content/times.h"
#include "daemon/content/zone.h"

enum {
    SPAN_MAX_WIDTH = 256,
    SPAN_MAX_HEIGHT = 16,
    SPAN_MAX_DECIMALS = 10,
};

enum span_kind {
    SPAN_TEXT,
    SPAN_VALUE,
    SPAN_BAR,
    SPAN_GLYPH,
    SPAN_CLOCK,
    SPAN_COUNTDOWN,
    SPAN_CHART,
    SPAN_SINCE,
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

enum span_overflow {
    SPAN_CLIPS,
    SPAN_SCROLLS,
};

enum span_size {
    SIZE_NORMAL,
    SIZE_BIG,
};

enum value_format {
    FORMAT_DURATION,
    FORMAT_BYTES,
    FORMAT_BINARY_BYTES,
};

/* What shows for a value that is missing or stale, or in the empty part of a bar. */
struct placeholder {
    struct style style; /* over the span's */
    json_t *text;       /* or NULL */
    bool is_given;
};

/* The `min` or `max` of a bar or chart. */
struct range_end {
    double number;    /* NAN in a chart that fits it to the history */
    const char *name; /* of the value that it is taken from, or NULL */
};

/* Its strings and its zone belong to the content that it is part of. */
struct span {
    struct style style;
    enum span_kind kind;
    bool starts_line;
    size_t column; /* in a table, from 0 */
    int width;     /* 0 for as wide as it comes */
    int align;     /* enum align, or UNSET */
    int overflow;  /* enum span_overflow */
    int size;      /* enum span_size */
    int height;    /* in rows, of a chart or of big figures; 0 for the usual */

    json_t *text;     /* of a text span, where NULL is empty; or a clock's format */
    const char *name; /* of a glyph or a value; NULL in a span of a fixed number or instant */
    struct thresholds thresholds;

    /* Spans that name a value. */
    struct placeholder missing, stale;
    usec ttl;     /* or 0 */
    double scale; /* or NAN */
    int decimals; /* or UNSET */
    int format;   /* enum value_format, or UNSET */
    json_t *unit; /* or NULL */

    /* Bars and charts. */
    json_t *fixed; /* the scalar of a bar that names no value */
    struct range_end min, max;
    struct placeholder empty;

    /* Clocks, countdowns and `since`. */
    usec tick;
    const struct zone *zone; /* NULL for local time */
    locale_t locale;         /* 0 for English */
    struct deadline end;
    char *time_text;     /* what `end` was written as, such as "2h" */
    json_t *time_object; /* the span's own object, which has `end` in standard spelling */
    int precision;       /* enum precision */
    json_t *done;        /* what shows at the end, or NULL */
};

static inline bool span_is_tall(const struct span *span)
{
    return span->size == SIZE_BIG || (span->kind == SPAN_CHART && span->height > 1);
}

extern const char *const align_names[];
extern const char *const span_overflow_names[];

/* The fields of every span; and those of each kind, of which the first names the kind. */
extern const struct field span_fields[];
extern const struct field *const span_kind_fields[SPAN_KIND_COUNT];

/* Reads an object, or a scalar as text. Finish the span whether or not it is refused. */
bool span_read(struct span *span, json_t *source, const char *path, struct reader *reader);
/* Reads `time_text` into `end` and `time_object`. If it is no time, changes nothing. */
bool span_set_time(struct span *span, struct moment written);
void span_finish(struct span *span);
