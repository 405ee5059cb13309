#include "daemon/stage/item_list.h"

#include <string.h>

void roster_finish(struct roster *roster)
{
    while (roster->first) {
        struct item *item = roster->first;
        roster->first = item->next;
        item_destroy(item);
    }
    roster->count = 0;
}

struct item *roster_find_name(const struct roster *roster, const char *name)
{
    struct item *item = name ? roster->first : NULL;
    while (item && !(item->name && strcmp(item->name, name) == 0))
        item = item->next;
    return item;
}

struct item *roster_find_id(const struct roster *roster, uint64_t id)
{
    struct item *item = roster->first;
    while (item && item->id != id)
        item = item->next;
    return item;
}

static struct item **place_of(struct roster *roster, const struct item *item)
{
    struct item **place = &roster->first;
    while (*place != item)
        place = &(*place)->next;
    return place;
}

void roster_add(struct roster *roster, struct item *item)
{
    struct item **place = &roster->first;
    while (*place && (*place)->rank >= item->rank)
        place = &(*place)->next;
    item->next = *place;
    *place = item;
    roster->count++;
}

void roster_take_out(struct roster *roster, struct item *item)
{
    *place_of(roster, item) = item->next;
    roster->count--;
}

void roster_replace(struct roster *roster, struct item *old, struct item *item)
{
    item->next = old->next;
    *place_of(roster, old) = item;
}
