/* Bars, which are drawn to the dot, and charts, which have a cell for each of a value's writes. */
#include "daemon/layout/graphs.h"

#include <math.h>
#include <string.h>

#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/content/art.h"
#include "daemon/content/span_reading.h"
#include "daemon/layout/live_value.h"
#include "daemon/layout/pen.h"
#include "daemon/layout/typeset.h"

enum {
    TRACK_ROW = 3 /* of dots, for the line that stands for the empty part of a bar */
};

struct range {
    double min, max;
};

static int clamp(int number, int most)
{
    return number < 0 ? 0 : number > most ? most : number;
}

/* False if it is a value that is missing, stale or no number. */
static bool find_end(struct draft *draft, const struct span *span, struct range_end end,
                     double *number)
{
    struct value value;
    *number = end.number;
    if (!end.name)
        return true;
    if (!values_find(draft->context->values, end.name, &value) ||
        value.stale_at <= draft->context->now.mono)
        return false;
    draft_changes_at(draft, value.stale_at);
    *number = span_end_reading(span, end.name, value.scalar, draft->warnings);
    return !isnan(*number);
}

/* An end that a chart leaves open is NAN. */
static bool find_range(struct draft *draft, const struct span *span, struct range *range)
{
    if (!find_end(draft, span, span->min, &range->min) ||
        !find_end(draft, span, span->max, &range->max))
        return false;
    if (range->max <= range->min) {
        warnings_add(draft->warnings,
                     "A bar or chart shows as missing: its \"max\" of %.15g must be more than its "
                     "\"min\" of %.15g",
                     range->max, range->min);
        return false;
    }
    return true;
}

/* From 0 to 1. The halves keep the differences of huge numbers finite. */
static double part_of(struct range range, double number)
{
    return (number / 2 - range.min / 2) / (range.max / 2 - range.min / 2);
}

static double keep_in_range(struct draft *draft, const struct span *span, double part,
                            struct range range, double number)
{
    if (part < 0 || part > 1) {
        warnings_add(draft->warnings,
                     "%.15g is outside the %s's range of %.15g to %.15g: set \"min\" and \"max\"",
                     number, span->kind == SPAN_BAR ? "bar" : "chart", range.min, range.max);
    }
    return fmin(fmax(part, 0), 1);
}

/* One cell of a bar, with so many of its columns lit. */
static struct token bar_cell(const struct draft *draft, const struct cell *pen, int lit,
                             bool has_track)
{
    static const uint32_t meanings[CELL_WIDTH + 1] = U" ▎▍▋▊█";
    uint8_t dots[CELL_MAX_HEIGHT] = {0};
    memset(dots, FULL_ROW & ~(FULL_ROW >> lit), (size_t)draft->sign->cell_height);
    if (has_track)
        dots[TRACK_ROW] = FULL_ROW;
    uint32_t empty = has_track ? '-' : ' ';
    return pen_draw(draft, pen, dots, lit ? meanings[lit] : empty,
                    2 * lit > CELL_WIDTH ? pen_block(draft) : empty);
}

static void add_empty_part(struct draft *draft, const struct span *span, size_t cells,
                           const struct style *bar_style)
{
    struct style style = style_over(&span->empty.style, bar_style);
    struct cell pen = pen_create(draft, &style);
    struct token token = bar_cell(draft, &pen, 0, span->empty.is_given);
    if (span->empty.text) {
        size_t start = draft->count;
        typeset_string(draft, span->empty.text, &style);
        token = draft->count > start ? draft->tokens[start] : token;
        draft->count = start;
    }
    draft_insert(draft, draft->count, cells, token);
}

