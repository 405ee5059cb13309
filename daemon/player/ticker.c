/* Plans each move of the scrolling text, and keeps its position when the text changes. */
#include "daemon/player/ticker.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

#define REST (1 * SECOND) /* at a text's start, and for reading its end */

enum {
    DEFAULT_STEP_MS = 30,
    /* A change may have to wait for five steps and a synchronisation, and has 250 ms in all. */
    LONGEST_CELL_STEP_MS = 30,
    /* Text that has started over this often is taken to be one that keeps changing. */
    MOST_RESTARTS = 2,
};

static const struct ticker_position at_start = {.rests_until = NEVER, .end_seen = NEVER};

void ticker_finish(struct ticker *ticker)
{
    free(ticker->positions);
}

void ticker_reset(struct ticker *ticker, const struct layout *layout, size_t screen)
{
    ticker_finish(ticker);
    *ticker = (struct ticker){0};
    ticker->scrollers = layout_scrollers(layout, screen, &ticker->count);
    if (ticker->count > 0)
        ticker->positions = must_resize(NULL, ticker->count, sizeof *ticker->positions);
    for (size_t i = 0; i < ticker->count; i++)
        ticker->positions[i] = at_start;
}

/* How many characters two texts have in common at their starts, and then at their ends. */
struct overlap {
    size_t head, tail;
};

static struct overlap overlap_of(const struct scroller *a, const struct scroller *b)
{
    size_t shorter = a->length < b->length ? a->length : b->length;
    struct overlap same = {0};
    while (same.head < shorter && a->cells[same.head].ch == b->cells[same.head].ch)
        same.head++;
    while (same.head + same.tail < shorter &&
           a->cells[a->length - 1 - same.tail].ch == b->cells[b->length - 1 - same.tail].ch)
        same.tail++;
    return same;
}

/* A figure that has grown to the left of what is in view must not push the text back. */
static struct ticker_position keep_place(struct ticker_position position,
                                         const struct scroller *old, const struct scroller *new)
{
    if (position.offset > 0 && position.offset + overlap_of(old, new).tail >= old->length)
        position.offset = position.offset + new->length - old->length;
    position.offset %= new->period;
    return position;
}

/* The old scroller that is most like a new one, of those with its words or its place; or -1. */
static ptrdiff_t find_predecessor(const struct ticker *old, const struct scroller *new)
{
    ptrdiff_t best = -1;
    int best_score = 0;
    for (size_t i = 0; i < old->count; i++) {
        const struct scroller *other = &old->scrollers[i];
        int score = 4 * (other->wording == new->wording);
        if (other->row == new->row)
            score += other->column == new->column ? 2 : score > 0;
        if (score > best_score) {
            best = (ptrdiff_t)i;
            best_score = score;
        }
    }
    return best;
}

/* A word that changes more often than the text goes round must not hide its end for ever. */
static bool goes_on(const struct scroller *old, const struct ticker_position *position,
                    const struct scroller *new)
{
    if (old->wording == new->wording)
        return true;
    struct overlap same = overlap_of(old, new);
    return position->restarts >= MOST_RESTARTS && 2 * (same.head + same.tail) > new->length;
}

bool ticker_carry_over(struct ticker *ticker, const struct layout *layout, size_t screen)
{
    struct ticker old = *ticker;
    ticker->positions = NULL;
    ticker_reset(ticker, layout, screen);
    ticker->next_move = old.next_move;
    ticker->restarts = old.restarts;

    bool kept = false, restarted = false;
    for (size_t i = 0; i < ticker->count; i++) {
        const struct scroller *new = &ticker->scrollers[i];
        ptrdiff_t at = find_predecessor(&old, new);
        if (at >= 0 && goes_on(&old.scrollers[at], &old.positions[at], new)) {
            ticker->positions[i] = keep_place(old.positions[at], &old.scrollers[at], new);
            kept = true;
        } else {
            ticker->positions[i].restarts = at >= 0 ? old.positions[at].restarts + 1 : 0;
            ticker->positions[i].excused = old.restarts >= MOST_RESTARTS;
            restarted = true;
        }
    }
    ticker->restarts += restarted && ticker->restarts < MOST_RESTARTS;
    ticker_finish(&old);
    return kept;
}

void ticker_note_shown(struct ticker *ticker, usec now)
{
    for (size_t i = 0; i < ticker->count; i++)
        ticker->positions[i].rests_until = usec_min(ticker->positions[i].rests_until, now + REST);
}

bool ticker_awaits_picture(const struct ticker *ticker)
{
    for (size_t i = 0; i < ticker->count; i++) {
        if (ticker->positions[i].rests_until == NEVER)
            return true;
    }
    return false;
}

void ticker_draw(const struct ticker *ticker, struct frame *frame)
{
    for (size_t i = 0; i < ticker->count; i++)
        scroller_draw(&ticker->scrollers[i], ticker->positions[i].offset, frame);
}

usec ticker_read_at(const struct ticker *ticker)
{
    usec read_at = 0;
    for (size_t i = 0; i < ticker->count; i++) {
        const struct ticker_position *position = &ticker->positions[i];
        if (!position->excused)
            read_at =
                usec_max(read_at, position->end_seen == NEVER ? NEVER : position->end_seen + REST);
    }
    return read_at;
}

