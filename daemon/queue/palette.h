/* Palettes: the red and green levels that make yellow, for each row of dots. */
#pragma once

#include <jansson.h>

#include "daemon/base/problem.h"
#include "daemon/display/appearance.h"

/* A palette and the one that the buffered effects bring in. */
struct palette_pair {
    struct palette live, buffered;
};

/*
 * Reads `palette` and `buffered_palette` of the object at `path`; either may be NULL. Without a
 * buffered one, it is the live one upside down, which makes the buffered rolls seamless.
 */
bool palette_pair_read(json_t *live, json_t *buffered, const char *path, struct palette_pair *pair,
                       struct problem *problem);

/* Whether all its rows are alike, so that rolling them shows nothing. */
bool palette_pair_is_flat(const struct palette_pair *pair);

/* A list of {"name", "yellow", "reverse_yellow"}. */
json_t *palette_list_presets(void);
