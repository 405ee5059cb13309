/* Values, clocks, countdowns and `since`: the spans that show a figure as text. */
#include "daemon/layout/figures.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "daemon/base/calendar.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/content/span_reading.h"
#include "daemon/layout/cut.h"
#include "daemon/layout/duration.h"
#include "daemon/layout/live_value.h"
#include "daemon/layout/number.h"
#include "daemon/layout/pen.h"
#include "daemon/layout/typeset.h"

enum {
    CLOCK_SIZE = CLOCK_FORMAT_MAX / 4 * 100, /* "%99c" over and over */
};

static void add_too_wide(struct draft *draft, size_t room, const struct style *style)
{
    struct cell pen = pen_create(draft, style);
    draft_insert(
        draft, draft->count, room,
        (struct token){pen_write(&pen, TOO_WIDE_MARK), .glyph_priority = GLYPH_PRIORITY_CURSOR});
}

/* Text where a number was expected must not look like a good reading, on any sign. */
static void add_doubtful(struct draft *draft, const struct span *span, const json_t *scalar)
{
    struct style style = span->style;
    style.color = style.color == COLOR_GREEN || style.color == COLOR_RED ? COLOR_YELLOW : COLOR_RED;
    if (!(draft->sign->colors & 1U << style.color)) {
        style = span->style;
        typeset_text(draft, "?", 1, &style);
    }
    typeset_string(draft, scalar, &style);
}

void figure_add_value(struct draft *draft, const struct span *span, size_t room)
{
    struct live_value value;
    if (!live_value_find(draft, span, room, &value))
        return;
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(value.scalar, space);
    struct reading reading = span_reading(span, span->name, value.scalar, draft->warnings);
    struct style style = live_value_style(span, value.is_stale, reading.number, text);

    size_t start = draft->count;
    if (number_is_figure(span, &reading)) {
        if (!number_add(draft, span, &reading, text, room, &style))
            add_too_wide(draft, room, &style);
        draft_bind_figure(draft, start);
    } else if (reading.kind == READING_NUMBER || span_accepts_text(span, text)) {
        size_t length =
            json_is_string(value.scalar) ? json_string_length(value.scalar) : strlen(text);
        typeset_text(draft, text, length, &style);
    } else if (reading.kind == READING_NONE || !json_is_string(value.scalar)) {
        live_value_add_missing(draft, span, room, NULL);
    } else {
        add_doubtful(draft, span, value.scalar);
    }
}

void figure_add_clock(struct draft *draft, const struct span *span)
{
    struct moment now = draft->context->now;
    draft_changes_at(draft, now.mono + span->tick - now.wall % span->tick);

    struct tm time;
    if (span->zone)
        zone_local_time(span->zone, now.wall / SECOND, &time);
    else
        localtime_r(&(time_t){now.wall / SECOND}, &time);
    char text[CLOCK_SIZE];
    const char *format = json_string_value(span->text);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* clock_format_check has seen it */
    size_t length = span->locale ? strftime_l(text, sizeof text, format, &time, span->locale)
                                 : strftime(text, sizeof text, format, &time);
#pragma GCC diagnostic pop
    typeset_text(draft, text, length, &span->style);
}

/* The time from now until the instant, which is negative if that has passed. */
static usec time_until(struct draft *draft, const struct span *span, struct deadline instant)
{
    struct moment now = draft->context->now;
    if (instant.mono != NEVER)
        return instant.mono - now.mono;
    usec until = instant.wall - now.wall;
    if (span->precision != PRECISION_DAYS)
        return until;

    /* The days of a calendar have 23 or 25 hours when the clocks change. */
    draft_changes_at(draft, now.mono + HOUR);
    usec on_the_clock = until + utc_offset(instant.wall) - utc_offset(now.wall);
    return (on_the_clock > 0) == (until > 0) ? on_the_clock : until;
}

/* What is left of a countdown, or how long it is since an instant; never less than zero. */
static usec timer_time(struct draft *draft, const struct span *span, struct deadline instant)
{
    usec now = draft->context->now.mono, unit = precision_unit(span->precision);
    usec until = time_until(draft, span, instant);
    if (span->kind == SPAN_SINCE) {
        draft_changes_at(draft, now + (until > 0 ? until + unit : unit - -until % unit));
        return usec_max(-until, 0);
    }
    if (until > 0)
        draft_changes_at(draft, now + (until - 1) % unit + 1);
    return usec_max(until, 0);
}

void figure_add_timer(struct draft *draft, const struct span *span, size_t room)
{
    struct live_value value = {0};
    struct deadline instant = span->end;
    if (span->name && !live_value_find(draft, span, room, &value))
        return;
    if (span->name && !span_instant(span, value.scalar, value.set_at, &instant, draft->warnings)) {
        live_value_add_missing(draft, span, room, json_string_value(value.scalar));
        return;
    }

    enum rounding rounding = span->kind == SPAN_SINCE ? ROUND_DOWN : ROUND_UP;
    usec time = timer_time(draft, span, instant);
    double seconds = (double)duration_round(time, span->precision, rounding) / SECOND;
    struct style style = live_value_style(span, value.is_stale, seconds, NULL);
    if (time == 0 && span->done) {
        typeset_string(draft, span->done, &style);
        return;
    }

    char text[DURATION_TEXT_SIZE];
    enum duration_fit fit = duration_format(text, time, span->precision, rounding, room);
    if (fit != DURATION_WHOLE) {
        warnings_add(draft->warnings, "A %s was shortened to fit a width of %zu",
                     span->kind == SPAN_SINCE ? "\"since\"" : "countdown", room);
    }
    size_t start = draft->count;
    if (fit == DURATION_TOO_WIDE)
        add_too_wide(draft, room, &style);
    else
        typeset_text(draft, text, strlen(text), &style);
    draft_bind_figure(draft, start);
}
