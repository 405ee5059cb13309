/* Turns the content's spans into tokens, line by line, with each field at its width. */
#include "daemon/layout/compose.h"

#include "daemon/base/warnings.h"
#include "daemon/layout/figures.h"
#include "daemon/layout/gaps.h"
#include "daemon/layout/pen.h"
#include "daemon/layout/typeset.h"

enum {
    ALWAYS_BLINKS = 1,
    NARROWEST_BAR = 3,
};

static const struct token padding = {{.ch = ' '}};

/* For struct token. It also brings out the warnings of thresholds that do not hold as yet. */
static uint16_t blink_group(struct job *job, const struct span *span)
{
    struct cell pen = pen_create(job, &span->style);
    bool always = cell_blinks(&pen), ever = always;
    for (size_t i = 0; i < span->thresholds.count; i++) {
        struct style style = style_over(&span->thresholds.items[i].style, &span->style);
        pen = pen_create(job, &style);
        always &= cell_blinks(&pen);
        ever |= cell_blinks(&pen);
    }
    return always || !ever ? always : (uint16_t)(ALWAYS_BLINKS + 1 + (span - job->content->spans));
}

/* The widest that a field can be and yet stay in one piece. */
static size_t widest_field(const struct job *job, uint16_t blinks)
{
    if (job->overflow == OVERFLOW_SCROLL)
        return SPAN_MAX_WIDTH;
    return (size_t)job->sign->columns - (job->needs_gaps && blinks ? GAPS_AROUND : 0);
}

static void add_subject(struct job *job, const struct span *span, size_t room)
{
    switch (span->kind) {
    case SPAN_VALUE:
        figure_add_value(job, span, room);
        break;
    case SPAN_BAR:
        figure_add_bar(job, span, room);
        break;
    case SPAN_GLYPH:
        typeset_glyph(job, span->name, &span->style);
        break;
    case SPAN_CLOCK:
        figure_add_clock(job, span);
        break;
    case SPAN_COUNTDOWN:
        figure_add_countdown(job, span, room);
        break;
    default:
        typeset_string(job, span->text, &span->style);
    }
}

static size_t share_before(size_t slack, int align)
{
    return align == ALIGN_RIGHT ? slack : align == ALIGN_CENTER ? slack / 2 : 0;
}

/* Cuts or pads the tokens from `start` on, and makes them one piece that never wraps. */
static void make_field(struct job *job, const struct span *span, size_t start, size_t width)
{
    size_t end = start + width;
    for (size_t i = end; i < job->count; i++) {
        if (!cell_is_blank(&job->tokens[i].cell)) {
            warnings_add(job->warnings, "Text was clipped to fit a \"width\" of %zu", width);
            figure_blot_cut(job, start, end, job->count);
            break;
        }
    }
    if (job->count > end)
        job->count = end;

    size_t slack = end - job->count;
    size_t before = share_before(slack, span->align == UNSET ? job->content->align : span->align);
    job_insert(job, job->count, slack - before, padding);
    job_insert(job, start, before, padding);
    for (size_t i = start; i < end; i++) {
        job->tokens[i].kind = TOKEN_SOLID;
        job->tokens[i].bound = i > start;
    }
}

/* `width` is 0 for as wide as it comes. */
static void add_span(struct job *job, const struct span *span, size_t width)
{
    uint16_t blinks = blink_group(job, span);
    size_t start = job->count, widest = widest_field(job, blinks);
    if (width > widest) {
        if (span->width)
            warnings_add(job->warnings, "A \"width\" of %zu was cut to the %zu that fit", width,
                         widest);
        width = widest;
    }
    add_subject(job, span, width ? width : widest);
    if (width)
        make_field(job, span, start, width);
    for (size_t i = start; i < job->count; i++)
        job->tokens[i].blinks = job->tokens[i].kind == TOKEN_SOLID ? blinks : 0;
}

