/* The inside of a content, for the layout. Everything else goes through content.h. */
#pragma once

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

/* Never changed once it has been read. The first span, if there is one, starts a line. */
struct content {
    struct span *spans; /* line after line, each with the content's style already under its own */
    size_t span_count;
    int align, valign, overflow;
    int step_ms;
    struct effect_call effect;
    json_t *strings;    /* the strings that the spans point into */
    json_t *glyph_uses; /* an object of names, each with the path of its first use */
    json_t *value_uses; /* an object whose keys are the names */
    bool shows_time;
};
