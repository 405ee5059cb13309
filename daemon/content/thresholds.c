/* Styles that apply while a span's number is in a range, as in red above 30. */
#include "daemon/content/thresholds.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

const struct field threshold_fields[] = {
    STYLE_FIELDS,
    {FIELD(struct threshold, above, FIELD_NUMBER), -DBL_MAX, DBL_MAX},
    {FIELD(struct threshold, at_least, FIELD_NUMBER), -DBL_MAX, DBL_MAX},
    {FIELD(struct threshold, below, FIELD_NUMBER), -DBL_MAX, DBL_MAX},
    {FIELD(struct threshold, at_most, FIELD_NUMBER), -DBL_MAX, DBL_MAX},
    {FIELD(struct threshold, equals, FIELD_TEXT)},
    {0},
};

static bool has_bounds(const struct threshold *t)
{
    return !isnan(t->above) || !isnan(t->at_least) || !isnan(t->below) || !isnan(t->at_most);
}

static bool read_threshold(struct threshold *threshold, json_t *object, const char *path,
                           struct reader *reader)
{
    *threshold = (struct threshold){STYLE_UNSET, NAN, NAN, NAN, NAN, NULL};
    if (!reader_read_fields(reader, object, path,
                            &(struct field_target){threshold_fields, threshold}))
        return false;
    style_resolve(&threshold->style, object, path, reader);
    if (has_bounds(threshold) == (threshold->equals != NULL)) {
        return problem_in_field(reader->problem, path,
                                "needs either bounds (\"above\", \"at_least\", \"below\", "
                                "\"at_most\") or \"equals\"");
    }
    return true;
}

bool thresholds_read(struct thresholds *thresholds, json_t *list, const char *path,
                     struct reader *reader)
{
    if (!list)
        return true;
    if (!json_is_array(list) || json_array_size(list) > THRESHOLDS_MAX) {
        return problem_in_field(reader->problem, path,
                                "must be a list of up to %d, such as "
                                "[{\"above\": 30, \"color\": \"red\"}]",
                                THRESHOLDS_MAX);
    }
    thresholds->count = json_array_size(list);
    thresholds->items = must_resize(NULL, thresholds->count, sizeof(struct threshold));
    for (size_t i = 0; i < thresholds->count; i++) {
        if (!read_threshold(&thresholds->items[i], json_array_get(list, i),
                            field_path_index(path, i).text, reader))
            return false;
    }
    return true;
}

bool thresholds_have_bounds(const struct thresholds *thresholds)
{
    for (size_t i = 0; i < thresholds->count; i++) {
        if (has_bounds(&thresholds->items[i]))
            return true;
    }
    return false;
}

void thresholds_finish(struct thresholds *thresholds)
{
    free(thresholds->items);
}

static bool is_equal(const char *wanted, double number, const char *text)
{
    double wanted_number;
    if (parse_number(wanted, &wanted_number) && wanted_number == number)
        return true;
    return text && strcasecmp(wanted, text) == 0;
}

/* How far the number is from the nearest bound, or NAN if the threshold does not hold. */
static double distance(const struct threshold *t, double number, const char *text)
{
    if (t->equals)
        return is_equal(json_string_value(t->equals), number, text) ? -1 : NAN;
    /* A comparison with an absent bound is false, and fmin passes over it. */
    if (number <= t->above || number < t->at_least || number >= t->below || number > t->at_most)
        return NAN;
    return fmin(fmin(number - t->above, number - t->at_least),
                fmin(t->below - number, t->at_most - number));
}

const struct threshold *thresholds_match(const struct thresholds *thresholds, double number,
                                         const char *text)
{
    const struct threshold *best = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < thresholds->count; i++) {
        double away = distance(&thresholds->items[i], number, text);
        if (away <= least) {
            least = away;
            best = &thresholds->items[i];
        }
    }
    return best;
}
