/*
 * One sign as its users see it: pages, messages, values, glyphs, settings and the effect queue.
 * HTTP, webhooks and MQTT all come through here, with the same JSON bodies.
 */
#pragma once

#include <jansson.h>

#include "daemon/alerts/alert.h"
#include "daemon/content/glyphs.h"
#include "daemon/content/values.h"
#include "daemon/display/delivery.h"
#include "daemon/display/keypad.h"
#include "daemon/link/link.h"
#include "daemon/queue/sequence.h"
#include "daemon/stage/item.h"
#include "daemon/stage/settings.h"

struct sign;

enum sign_event_kind {
    SIGN_DELIVERY, /* `delivery`: a write was accepted, or its state changed */
    SIGN_CHANGED,  /* `part` */
    SIGN_UNSAVED,  /* what sign_save gives has changed */
    SIGN_LINK,     /* the link's health or the capabilities, or a raw client came or went */
    SIGN_SCREEN,   /* the mirror's picture may have changed */
    SIGN_KEYPAD,   /* `keys`, `changed_keys` */
    SIGN_ANSWERED, /* `id`, and `answer` or `problem`: the end of sign_command */
    SIGN_GONE,     /* it is about to be destroyed */
};

/* What it points to lasts only for the call. */
struct sign_event {
    enum sign_event_kind kind;
    struct sign *sign;
    usec at;
    const struct delivery *delivery;
    const char *part; /* such as "pages": see enum sign_part */
    uint16_t keys, changed_keys;
    uint64_t id;
    json_t *answer;
    const struct problem *problem;
};

/* It may come from the middle of anything: note what happened, and act or read later. */
typedef void sign_listener(void *context, const struct sign_event *event);

struct sign *sign_create(const char *name, struct moment now, sign_listener *listener,
                         void *context);
/* Cancels the writes that have not ended. Its link must still be there. */
void sign_destroy(struct sign *sign, usec now);
/*
 * Puts it on a link, before any other call, and again when a reload replaces the link; the old
 * one must still be there. What a raw client drew gives way to pages after `raw_hold`.
 */
void sign_attach(struct sign *sign, struct link *link, size_t unit, usec raw_hold);
void sign_bind_keys(struct sign *sign, const struct key_bindings *bindings);

/* Does what is due. Call it when sign_deadline has come; writes and link events bring that on. */
void sign_run(struct sign *sign, struct moment now);
usec sign_deadline(const struct sign *sign);
/* The wall clock has been stepped, which changes what is shown and what is saved. */
void sign_follow_clock(struct sign *sign, struct moment now);

const char *sign_name(const struct sign *sign);
struct link *sign_link(const struct sign *sign);
size_t sign_unit(const struct sign *sign);

/* Pages and their rotation, glyphs, settings, held messages and alerts. */
json_t *sign_save(const struct sign *sign, struct moment now);
/* Into a new sign. If a part is refused, the rest is still restored. */
bool sign_restore(struct sign *sign, json_t *saved, struct moment now, struct problem *problem);
/* Into a new sign: the values, the glyphs, and the settings but for those that darken it. */
void sign_copy_parts(struct sign *to, const struct sign *from, struct moment now);

/* One write: what goes in besides the body, and what comes back. */
struct write {
    struct moment now;
    bool dry_run;     /* checks and lays out, and changes nothing */
    json_t *warnings; /* the caller's array, which is added to; may be NULL */
    usec sent_at;     /* from when its values count their age, or 0 for now */

    struct delivery delivery; /* as it stands on return; the id is 0 after a dry run */
    json_t *lines;            /* the text as laid out, for the caller to release; may be NULL */
    usec length;              /* how long it takes to show, once its turn has come */
    bool lasting;             /* whether it changed what is saved */
    struct problem problem;
};

/*
 * A write that returns false has set the problem, and changed nothing. Bodies stay the caller's,
 * but may be rewritten and kept by reference. A `describe` returns NULL for what is not there.
 */

