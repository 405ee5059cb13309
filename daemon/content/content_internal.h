/* The definition of struct content, for the layout. Other code uses content.h. */
#pragma once

#include "daemon/content/columns.h"
#include "daemon/content/content.h"
#include "daemon/content/span.h"

enum valign {
    VALIGN_TOP,
    VALIGN_MIDDLE,
    VALIGN_BOTTOM,
};

enum overflow {
    OVERFLOW_PAGE,
    OVERFLOW_SCROLL,
    OVERFLOW_CLIP,
};

/* Only its times change once it is read. The first span, if there is one, starts a line. */
struct content {
    struct span *spans; /* line after line, each with the content's style already under its own */
    size_t span_count;
    int align, valign, overflow;
    struct column *columns; /* COLUMNS_MAX of them, or NULL if it is no table */
    int heading;            /* how many of the first lines stay on every screen */
    bool keeps_rows; /* it has columns, a heading or tall spans, so its lines never share a row */
    int step_ms;
    struct effect_call effect;
    json_t *strings;    /* the strings that the spans point into */
    json_t *glyph_uses; /* an object of names, each with the path of its first use */
    json_t *value_uses; /* an object whose keys are the names */
    json_t *chart_uses; /* the same, of the values that need a history */
    struct name_list glyph_list, value_list, chart_list; /* the keys of those three */
    struct zone_set zones;                               /* of its clocks */
    bool shows_time;
    usec written_at; /* on the monotonic clock */
};

/* Room for one more span, which the caller fills in. NULL if the content is at its limit. */
struct span *content_add_span(struct content *content, const char *path, struct problem *problem);
/* The end of the line that starts at `first`, or NULL if that is past the last line. */
const struct span *content_line_end(const struct content *content, const struct span *first);
