/* Decides when a colour scheme is due, and saves and restores what was last sent. */
#include "daemon/drivers/walldisplay/scheme.h"

#include <string.h>

/* An owner who tries again is served at once. A script that does so every minute is not. */
enum {
    PROMPT_REPEATS = 5
};
#define REPEAT_INTERVAL HOUR

/* In the order of enum scheme_color. */
static const char scheme_letters[] = "YRGN";

struct walldisplay_colors wall_colors_of(const struct color_scheme *scheme)
{
    return (struct walldisplay_colors){
        .normal = scheme_letters[scheme->normal],
        .blink_on = scheme_letters[scheme->blink_on],
        .blink_off = scheme_letters[scheme->blink_off],
        .blank_minutes = scheme->blank_minutes,
        .blink_steps = (scheme->blink_ms * WALLDISPLAY_BLINK_STEPS_PER_SECOND + 500) / 1000,
    };
}

static bool same_colors(const struct wall_colors *a, const struct wall_colors *b)
{
    return a->known && b->known && memcmp(&a->value, &b->value, sizeof a->value) == 0;
}

/* The first appearance is the saved one, and no news. */
void wall_scheme_choose(struct wall_scheme *scheme, const struct color_scheme *chosen)
{
    scheme->chosen = (struct wall_colors){chosen->chosen, wall_colors_of(chosen)};
    scheme->repeat |= scheme->has_appearance && chosen->writes != scheme->writes;
    scheme->writes = chosen->writes;
    scheme->has_appearance = true;
}

usec wall_scheme_due_at(const struct wall_scheme *scheme)
{
    if (!scheme->chosen.known)
        return NEVER;
    if (!same_colors(&scheme->chosen, &scheme->sent))
        return 0;
    if (!scheme->repeat)
        return NEVER;
    bool is_needed = !same_colors(&scheme->chosen, &scheme->stored);
    return is_needed || scheme->repeats < PROMPT_REPEATS ? 0 : scheme->sent_at + REPEAT_INTERVAL;
}

void wall_scheme_begin(struct wall_scheme *scheme, usec now)
{
    bool is_repeat = same_colors(&scheme->chosen, &scheme->sent);
    if (!is_repeat || now - scheme->sent_at > 2 * REPEAT_INTERVAL)
        scheme->repeats = 0;
    scheme->repeats += is_repeat;
    scheme->repeat = false;
    scheme->sent_at = now;
    scheme->sent.known = false;
    scheme->leaving = scheme->chosen;
}

bool wall_scheme_settle(struct wall_scheme *scheme)
{
    if (!scheme->leaving.known)
        return false;
    scheme->sent = scheme->leaving;
    scheme->leaving.known = false;
    return true;
}

static json_t *save_colors(const struct wall_colors *colors)
{
    char text[WALLDISPLAY_COLORS_SIZE + 1];
    walldisplay_spell_colors(&colors->value, text);
    return colors->known ? json_string(text) : NULL;
}

json_t *wall_scheme_save(const struct wall_scheme *scheme, int baud)
{
    if (!scheme->stored.known)
        return NULL;
    return json_pack("{s:i, s:o*, s:o}", "baud", baud, "sent",
                     scheme->repeat ? NULL : save_colors(&scheme->sent), "stored",
                     save_colors(&scheme->stored));
}

static void restore_colors(struct wall_colors *colors, const json_t *text)
{
    colors->known = json_string_length(text) == WALLDISPLAY_COLORS_SIZE &&
                    walldisplay_read_colors(json_string_value(text), &colors->value);
}

void wall_scheme_restore(struct wall_scheme *scheme, const json_t *saved, int baud)
{
    if (json_integer_value(json_object_get(saved, "baud")) != baud)
        return;
    restore_colors(&scheme->sent, json_object_get(saved, "sent"));
    restore_colors(&scheme->stored, json_object_get(saved, "stored"));
}