/* With `turn`, the rotation turns to it. A disabled page stays so, unless the body enables it. */
bool sign_put_page(struct sign *sign, const char *name, json_t *body, bool turn,
                   struct write *write);
/* Changes the fields that the body names. Its ttl runs on unless that is one of them. */
bool sign_patch_page(struct sign *sign, const char *name, json_t *body, struct write *write);
bool sign_delete_page(struct sign *sign, const char *name, struct write *write);
/* The same, but with no such page it still ends what the queue or a raw client left. */
bool sign_clear_page(struct sign *sign, const char *name, struct write *write);
json_t *sign_describe_page(const struct sign *sign, const char *name, struct moment now);
json_t *sign_list_pages(const struct sign *sign, struct moment now);

/* `order`, `current` and `paused`. */
extern const struct field rotation_fields[];
bool sign_patch_rotation(struct sign *sign, json_t *body, struct write *write);
bool sign_turn_page(struct sign *sign, bool backwards, struct write *write);
json_t *sign_describe_rotation(const struct sign *sign);

/* With no `ttl` it lasts for `usual`, which may be NEVER, or for `message_ttl` if that is less. */
bool sign_post_message(struct sign *sign, json_t *body, usec usual, struct write *write);
/* A message's id is that of the write that posted it. `handle` is an id, or else a key. */
bool sign_delete_message(struct sign *sign, const char *handle, struct write *write);
/* Deletes every message, or those that match the body's `priority` and `showing`. */
extern const struct field message_filter_fields[];
bool sign_clear_messages(struct sign *sign, json_t *body, struct write *write);
json_t *sign_describe_message(const struct sign *sign, const char *handle, struct moment now);
json_t *sign_list_messages(const struct sign *sign, struct moment now);

/* The write is that of the message that shows the worst of the report, if any of it is firing. */
bool sign_report_alerts(struct sign *sign, const struct alert_report *report, struct write *write);
size_t sign_count_alerts(const struct sign *sign, enum severity severity);

/* `changes` is as for values_patch. */
bool sign_patch_values(struct sign *sign, json_t *changes, struct write *write);
/* As values_redate. Call sign_follow_clock next. */
void sign_redate_values(struct sign *sign, usec from, usec to);
const struct values *sign_values(const struct sign *sign);

bool sign_put_glyph(struct sign *sign, const char *name, json_t *body, struct write *write);
bool sign_delete_glyph(struct sign *sign, const char *name, struct write *write);
const struct glyphs *sign_glyphs(const struct sign *sign);

bool sign_patch_settings(struct sign *sign, json_t *body, struct write *write);
json_t *sign_describe_settings(const struct sign *sign, struct moment now);

/* One step, or {"steps", "repeat"}. A sequence's id is that of the write that posted it. */
bool sign_enqueue(struct sign *sign, json_t *body, struct write *write);
bool sign_selftest(struct sign *sign, struct write *write);
/* An id of NULL clears the queue. */
bool sign_dequeue(struct sign *sign, const char *id, struct write *write);
json_t *sign_describe_sequence(const struct sign *sign, const char *id);
json_t *sign_list_queue(const struct sign *sign);
/* Every effect, with its parameters and its length on this sign. */
json_t *sign_list_effects(const struct sign *sign);

/* A list of the device's own commands. When the write ends, SIGN_ANSWERED follows with its id. */
bool sign_command(struct sign *sign, json_t *commands, struct write *write);

struct sign_counts {
    size_t pages, messages, queue_steps;
};

struct sign_counts sign_count(const struct sign *sign);
/* Adds `name`, `columns`, `rows`, `capabilities`, `showing` and the counts to a status. */
void sign_describe(const struct sign *sign, json_t *status);
/* The character that a user glyph with these dots was lately drawn for, or 0. */
uint32_t sign_recognise(const struct sign *sign, const uint8_t dots[CELL_MAX_HEIGHT]);
