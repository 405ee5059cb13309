/*
 * Does the sign stay true while everything happens at once? See rules.c for what that means.
 *
 * An episode is a few minutes on a new daemon, in simulated time. Its seed picks which kinds of
 * action take part and how often, so that some episodes are calm and others crowded. A model keeps
 * what each action should have done, and the rules compare that with the software panel.
 *
 * Each page, message or alert has a capital letter of its own, and all other text is in lower case,
 * so it can be told on the panel even halfway through a wipe. Each screenful begins like this:
 *
 *     B2 13:05:59 017      the letter, the screenful, a live span, and a count of the rewrites
 *     a ticker ... z       the end of a ticker is the only "z"
 */
#pragma once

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

enum {
    LETTERS = 26,
    MOST_SCREENS = 3,
    LIVE_COLUMN = 3,
    LIVE_WIDTH = 8,
    TICKS_A_SECOND = SECOND / TICK,
    RULES = 5,
};

enum live_span {
    LIVE_NONE,
    LIVE_VALUE,
    LIVE_CLOCK,
    LIVE_COUNTDOWN,
    LIVE_KINDS,
};

enum ticker {
    TICKER_NONE,
    TICKER_ROW,
    TICKER_KINDS,
};

/* Minutes of the day on the machine's clock, right or wrong. None if they are equal. */
struct hours {
    int from, to;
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
    int rewrites;
    usec ends;           /* by its ttl, or NEVER */
    usec countdown_ends; /* if it has one */
    bool restored;       /* from before the last restart */
    bool misdated;       /* written while the clock was wrong, which it still is */

    /* What the rules have seen of it. */
    usec shown_for; /* since it was last written */
    int appearances;
    bool was_visible;
    usec unwanted_for;
    bool was_out_of_date;
    usec unseen_for[MOST_SCREENS + 1]; /* each screenful, and last the end of its ticker */
    char readings[TICKS_A_SECOND][LIVE_WIDTH + 1]; /* what its live span should have said */
};

struct episode {
    struct world world;
    const char *scenario;
    int number;
    uint64_t seed;
    struct buffer log;
    bool slow_effects; /* whether any action may ask for one */

    /* The model. */
    struct thing things[LETTERS];
    usec clock_error; /* the machine's clock less the true time */
    bool power_off;
    struct hours night;
    int message_ttl;
    int value; /* 0 for none */
    usec value_stale;
    usec unplugged_until; /* 0 while it is plugged in */

    /* What the rules have seen. */
    long ticks;
    usec link_down_for, alarm_hidden_for;
    long checks[RULES]; /* how often each rule had anything to judge */
};

static inline int random_below(struct episode *e, int limit)
{
    return seeded_below(&e->seed, limit);
}

static inline struct thing *thing_of(struct episode *e, char letter)
{
    return &e->things[letter - 'A'];
}

/* mixed.c */

/* Adds a line to what is printed if the episode fails. */
void episode_log(struct episode *e, const char *format, ...) __attribute__((format(printf, 2, 3)));
void episode_fail(struct episode *e, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* actions.c */

struct action {
    void (*run)(struct episode *e);
    int shortest_interval; /* the least mean time between two of them, in seconds */
};

extern const struct action actions[];
extern const size_t action_count;

/* model.c */

usec true_time(const struct episode *e);
/* The minute of the day on the machine's clock. */
int machine_minute(const struct episode *e);
bool is_page(const struct thing *thing);
bool is_alert(const struct thing *thing);
/* A page's name, or the key of a message or an alert. Good until the next call. */
const char *name_of(const struct thing *thing);
/* How the daemon describes it, as a new reference, or NULL. */
json_t *describe(struct episode *e, const struct thing *thing);

/* Ends what has run out of time. */
void model_advance(struct episode *e);
/* Its equals may now have to wait longer for their turns. */
void model_restart_waits(struct episode *e, enum priority priority);
/* Whether it exists and, if it is a page, is in its hours. */
bool model_allows(const struct episode *e, const struct thing *thing);
/* PRIORITY_PAGE if there is no message. */
enum priority model_top_priority(const struct episode *e);
bool model_is_dark(const struct episode *e);
/* What a thing's live span should say now, or "" if the daemon cannot know. */
void model_reading(const struct episode *e, const struct thing *thing, char text[LIVE_WIDTH + 1]);

/* rules.c */

/* Rules 1 to 4, once a tick. */
void rules_check_panel(struct episode *e);
/* Rule 5, after a restart or a step of the clock. */
void rules_check_saved(struct episode *e);
