/*
 * The cheapest way to load the entry buffer, by dynamic programming.
 *
 * A load costs 3 bytes and 1 a cell. A fill costs 5 however long it is, and goes on as a load for
 * 1 a cell. Later commands overwrite earlier ones, so a fill can be a background with loads and
 * other fills on top of it. No plan gains from commands that overlap without nesting, and a fill
 * may as well end where its value stops being acceptable. That leaves few fills worth pricing:
 * those from one "run" of cells that accept a value to the end of the same or a later run of it.
 * They are priced from right to left, so that whatever can nest inside one has its price by then.
 *
 * The two layers share only the flush, which costs 3 bytes for either or both.
 */
#include "daemon/drivers/edf/planner.h"

#include <string.h>

#include "daemon/drivers/edf/encode.h"

enum {
    LOAD_COST = 3,
    FILL_COST = 5,
    FLUSH_COST = 3,
    IMPOSSIBLE = UINT8_MAX, /* one load of every cell costs far less */
    MAX_RUNS = 160,
    MAX_RUNS_OF_VALUE = EDF_CELLS / 2,
    NO_RUN = UINT8_MAX,
};

/* A longest stretch of cells that all accept a value. Those of one value are neighbours. */
struct run {
    uint8_t value;
    uint8_t start, end;
    uint8_t later;                    /* how many more runs of this value follow */
    uint8_t next;                     /* another run with the same end */
    uint8_t price[MAX_RUNS_OF_VALUE]; /* of a fill up to the end of the nth run from this */
};

struct solver {
    enum edf_layer layer;
    const struct goal *goals;
    uint16_t *entry;
    struct run runs[MAX_RUNS];
    int run_count;
    uint8_t ending_at[EDF_CELLS + 1]; /* the first of the runs that end there */
};

/* The cheapest way to get every cell before some position right. */
struct position {
    uint8_t cost;
    uint8_t open_cost; /* the same, with a command that ends here and so can go on */
    /* If that command is a fill, the runs that it joins, and where it starts. */
    uint8_t first_run, last_run, fill_start;
};

/* Cells to put right, and what they hold: one value, or else what the entry buffer has. */
struct stretch {
    int start, end;
    uint16_t background;
};

enum {
    AS_IT_IS = SHEET_DOUBTED
};

bool goal_accepts(struct goal goal, uint16_t value)
{
    if (value == goal.value || goal.value == GOAL_ANYTHING)
        return true;
    if (value == SHEET_NULL)
        return goal.or_null;
    return goal.value == GOAL_ANY_COLOR && !(value & (SHEET_DOUBTED | EDF_FLASHING));
}

static uint16_t blank_value(enum edf_layer layer)
{
    return layer == LAYER_TEXT ? ' ' : EDF_YELLOW;
}

static bool is_byte(uint16_t value)
{
    return value != SHEET_NULL && value <= UINT8_MAX;
}

static int cheapest_start(const struct position *at, int first, int end)
{
    int start = first;
    for (int cell = first + 1; cell < end; cell++) {
        if (at[cell].cost < at[start].cost)
            start = cell;
    }
    return start;
}

/* Tries every fill that starts in this run. */
static void offer_fills(const struct solver *solver, int index, struct stretch stretch,
                        struct position *at)
{
    const struct run *run = &solver->runs[index];
    int start =
        cheapest_start(at, run->start > stretch.start ? run->start : stretch.start, run->end);
    for (int n = 0; n <= run->later && run[n].end <= stretch.end; n++) {
        struct position *end = &at[run[n].end];
        int cost = at[start].cost + run->price[n];
        if (cost < end->open_cost)
            *end = (struct position){IMPOSSIBLE, cost, index, index + n, start};
    }
}

static bool is_right(const struct solver *solver, int cell, struct stretch stretch)
{
    return goal_accepts(solver->goals[cell],
                        stretch.background == AS_IT_IS ? solver->entry[cell] : stretch.background);
}

static int sweep(const struct solver *solver, struct stretch stretch, struct position *at)
{
    for (int cell = stretch.start; cell <= stretch.end; cell++)
        at[cell] = (struct position){IMPOSSIBLE, IMPOSSIBLE, NO_RUN};
    at[stretch.start].cost = 0;

    for (int cell = stretch.start; cell < stretch.end; cell++) {
        const struct position *here = &at[cell];
        struct position *next = &at[cell + 1];
        for (int run = solver->ending_at[cell + 1]; run != NO_RUN; run = solver->runs[run].next)
            offer_fills(solver, run, stretch, at);

        int opened = here->cost + LOAD_COST;
        int loaded = 1 + (here->open_cost < opened ? here->open_cost : opened);
        if (solver->goals[cell].value != SHEET_NULL && loaded < next->open_cost)
            *next = (struct position){IMPOSSIBLE, loaded, NO_RUN};

        bool skip = here->cost <= next->open_cost && is_right(solver, cell, stretch);
        next->cost = skip ? here->cost : next->open_cost;
    }
    return at[stretch.end].cost;
}

