/* Turns the bytes that people send into UTF-8. */
#pragma once

#include <jansson.h>

#include "daemon/base/buffer.h"
#include "daemon/base/problem.h"

/* Borrowed, and not ended by a 0. */
struct slice {
    const char *data;
    size_t length;
};

static inline struct slice slice_of(const struct buffer *buffer)
{
    return (struct slice){buffer_text(buffer), buffer->length};
}

static inline struct slice slice_from(struct slice slice, size_t offset)
{
    return (struct slice){slice.data + offset, slice.length - offset};
}

bool slice_starts_with(struct slice slice, const char *prefix);
/* Takes what comes before `separator` off the front of `rest`; all of it if there is none. */
struct slice slice_cut(struct slice *rest, const char *separator);
/* Without one final line end. */
struct slice slice_chomp(struct slice slice);
/* Without white space at either end. */
struct slice slice_trim(struct slice slice);

/*
 * Adds `bytes` to `out` as valid UTF-8. A byte-order mark outranks `charset`, which is "" if none
 * was declared. Fails if the charset is unknown, or the bytes are not what was declared.
 */
bool encoding_decode(struct slice bytes, const char *charset, struct buffer *out, json_t *warnings,
                     struct problem *problem);

/* UTF-8 as a JSON string, with each CRLF made a line feed. */
json_t *encoding_text(struct slice text);

/* Adds `text` to `out` with each %41 decoded. A '%' that begins no escape stays as it is. */
void percent_decode(struct slice text, bool plus_is_space, struct buffer *out);
