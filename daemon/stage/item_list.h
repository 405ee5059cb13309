/* A list of pages or of messages. It owns its items; a zeroed one is empty. */
#pragma once

#include "daemon/stage/item.h"

enum {
    ITEM_LIST_MAX = 256
};

struct item_list {
    struct item *first;
    size_t count;
};

void item_list_finish(struct item_list *item_list);

struct item *item_list_find_name(const struct item_list *item_list, const char *name);
struct item *item_list_find_id(const struct item_list *item_list, uint64_t id);

/* Puts it last among those of its priority, and the priorities from the highest down. */
void item_list_add(struct item_list *item_list, struct item *item);
/* These two hand the old item back to the caller. */
void item_list_take_out(struct item_list *item_list, struct item *item);
void item_list_replace(struct item_list *item_list, struct item *old, struct item *item);
