/* Formats a value's number and unit, and shortens them to fit the width. */
#include "daemon/layout/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/content/span_reading.h"
#include "daemon/layout/duration.h"
#include "daemon/layout/typeset.h"

enum {
    DIGITS_SIZE = DBL_MAX_10_EXP + SPAN_MAX_DECIMALS + 8,
    LONGEST_PLAIN_UNIT = 5, /* in bytes: " km/h", " °C" */
};

#define LONGEST_DURATION 1e12 /* seconds */

/* A number on its way into tokens. */
struct writer {
    struct draft *draft;
    const struct reading *reading;
    const struct style *style;
    size_t room;

    double number;
    int decimals;       /* the most to show */
    struct buffer unit; /* with the space before it */
};

bool number_is_figure(const struct span *span, const struct reading *reading)
{
    return reading->kind == READING_NUMBER && !reading->is_boolean &&
           (span_expects_number(span) || reading->unit.length <= LONGEST_PLAIN_UNIT);
}

/* Adds the text and empties it. If it is too wide, it takes the tokens back and returns false. */
static bool try_text(const struct writer *writer, struct buffer *text)
{
    size_t start = writer->draft->count;
    typeset_text(writer->draft, buffer_text(text), text->length, writer->style);
    buffer_finish(text);
    bool fits = writer->draft->count - start <= writer->room;
    if (!fits)
        writer->draft->count = start;
    return fits;
}

/* Halves round away from zero, as people expect and printf does not. */
static double round_to(double number, int decimals)
{
    double scale = pow(10, decimals);
    return fabs(number) * scale < 1e15 ? round(number * scale) / scale : number;
}

static bool try_digits(const struct writer *writer, int decimals, const char *unit)
{
    const struct reading *reading = writer->reading;
    double number = round_to(writer->number, decimals);
    char digits[DIGITS_SIZE];
    snprintf(digits, sizeof digits, "%.*f", decimals, fabs(number));
    if (decimals > 0)
        *strchr(digits, '.') = reading->decimal_mark;

    struct buffer text = {0};
    buffer_printf(&text, "%s%.*s%s%s",
                  number < 0          ? "-"
                  : reading->has_plus ? "+"
                                      : "",
                  reading->currency.length, reading->currency.text, digits, unit);
    return try_text(writer, &text);
}

static bool try_rounding(const struct writer *writer, const char *unit)
{
    for (int decimals = writer->decimals; decimals >= 0; decimals--) {
        if (try_digits(writer, decimals, unit))
            return true;
    }
    return false;
}

/* Without its unit, "1234 W" is still right, but "12 kW" beside yesterday's "900 W" is not. */
static bool is_dispensable(const char *unit)
{
    return !strchr("kKMGTPEm", *unit) && strncmp(unit, "µ", strlen("µ")) != 0;
}

static bool try_shortening(const struct writer *writer)
{
    const char *unit = buffer_text(&writer->unit), *tight = unit + strspn(unit, " ");
    return try_rounding(writer, unit) || (tight != unit && try_rounding(writer, tight)) ||
           (is_dispensable(tight) && try_rounding(writer, ""));
}

/* As few as show it exactly, up to the most that a span can have. */
static int decimals_of(double number)
{
    int decimals = 0;
    while (decimals < SPAN_MAX_DECIMALS && round_to(number, decimals) != number)
        decimals++;
    return decimals;
}

/* 1500000 becomes 1.5 and " MB". */
static void scale_bytes(struct writer *writer, const struct span *span)
{
    static const char *const decimal[] = {"B", "kB", "MB", "GB", "TB", "PB", "EB"};
    static const char *const binary[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    bool is_binary = span->format == FORMAT_BINARY_BYTES;
    size_t power = 0;
    for (; fabs(round(writer->number)) >= 1000 && power + 1 < COUNT_OF(decimal); power++)
        writer->number /= is_binary ? 1024 : 1000;
    if (span->decimals == UNSET || power == 0)
        writer->decimals = power > 0 && fabs(round_to(writer->number, 1)) < 100;
    buffer_printf(&writer->unit, " %s", (is_binary ? binary : decimal)[power]);
}

static bool add_duration(const struct writer *writer, const struct span *span, bool *is_whole)
{
    if (fabs(writer->number) > LONGEST_DURATION)
        return false;
    usec time = duration_round(llround(fabs(writer->number) * SECOND), span->precision, ROUND_DOWN);
    const char *sign = writer->number < 0 && time > 0 ? "-" : "";
    size_t room = writer->room < DURATION_TEXT_SIZE ? writer->room : DURATION_TEXT_SIZE;
    for (; room > 0; room--) { /* until the sign and the unit fit too */
        char figure[DURATION_TEXT_SIZE];
        enum duration_fit fit = duration_format(figure, time, span->precision, ROUND_DOWN, room);
        if (fit == DURATION_TOO_WIDE)
            break;
        struct buffer text = {0};
        buffer_printf(&text, "%s%s%s", sign, figure, buffer_text(&writer->unit));
        *is_whole = fit == DURATION_WHOLE;
        if (try_text(writer, &text))
            return true;
    }
    return false;
}

static bool add_decimal(const struct writer *writer, const struct span *span, const char *written,
                        bool *is_whole)
{
    if (span->decimals == UNSET && isnan(span->scale) && span->format == UNSET) {
        struct buffer text = {0};
        written += strspn(written, "\r\n");
        buffer_add(&text, written, strcspn(written, "\r\n"));
        if (writer->reading->unit.length == 0)
            buffer_add_text(&text, buffer_text(&writer->unit));
        *is_whole = try_text(writer, &text);
    } else {
        *is_whole = try_digits(writer, writer->decimals, buffer_text(&writer->unit));
    }
    return *is_whole || try_shortening(writer);
}

/* The unit that came with the value is the true one, unless the span has changed the number. */
static void choose_unit(struct writer *writer, const struct span *span)
{
    struct affix own = writer->reading->unit;
    if (own.length > 0 && isnan(span->scale) && span->format == UNSET)
        buffer_add(&writer->unit, own.text, (size_t)own.length);
    else if (span->unit)
        buffer_add_text(&writer->unit, json_string_value(span->unit));
}

bool number_add(struct draft *draft, const struct span *span, const struct reading *reading,
                const char *written, size_t room, const struct style *style)
{
    struct writer writer = {
        draft,           reading,
        style,           room,
        reading->number, span->decimals == UNSET ? decimals_of(reading->number) : span->decimals};
    if (span->format == FORMAT_BYTES || span->format == FORMAT_BINARY_BYTES)
        scale_bytes(&writer, span);
    choose_unit(&writer, span);

    bool is_whole = false;
    bool fits = span->format == FORMAT_DURATION ? add_duration(&writer, span, &is_whole)
                                                : add_decimal(&writer, span, written, &is_whole);
    buffer_finish(&writer.unit);
    if (!fits)
        warnings_add(draft->warnings,
                     "The value \"%s\" does not fit a width of %zu, and shows as \"#\"", span->name,
                     room);
    else if (!is_whole)
        warnings_add(draft->warnings,
                     "The value \"%s\" was rounded or shortened to fit a width of %zu", span->name,
                     room);
    return fits;
}
