/* Lays spans side by side in a given width: a line of the sign, or a cell of a table. */
#include "daemon/layout/field.h"

#include <assert.h>
#include <ctype.h>

#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/layout/big.h"
#include "daemon/layout/cut.h"
#include "daemon/layout/figures.h"
#include "daemon/layout/gaps.h"
#include "daemon/layout/graphs.h"
#include "daemon/layout/pen.h"
#include "daemon/layout/scroller.h"
#include "daemon/layout/typeset.h"

static const struct token padding = {{.ch = ' '}};

/* How the cells that a run's other spans leave are shared out. */
struct shares {
    size_t slack;
    size_t stretching; /* spans that are still to take a share as their width */
    size_t pushed;     /* failing those, spans that are still to have a share put before them */

    size_t big_room;  /* for each big figure without a width */
    bool is_overfull; /* even without those, so that no figure can be big */
};

struct blinking {
    bool always, ever;
};

static void note_blinking(struct draft *draft, const struct span *span, const struct style *inner,
                          struct blinking *blinking)
{
    struct style style = style_over(inner, &span->style);
    struct cell pen = pen_create(draft, &style);
    blinking->always &= cell_blinks(&pen);
    blinking->ever |= cell_blinks(&pen);
}

uint16_t span_blink_group(struct draft *draft, const struct span *span)
{
    struct blinking blinking = {.always = true};
    note_blinking(draft, span, &span->style, &blinking);
    for (size_t i = 0; i < span->thresholds.count; i++)
        note_blinking(draft, span, &span->thresholds.items[i].style, &blinking);
    const struct placeholder *others[] = {&span->missing, &span->stale, &span->empty};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (others[i]->is_given)
            note_blinking(draft, span, &others[i]->style, &blinking);
    }
    if (blinking.always || !blinking.ever)
        return blinking.always ? ALWAYS_BLINKS : 0;
    return (uint16_t)(ALWAYS_BLINKS + 1 + (span - draft->content->spans));
}

void field_fit(struct draft *draft, size_t start, size_t width, int align, bool scrolls)
{
    size_t end = start + width;
    for (size_t i = start; i < draft->count; i++) {
        if (draft->tokens[i].kind == TOKEN_LINE_END)
            draft->tokens[i].kind = TOKEN_SPACE;
    }
    if (draft->count > end && !draft_is_blank(draft, end, draft->count)) {
        if (scrolls && scroll_field(draft, start, width))
            return;
        warnings_add(
            draft->warnings,
            scrolls ? "Text was clipped to a \"width\" of %zu, because this sign cannot scroll it"
                    : "Text was clipped to fit a \"width\" of %zu",
            width);
        cut_mask_number(draft, start, end, draft->count);
    }
    if (draft->count > end)
        draft->count = end;

    size_t slack = end - draft->count, before = align_margin(align, slack);
    draft_insert(draft, draft->count, slack - before, SPACE_TOKEN);
    draft_insert(draft, start, before, SPACE_TOKEN);
}

/* Returns how many rows high the span is. */
static int add_span_tokens(struct draft *draft, const struct span *span, size_t width, size_t room)
{
    switch (span->kind) {
    case SPAN_VALUE:
        figure_add_value(draft, span, room);
        break;
    case SPAN_BAR:
        graph_add_bar(draft, span, width);
        break;
    case SPAN_CHART:
        return graph_add_chart(draft, span, width);
    case SPAN_GLYPH:
        typeset_glyph(draft, span->name, &span->style);
        break;
    case SPAN_CLOCK:
        figure_add_clock(draft, span);
        break;
    case SPAN_COUNTDOWN:
    case SPAN_SINCE:
        figure_add_timer(draft, span, room);
        break;
    default:
        typeset_string(draft, span->text, &span->style);
    }
    return 1;
}

/* The widest that a field can be and yet stay in one piece. */
static size_t widest_field(const struct draft *draft, const struct run *run, uint16_t blinks)
{
    if (run->may_be_longer)
        return SPAN_MAX_WIDTH;
    return run->width - (run->wraps && draft->needs_gaps && blinks ? GAPS_AROUND : 0);
}

/* In the rows above a span's own, it only keeps its place. */
static void note_height(struct draft *draft, size_t start, int height)
{
    if (height > draft->tall.height)
        draft->tall.height = height;
    for (size_t i = start; draft->tall.row >= height && i < draft->count; i++)
        draft->tokens[i].cell = CELL_BLANK;
}

/* `width` is 0 for as wide as it comes. */
static void add_span(struct draft *draft, const struct run *run, const struct span *span,
                     size_t width, const struct shares *shares)
{
    uint16_t blinks = span_blink_group(draft, span);
    size_t start = draft->count, widest = widest_field(draft, run, blinks);
    if (width > widest) {
        if (span->width)
            warnings_add(draft->warnings, "A \"width\" of %zu was reduced to %zu to fit the sign",
                         width, widest);
        width = widest;
    }
    bool scrolls = span->overflow == SPAN_SCROLLS;
    int height = add_span_tokens(draft, span, width,
                                 scrolls ? SPAN_MAX_WIDTH
                                 : width ? width
                                         : widest);
    if (span->size == SIZE_BIG)
        height = big_enlarge(draft, span, start,
                             shares->is_overfull ? 0
                             : width             ? width
                                                 : shares->big_room);
    if (draft->sign->blink_needs_gaps)
        gaps_blink_together(draft, start);
    note_height(draft, start, height);
    if (draft->count > start)
        draft->tokens[start].starts_span = true;

    if (scrolls && draft->sign->row_time && span->kind == SPAN_VALUE &&
        draft->count - start <= width)
        warnings_add(draft->warnings, "This sign cannot scroll: a long value will be clipped");
    if (width) {
        field_fit(draft, start, width, span->align == UNSET ? draft->content->align : span->align,
                  scrolls);
        draft_bind(draft, start);
    }
    for (size_t i = start; i < draft->count; i++)
        draft->tokens[i].blinks = draft->tokens[i].kind == TOKEN_SOLID ? blinks : 0;
}

