/* The spans that change by themselves: values, bars, clocks and countdowns. */
#include "daemon/layout/figures.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/content/art.h"
#include "daemon/layout/pen.h"
#include "daemon/layout/typeset.h"

enum {
    NUMBER_SIZE = DBL_MAX_10_EXP + SPAN_MAX_DECIMALS + 8,
    CLOCK_SIZE = CLOCK_FORMAT_MAX / 4 * 100, /* "%99c" over and over */
    HASH = '#',
};

static void changes_at(struct draft *draft, usec when)
{
    draft->next_change = usec_min(draft->next_change, when);
}

static void add_ascii(struct draft *draft, const char *text, const struct style *style)
{
    typeset_text(draft, text, strlen(text), style);
}

static void add_hashes(struct draft *draft, size_t count, const struct style *style)
{
    struct cell pen = pen_create(draft, style);
    draft_insert(draft, draft->count, count,
                 (struct token){pen_write(&pen, HASH), .glyph_priority = GLYPH_PRIORITY_CURSOR});
}

static struct style style_for(const struct span *span, double number, const char *text)
{
    const struct threshold *threshold = thresholds_match(&span->thresholds, number, text);
    return threshold ? style_over(&threshold->style, &span->style) : span->style;
}

static void add_placeholder(struct draft *draft, const struct span *span, const json_t *text,
                            size_t room)
{
    if (text)
        typeset_string(draft, text, &span->style);
    else
        add_ascii(draft, room > 1 ? "--" : "-", &span->style);
}

/* The span's value; or NULL, having added what stands in for one that is missing or stale. */
static const json_t *find_value(struct draft *draft, const struct span *span, size_t room)
{
    struct value value;
    if (!values_find(draft->context->values, span->name, &value)) {
        add_placeholder(draft, span, span->missing, room);
        return NULL;
    }
    usec stale_at = usec_min(value.stale_at, span->ttl ? value.set_at + span->ttl : NEVER);
    if (draft->context->now.mono >= stale_at) {
        add_placeholder(draft, span, span->stale ? span->stale : span->missing, room);
        return NULL;
    }
    changes_at(draft, stale_at);
    return value.scalar;
}

/* Halves round away from zero, as people expect and printf does not; nor is there a "-0.0". */
static size_t format_number(char text[NUMBER_SIZE], double number, int decimals)
{
    double scale = pow(10, decimals);
    if (fabs(number) * scale < 1e15)
        number = round(number * scale) / scale;
    return (size_t)snprintf(text, NUMBER_SIZE, "%.*f", decimals, number == 0 ? 0 : number);
}

static void add_number(struct draft *draft, const struct span *span, const char *written,
                       double number, size_t room, const struct style *style)
{
    char text[NUMBER_SIZE];
    int decimals = span->decimals;
    if (decimals != UNSET) {
        format_number(text, number, decimals);
        written = text;
    }
    if (strlen(written) <= room) {
        add_ascii(draft, written, style);
        return;
    }

    for (decimals = decimals == UNSET ? SPAN_MAX_DECIMALS : decimals; decimals >= 0; decimals--) {
        if (format_number(text, number, decimals) <= room) {
            warnings_add(draft->warnings, "The value \"%s\" was rounded to fit a width of %zu",
                         span->name, room);
            add_ascii(draft, text, style);
            return;
        }
    }
    warnings_add(draft->warnings,
                 "The value \"%s\" does not fit a width of %zu, and shows as \"#\"", span->name,
                 room);
    add_hashes(draft, room, style);
}

static bool is_plain_number(const char *text)
{
    double number;
    return !text[strspn(text, " 0123456789+-.eE")] && parse_number(text, &number);
}

void figure_add_value(struct draft *draft, const struct span *span, size_t room)
{
    const json_t *scalar = find_value(draft, span, room);
    if (!scalar)
        return;
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(scalar, space);
    size_t length = json_is_string(scalar) ? json_string_length(scalar) : strlen(text);
    double number = value_number(scalar);
    struct style style = style_for(span, number, text);

    size_t start = draft->count;
    bool is_number = length == strlen(text) && is_plain_number(text);
    if (is_number)
        add_number(draft, span, text, number, room, &style);
    else
        typeset_text(draft, text, length, &style);
    for (size_t i = start; i < draft->count; i++) {
        draft->tokens[i].is_figure = true;
        draft->tokens[i].bound = is_number && i > start;
    }
}

static bool is_in_number(const struct token *token)
{
    uint32_t ch = token->cell.ch;
    return token->is_figure && ch < 128 && strchr("0123456789.,:e+-", (int)ch);
}

static bool is_digit(const struct token *token)
{
    return token->cell.ch >= '0' && token->cell.ch <= '9';
}

void figure_mask_cut(struct draft *draft, size_t start, size_t cut, size_t end)
{
    struct token *tokens = draft->tokens;
    bool loses_digits = false;
    for (size_t i = cut; i < end && is_in_number(&tokens[i]); i++)
        loses_digits |= is_digit(&tokens[i]);

    size_t first = cut;
    for (size_t i = cut; loses_digits && i > start && is_in_number(&tokens[i - 1]); i--)
        first = is_digit(&tokens[i - 1]) ? i - 1 : first;
    for (size_t i = first; i < cut; i++)
        tokens[i].cell.ch = HASH;
}

