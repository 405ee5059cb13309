/* A stack of deferred function calls. */
#include "daemon/base/chores.h"

#include <stdint.h>
#include <stdlib.h>

#include "daemon/base/memory.h"

struct chore_entry {
    chore *work;
    void *context;
    struct chore_entry *older;
};

void chores_add(struct chores *chores, chore *work, void *context)
{
    struct chore_entry *entry = must_alloc(sizeof *entry);
    *entry = (struct chore_entry){work, context, chores->newest};
    chores->newest = entry;
}

void chores_move(struct chores *to, struct chores *from)
{
    while (from->newest) {
        struct chore_entry *entry = from->newest;
        from->newest = entry->older;
        entry->older = to->newest;
        to->newest = entry;
    }
}

bool chores_do_some(struct chores *chores, size_t most)
{
    for (; most > 0 && chores->newest; most--) {
        struct chore_entry entry = *chores->newest;
        free(chores->newest);
        chores->newest = entry.older;
        entry.work(entry.context);
    }
    return chores->newest;
}

void chores_do_all(struct chores *chores)
{
    chores_do_some(chores, SIZE_MAX);
}
