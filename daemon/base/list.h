/*
 * Linked lists: those of <sys/queue.h>, and the two loops that glibc's copy lacks. Use TAILQ where
 * order matters, and LIST otherwise. A head must not be copied or moved while it is in use.
 */
#pragma once

#include <sys/queue.h>

/* As on BSD: the body may remove and free `item`, but no other member. `next` is scratch. */
#define LIST_FOREACH_SAFE(item, head, field, next)                                                 \
    for ((item) = LIST_FIRST(head); (item) && ((next) = LIST_NEXT(item, field), 1); (item) = (next))

#define TAILQ_FOREACH_SAFE(item, head, field, next)                                                \
    for ((item) = TAILQ_FIRST(head); (item) && ((next) = TAILQ_NEXT(item, field), 1);              \
         (item) = (next))
