/* "Did you mean": suggests the known name nearest to an unknown one, or else lists them all. */
#pragma once

#include <stddef.h>

enum {
    SUGGESTION_LIST_SIZE = 320
};

/* Set `word`, zero the rest, offer every known name, and then call suggestion_text. */
struct suggestion {
    const char *word;
    const char *closest; /* borrowed; NULL while no name has been close */
    size_t distance;
    char list[SUGGESTION_LIST_SIZE]; /* the names so far, with commas between */
    size_t unlisted;                 /* how many more there were */
    char text[SUGGESTION_LIST_SIZE + 48];
};

void suggestion_offer(struct suggestion *suggestion, const char *name);
/* The same for a list that ends in NULL. */
void suggestion_offer_all(struct suggestion *suggestion, const char *const names[]);

/*
 * The end of a sentence, good as long as the suggestion: `did you mean "color"?` if a name was
 * close. If none was, it is `otherwise`, or `use one of text, color, align` if that is NULL.
 */
const char *suggestion_text(struct suggestion *suggestion, const char *otherwise);
