/* Finds the fewest bytes of flushes, fills and loads that make the entry buffer fit a goal. */
#pragma once

#include "daemon/base/buffer.h"
#include "proto/edf.h"

enum edf_layer {
    LAYER_TEXT,
    LAYER_ATTRIBUTES,
    LAYERS,
};

/* What a cell holds, apart from a byte from 01 to FF. */
enum {
    SHEET_NULL = 0x000,
    SHEET_DOUBTED = 0x100, /* added to what it was believed to hold: it may be anything */
};

/* What we know of one of the sign's buffers. */
struct sheet {
    uint16_t cells[LAYERS][EDF_CELLS];
};

/* What a goal asks for, apart from a byte or SHEET_NULL. */
enum {
    GOAL_ANYTHING = 0x200,  /* the cell is not on the sign */
    GOAL_ANY_COLOR = 0x201, /* a blank's attribute: no flash bits, which would slow fades */
};

struct goal {
    uint16_t value;
    bool or_null; /* Null will do too, because the display is right already */
};

struct goals {
    struct goal cells[LAYERS][EDF_CELLS];
};

bool goal_accepts(struct goal goal, uint16_t value);

/* Adds the commands to `out`, and changes `entry` as they will. */
void planner_load(struct sheet *entry, const struct goals *goals, struct buffer *out);