usec ticker_deadline(const struct ticker *ticker)
{
    usec first = NEVER;
    for (size_t i = 0; i < ticker->count; i++)
        first = usec_min(first, ticker->positions[i].rests_until);
    return usec_max(first, ticker->next_move);
}

static bool any_flashes(const struct cell *cells, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (cells[i].flags & ~CELL_DRAWN)
            return true;
    }
    return false;
}

bool ticker_can_move_by_rows(const struct ticker *ticker, const struct frame *screen)
{
    for (size_t i = 0; i < ticker->count; i++) {
        const struct scroller *scroller = &ticker->scrollers[i];
        if (scroller->width < screen->columns || any_flashes(scroller->cells, scroller->length))
            return false;
    }
    return !any_flashes(screen->cells, frame_cell_count(screen));
}

static bool moves(const struct ticker_position *position, const struct ticker_move *move)
{
    return position->rests_until <= move->starts;
}

/* Moves that are late are made up for, but by no more than one character. */
static usec nominal_start(const struct ticker *ticker, const struct ticker_move *move, usec starts)
{
    return usec_max(ticker_deadline(ticker), starts - move->character_time);
}

/* Synchronising the panels and redrawing take time, which comes out of the steps. */
static int cell_step_ms(const struct ticker *ticker, const struct ticker_move *move,
                        const struct cell_set *moving)
{
    usec time_left =
        nominal_start(ticker, move, move->starts) + move->character_time - move->starts;
    usec tick = EFFECT_MIN_STEP_MS * MILLISECOND;
    usec asked = move->character_time / CELL_WIDTH;
    usec step = time_left / CELL_WIDTH < asked - tick ? asked - tick : asked;
    int step_ms = (int)usec_min(step / MILLISECOND, LONGEST_CELL_STEP_MS);
    int shortest = effect_cell_scroll_step_ms(moving);
    return step_ms < shortest ? shortest : step_ms;
}

struct ticker_move ticker_plan(const struct ticker *ticker, const struct ticker_request *request,
                               struct frame *frame, struct job *job)
{
    assert(request->starts >= ticker_deadline(ticker));
    int tens = (request->step_ms + EFFECT_MIN_STEP_MS / 2) / EFFECT_MIN_STEP_MS;
    int step_ms = tens ? tens * EFFECT_MIN_STEP_MS : DEFAULT_STEP_MS;
    const struct ticker_move move = {
        .starts = request->starts,
        .distance = request->mode == TICKER_BY_ROWS ? frame->columns : 1,
        .character_time = (usec)step_ms * CELL_WIDTH * MILLISECOND,
    };
    for (size_t i = 0; i < ticker->count; i++) {
        const struct scroller *scroller = &ticker->scrollers[i];
        if (!moves(&ticker->positions[i], &move))
            continue;
        scroller_draw(scroller, ticker->positions[i].offset + (size_t)move.distance, frame);
        if (request->mode == TICKER_BY_FRAMES)
            continue;
        assert(scroller->row < EFFECT_MAX_ROWS && frame->columns < 32);
        job->moving.rows[scroller->row] |= ((UINT32_C(1) << scroller->width) - 1)
                                           << scroller->column;
    }

    if (request->mode == TICKER_BY_ROWS)
        job->call = (struct effect_call){effect_by_name("scroll-left"), step_ms};
    if (request->mode == TICKER_BY_CELLS)
        job->call = (struct effect_call){effect_by_name("cell-scroll-left"),
                                         cell_step_ms(ticker, &move, &job->moving)};
    return move;
}

void ticker_advance(struct ticker *ticker, const struct ticker_move *move, usec now, usec ends)
{
    size_t distance = (size_t)move->distance;
    ticker->next_move = nominal_start(ticker, move, now) + move->character_time * move->distance;
    if (distance > 1) /* its own effect keeps the pace */
        ticker->next_move = now;
    for (size_t i = 0; i < ticker->count; i++) {
        const struct scroller *scroller = &ticker->scrollers[i];
        struct ticker_position *position = &ticker->positions[i];
        if (!moves(position, move))
            continue;
        size_t right_edge = position->offset + distance + (size_t)scroller->width;
        if (right_edge >= scroller->length) {
            usec beyond = usec_min((usec)(right_edge - scroller->length), move->distance);
            position->end_seen =
                usec_min(position->end_seen, ends - (ends - now) * beyond / move->distance);
            position->restarts = 0;
        }
        position->offset = (position->offset + distance) % scroller->period;
    }
}

void ticker_rewind(struct ticker *ticker, const struct ticker_move *move, usec time_left)
{
    size_t back = (size_t)usec_min(usec_max(0, time_left) / move->character_time, move->distance);
    for (size_t i = 0; i < ticker->count; i++) {
        struct ticker_position *position = &ticker->positions[i];
        size_t period = ticker->scrollers[i].period;
        if (moves(position, move))
            position->offset = (position->offset + period - back % period) % period;
    }
}
