/* Converts a value to the number or time that a span needs, and warns if it cannot. */
#include "daemon/content/span_reading.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"

static bool uses_number(const struct span *span)
{
    if (span->kind != SPAN_VALUE)
        return span->kind == SPAN_BAR || span->kind == SPAN_CHART;
    return span->decimals != UNSET || !isnan(span->scale) || span->unit || span->format != UNSET ||
           thresholds_have_bounds(&span->thresholds);
}

bool span_expects_number(const struct span *span)
{
    return uses_number(span) || (span->kind == SPAN_VALUE && span->size == SIZE_BIG);
}

bool span_accepts_text(const struct span *span, const char *text)
{
    if (!span_expects_number(span) || thresholds_match(&span->thresholds, NAN, text))
        return true;
    return !uses_number(span) && text && isdigit((unsigned char)*text); /* a big "20:05" */
}

double span_scale(const struct span *span, double number)
{
    if (isnan(span->scale))
        return number;
    /* To 15 digits, so that 3 x 0.1 is 0.3, and not above it. */
    char digits[SCALAR_TEXT_SIZE];
    snprintf(digits, sizeof digits, "%.15g", number * span->scale);
    number = strtod(digits, NULL);
    return isfinite(number) ? number : NAN;
}

/* "1.5G" is not 1.5 bytes, nor "5m" 5 seconds. With a `scale`, the sender has said what they are.
 */
static bool unit_suits_format(const struct span *span, const struct reading *reading)
{
    if (span->format == UNSET || !isnan(span->scale) || reading_has_unit(reading, ""))
        return true;
    if (span->format == FORMAT_DURATION)
        return reading_has_unit(reading, "s") || reading_has_unit(reading, "seconds");
    return reading_has_unit(reading, "B") || reading_has_unit(reading, "bytes");
}

static void warn_of_no_number(const char *name, const char *text, enum reading_kind kind,
                              json_t *warnings)
{
    char subject[sizeof "The value \"\"" + 4 * (size_t)NAME_MAX_LENGTH] = "A bar";
    if (name)
        snprintf(subject, sizeof subject, "The value \"%s\"", name);
    if (kind == READING_AMBIGUOUS) {
        warnings_add(warnings,
                     "%s is \"%.40s\", where the comma may mark thousands or decimals: send it "
                     "without the comma, or with a decimal point",
                     subject, text);
    } else {
        warnings_add(warnings, "%s is \"%.40s\", but its span needs a number%s", subject, text,
                     kind == READING_NONE ? ": it shows as missing" : "");
    }
}

struct reading span_reading(const struct span *span, const char *name, const json_t *scalar,
                            json_t *warnings)
{
    struct reading reading = reading_of(scalar);
    if (reading.kind == READING_NUMBER) {
        reading.number = span_scale(span, reading.number);
        if (!isnan(reading.number) && unit_suits_format(span, &reading))
            return reading;
        reading = (struct reading){READING_TEXT, NAN};
    }
    if (!span_accepts_text(span, json_string_value(scalar))) {
        char space[SCALAR_TEXT_SIZE];
        warn_of_no_number(name, scalar_text(scalar, space), reading.kind, warnings);
    }
    return reading;
}

double span_end_reading(const struct span *span, const char *name, const json_t *scalar,
                        json_t *warnings)
{
    struct reading reading = reading_of(scalar);
    if (reading.kind != READING_NUMBER)
        warn_of_no_number(name, json_string_value(scalar), reading.kind, warnings);
    return span_scale(span, reading.number);
}

bool span_instant(const struct span *span, const json_t *scalar, struct moment set_at,
                  struct deadline *instant, json_t *warnings)
{
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(scalar, space);
    if (deadline_parse(text, set_at, span->kind == SPAN_SINCE, instant)) {
        deadline_warn_if_unclear(text, span->name, warnings);
        return true;
    }
    warnings_add(warnings, "The value \"%s\" is \"%.40s\", but its span needs " DEADLINE_FORMS,
                 span->name, text);
    return false;
}

/* What the changes set a value to, or NULL. The name may be NULL. */
static const json_t *new_scalar(const json_t *changes, const char *name)
{
    const json_t *scalar = name ? json_object_get(changes, name) : NULL;
    if (json_is_object(scalar))
        scalar = json_object_get(scalar, "value");
    return json_is_string(scalar) || json_is_number(scalar) || json_is_boolean(scalar) ? scalar
                                                                                       : NULL;
}

void span_check_values(const struct span *span, const json_t *changes, struct moment now,
                       json_t *warnings)
{
    const json_t *min = new_scalar(changes, span->min.name);
    const json_t *max = new_scalar(changes, span->max.name);
    const json_t *scalar = new_scalar(changes, span->name);
    if (min)
        span_end_reading(span, span->min.name, min, warnings);
    if (max)
        span_end_reading(span, span->max.name, max, warnings);
    if (scalar && (span->kind == SPAN_COUNTDOWN || span->kind == SPAN_SINCE))
        span_instant(span, scalar, now, &(struct deadline){0}, warnings);
    else if (scalar)
        span_reading(span, span->name, scalar, warnings);
}