/* False if there is no room for them. */
static bool add_runs(struct solver *solver, uint8_t value, bool blanks_count)
{
    int first = solver->run_count;
    for (int cell = 0; cell < EDF_CELLS; cell++) {
        int start = cell;
        bool useful = false;
        for (; cell < EDF_CELLS && goal_accepts(solver->goals[cell], value); cell++) {
            uint16_t wanted = solver->goals[cell].value;
            useful |= wanted == value || (blanks_count && wanted == GOAL_ANY_COLOR);
        }
        if (!useful)
            continue;
        if (solver->run_count == MAX_RUNS)
            return false;
        solver->runs[solver->run_count++] = (struct run){value, start, cell};
    }
    for (int run = first; run < solver->run_count; run++)
        solver->runs[run].later = solver->run_count - run - 1;
    return true;
}

static bool find_runs(struct solver *solver, bool blanks_count)
{
    bool seen[UINT8_MAX + 1] = {0};
    solver->run_count = 0;
    for (int cell = 0; cell < EDF_CELLS; cell++) {
        uint16_t value = solver->goals[cell].value;
        if (value == GOAL_ANY_COLOR)
            value = EDF_YELLOW;
        if (!is_byte(value) || seen[value])
            continue;
        seen[value] = true;
        if (!add_runs(solver, value, blanks_count))
            return false;
    }
    return true;
}

/* Whether some blank may have to be given a colour, which a fill of any colour can do. */
static bool blanks_need_color(const struct solver *solver)
{
    for (int cell = 0; solver->layer == LAYER_ATTRIBUTES && cell < EDF_CELLS; cell++) {
        struct goal goal = solver->goals[cell];
        if (is_byte(goal.value) && goal.value & EDF_FLASHING)
            return true;
        if (goal.value == GOAL_ANY_COLOR &&
            !(goal.or_null && goal_accepts(goal, solver->entry[cell])))
            return true;
    }
    return false;
}

static void price_fills(struct solver *solver, struct run *run)
{
    struct position at[EDF_CELLS + 1];
    sweep(solver, (struct stretch){run->end, run[run->later].end, run->value}, at);
    for (int n = 0; n <= run->later; n++) {
        int price = FILL_COST + at[run[n].end].cost;
        run->price[n] = price < IMPOSSIBLE ? price : IMPOSSIBLE;
    }
}

static int cost_over(const struct solver *solver, uint16_t background)
{
    struct position at[EDF_CELLS + 1];
    return sweep(solver, (struct stretch){0, EDF_CELLS, background}, at);
}

static void solver_init(struct solver *solver, enum edf_layer layer, struct sheet *entry,
                        const struct goals *goals)
{
    solver->layer = layer;
    solver->goals = goals->cells[layer];
    solver->entry = entry->cells[layer];
    memset(solver->ending_at, NO_RUN, sizeof solver->ending_at);
    if (cost_over(solver, AS_IT_IS) <= FILL_COST)
        return;

    if (!find_runs(solver, blanks_need_color(solver)))
        find_runs(solver, false);
    for (int run = 0; run < solver->run_count; run++) {
        solver->runs[run].next = solver->ending_at[solver->runs[run].end];
        solver->ending_at[solver->runs[run].end] = run;
    }
    for (int end = EDF_CELLS; end > 0; end--) {
        for (int run = solver->ending_at[end]; run != NO_RUN; run = solver->runs[run].next)
            price_fills(solver, &solver->runs[run]);
    }
}

/* Where any value will do, the neighbour's is the best bet for what the cell shows next. */
static size_t spell(struct solver *solver, int start, int end, uint8_t *values)
{
    uint8_t neighbour = blank_value(solver->layer);
    for (int cell = start; cell < end; cell++) {
        struct goal goal = solver->goals[cell];
        if (is_byte(goal.value))
            neighbour = goal.value;
        else if (!goal_accepts(goal, neighbour))
            neighbour = blank_value(solver->layer);
        solver->entry[cell] = values[cell - start] = neighbour;
    }
    return (size_t)(end - start);
}

