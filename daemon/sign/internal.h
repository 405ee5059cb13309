/*
 * Private declarations for the files that implement sign.h. Every write takes these steps:
 *
 *   1. Check all of it. A refusal or a dry run returns here, and has changed nothing.
 *   2. sign_accept gives it an id and an entry in the ledger.
 *   3. Change the stage, the values, the glyphs or the settings.
 *   4. sign_commit runs the sign, and tells the listener.
 *
 * One write is between 2 and 4 at a time, since a listener never calls back into the sign.
 */
#pragma once

#include "daemon/alerts/alert_set.h"
#include "daemon/player/player.h"
#include "daemon/sign/glyph_map.h"
#include "daemon/sign/ledger.h"
#include "daemon/sign/sign.h"
#include "daemon/stage/query.h"

/* Bits of sign.changed, in the order of their names in SIGN_CHANGED. */
enum sign_part {
    PART_PAGES = 1 << 0,
    PART_MESSAGES = 1 << 1,
    PART_QUEUE = 1 << 2,
    PART_VALUES = 1 << 3,
    PART_GLYPHS = 1 << 4,
    PART_SETTINGS = 1 << 5,
    PART_SHOWING = 1 << 6,
    PART_ROTATION = 1 << 7,
};

struct keypad {
    struct key_bindings bindings;
    uint16_t keys;
    /* A press comes from the middle of the link's work, so it waits for the sign's next run. */
    enum key_action pending[32];
    size_t pending_count;
};

struct sign {
    char *name;
    sign_listener *listener;
    void *context;
    struct link *link;
    size_t unit;
    usec raw_hold;

    struct values *values;
    struct glyphs *glyphs;
    struct settings settings;
    struct stage stage;
    struct player player;
    struct ledger ledger;
    /* The link's wait reason and the stage, when every open write was last looked at. */
    const char *seen_link;
    struct stage_summary seen_stage;
    struct glyph_map glyph_map;
    struct alert_set alerts;
    struct keypad keypad;

    uint64_t last_id; /* no page, message, sequence or write has a higher one */
    usec now;         /* of the last call that brought the time */
    usec deadline;
    struct appearance appearance; /* as the link has it */
    bool appearance_is_set;
    bool was_waking;     /* at the last run, as by link_awake_at */
    unsigned changed;    /* parts that the listener has yet to hear of */
    bool unsaved;        /* the listener has yet to hear that what is saved has changed */
    struct write *write; /* the one being accepted, which follows its own delivery */
};

static inline const struct capabilities *sign_capabilities(const struct sign *sign)
{
    return link_capabilities(sign->link, sign->unit);
}

/* Whether the link takes jobs. */
static inline bool sign_takes_jobs(const struct sign *sign)
{
    return link_health(sign->link)->up && !link_is_lent(sign->link);
}

/* How a write ends once it has reached the sign. */
static inline enum delivery_state sign_success_state(const struct sign *sign)
{
    return capable(sign_capabilities(sign), CAN_ACKNOWLEDGE) ? DELIVERY_SHOWN : DELIVERY_SENT;
}

static inline struct layout_context sign_layout_context(const struct sign *sign, struct moment now)
{
    return (struct layout_context){sign_capabilities(sign), sign->values, sign->glyphs, now};
}

/* Gives a write that has passed its checks an id and an entry. Takes the subject. */
struct ledger_entry *sign_accept(struct sign *sign, struct write *write, enum entry_kind kind,
                                 char *subject);
/* After the change itself: acts on it, and leaves the write's state in it. Returns true. */
bool sign_commit(struct sign *sign, struct write *write, unsigned parts);
/* For sign_accept: two writes to one part have the same subject if they set the same keys. */
char *subject_of(const char *part, json_t *body);
/* An id as it stands in a path, or 0. */
uint64_t parse_id(const char *text);

/* Whether there is room for a page or message, or one of its name that it would replace. */
bool sign_check_room(const struct sign *sign, const struct item *item, struct problem *problem);
/* As suggestion_text, among the names of the pages. */
const char *sign_suggest_page(const struct sign *sign, struct suggestion *suggestion);
/* Tells the write how the item will look on this sign. */
void sign_preview(const struct sign *sign, const struct item *item, struct write *write);

/* Makes the messages of an alert set that has just been restored. */
void alerts_show_restored(struct sign *sign, struct moment now);
/* Before each run of the stage: expires alerts, and returns when to call again. */
usec alerts_run(struct sign *sign, struct moment now);
/* Forgets the alerts, if any, behind a message that a user deletes or replaces. */
void alerts_dismiss(struct sign *sign, const struct item *message);
/* Forgets the alerts of one priority, in a storm too, and with them their messages. */
void alerts_clear(struct sign *sign, enum priority priority, struct moment now);

/* Takes the keys that are down now, and returns those that have changed. */
uint16_t keypad_notice(struct sign *sign, uint16_t keys);
/* Makes a write for each press of a bound key, unless one is being accepted. */
void keypad_run(struct sign *sign, struct moment now);

/* The rest is in tracking.c. */

/* Why a page or message is not on the sign, or NULL if it is, or is on its way. */
const char *sign_item_wait_reason(const struct sign *sign, const struct item *item);

/* Takes the writes off the jobs that the player has dropped or replaced. */
void tracking_follow_jobs(struct sign *sign);
/* Around each run of the player: which writes are due, and which its new job shows. */
void tracking_prepare(struct sign *sign);
void tracking_conclude(struct sign *sign, const struct player_job *submitted);
