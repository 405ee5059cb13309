/* Keeps pages or messages in the order of their priority. */
#include "daemon/stage/item_list.h"

#include <assert.h>
#include <string.h>

void item_list_init(struct item_list *list)
{
    TAILQ_INIT(&list->items);
    list->count = 0;
}

void item_list_finish(struct item_list *list)
{
    struct item *item, *next;
    TAILQ_FOREACH_SAFE (item, &list->items, entry, next)
        item_destroy(item);
    item_list_init(list);
}

struct item *item_list_find_name(const struct item_list *list, const char *name)
{
    if (!name)
        return NULL;
    struct item *item;
    TAILQ_FOREACH (item, &list->items, entry) {
        if (item->name && strcmp(item->name, name) == 0)
            break;
    }
    return item;
}

struct item *item_list_find_id(const struct item_list *list, uint64_t id)
{
    struct item *item;
    TAILQ_FOREACH (item, &list->items, entry) {
        if (item->id == id)
            break;
    }
    return item;
}

void item_list_add(struct item_list *list, struct item *item)
{
    struct item *before;
    TAILQ_FOREACH_REVERSE (before, &list->items, item_head, entry) {
        if (before->priority >= item->priority)
            break;
    }
    if (before)
        TAILQ_INSERT_AFTER(&list->items, before, item, entry);
    else
        TAILQ_INSERT_HEAD(&list->items, item, entry);
    list->count++;
}

void item_list_move_to_front(struct item_list *list, struct item *page)
{
    assert(page->priority == PRIORITY_PAGE);
    TAILQ_REMOVE(&list->items, page, entry);
    TAILQ_INSERT_HEAD(&list->items, page, entry);
}

void item_list_remove(struct item_list *list, struct item *item)
{
    assert(list->count > 0);
    TAILQ_REMOVE(&list->items, item, entry);
    list->count--;
}

void item_list_replace(struct item_list *list, struct item *old, struct item *item)
{
    assert(item->priority == old->priority);
    TAILQ_INSERT_AFTER(&list->items, old, item, entry);
    TAILQ_REMOVE(&list->items, old, entry);
}
