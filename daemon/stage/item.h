/* A page or a message: content, with the rules for when and how long it shows. */
#pragma once

#include "daemon/base/expiry.h"
#include "daemon/base/list.h"
#include "daemon/content/content.h"
#include "daemon/player/selection.h"
#include "daemon/stage/schedule.h"

#define DEFAULT_DURATION (10 * SECOND)

/* The bounds of a `duration` or `ttl`. */
#define ITEM_SHORTEST_SECONDS 0.05
#define ITEM_LONGEST_SECONDS  (366 * 86400.0)

/*
 * Higher ones interrupt lower ones. This is not an alert's severity, which is how bad its tool says
 * that it is: that gives its colour, and its message's priority unless the webhook names another.
 */
enum priority {
    PRIORITY_PAGE,
    PRIORITY_INFO,
    PRIORITY_WARNING,
    PRIORITY_CRITICAL,
};

/* From PRIORITY_INFO up. */
extern const char *const priority_names[];

enum origin {
    ORIGIN_SENDER,
    ORIGIN_ALERT, /* made from the alert whose key it has */
    ORIGIN_STORM, /* made from all the alerts */
};

/* One turn of an item among those of its priority. It outlasts interruptions and rewrites. */
struct turn {
    usec spent;
    int interruptions; /* by something higher */
    int restarts;      /* by a rewrite that is new text */
    bool rewritten;    /* while on show, so that its clock runs on before the new text is up */
};

struct item {
    TAILQ_ENTRY(item) entry;
    uint64_t id;         /* of the write that made it */
    uint64_t generation; /* set by the stage */
    uint64_t lineage;    /* stays the same across rewrites: the first version's generation */
    char *name;          /* a page's name, or a message's key; NULL for a message without */
    json_t *source; /* its body, in standard spelling; never changed, as the pool may read it */
    struct content *content;

    enum origin origin;
    enum priority priority;
    bool hold; /* it stays until it is deleted, as pages do */
    usec duration;
    bool has_duration;
    usec written_at;
    struct expiry expiry;
    struct schedule schedule; /* only a page has any windows */
    bool disabled;            /* a page that is kept, but not shown */
    bool has_enabled;         /* its body said whether it is */

    struct turn turn;
    usec time_shown;      /* over all its turns */
    bool seen;            /* it has been on the sign */
    uint64_t selected_at; /* the stage's count of arrivals, when it was last selected */
};

/* The fields of each body, besides content_fields. */
extern const struct field page_fields[];
extern const struct field message_fields[];

/* Both keep the body as the source, and return NULL if it is refused. */
struct item *page_read(const char *name, json_t *source, struct moment now, json_t *warnings,
                       struct problem *problem);
struct item *message_read(json_t *source, struct moment now, json_t *warnings,
                          struct problem *problem);
/* The page's body with the members of `changes`, where null removes one. Leaves the page alone. */
struct item *page_read_changed(const struct item *page, json_t *changes, struct moment now,
                               json_t *warnings, struct problem *problem);
/* Gives a page the page_fields of another, which is left fit only to destroy. Not its expiry. */
void page_take_options(struct item *page, struct item *changed);
/* Takes NULL too. */
void item_destroy(struct item *item);

/* Its body with the defaults filled in, and its `id`, `name` or `key`, and what is due when. */
json_t *item_describe(const struct item *item, struct moment now);

/* Counts the time since `since` for the item on show. */
void item_count_time(struct item *item, const struct progress *progress, usec since, usec now);
/* When the item on show makes way for another of its priority. NEVER until it is on the sign. */
usec item_turn_end(const struct item *item, const struct progress *progress, usec now);
/* When a timed message that stays on show is over. NEVER for a page or a held message. */
usec item_end(const struct item *item, const struct progress *progress, usec now);
