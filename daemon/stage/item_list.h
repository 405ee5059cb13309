/* A list of pages or of messages, highest priority first. It owns its items. */
#pragma once

#include "daemon/stage/item.h"

enum {
    /* Pages, and messages of each priority. The messages of alerts come on top. */
    ITEMS_PER_PRIORITY = 256
};

/* No two of its items have the same name. */
struct item_list {
    TAILQ_HEAD(item_head, item) items;
    size_t count;
};

void item_list_init(struct item_list *list);
void item_list_finish(struct item_list *list);

/* Each returns NULL if there is none. `name` may be NULL. */
struct item *item_list_find_name(const struct item_list *list, const char *name);
struct item *item_list_find_id(const struct item_list *list, uint64_t id);

/* Puts it last among those of its priority. */
void item_list_add(struct item_list *list, struct item *item);
/* Only for pages, which are all of one priority. */
void item_list_move_to_front(struct item_list *list, struct item *page);
/* These two hand the old item back to the caller. */
void item_list_remove(struct item_list *list, struct item *item);
void item_list_replace(struct item_list *list, struct item *old, struct item *item);
