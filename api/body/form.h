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

bool form_read_urlencoded(const struct form *form, struct slice bytes);
bool form_read_multipart(const struct form *form, struct slice bytes, const char *boundary);

/* UTF-8 text as the value that it stands for. */
json_t *form_scalar(const struct body_shape *shape, struct slice text);

/*
 * Adds a field, given in UTF-8. One that can hold a list or object may be written as JSON, or
 * given once for each item.
 */
bool form_add(const struct form *form, struct slice name, struct slice text);
