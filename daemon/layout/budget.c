/* Shares out the sign's few user characters. */
#include "daemon/layout/budget.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/layout/pen.h"

/* The claims that one user glyph, or one pair, would meet. */
struct shape {
    struct claim *claims;
    size_t count;
    int glyph_priority;
};

/* What is on the sign of a scroller at one of its positions. */
struct window {
    int used;
    const struct shape *counted; /* the last shape that was added to `used` */
};

/* The user glyphs that one scroller needs, besides those of the cells that stand still. */
struct demand {
    const struct scroller *scroller;
    size_t reach;
    struct window *windows; /* one for each position */
    int most;               /* of any window */
    int most_with_shape;    /* the same if the shape at hand is granted */
};

/* The user glyphs that have been granted on a screen. */
struct tally {
    int total, still;
    struct demand *demands;
    size_t demand_count;
};

void budget_finish(struct budget *budget)
{
    free(budget->claims);
}

void budget_offer(struct budget *budget, struct claim claim)
{
    if (!(claim.cell->flags & (CELL_DRAWN | CELL_TOGGLE)))
        return;
    if (budget->count == budget->room) {
        budget->room = 2 * budget->room + 16;
        budget->claims = must_resize(budget->claims, budget->room, sizeof claim);
    }
    budget->claims[budget->count++] = claim;
}

static void share_one_cursor(struct budget *budget, struct draft *draft)
{
    const struct cell *first = NULL;
    bool differed = false;
    for (size_t i = 0; i < budget->count; i++) {
        struct cell *cell = budget->claims[i].cell;
        if (cell->flags & CELL_DRAWN)
            continue;
        first = first ? first : cell;
        differed |= memcmp(cell->other_dots, first->other_dots, CELL_MAX_HEIGHT) != 0;
        memmove(cell->other_dots, first->other_dots, CELL_MAX_HEIGHT);
    }
    if (differed)
        warnings_add(draft->warnings,
                     "A screen can have only one kind of cursor: all take the shape of the first");
}

static int compare_claims(const void *first, const void *second)
{
    const struct cell *a = ((const struct claim *)first)->cell;
    const struct cell *b = ((const struct claim *)second)->cell;
    int order = (a->flags & (CELL_DRAWN | CELL_TOGGLE)) - (b->flags & (CELL_DRAWN | CELL_TOGGLE));
    if (!order)
        order = memcmp(a->dots, b->dots, sizeof a->dots);
    return order ? order : memcmp(a->other_dots, b->other_dots, sizeof a->other_dots);
}

/* By priority, and then the shapes that are seen most. */
static int compare_shapes(const void *first, const void *second)
{
    const struct shape *a = first, *b = second;
    if (a->glyph_priority != b->glyph_priority)
        return a->glyph_priority - b->glyph_priority;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return compare_claims(a->claims, b->claims);
}

/* Fills `shapes`, the most deserving first, and returns how many there are. */
static size_t gather_shapes(struct budget *budget, struct shape *shapes)
{
    qsort(budget->claims, budget->count, sizeof(struct claim), compare_claims);
    size_t count = 0;
    for (size_t i = 0; i < budget->count; i++) {
        struct claim *claim = &budget->claims[i];
        if (i == 0 || compare_claims(claim - 1, claim) != 0)
            shapes[count++] = (struct shape){claim, .glyph_priority = GLYPH_PRIORITY_LETTER};
        struct shape *shape = &shapes[count - 1];
        shape->count++;
        if (claim->token->glyph_priority < shape->glyph_priority)
            shape->glyph_priority = claim->token->glyph_priority;
    }
    qsort(shapes, count, sizeof(*shapes), compare_shapes);
    return count;
}

