/*
 * The reading position in the current layout: which screenful is showing, since when, and how far
 * its scrollers have moved. From those it works out when the text will have been read.
 */
#pragma once

#include "daemon/player/ticker.h"

/* A zeroed one needs a layout, from place_take. */
struct place {
    struct layout *layout;
    usec row_time; /* as in struct capabilities */
    size_t screen;
    usec since; /* NEVER until the screen is up */
    struct ticker ticker;
    int restarts;          /* as for rewrite_goes_on */
    struct frame *picture; /* room for the screen with its scrollers drawn in */
};

enum layout_cause {
    LAYOUT_OTHER_CONTENT,
    LAYOUT_REWRITE,     /* the page or message has been written again */
    LAYOUT_LIVE_CHANGE, /* of a value, a glyph or the time */
};

void place_finish(struct place *place);

/* Takes a layout over. True if it goes on from where the last was, and false for new text. */
bool place_take(struct place *place, struct layout *layout, enum layout_cause cause, usec row_time,
                usec now);
/* The screen that is up has been read, and this one is next. */
void place_turn_to(struct place *place, size_t screen);
/* The screen is on the sign, if it was not before. */
void place_note_shown(struct place *place, usec now);

/* What the sign should show now. It is good until the next call. */
struct frame *place_draw(struct place *place);

/* Whether the screen needs no time of its own: it is the only one, and all of it stands still. */
bool place_is_read_at_once(const struct place *place);
/* Both are NEVER until they are known, and the first also if there is no other screen. */
usec place_next_turn(const struct place *place);
usec place_all_read_at(const struct place *place);
