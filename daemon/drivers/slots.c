/* Allocates a device's user-defined characters to the shapes that frames need. */
#include "daemon/drivers/slots.h"

#include <string.h>

enum {
    NO_SLOT = -1
};

/* Dearer than any age. */
#define COST_ON_SHOW ((uint64_t)1 << 60)

/* One try at placing a frame's shapes, made on a copy so that it can be thrown away. */
struct attempt {
    struct slots slots;
    uint32_t on_show;
    uint32_t taken;    /* by this frame */
    uint32_t replaced; /* given a new shape */
};

void slots_init(struct slots *slots, uint32_t usable)
{
    *slots = (struct slots){.usable = usable};
}

static bool holds(const struct slots *slots, int slot, const uint8_t *dots)
{
    return slots->filled & SLOT_BIT(slot) && memcmp(slots->dots[slot], dots, CELL_MAX_HEIGHT) == 0;
}

static bool is_ours(const struct slots *slots, int slot)
{
    return slots->usable & ~slots->pinned & SLOT_BIT(slot);
}

/* What is lost by putting a shape there: 0 if it is there already, UINT64_MAX if it cannot be. */
static uint64_t shape_cost(const struct attempt *attempt, int slot, const uint8_t *dots)
{
    const struct slots *slots = &attempt->slots;
    if (!is_ours(slots, slot))
        return UINT64_MAX;
    if (holds(slots, slot, dots))
        return 0;
    if (attempt->taken & SLOT_BIT(slot))
        return UINT64_MAX;
    return 1 + slots->used_at[slot] + (attempt->on_show & SLOT_BIT(slot) ? COST_ON_SHOW : 0);
}

static uint64_t request_cost(const struct attempt *attempt, const struct slot_request *request,
                             int slot)
{
    if (request->need == SLOT_FIXED && slot != request->slot)
        return UINT64_MAX;
    uint64_t cost = shape_cost(attempt, slot, request->dots);
    if (request->need != SLOT_PAIR || cost == UINT64_MAX)
        return cost;
    uint64_t other = shape_cost(attempt, slot ^ 1, request->other_dots);
    return other == UINT64_MAX ? other : cost + other;
}

static void claim_slot(struct attempt *attempt, int slot, const uint8_t *dots)
{
    struct slots *slots = &attempt->slots;
    if (!holds(slots, slot, dots)) {
        memcpy(slots->dots[slot], dots, CELL_MAX_HEIGHT);
        slots->filled |= SLOT_BIT(slot);
        slots->sent &= ~SLOT_BIT(slot);
        attempt->replaced |= SLOT_BIT(slot);
    }
    slots->used_at[slot] = slots->round;
    attempt->taken |= SLOT_BIT(slot);
}

/* Searches from the top, because a device that gives a slot a special use picks a low one. */
static bool place(struct attempt *attempt, struct slot_request *request, uint64_t cost_limit)
{
    int best = NO_SLOT;
    for (int slot = SLOTS_MAX - 1; slot >= 0 && cost_limit > 0; slot--) {
        uint64_t cost = request_cost(attempt, request, slot);
        if (cost < cost_limit) {
            best = slot;
            cost_limit = cost;
        }
    }
    if (best == NO_SLOT)
        return false;

    request->slot = best;
    claim_slot(attempt, best, request->dots);
    if (request->need == SLOT_PAIR)
        claim_slot(attempt, best ^ 1, request->other_dots);
    return true;
}

static void keep_present(struct attempt *attempt, struct slot_request *requests, size_t count,
                         enum slot_need need)
{
    for (size_t i = 0; i < count; i++) {
        if (requests[i].need == need)
            place(attempt, &requests[i], 1);
    }
}

static bool place_all(struct attempt *attempt, struct slot_request *requests, size_t count,
                      enum slot_need need)
{
    keep_present(attempt, requests, count, need);
    for (size_t i = 0; i < count; i++) {
        if (requests[i].need == need && !place(attempt, &requests[i], UINT64_MAX))
            return false;
    }
    return true;
}

/* Single shapes that stay where they are can leave no two slots free side by side. */
static bool try_placing(struct attempt *attempt, struct slot_request *requests, size_t count,
                        bool move_singles)
{
    attempt->slots.round++;
    if (!place_all(attempt, requests, count, SLOT_FIXED))
        return false;
    if (!move_singles)
        keep_present(attempt, requests, count, SLOT_ANY);
    return place_all(attempt, requests, count, SLOT_PAIR) &&
           place_all(attempt, requests, count, SLOT_ANY);
}

bool slots_assign(struct slots *slots, struct slot_request *requests, size_t count,
                  uint32_t on_show, struct slot_changes *changes)
{
    const struct attempt start = {.slots = *slots, .on_show = on_show};
    struct attempt attempt = start;
    if (!try_placing(&attempt, requests, count, false)) {
        attempt = start;
        if (!try_placing(&attempt, requests, count, true))
            return false;
    }

    *slots = attempt.slots;
    changes->blank = attempt.replaced & on_show;
    changes->define = attempt.taken & ~slots->sent;
    slots->sent |= attempt.taken;
    return true;
}

void slots_forget(struct slots *slots)
{
    slots->sent = 0;
}

void slots_doubt(struct slots *slots, uint32_t mask)
{
    slots->sent &= ~mask;
}

void slots_mark_sent(struct slots *slots, uint32_t mask)
{
    slots->sent |= mask & slots->filled;
}

void slots_pin(struct slots *slots, int slot, const uint8_t *dots)
{
    slots->pinned |= SLOT_BIT(slot);
    slots->filled &= ~SLOT_BIT(slot);
    slots->sent &= ~SLOT_BIT(slot);
    if (!dots)
        return;
    memmove(slots->dots[slot], dots, CELL_MAX_HEIGHT);
    slots->filled |= SLOT_BIT(slot);
    slots->sent |= SLOT_BIT(slot);
}

void slots_unpin(struct slots *slots, uint32_t mask)
{
    slots->pinned &= ~mask;
}
