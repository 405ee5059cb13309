/* Styles that apply while a span's number is in a range, as in red above 30. */
#pragma once

#include "daemon/content/reader.h"
#include "daemon/content/style.h"

enum {
    THRESHOLDS_MAX = 16
};

struct threshold {
    struct style style;
    double above, at_least, below, at_most; /* NAN where there is no such bound */
    json_t *equals;
};

struct thresholds {
    struct threshold *items;
    size_t count;
};

extern const struct field threshold_fields[];

/* `list` may be NULL. Finish the result whether or not it is refused. */
bool thresholds_read(struct thresholds *thresholds, json_t *list, const char *path,
                     struct reader *reader);
bool thresholds_have_bounds(const struct thresholds *thresholds);
void thresholds_finish(struct thresholds *thresholds);

/*
 * Of those that hold, the one with a bound nearest to the number, so that their order does not
 * matter; or NULL. `number` may be NAN and `text` NULL.
 */
const struct threshold *thresholds_match(const struct thresholds *thresholds, double number,
                                         const char *text);
