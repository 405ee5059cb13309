/* Looks up a span's value, and shows a placeholder if it is missing or stale. */
#pragma once

#include "daemon/layout/draft.h"

struct live_value {
    const json_t *scalar;
    struct moment set_at;
    bool is_stale; /* and yet to be shown, in the style of the span's `stale` */
};

/*
 * Finds the span's value, and notes when it goes stale. If there is nothing to show, it adds the
 * span's placeholder, in at most `room` cells if that is the default one, and returns false.
 */
bool live_value_find(struct draft *draft, const struct span *span, size_t room,
                     struct live_value *value);
/* Adds the span's `missing`. `text` is the value, for a threshold that names it, or NULL. */
void live_value_add_missing(struct draft *draft, const struct span *span, size_t room,
                            const char *text);

/* The style for a number, which may be NAN, and its text, which may be NULL. */
struct style live_value_style(const struct span *span, bool is_stale, double number,
                              const char *text);
