/* The content of a page, message or queue step, validated and ready to lay out on any sign. */
#pragma once

#include <jansson.h>

#include "daemon/base/clock.h"
#include "daemon/base/fields.h"
#include "daemon/content/name_sieve.h"
#include "proto/effects.h"

enum {
    CONTENT_MAX_CHARACTERS = 4096,
    CONTENT_MAX_SPANS = 1024, /* a line of plain text counts as one, as does a cell of a table */
    CONTENT_MAX_HEADING = 8,
};

struct content;

/* What it says: `text`, `lines`, `message` and `title`. */
extern const struct field content_fields[];
/* How that is shown: `color`, `align`, `effect` and the rest. Webhooks take these too. */
extern const struct field content_option_fields[];
extern const char *const valign_names[];
extern const char *const overflow_names[];

/* Whether an object has `text`, `lines`, `message` or `title`. */
bool content_is_in(const json_t *object);

/*
 * Reads an object that has content and, if `more` is not NULL, those fields too. As fields_read,
 * it rewrites the object in standard spelling, which read again at any later time gives the same
 * content: a countdown's "in five minutes" becomes a time of day. NULL if it is refused.
 */
struct content *content_read(json_t *object, const char *path, const struct field_target *more,
                             struct moment now, json_t *warnings, struct problem *problem);
void content_destroy(struct content *content);
/*
 * The wall clock has been stepped. Reads each countdown and `since` again, as of when it was
 * written by the new clock. `source` holds what content_read rewrote, and is replaced by a
 * corrected copy, since another thread may be reading it. Either may be NULL.
 */
void content_follow_clock(struct content *content, json_t **source, struct moment now);
/* For content read from another's rewritten lines: its "2h" is again two hours, and not a date. */
void content_keep_times(struct content *content, const struct content *original);

/* Never NULL. Its effect is the direct transfer unless another was asked for. */
const struct effect_call *content_effect(const struct content *content);
/* The `step_ms` that was asked for, or 0. It is also the pace of a ticker. */
int content_step_ms(const struct content *content);
/* Whether it has a value, clock or countdown, and so can go out of date. */
bool content_is_live(const struct content *content);
/* Whether it shows any of the values that are named by an object's keys. */
bool content_uses_values(const struct content *content, json_t *names);
/* The names of the glyphs and the values that it shows, and of the values that it charts. */
const struct name_list *content_glyphs(const struct content *content);
const struct name_list *content_values(const struct content *content);
const struct name_list *content_charted(const struct content *content);
/*
 * Warns of each of these changes, as for values_patch, that a span of it cannot use. Returns how
 * many spans it has.
 */
size_t content_check_values(const struct content *content, json_t *changes, struct moment now,
                            json_t *warnings);

/*
 * Reads `effect` (a name, or a number as in "0x21") of one kind, and `step_ms` (0 for the effect's
 * default), which is rounded to tens with a warning. `path` names the object that they came in.
 * The other members of `call` are left alone.
 */
bool effect_read(json_t *effect, enum effect_kind kind, int step_ms, const char *path,
                 struct effect_call *call, json_t *warnings, struct problem *problem);
