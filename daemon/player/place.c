/* Keeps the reading position when a layout changes, and times each screenful. */
#include "daemon/player/place.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/player/rewrite.h"

/* A screenful stays long enough to be read. */
#define SCREEN_TIME    (2 * SECOND)
#define CHARACTER_TIME (40 * MILLISECOND)

void place_finish(struct place *place)
{
    ticker_finish(&place->ticker);
    layout_destroy(place->layout);
    free(place->picture);
}

static void go_to(struct place *place, size_t screen)
{
    assert(screen < place->layout->screen_count);
    place->screen = screen;
    place->since = NEVER;
    ticker_reset(&place->ticker, place->layout, screen);
}

void place_turn_to(struct place *place, size_t screen)
{
    if (screen == 0)
        place->restarts = 0;
    go_to(place, screen);
}

void place_note_shown(struct place *place, usec now)
{
    place->since = usec_min(place->since, now);
    ticker_note_shown(&place->ticker, now);
}

/* Keeps the place in a new layout of the same page. False, at its start, if it is new text. */
static bool carry_over(struct place *place, const struct layout *old, enum layout_cause cause,
                       usec now)
{
    const struct layout *new = place->layout;
    bool in_turns = old->screen_count > 1 || place->row_time;
    if (!in_turns)
        place->restarts = 0;
    if (!in_turns && place->since != NEVER && new->screen_count > 1)
        place->since = now;
    if (place->screen >= new->screen_count)
        place->screen = new->screen_count - 1;

    bool scroller_goes_on = ticker_carry_over(&place->ticker, new, place->screen);
    if (!in_turns && new->screen_count == 1)
        return cause == LAYOUT_LIVE_CHANGE || scroller_goes_on || rewrite_is_update(old, new);
    if (rewrite_goes_on(old, new, place->restarts))
        return true;
    go_to(place, 0);
    return false;
}

bool place_take(struct place *place, struct layout *layout, enum layout_cause cause, usec row_time,
                usec now)
{
    struct layout *old = place->layout;
    assert(old || cause == LAYOUT_OTHER_CONTENT);
    if (old && now >= place_all_read_at(place))
        place->restarts = 0;
    place->layout = layout;
    place->row_time = row_time;
    bool goes_on = false;
    if (cause == LAYOUT_OTHER_CONTENT)
        go_to(place, 0);
    else
        goes_on = carry_over(place, old, cause, now);
    layout_destroy(old);
    return goes_on;
}

struct frame *place_draw(struct place *place)
{
    frame_assign(&place->picture, place->layout->screens[place->screen]);
    ticker_draw(&place->ticker, place->picture);
    return place->picture;
}

static usec reading_time(const struct place *place)
{
    const struct frame *frame = place->layout->screens[place->screen];
    if (place->row_time)
        return frame_used_rows(frame) * place->row_time;
    if (place->layout->screen_count == 1)
        return 0;
    usec characters = 0;
    for (size_t i = 0; i < frame_cell_count(frame); i++)
        characters += !cell_is_blank(&frame->cells[i]);
    return SCREEN_TIME + characters * CHARACTER_TIME;
}

bool place_is_read_at_once(const struct place *place)
{
    return reading_time(place) == 0 && place->ticker.count == 0;
}

static usec screen_read_at(const struct place *place)
{
    if (place->since == NEVER)
        return NEVER;
    return usec_max(place->since + reading_time(place), ticker_read_at(&place->ticker));
}

usec place_next_turn(const struct place *place)
{
    return place->layout->screen_count > 1 ? screen_read_at(place) : NEVER;
}

usec place_all_read_at(const struct place *place)
{
    return place->screen == place->layout->screen_count - 1 ? screen_read_at(place) : NEVER;
}
