/* A list of pages or of messages. It owns its items; a zeroed one is empty. */
#pragma once

#include "daemon/stage/item.h"

enum {
    ROSTER_MAX = 256
};

struct roster {
    struct item *first;
    size_t count;
};

void roster_finish(struct roster *roster);

struct item *roster_find_name(const struct roster *roster, const char *name);
struct item *roster_find_id(const struct roster *roster, uint64_t id);

/* Puts it last among those of its rank, and the ranks from the highest down. */
void roster_add(struct roster *roster, struct item *item);
/* These two hand the old item back to the caller. */
void roster_take_out(struct roster *roster, struct item *item);
void roster_replace(struct roster *roster, struct item *old, struct item *item);
