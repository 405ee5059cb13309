/* Compares two layouts, to decide whether a change is a refresh or new text. */
#include "daemon/player/rewrite.h"

#include <assert.h>
#include <string.h>
#include <sys/param.h>

enum {
    MOST_RESTARTS_IF_SIMILAR = 2, /* for a text that shares a line with the one before */
    MOST_RESTARTS = 5,
};

static size_t most_lines(const struct layout *a, const struct layout *b)
{
    return MAX(a->wording_count, b->wording_count);
}

bool rewrite_goes_on(const struct layout *old, const struct layout *new, int restarts)
{
    size_t shared = layout_shared_lines(old, new), lines = most_lines(old, new);
    return shared == lines || 2 * shared > lines ||
           restarts >= (shared ? MOST_RESTARTS_IF_SIMILAR : MOST_RESTARTS);
}

static bool share_a_row(const struct frame *a, const struct frame *b)
{
    if (a->columns != b->columns || a->rows != b->rows)
        return false;
    for (size_t i = 0; i < frame_cell_count(a); i++) {
        size_t row = i - i % (size_t)a->columns;
        if (!cell_is_blank(&a->cells[i]) &&
            memcmp(&a->cells[row], &b->cells[row], a->columns * sizeof(struct cell)) == 0)
            return true;
    }
    return false;
}

bool rewrite_is_update(const struct layout *old, const struct layout *new)
{
    assert(old->screen_count == 1 && new->screen_count == 1);
    return layout_shared_lines(old, new) == most_lines(old, new) &&
           share_a_row(old->screens[0], new->screens[0]);
}