/* Goes through the windows that a claim is seen in, and charges them only if it is `granted`. */
static void charge_windows(struct tally *tally, const struct shape *shape,
                           const struct claim *claim, int cost, bool granted)
{
    struct demand *demand = &tally->demands[claim->scroller - 1];
    size_t period = demand->scroller->period;
    size_t position = (size_t)(claim->cell - demand->scroller->cells);
    for (size_t back = 0; back < demand->reach && back < period; back++) {
        struct window *window = &demand->windows[(position + period - back) % period];
        if (window->counted == shape)
            continue;
        if (window->used + cost > demand->most_with_shape)
            demand->most_with_shape = window->used + cost;
        if (granted)
            *window = (struct window){window->used + cost, shape};
    }
}

/* The most that the screen would ever need with this shape, if each scroller is at its worst. */
static int charge(struct tally *tally, const struct shape *shape, int cost, bool granted)
{
    bool stands_still = false;
    for (size_t i = 0; i < shape->count; i++)
        stands_still |= !shape->claims[i].scroller;
    for (size_t i = 0; i < tally->demand_count; i++)
        tally->demands[i].most_with_shape = tally->demands[i].most;
    for (size_t i = 0; !stands_still && i < shape->count; i++)
        charge_windows(tally, shape, &shape->claims[i], cost, granted);

    int need = tally->still + (stands_still ? cost : 0);
    if (granted)
        tally->still = need;
    for (size_t i = 0; i < tally->demand_count; i++) {
        need += tally->demands[i].most_with_shape;
        if (granted)
            tally->demands[i].most = tally->demands[i].most_with_shape;
    }
    return need;
}

static bool admit(struct tally *tally, const struct shape *shape, int glyphs)
{
    unsigned flags = shape->claims->cell->flags;
    int cost = (flags & CELL_DRAWN) && (flags & CELL_TOGGLE) ? 2 : 1;
    if (tally->total + cost > glyphs && charge(tally, shape, cost, false) > glyphs)
        return false;
    charge(tally, shape, cost, true);
    tally->total += cost;
    return true;
}

static void fall_back(const struct claim *claim, struct draft *draft)
{
    struct cell plain = *claim->cell;
    uint32_t ch = plain.flags & CELL_DRAWN ? claim->token->fallback : plain.ch;
    if (plain.flags & CELL_DRAWN) {
        uint8_t asked[4];
        size_t length = (size_t)utf8proc_encode_char((utf8proc_int32_t)plain.ch, asked);
        draft_note_replacement(draft, REPLACED_NO_ROOM, (const char *)asked, length,
                               (const uint32_t[]){ch, 0});
    }
    memset(plain.dots, 0, sizeof plain.dots);
    memset(plain.other_dots, 0, sizeof plain.other_dots);
    plain.flags &= ~(CELL_DRAWN | CELL_TOGGLE | (plain.flags & CELL_FLASH ? 0 : CELL_ON_CLOCK_B));
    *claim->cell = pen_write(&plain, ch);
}

void budget_assign(struct budget *budget, const struct scroller *scrollers, size_t scroller_count,
                   struct draft *draft)
{
    if (budget->count == 0)
        return;
    share_one_cursor(budget, draft);
    struct shape *shapes = must_resize(NULL, budget->count, sizeof(*shapes));
    size_t count = gather_shapes(budget, shapes);
    struct tally tally = {.demands = must_alloc((scroller_count + 1) * sizeof(struct demand)),
                          .demand_count = scroller_count};
    for (size_t i = 0; i < scroller_count; i++) {
        tally.demands[i] =
            (struct demand){&scrollers[i], scroller_reach(&scrollers[i], draft->sign),
                            must_alloc(scrollers[i].period * sizeof(struct window))};
    }

    for (const struct shape *shape = shapes; shape < shapes + count; shape++) {
        if (admit(&tally, shape, draft->sign->user_glyphs))
            continue;
        if (!(shape->claims->cell->flags & CELL_DRAWN))
            warnings_add(draft->warnings, "The sign has no user character left for the cursor");
        for (size_t i = 0; i < shape->count; i++)
            fall_back(&shape->claims[i], draft);
    }
    for (size_t i = 0; i < scroller_count; i++)
        free(tally.demands[i].windows);
    free(tally.demands);
    free(shapes);
    budget->count = 0;
}
