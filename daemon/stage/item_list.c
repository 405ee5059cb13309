#include "daemon/stage/item_list.h"

#include <string.h>

void item_list_finish(struct item_list *item_list)
{
    while (item_list->first) {
        struct item *item = item_list->first;
        item_list->first = item->next;
        item_destroy(item);
    }
    item_list->count = 0;
}

struct item *item_list_find_name(const struct item_list *item_list, const char *name)
{
    struct item *item = name ? item_list->first : NULL;
    while (item && !(item->name && strcmp(item->name, name) == 0))
        item = item->next;
    return item;
}

struct item *item_list_find_id(const struct item_list *item_list, uint64_t id)
{
    struct item *item = item_list->first;
    while (item && item->id != id)
        item = item->next;
    return item;
}

static struct item **place_of(struct item_list *item_list, const struct item *item)
{
    struct item **place = &item_list->first;
    while (*place != item)
        place = &(*place)->next;
    return place;
}

void item_list_add(struct item_list *item_list, struct item *item)
{
    struct item **place = &item_list->first;
    while (*place && (*place)->priority >= item->priority)
        place = &(*place)->next;
    item->next = *place;
    *place = item;
    item_list->count++;
}

void item_list_take_out(struct item_list *item_list, struct item *item)
{
    *place_of(item_list, item) = item->next;
    item_list->count--;
}

void item_list_replace(struct item_list *item_list, struct item *old, struct item *item)
{
    item->next = old->next;
    *place_of(item_list, old) = item;
}