/* Where the loaded cells of the command that ends here start: after its fill, if it has one. */
static int tail_start(const struct position *at, int end, bool *filled)
{
    int cell = end;
    while (!(*filled = at[cell].first_run != NO_RUN)) {
        cell--;
        if (at[cell + 1].open_cost != at[cell].open_cost + 1)
            break;
    }
    return cell;
}

/* Follows the sweep's choices back from the end. Nesting is at most a few levels deep. */
static void emit(struct solver *solver, struct stretch stretch, struct buffer *out)
{
    bool attributes = solver->layer == LAYER_ATTRIBUTES;
    struct position at[EDF_CELLS + 1];
    sweep(solver, stretch, at);

    for (int end = stretch.end; at[end].cost > 0;) {
        if (at[end].cost == at[end - 1].cost && is_right(solver, end - 1, stretch)) {
            end--;
            continue;
        }
        bool filled;
        uint8_t tail[EDF_CELLS];
        int start = tail_start(at, end, &filled);
        size_t count = spell(solver, start, end, tail);
        if (!filled) {
            buffer_add_command(out, edf_load(attributes, start, tail, count));
            end = start;
            continue;
        }

        const struct run *run = &solver->runs[at[start].first_run];
        end = at[start].fill_start;
        buffer_add_command(out, edf_fill(attributes, end, start - end, run->value, tail, count));
        for (int cell = end; cell < start; cell++)
            solver->entry[cell] = run->value;
        emit(solver, (struct stretch){run->end, start, run->value}, out);
    }
}

enum flush {
    NO_FLUSH,
    FLUSH_TO_SPACES,
    FLUSH_TO_NULL,
    FLUSHES,
};

static uint16_t background_after(enum flush flush, enum edf_layer layer)
{
    if (flush == NO_FLUSH)
        return AS_IT_IS;
    return flush == FLUSH_TO_SPACES ? blank_value(layer) : SHEET_NULL;
}

static void choose_flushes(const struct solver solvers[LAYERS], enum flush chosen[LAYERS])
{
    int costs[LAYERS][FLUSHES];
    for (int layer = 0; layer < LAYERS; layer++) {
        for (int flush = 0; flush < FLUSHES; flush++)
            costs[layer][flush] = cost_over(&solvers[layer], background_after(flush, layer));
    }

    int least = IMPOSSIBLE * LAYERS;
    for (int text = 0; text < FLUSHES; text++) {
        for (int attributes = 0; attributes < FLUSHES; attributes++) {
            int commands = (text != NO_FLUSH) + (attributes != NO_FLUSH && attributes != text);
            int cost = costs[LAYER_TEXT][text] + costs[LAYER_ATTRIBUTES][attributes] +
                       commands * FLUSH_COST;
            if (cost >= least)
                continue;
            least = cost;
            chosen[LAYER_TEXT] = text;
            chosen[LAYER_ATTRIBUTES] = attributes;
        }
    }
}

static void emit_flush(struct sheet *entry, const enum flush chosen[LAYERS], enum flush flush,
                       struct buffer *out)
{
    unsigned layers = 0;
    for (int layer = 0; layer < LAYERS; layer++) {
        if (chosen[layer] != flush)
            continue;
        layers |= layer == LAYER_TEXT ? EDF_ENTRY_TEXT : EDF_ENTRY_ATTRIBUTES;
        for (int cell = 0; cell < EDF_CELLS; cell++)
            entry->cells[layer][cell] = background_after(flush, layer);
    }
    unsigned kind = flush == FLUSH_TO_SPACES ? EDF_ENTRY_SPACES : 0;
    if (layers)
        buffer_add_command(out, edf_flush_entry(layers | kind));
}

void planner_load(struct sheet *entry, const struct goals *goals, struct buffer *out)
{
    struct solver solvers[LAYERS];
    for (int layer = 0; layer < LAYERS; layer++)
        solver_init(&solvers[layer], layer, entry, goals);

    enum flush chosen[LAYERS] = {NO_FLUSH, NO_FLUSH};
    choose_flushes(solvers, chosen);
    emit_flush(entry, chosen, FLUSH_TO_SPACES, out);
    emit_flush(entry, chosen, FLUSH_TO_NULL, out);
    for (int layer = 0; layer < LAYERS; layer++)
        emit(&solvers[layer], (struct stretch){0, EDF_CELLS, AS_IT_IS}, out);
}
