/*
 * Tells a refresh from new text, when a page is written again or a value in it changes. A refresh
 * keeps its place, and new text starts at its start. ticker.c does the same for each scroller.
 */
#pragma once

#include "daemon/layout/layout.h"

/*
 * For text that is read in turns: screen after screen, or row after row. It goes on if most of its
 * lines are as they were, but for their figures. `restarts` counts how often in a row it has
 * started over before it had been read: after a few it goes on anyway, or its end is never seen.
 */
bool rewrite_goes_on(const struct layout *old, const struct layout *new, int restarts);

/* For one screen. Whether only figures have changed, and some row has not changed at all. */
bool rewrite_is_update(const struct layout *old, const struct layout *new);