/* One cell of a bar, with so many of its columns lit. */
static struct token bar_cell(const struct draft *draft, const struct cell *pen, int lit)
{
    static const uint32_t meanings[CELL_WIDTH + 1] = U" ▎▍▋▊█";
    uint32_t block = draft_rom_has(draft, U'█') ? U'█' : HASH;
    uint32_t whole = 2 * lit > CELL_WIDTH ? block : ' ';
    if (lit == 0 || draft->sign->user_glyphs == 0 || meanings[lit] == block)
        return (struct token){pen_write(pen, whole), .glyph_priority = GLYPH_PRIORITY_CURSOR};

    struct token token = {pen_write(pen, meanings[lit]), .fallback = whole,
                          .glyph_priority = GLYPH_PRIORITY_BAR};
    token.cell.flags |= CELL_DRAWN;
    memset(token.cell.dots, FULL_ROW & ~(FULL_ROW >> lit), (size_t)draft->sign->cell_height);
    return token;
}

void figure_add_bar(struct draft *draft, const struct span *span, size_t width)
{
    const json_t *scalar = span->name ? find_value(draft, span, width) : span->fixed;
    if (!scalar)
        return;
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(scalar, space);
    double number = value_number(scalar), percent;
    if (isnan(number)) {
        warnings_add(draft->warnings, "A bar needs a number, and its value is \"%.40s\"", text);
        add_placeholder(draft, span, span->missing, width);
        return;
    }
    double part = parse_percentage(text, &percent) ? percent / 100
                                                   : (number - span->min) / (span->max - span->min);
    if (part < 0 || part > 1) {
        warnings_add(draft->warnings,
                     "%.40s is off the end of a bar from %.15g to %.15g: set \"min\" and \"max\"",
                     text, span->min, span->max);
    }

    struct style style = style_for(span, number, text);
    struct cell pen = pen_create(draft, &style);
    int lit = (int)lround(fmin(fmax(part, 0), 1) * (double)width * CELL_WIDTH);
    for (size_t i = 0; i < width; i++, lit -= CELL_WIDTH)
        draft_add(draft, bar_cell(draft, &pen, lit < 0 ? 0 : lit > CELL_WIDTH ? CELL_WIDTH : lit));
}

void figure_add_clock(struct draft *draft, const struct span *span)
{
    struct moment now = draft->context->now;
    changes_at(draft, now.mono + span->tick - now.wall % span->tick);

    struct tm time;
    char text[CLOCK_SIZE];
    localtime_r(&(time_t){now.wall / SECOND}, &time);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* clock_format_check has seen it */
    size_t length = strftime(text, sizeof text, json_string_value(span->text), &time);
#pragma GCC diagnostic pop
    typeset_text(draft, text, length, &span->style);
}

static const usec precision_units[] = {SECOND, MINUTE, HOUR, DAY};

/* Up, so that zero shows only when the time has come. */
static usec round_up(usec left, enum precision precision)
{
    usec unit = precision_units[precision];
    return (left + unit - 1) / unit * unit;
}

static size_t format_time_left(char text[NUMBER_SIZE], usec left, enum precision precision)
{
    left = round_up(left, precision);
    int days = (int)(left / DAY), hours = (int)(left % DAY / HOUR);
    int minutes = (int)(left % HOUR / MINUTE), seconds = (int)(left % MINUTE / SECOND);
    if (precision == PRECISION_DAYS)
        return (size_t)snprintf(text, NUMBER_SIZE, "%dd", days);

    int length = days ? snprintf(text, NUMBER_SIZE, "%dd ", days) : 0;
    char *rest = text + length;
    size_t size = NUMBER_SIZE - (size_t)length;
    if (precision == PRECISION_HOURS)
        length += snprintf(rest, size, "%dh", hours);
    else if (precision == PRECISION_MINUTES && left < HOUR)
        length += snprintf(rest, size, "%dm", minutes);
    else if (precision == PRECISION_MINUTES)
        length += snprintf(rest, size, "%dh %02dm", hours, minutes);
    else if (left < HOUR)
        length += snprintf(rest, size, "%02d:%02d", minutes, seconds);
    else
        length += snprintf(rest, size, "%0*d:%02d:%02d", days ? 2 : 1, hours, minutes, seconds);
    return (size_t)length;
}

static usec time_left(struct draft *draft, const struct span *span)
{
    struct moment now = draft->context->now;
    bool by_calendar = span->end.mono == NEVER;
    usec left = usec_max(by_calendar ? span->end.wall - now.wall : span->end.mono - now.mono, 0);
    if (left > 0)
        changes_at(draft, now.mono + (left - 1) % precision_units[span->precision] + 1);
    if (by_calendar) /* which may be stepped at any time */
        changes_at(draft, now.mono + MINUTE);
    return left;
}

void figure_add_countdown(struct draft *draft, const struct span *span, size_t room)
{
    usec left = time_left(draft, span);
    struct style style = style_for(span, (double)round_up(left, span->precision) / SECOND, NULL);
    if (left == 0 && span->done) {
        typeset_string(draft, span->done, &style);
        return;
    }

    char text[NUMBER_SIZE];
    int precision = span->precision;
    while (precision <= PRECISION_DAYS && format_time_left(text, left, precision) > room)
        precision++;
    if (precision != span->precision)
        warnings_add(draft->warnings, "A countdown was shortened to fit a width of %zu", room);

    size_t start = draft->count;
    if (precision > PRECISION_DAYS ||
        (precision != span->precision && left < precision_units[precision]))
        add_hashes(draft, room, &style); /* "1h" for ten minutes would be a false figure */
    else
        add_ascii(draft, text, &style);
    for (size_t i = start; i < draft->count; i++) {
        draft->tokens[i].kind = TOKEN_SOLID;
        draft->tokens[i].is_figure = true;
        draft->tokens[i].bound = i > start;
    }
}
