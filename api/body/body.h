/* Reads a request's body and query, in whatever form they came, into one JSON object. */
#pragma once

#include "api/exchange.h"
#include "daemon/base/fields.h"

enum {
    SHAPE_MAX_TABLES = 5
};

/* What a route takes. */
struct body_shape {
    const struct field *tables[SHAPE_MAX_TABLES];
    const char *text_field; /* where plain text or a bare JSON scalar goes; NULL to refuse them */
    const char *list_field; /* where a bare JSON list goes; NULL to refuse it */
    bool open;              /* it takes names that are in no table */
    bool numeric;           /* text is trimmed, and if it is exactly a number becomes one */
    bool foreign;           /* another tool's own JSON: kept apart, with a larger limit */
    bool sniffed;           /* foreign, of any type, and never refused: see sniff.h */
    /* Parameters that are kept apart from an open body, where any name means something else. */
    const struct field *options;
    /* What only an answer has, ending in NULL. Every such answer has the first. */
    const char *const *read_only;
    size_t limit; /* in bytes, for a backup, which is JSON whatever its label says */
};

/* NULL if no table has it. */
const struct field *shape_find(const struct body_shape *shape, const char *name);

/* A new reference: an object, unless the shape is foreign. No body at all is an empty object. */
json_t *body_read(const struct request *request, const struct body_shape *shape, json_t *warnings,
                  struct problem *problem);
/* The same for the query. The names are not checked. */
json_t *query_read(const char *query, const struct body_shape *shape, json_t *warnings,
                   struct problem *problem);

/* Whether a request says that it has text, and that text is empty: `curl -d ''`. */
bool body_is_empty_text(const struct request *request);