static bool is_open_bar(const struct span *span)
{
    return span->kind == SPAN_BAR && !span->width;
}

static bool is_pushed(const struct span *span)
{
    return !span->width && !span->starts_line && span->align != UNSET && span->align != ALIGN_LEFT;
}

/* Bars without a width share what is left of the row; failing those, spans that are pushed over. */
struct stretch {
    size_t slack;
    size_t bars, pushed;
};

static size_t take_share(struct stretch *stretch, size_t *takers)
{
    size_t share = stretch->slack / (*takers)--;
    stretch->slack -= share;
    return share;
}

static void add_spans(struct job *job, const struct span *span, const struct span *end,
                      struct stretch stretch)
{
    for (; span < end && job->count <= MAX_TOKENS; span++) {
        size_t width = (size_t)span->width;
        if (is_open_bar(span)) {
            width = take_share(&stretch, &stretch.bars);
            if (width < NARROWEST_BAR)
                width = (size_t)job->sign->columns;
        } else if (stretch.pushed && is_pushed(span)) {
            size_t share = take_share(&stretch, &stretch.pushed);
            job_insert(job, job->count, stretch.pushed ? share : share_before(share, span->align),
                       padding);
        }
        add_span(job, span, width);
    }
}

/* Measures by composing the line without its stretch, and then takes that back. */
static struct stretch measure_stretch(struct job *job, const struct span *first,
                                      const struct span *end)
{
    struct stretch stretch = {0};
    for (const struct span *span = first; span < end; span++) {
        stretch.bars += is_open_bar(span);
        stretch.pushed += is_pushed(span);
    }
    if (stretch.bars)
        stretch.pushed = 0;
    else if (!stretch.pushed)
        return stretch;

    size_t start = job->count, used = 0;
    for (const struct span *span = first; span < end && job->count <= MAX_TOKENS; span++) {
        used += job->needs_gaps && blink_group(job, span) ? GAPS_AROUND : 0;
        if (!is_open_bar(span))
            add_span(job, span, (size_t)span->width);
    }
    for (; job->count > start && job->tokens[job->count - 1].kind != TOKEN_LINE_END; job->count--)
        used++;
    job->count = start;
    stretch.slack = used < (size_t)job->sign->columns ? (size_t)job->sign->columns - used : 0;
    return stretch;
}

static void add_line(struct job *job, const struct span *first, const struct span *end)
{
    struct stretch stretch = measure_stretch(job, first, end);
    size_t start = job->count;
    add_spans(job, first, end, stretch);
    if (job->count == start || job->tokens[job->count - 1].kind != TOKEN_LINE_END)
        job_add(job, (struct token){CELL_BLANK, .kind = TOKEN_LINE_END});

    int align = first->align != UNSET && !first->width ? first->align : job->content->align;
    for (size_t i = start; i < job->count; i++)
        job->tokens[i].align = (uint8_t)(stretch.pushed && stretch.slack ? ALIGN_LEFT : align);
}

static bool all_blink(struct job *job)
{
    for (size_t i = 0; i < job->content->span_count; i++) {
        const struct span *span = &job->content->spans[i];
        bool is_empty = span->kind == SPAN_TEXT && json_string_length(span->text) == 0;
        if (!is_empty && blink_group(job, span) != ALWAYS_BLINKS)
            return false;
    }
    return true;
}

void compose(struct job *job)
{
    job->needs_gaps = job->sign->blink_needs_gaps && !all_blink(job);
    const struct span *spans = job->content->spans;
    for (size_t first = 0, end; first < job->content->span_count; first = end) {
        for (end = first + 1; end < job->content->span_count && !spans[end].starts_line;)
            end++;
        add_line(job, &spans[first], &spans[end]);
        if (job->count > MAX_TOKENS) {
            warnings_add(job->warnings, "Text was clipped after about %d characters", MAX_TOKENS);
            break;
        }
    }
    if (job->needs_gaps)
        gaps_insert(job);
}
