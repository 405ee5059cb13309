/* Turns the content's spans into tokens, line by line, with each field at its width. */
#include "daemon/layout/compose.h"

#include <assert.h>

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

/* The span's number for `token.blinks`. It also warns of styles in thresholds that do not hold yet.
 */
static uint16_t blink_group(struct draft *draft, const struct span *span)
{
    struct cell pen = pen_create(draft, &span->style);
    bool always = cell_blinks(&pen), ever = always;
    for (size_t i = 0; i < span->thresholds.count; i++) {
        struct style style = style_over(&span->thresholds.items[i].style, &span->style);
        pen = pen_create(draft, &style);
        always &= cell_blinks(&pen);
        ever |= cell_blinks(&pen);
    }
    return always || !ever ? always
                           : (uint16_t)(ALWAYS_BLINKS + 1 + (span - draft->content->spans));
}

/* The widest that a field can be and yet stay in one piece. */
static size_t widest_field(const struct draft *draft, uint16_t blinks)
{
    if (draft->overflow == OVERFLOW_SCROLL)
        return SPAN_MAX_WIDTH;
    return (size_t)draft->sign->columns - (draft->needs_gaps && blinks ? GAPS_AROUND : 0);
}

static void add_span_tokens(struct draft *draft, const struct span *span, size_t room)
{
    switch (span->kind) {
    case SPAN_VALUE:
        figure_add_value(draft, span, room);
        break;
    case SPAN_BAR:
        figure_add_bar(draft, span, room);
        break;
    case SPAN_GLYPH:
        typeset_glyph(draft, span->name, &span->style);
        break;
    case SPAN_CLOCK:
        figure_add_clock(draft, span);
        break;
    case SPAN_COUNTDOWN:
        figure_add_countdown(draft, span, room);
        break;
    default:
        typeset_string(draft, span->text, &span->style);
    }
}

static size_t share_before(size_t slack, int align)
{
    return align == ALIGN_RIGHT ? slack : align == ALIGN_CENTER ? slack / 2 : 0;
}

/* Cuts or pads the tokens from `start` on, and makes them one piece that never wraps. */
static void make_field(struct draft *draft, const struct span *span, size_t start, size_t width)
{
    size_t end = start + width;
    for (size_t i = end; i < draft->count; i++) {
        if (!cell_is_blank(&draft->tokens[i].cell)) {
            warnings_add(draft->warnings, "Text was clipped to fit a \"width\" of %zu", width);
            figure_mask_cut(draft, start, end, draft->count);
            break;
        }
    }
    if (draft->count > end)
        draft->count = end;

    size_t slack = end - draft->count;
    size_t before = share_before(slack, span->align == UNSET ? draft->content->align : span->align);
    draft_insert(draft, draft->count, slack - before, padding);
    draft_insert(draft, start, before, padding);
    for (size_t i = start; i < end; i++) {
        draft->tokens[i].kind = TOKEN_SOLID;
        draft->tokens[i].bound = i > start;
    }
}

/* `width` is 0 for as wide as it comes. */
static void add_span(struct draft *draft, const struct span *span, size_t width)
{
    uint16_t blinks = blink_group(draft, span);
    size_t start = draft->count, widest = widest_field(draft, blinks);
    if (width > widest) {
        if (span->width)
            warnings_add(draft->warnings, "A \"width\" of %zu was cut to the %zu that fit", width,
                         widest);
        width = widest;
    }
    add_span_tokens(draft, span, width ? width : widest);
    if (width)
        make_field(draft, span, start, width);
    for (size_t i = start; i < draft->count; i++)
        draft->tokens[i].blinks = draft->tokens[i].kind == TOKEN_SOLID ? blinks : 0;
}

static bool is_stretching_bar(const struct span *span)
{
    return span->kind == SPAN_BAR && !span->width;
}

static bool is_pushed(const struct span *span)
{
    return !span->width && !span->starts_line && span->align != UNSET && span->align != ALIGN_LEFT;
}

