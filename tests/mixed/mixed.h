/*
 * Uses every feature at once, and checks that the sign still obeys the rules in rules.c.
 *
 * An episode is a few minutes on a new daemon, in simulated time. Its seed picks which kinds of
 * action take part and how often, so that some episodes are calm and others crowded. A model keeps
 * what each action should have done, and the rules compare that with the software panel.
 *
 * Each page, message or alert has a capital letter of its own, and all other text is in lower case,
 * so it can be told on the panel even halfway through a wipe. Each screenful begins like this:
 *
 *     B2 13:05:59 017      the letter, the screenful, a live span, and a count of the rewrites
 *     a ticker 017 ... z   the end of a ticker is the only "z"
 */
#pragma once

#include <string.h>

#include "daemon/base/buffer.h"
#include "tests/unit/seeded.h"
#include "tests/unit/sign/world.h"

#define TICK (100 * MILLISECOND)

#define PAGE_LETTERS    "ABCD" /* A is the page "main", to which a write turns the rotation */
#define MESSAGE_LETTERS "KLMN"
#define ALERT_LETTERS   "UVW" /* all in one group */
#define FLOOD_LETTER    'F'   /* as many info messages as the sign takes */
#define QUEUE_LETTER    'Q'   /* every step in the queue */

/* The longest effect that an action asks for. */
#define SLOW_EFFECT (4 * SECOND)
#define COUNTDOWN   (20 * HOUR)

enum {
    LETTERS = 26,
    MOST_SCREENS = 3,
    LIVE_COLUMN = 3,
    LIVE_WIDTH = 8,
    TICKS_A_SECOND = SECOND / TICK,
    MOST_PERIODS = 2,
    RULES = 6,
};

enum live_span {
    LIVE_NONE,
    LIVE_VALUE,
    LIVE_CLOCK,
    LIVE_SLOW_CLOCK, /* without seconds */
    LIVE_COUNTDOWN,
    LIVE_KINDS,
};

enum ticker {
    TICKER_NONE,
    TICKER_ROW,
    TICKER_SPAN,
    TICKER_KINDS,
};

enum dating {
    DATING_NONE, /* every day */
    DATING_ONE,
    DATING_YEARLY,
    DATING_RANGE, /* that day and the one before */
    DATING_KINDS,
};

/* A schedule, on the machine's clock, right or wrong. None if the count is 0. */
struct hours {
    int count;
    struct period {
        int start, length; /* in minutes, from 1970 */
        enum dating dating;
    } periods[MOST_PERIODS];
};

/* What a rewrite leaves as it is. */
struct shape {
    enum priority priority;
    bool hold;
    int duration, ttl; /* in seconds; 0 for no ttl */
    int screens;
    enum live_span live;
    enum ticker ticker;
    bool slow_effect;
    struct hours schedule;
};

/* A page, a message, an alert, the flood or the queue. Its times are true ones. */
struct thing {
    char letter;
    bool exists;
    struct shape shape;
    bool disabled;
    int rewrites;
    int word;            /* which one its second row has */
    usec ends;           /* by its ttl, or NEVER */
    usec countdown_ends; /* if it has one */
    bool restored;       /* its ttl is from before a restart, or from a backup */
    bool countdown_restored;
    bool misdated; /* written while the clock was wrong, which it still is */

    /* What the rules have seen of it. */
    usec shown_for; /* since it was last written */
    int appearances;
    bool was_visible;
    usec unwanted_for;
    bool ran_its_course; /* a timed message that ended so, which is not to say that it is false */
    bool was_out_of_date;
    usec unseen_for[MOST_SCREENS + 1]; /* each screenful, and last the end of its ticker */
    char readings[TICKS_A_SECOND][LIVE_WIDTH + 1]; /* what its live span should have said */
};

/* The part of the model that is saved, once the things that are not held are left out. */
struct model {
    struct thing things[LETTERS];
    bool power_off;
    struct hours night;
    int message_ttl;
    char order[sizeof PAGE_LETTERS]; /* the pages that exist or were given a place */
    size_t places;                   /* how many of those, at the front, were given one */
    bool paused;
    char paused_on; /* 0 if the daemon may choose */
};

struct episode {
    struct world world;
    const char *scenario;
    int number;
    uint64_t seed;
    struct buffer log;
    bool slow_effects; /* whether any action may ask for one */
    bool refreshing;   /* every page gets a new figure every second, and little else happens */

    struct model model;
    json_t *backup; /* or NULL */
    struct model backed_up;
    usec clock_error; /* the machine's clock less the true time */
    int value;        /* 0 for none */
    usec value_stale;
    usec unplugged_until; /* 0 while it is plugged in */