void graph_add_bar(struct draft *draft, const struct span *span, size_t width)
{
    bool has_track = span->empty.is_given && !span->empty.text;
    if (has_track && draft->sign->user_glyphs == 0)
        warnings_add(draft->warnings,
                     "This sign has no user characters: the empty part of a bar shows as \"-\"");
    struct live_value value = {span->fixed};
    if (span->name && !live_value_find(draft, span, width, &value))
        return;
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(value.scalar, space);
    struct reading reading = span_reading(span, span->name, value.scalar, draft->warnings);
    struct range range;
    if (reading.kind != READING_NUMBER || !find_range(draft, span, &range)) {
        live_value_add_missing(draft, span, width, text);
        return;
    }
    bool is_percentage = reading_has_unit(&reading, "%") && isnan(span->scale);
    if (is_percentage)
        range = (struct range){0, 100};
    double part = keep_in_range(draft, span, part_of(range, reading.number), range, reading.number);

    struct style style = live_value_style(span, value.is_stale, reading.number, text);
    struct cell pen = pen_create(draft, &style);
    int lit = (int)lround(part * (double)width * CELL_WIDTH);
    int least = draft->sign->user_glyphs ? 1 : CELL_WIDTH / 2 + 1;
    for (; lit >= least; lit -= CELL_WIDTH, width--)
        draft_add(draft, bar_cell(draft, &pen, clamp(lit, CELL_WIDTH), has_track));
    add_empty_part(draft, span, width, &style);
}

/* One cell of a chart, with so many of its rows lit from the bottom. */
static struct token chart_cell(const struct draft *draft, const struct cell *pen, int lit)
{
    static const uint32_t meanings[] = U" ▁▂▃▄▅▆▇";
    int height = draft->sign->cell_height;
    uint8_t dots[CELL_MAX_HEIGHT] = {0};
    memset(dots + height - lit, FULL_ROW, (size_t)lit);
    uint32_t plain = lit == 0                ? ' '
                     : 3 * lit <= height     ? '_'
                     : 4 * lit <= 3 * height ? '='
                                             : pen_block(draft);
    return pen_draw(draft, pen, dots, lit == height ? U'█' : meanings[lit], plain);
}

/* Sets the ends that were left open to the least and the greatest of the numbers. */
static struct range fit_range(struct range range, const struct span *span, struct history history)
{
    struct range seen = {NAN, NAN};
    for (size_t i = 0; i < history.count; i++) {
        double number = span_scale(span, history.numbers[i]);
        seen = (struct range){fmin(seen.min, number), fmax(seen.max, number)};
    }
    if (isnan(range.min))
        range.min = fmin(seen.min, range.max);
    if (isnan(range.max))
        range.max = fmax(seen.max, range.min);
    return range;
}

/* The least number still lights a row of dots, so that a blank is only ever a gap. */
static int chart_level(struct draft *draft, const struct span *span, struct range range,
                       double number, int dots)
{
    if (isnan(number))
        return 0;
    double part = range.max > range.min ? part_of(range, number) : 0;
    return 1 + (int)lround(keep_in_range(draft, span, part, range, number) * (dots - 1));
}

int graph_add_chart(struct draft *draft, const struct span *span, size_t width)
{
    if (draft->sign->user_glyphs == 0)
        warnings_add(
            draft->warnings,
            "This sign has no user characters: a chart shows only three levels in each row");
    struct live_value value;
    if (!live_value_find(draft, span, width, &value))
        return 1;
    span_reading(span, span->name, value.scalar, draft->warnings);
    double only = reading_of(value.scalar).number;
    struct history history = values_history(draft->context->values, span->name, width);
    if (history.count == 0)
        history = (struct history){&only, 1};
    struct range range;
    if (!find_range(draft, span, &range) || (history.count == 1 && isnan(only))) {
        live_value_add_missing(draft, span, width, json_string_value(value.scalar));
        return 1;
    }
    range = fit_range(range, span, history);

    int rows = draft_fit_height(draft, span->height ? span->height : 1),
        cell_height = draft->sign->cell_height;
    draft_insert(draft, draft->count, width - history.count, (struct token){CELL_BLANK});
    for (size_t i = 0; i < history.count; i++) {
        double number = span_scale(span, history.numbers[i]);
        struct style style = live_value_style(span, value.is_stale, number, NULL);
        struct cell pen = pen_create(draft, &style);
        int level = chart_level(draft, span, range, number, rows * cell_height);
        draft_add(draft, chart_cell(draft, &pen,
                                    clamp(level - draft->tall.row * cell_height, cell_height)));
    }
    return rows;
}