/* What is left of a row goes to its bars without a width, or else before its aligned spans. */
struct stretch {
    size_t slack;
    size_t bars, pushed;
};

static size_t next_share(struct stretch *stretch, size_t *sharers)
{
    assert(*sharers > 0);
    size_t share = stretch->slack / (*sharers)--;
    stretch->slack -= share;
    return share;
}

static void add_spans(struct draft *draft, const struct span *span, const struct span *end,
                      struct stretch stretch)
{
    for (; span < end && draft->count <= MAX_TOKENS; span++) {
        size_t width = (size_t)span->width;
        if (is_stretching_bar(span)) {
            width = next_share(&stretch, &stretch.bars);
            if (width < NARROWEST_BAR)
                width = (size_t)draft->sign->columns;
        } else if (stretch.pushed && is_pushed(span)) {
            size_t share = next_share(&stretch, &stretch.pushed);
            draft_insert(draft, draft->count,
                         stretch.pushed ? share : share_before(share, span->align), padding);
        }
        add_span(draft, span, width);
    }
}

/* Measures by composing the line without its stretch, and then takes that back. */
static struct stretch measure_stretch(struct draft *draft, const struct span *first,
                                      const struct span *end)
{
    struct stretch stretch = {0};
    for (const struct span *span = first; span < end; span++) {
        stretch.bars += is_stretching_bar(span);
        stretch.pushed += is_pushed(span);
    }
    if (stretch.bars)
        stretch.pushed = 0;
    else if (!stretch.pushed)
        return stretch;

    size_t start = draft->count, used = 0;
    for (const struct span *span = first; span < end && draft->count <= MAX_TOKENS; span++) {
        used += draft->needs_gaps && blink_group(draft, span) ? GAPS_AROUND : 0;
        if (!is_stretching_bar(span))
            add_span(draft, span, (size_t)span->width);
    }
    for (; draft->count > start && draft->tokens[draft->count - 1].kind != TOKEN_LINE_END;
         draft->count--)
        used++;
    draft->count = start;
    stretch.slack = used < (size_t)draft->sign->columns ? (size_t)draft->sign->columns - used : 0;
    return stretch;
}

static void add_line(struct draft *draft, const struct span *first, const struct span *end)
{
    struct stretch stretch = measure_stretch(draft, first, end);
    size_t start = draft->count;
    add_spans(draft, first, end, stretch);
    if (draft->count == start || draft->tokens[draft->count - 1].kind != TOKEN_LINE_END)
        draft_add(draft, (struct token){CELL_BLANK, .kind = TOKEN_LINE_END});

    int align = first->align != UNSET && !first->width ? first->align : draft->content->align;
    for (size_t i = start; i < draft->count; i++)
        draft->tokens[i].align = (uint8_t)(stretch.pushed && stretch.slack ? ALIGN_LEFT : align);
}

static bool all_blink(struct draft *draft)
{
    for (size_t i = 0; i < draft->content->span_count; i++) {
        const struct span *span = &draft->content->spans[i];
        bool is_empty = span->kind == SPAN_TEXT && json_string_length(span->text) == 0;
        if (!is_empty && blink_group(draft, span) != ALWAYS_BLINKS)
            return false;
    }
    return true;
}

void compose(struct draft *draft)
{
    draft->needs_gaps = draft->sign->blink_needs_gaps && !all_blink(draft);
    const struct span *spans = draft->content->spans;
    for (size_t first = 0, end; first < draft->content->span_count; first = end) {
        for (end = first + 1; end < draft->content->span_count && !spans[end].starts_line;)
            end++;
        add_line(draft, &spans[first], &spans[end]);
        if (draft->count > MAX_TOKENS) {
            warnings_add(draft->warnings, "Text was clipped after about %d characters", MAX_TOKENS);
            break;
        }
    }
    if (draft->needs_gaps)
        gaps_insert(draft);
}
