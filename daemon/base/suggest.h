/* Finds the known name nearest to a misspelt one. */
#pragma once

#include <stddef.h>

/* Set `word`, zero the rest, offer every known name, and read `best`. */
struct suggestion {
    const char *word;
    const char *best; /* NULL until a name has been offered */
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *name);
/* The same over a list that ends in NULL. */
const char *suggest(const char *word, const char *const names[]);
