/* Splits the lines into rows: wrapped, clipped, or left whole for a ticker. */
#pragma once

#include "daemon/layout/draft.h"

/* The tokens from `from` up to `to`. */
struct row {
    size_t from, to;
    int align;
    bool is_rigid, joins_next; /* as in struct token */
};

struct rows {
    struct row *items; /* released with free */
    size_t count, room;
};

/* Only scrolling leaves rows wider than the sign, and only paging more rows than it has. */
struct rows arrange(struct draft *draft);

/* With the gaps that blinking needs at its ends. */
size_t row_width(const struct draft *draft, struct row row);
bool row_is_blank(const struct draft *draft, struct row row);