    /* What the rules have seen. */
    long ticks;
    usec link_down_for, alarm_hidden_for;
    char turned_to; /* the page that the owner turned to, until it is seen; or 0 */
    usec turn_unseen_for;
    char active[sizeof PAGE_LETTERS]; /* the pages that could show, in order, at the last tick */
    char last_page;
    int calm_turns;     /* since anything but the passing of time changed the page */
    long checks[RULES]; /* how often each rule had anything to judge */
};

static inline int random_below(struct episode *e, int limit)
{
    return seeded_below(&e->seed, limit);
}

static inline bool one_in(struct episode *e, int count)
{
    return random_below(e, count) == 0;
}

static inline struct thing *thing_of(struct episode *e, char letter)
{
    return &e->model.things[letter - 'A'];
}

static inline struct thing *pick(struct episode *e, const char *letters)
{
    return thing_of(e, letters[random_below(e, (int)strlen(letters))]);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `thing` is being declared */
#define FOR_EACH_THING(thing, e)                                                                   \
    for (struct thing *thing = (e)->model.things; thing < (e)->model.things + LETTERS; thing++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* mixed.c */

/* Adds a line to what is printed if the episode fails. */
void episode_log(struct episode *e, const char *format, ...) __attribute__((format(printf, 2, 3)));
void episode_fail(struct episode *e, const char *format, ...) __attribute__((format(printf, 2, 3)));
void episode_log_json(struct episode *e, const char *what, const json_t *json);
/* Fails if the last write was refused. */
void episode_expect(struct episode *e, bool accepted);

/* bodies.c: what is written, at random and as JSON. */

int random_ttl(struct episode *e);
struct hours random_hours(struct episode *e);
struct shape random_shape(struct episode *e, enum priority priority);
/* null for none. */
json_t *hours_json(const struct hours *hours);
json_t *content_of(struct episode *e, const struct thing *thing);
json_t *body_of(struct episode *e, const struct thing *thing);

/* The actions. Each tells both the daemon and the model. */

/* senders.c */
void write_page(struct episode *e);
void post_message(struct episode *e);
void rewrite(struct episode *e);
void delete_any(struct episode *e);
void flood(struct episode *e);
void report_alerts(struct episode *e);
void set_value(struct episode *e);
void use_queue(struct episode *e);
/* What was written by a wrong clock cannot be dated once it leaves the daemon: see the manual. */
void delete_misdated(struct episode *e);

/* owner.c */
void change_settings(struct episode *e);
void order_pages(struct episode *e);
void turn_page(struct episode *e);
void pause_or_resume(struct episode *e);
void patch_page(struct episode *e);
void clear_messages(struct episode *e);
void back_up_or_restore(struct episode *e);

/* machine.c */
void unplug(struct episode *e);
void set_clock_right(struct episode *e);
void cut_power(struct episode *e);

/* model.c */

usec true_time(const struct episode *e);
/* On the machine's clock, from 1970. */
int machine_minute(const struct episode *e);
bool is_page(const struct thing *thing);
bool is_alert(const struct thing *thing);
/* A page's name, or the key of a message or an alert. Good until the next call. */
const char *name_of(const struct thing *thing);
/* How the daemon describes it, as a new reference, or NULL. */
json_t *describe(struct episode *e, const struct thing *thing);

/* The page that the daemon says has its turn, or 0. The model does not time turns. */
char current_page(struct episode *e);

void model_write(struct episode *e, struct thing *thing);
void model_end(struct episode *e, struct thing *thing);
/* It has come back from the disk or a backup. */
void model_restore(struct thing *thing);
/* Ends what has run out of time. */
void model_advance(struct episode *e);
/* Its equals may now have to wait longer for their turns. */
void model_restart_waits(struct episode *e, enum priority priority);
/* Whether it exists and, if it is a page, is enabled and in its hours. */
bool model_allows(const struct episode *e, const struct thing *thing);
/* The pages that it allows, in order. */
void model_active_pages(struct episode *e, char letters[sizeof PAGE_LETTERS]);
/* The page on which the rotation is paused, if that may show; or 0. */
char model_pinned_page(struct episode *e);
/* PRIORITY_PAGE if there is no message. */
enum priority model_top_priority(struct episode *e);
bool model_is_dark(struct episode *e);
/* What a thing's live span should say now, or "" if the daemon cannot know. */
void model_reading(const struct episode *e, const struct thing *thing, char text[LIVE_WIDTH + 1]);

/* rules.c */

/* All but rule 5, once a tick. */
void rules_check_panel(struct episode *e);
/* Rule 5, after a restart, a restore, a step of the clock or a change by the owner. */
void rules_check_saved(struct episode *e);
