/*
 * Allocates a device's user-defined characters (slots) to the shapes that frames need, as a cache
 * that evicts the least recently used shape. A set of slots is a mask, with slot n as SLOT_BIT(n).
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "daemon/display/frame.h"

enum {
    SLOTS_MAX = 32
};

#define SLOT_BIT(slot) ((uint32_t)1 << (slot))

/* Drivers read the members, and change them through the functions. */
struct slots {
    uint32_t usable;
    uint32_t filled; /* those that have a shape in `dots` */
    uint32_t sent;   /* those of them that the device holds */
    uint32_t pinned; /* the owner's own: neither handed out nor redefined */
    uint8_t dots[SLOTS_MAX][CELL_MAX_HEIGHT];
    uint64_t used_at[SLOTS_MAX];
    uint64_t round;
};

enum slot_need {
    SLOT_ANY,
    SLOT_PAIR,  /* `dots` goes into some slot n, and `other_dots` into n ^ 1 */
    SLOT_FIXED, /* `dots` goes into `slot` */
};

struct slot_request {
    enum slot_need need;
    const uint8_t *dots, *other_dots; /* CELL_MAX_HEIGHT rows each */
    int slot;                         /* the answer */
};

/* What the driver has to do, in this order, before it shows the frame. */
struct slot_changes {
    uint32_t blank;  /* blank the cells that show these: there was no other room */
    uint32_t define; /* send these shapes, which from now on count as sent */
};

void slots_init(struct slots *slots, uint32_t usable);

/*
 * Finds a slot for everything that one frame draws; equal requests get the same. A slot in
 * `on_show` is given a new shape only if no other will do. False, with the slots left as they
 * were, if the shapes do not fit beside the pinned ones.
 */
bool slots_assign(struct slots *slots, struct slot_request *requests, size_t count,
                  uint32_t on_show, struct slot_changes *changes);

/* The device may have lost its shapes. They keep their slots, and are sent again when needed. */
void slots_forget(struct slots *slots);
/* The same for some of them. */
void slots_doubt(struct slots *slots, uint32_t mask);
/* The driver has sent these again of its own accord. */
void slots_mark_sent(struct slots *slots, uint32_t mask);

/* The owner has defined this slot. `dots` is NULL if the shape is not known. */
void slots_pin(struct slots *slots, int slot, const uint8_t *dots);
/* Takes slots back from the owner, for a frame that cannot be drawn without them. */
void slots_unpin(struct slots *slots, uint32_t mask);
