/* Work that is put off, to be done a little at a time or on another thread. Zeroed, it is empty. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef void chore(void *context);

struct chores {
    struct chore_entry *newest;
};

/* Each is done exactly once, in no promised order. One may add another to its own list. */
void chores_add(struct chores *chores, chore *work, void *context);
/* Leaves `from` empty. */
void chores_move(struct chores *to, struct chores *from);
/* Does at most this many, and returns whether any are left. */
bool chores_do_some(struct chores *chores, size_t most);
void chores_do_all(struct chores *chores);