static bool stretches(const struct span *span)
{
    return !span->width &&
           (span->kind == SPAN_BAR || span->kind == SPAN_CHART || span->overflow == SPAN_SCROLLS);
}

static bool is_pushed(const struct run *run, const struct span *span)
{
    return !span->width && span != run->first && span->align != UNSET && span->align != ALIGN_LEFT;
}

static bool is_open_big(const struct span *span)
{
    return span->size == SIZE_BIG && !span->width && !stretches(span);
}

/*
 * Measures by composing the spans that do not stretch, and then takes that back. Without `shares`,
 * big figures that have no width are left out too.
 */
static struct run_size measure(struct draft *draft, const struct run *run,
                               const struct shares *shares)
{
    struct draft_mark mark = draft_begin_trial(draft);
    struct run_size size = {0};
    for (const struct span *span = run->first; span < run->end && draft->count <= MAX_TOKENS;
         span++) {
        if (draft->needs_gaps && (!run->is_cell || stretches(span)) &&
            span_blink_group(draft, span))
            size.cells += GAPS_AROUND;
        size.stretches |= stretches(span);
        if (!stretches(span) && (shares || !is_open_big(span)))
            add_span(draft, run, span, (size_t)span->width, shares ? shares : &(struct shares){0});
    }
    if (draft->needs_gaps && run->is_cell)
        gaps_insert(draft, mark.count);
    for (size_t i = draft->count; i > mark.count; i--) {
        const struct token *token = &draft->tokens[i - 1];
        if (token->kind == TOKEN_LINE_END && run->wraps)
            break;
        size.cells++;
        size.has_words |=
            !token->is_figure && (token->cell.ch > 127 || isalpha((int)token->cell.ch));
    }
    draft_end_trial(draft, mark);
    return size;
}

/* Counts the spans that take a share, and gives the big figures theirs, which comes first. */
static struct shares plan_shares(struct draft *draft, const struct run *run)
{
    struct shares shares = {0};
    size_t big = 0, open_big = 0;
    for (const struct span *span = run->first; span < run->end; span++) {
        shares.stretching += stretches(span);
        shares.pushed += is_pushed(run, span);
        big += span->size == SIZE_BIG;
        open_big += is_open_big(span);
    }
    if (big > 0) {
        size_t used = measure(draft, run, NULL).cells + shares.stretching * NARROWEST_STRETCH;
        used += shares.stretching ? 0 : shares.pushed;
        shares.is_overfull = used > run->width;
        shares.big_room = shares.is_overfull || !open_big ? 0 : (run->width - used) / open_big;
    }
    if (shares.stretching)
        shares.pushed = 0;
    return shares;
}

struct run_size run_measure(struct draft *draft, const struct run *run)
{
    struct shares shares = plan_shares(draft, run);
    struct run_size size = measure(draft, run, &shares);
    size.cells += shares.stretching * NARROWEST_STRETCH + shares.pushed;
    return size;
}

static size_t next_share(struct shares *shares, size_t *sharers)
{
    assert(*sharers > 0);
    size_t share = shares->slack / (*sharers)--;
    shares->slack -= share;
    return share;
}

/* Parts the span at `at` from the one before, with a space that arrange.c widens if it can. */
static void add_push(struct draft *draft, size_t at, int align)
{
    if (draft->tokens[at - 1].kind == TOKEN_SPACE)
        at--;
    else if (draft->tokens[at].kind != TOKEN_SPACE && draft->tokens[at - 1].kind != TOKEN_LINE_END)
        draft_insert(draft, at, 1, SPACE_TOKEN);
    if (draft->tokens[at].kind == TOKEN_SPACE)
        draft->tokens[at].push = (uint8_t)align;
}

bool run_add(struct draft *draft, const struct run *run)
{
    struct shares shares = plan_shares(draft, run);
    if (shares.stretching || shares.pushed) {
        size_t used = measure(draft, run, &shares).cells;
        shares.slack = used < run->width ? run->width - used : 0;
    }
    bool is_tight = shares.slack < shares.pushed, is_spread = shares.pushed && !is_tight;

    size_t run_start = draft->count;
    for (const struct span *span = run->first; span < run->end && draft->count <= MAX_TOKENS;
         span++) {
        size_t width = (size_t)span->width, start = draft->count;
        if (stretches(span)) {
            width = next_share(&shares, &shares.stretching);
            if (width < NARROWEST_STRETCH)
                width = run->wraps ? run->width : width ? width : 1;
        } else if (is_spread && is_pushed(run, span)) {
            size_t share = next_share(&shares, &shares.pushed);
            size_t margin = shares.pushed ? share : align_margin(span->align, share);
            draft_insert(draft, start, margin ? margin : 1, padding);
        }
        add_span(draft, run, span, width, &shares);
        if (is_tight && is_pushed(run, span) && start > run_start && draft->count > start)
            add_push(draft, start, span->align);
    }
    return is_spread;
}
