/*
 * Reads a JSON object into a struct, as a table of fields describes it. The same tables tell a
 * form from plain text, give the nearest name to a misspelt one, and are held against the API
 * reference by the tests.
 */
#pragma once

#include <jansson.h>
#include <stddef.h>

#include "daemon/base/problem.h"
#include "daemon/base/suggest.h"

/* With the type of the member that each fills. Borrowed members last as long as the object. */
enum field_type {
    FIELD_BOOL,     /* bool */
    FIELD_SWITCH,   /* int, 0 or 1: a boolean whose absence shows, by a preset of -1 */
    FIELD_INT,      /* int, from min to max */
    FIELD_NUMBER,   /* double, from min to max */
    FIELD_DURATION, /* usec, from min to max seconds */
    FIELD_CHOICE,   /* int or an enum: an index into choices */
    FIELD_NAME,     /* const char *, borrowed: composed, and passes name_is_valid */
    FIELD_TEXT,     /* json_t *, borrowed: a string, which may hold a 0 */
    FIELD_JSON,     /* json_t *, borrowed: anything, for the caller to read */
};

/* A table of these ends with one that has no name. */
struct field {
    const char *name;
    enum field_type type;
    bool required;
    size_t offset;
    double min, max;
    const char *const *choices; /* ends in NULL */
};

/* The start of a row, for a member named as its field: {FIELD(struct page, hold, FIELD_BOOL)} */
#define FIELD(owner, member, kind)                                                                 \
    .name = #member, .type = (kind), .offset = offsetof(owner, member)

/* A table and the struct it fills. Several may share one object; `next` chains them. */
struct field_target {
    const struct field *fields;
    void *values;
    const struct field_target *next;
};

/*
 * A field that is absent or null leaves its member as it was, so set the defaults first. One that
 * no table knows is refused. The object is rewritten in standard spelling ("5" becomes 5, "RED"
 * becomes "red"), fit to be stored and shown again. `path` names the object in errors, as in
 * "steps[2]", and is "" for a whole body. After a refusal the members are half filled.
 */
bool fields_read(json_t *object, const char *path, const struct field_target *target,
                 struct problem *problem);

const struct field *fields_find(const struct field *fields, const char *name);
/* Whether the object has this member. A null counts as left out. */
bool fields_is_given(const json_t *object, const char *key);
/* Offers every name in a table, which may be NULL. */
void fields_offer(const struct field *fields, struct suggestion *suggestion);

struct field_path {
    char text[96];
};

/* The path of a part of something, for errors: "steps[2].color" and "steps[2]". */
struct field_path field_path_key(const char *path, const char *key);
struct field_path field_path_index(const char *path, size_t index);
