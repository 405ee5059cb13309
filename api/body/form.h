/* Reads forms, URL-encoded or multipart, and queries into a JSON object. */
#pragma once

#include "api/body/body.h"
#include "api/body/encoding.h"

/* One form on its way into `object`, which is the caller's. */
struct form {
    const struct body_shape *shape;
    const char *charset; /* as declared, or "" */
    json_t *object;
    json_t *warnings;
    struct problem *problem;
};

/* How far some text has the shape of a URL-encoded form. Both are false unless it starts `name=`.
 */
struct form_survey {
    bool names_field;     /* one of its names is the shape's */
    bool is_plainly_form; /* it is nothing but pairs, and has several or a %41 */
};

struct form_survey form_survey(struct slice text, const struct body_shape *shape);

bool form_read_urlencoded(const struct form *form, struct slice bytes);
bool form_read_multipart(const struct form *form, struct slice bytes, const char *boundary);

/* Adds a name or a value to `out` as UTF-8. */
bool form_decode(const struct form *form, struct slice bytes, const char *charset,
                 struct buffer *out);
/* UTF-8 text as the value that it stands for. */
json_t *form_scalar(const struct body_shape *shape, struct slice text);

/*
 * Adds a field, given in UTF-8. One that can hold a list or object may be written as JSON, or
 * given once for each item.
 */
bool form_add(const struct form *form, struct slice name, struct slice text);
