/*
 * Decides when to send a colour display its colour scheme. The display stores the scheme in an
 * EEPROM, which wears out with writing and cannot be read back. So the daemon remembers across
 * restarts what it has sent, and sends the same scheme again only when the owner sets it again.
 */
#pragma once

#include <jansson.h>

#include "daemon/base/clock.h"
#include "daemon/display/appearance.h"
#include "proto/walldisplay.h"

/* Colours, or that they are not known. */
struct wall_colors {
    bool known;
    struct walldisplay_colors value;
};

/* A zeroed one knows nothing. */
struct wall_scheme {
    struct wall_colors chosen;  /* in the last appearance */
    struct wall_colors leaving; /* the chosen one, while it is on the wire */
    struct wall_colors sent;    /* the last chosen one to have gone out whole */
    struct wall_colors stored;  /* the last from anyone, and so what the display should hold */

    bool has_appearance;
    unsigned writes; /* as in the last appearance */
    bool repeat;     /* the owner has set the same again */
    int repeats;     /* how often in a row that has been sent */
    usec sent_at;
};

struct walldisplay_colors wall_colors_of(const struct color_scheme *scheme);

void wall_scheme_choose(struct wall_scheme *scheme, const struct color_scheme *chosen);
/* When the chosen colours are to be sent, or NEVER. */
usec wall_scheme_due_at(const struct wall_scheme *scheme);
/* They are going out. */
void wall_scheme_begin(struct wall_scheme *scheme, usec now);
/* The wire is free again, with the port still open. Returns whether they were on it. */
bool wall_scheme_settle(struct wall_scheme *scheme);

/* NULL if nothing is known. */
json_t *wall_scheme_save(const struct wall_scheme *scheme, int baud);
/* What went out at another rate is taken not to have arrived. */
void wall_scheme_restore(struct wall_scheme *scheme, const json_t *saved, int baud);
