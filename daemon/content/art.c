/* Finds a glyph or letter in the tables that are generated from art/. */
#include "daemon/content/art.h"

#include <stdlib.h>

static int compare(const void *key, const void *item)
{
    uint32_t wanted = *(const uint32_t *)key, ch = ((const struct art *)item)->ch;
    return (wanted > ch) - (wanted < ch);
}

const uint8_t *art_find(const struct art_table *table, uint32_t ch)
{
    const struct art *art = bsearch(&ch, table->items, table->count, sizeof(*art), compare);
    return art ? art->dots : NULL;
}
