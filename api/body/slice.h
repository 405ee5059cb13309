/* A borrowed run of bytes, and ways to take one apart. */
#pragma once

#include <stdbool.h>

#include "daemon/base/buffer.h"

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

#define SLICE_HASH_START UINT64_C(0xCBF29CE484222325)

/* NULL gives an empty one. */
struct slice slice_of_text(const char *text);
/* Whether it is this word, letter case aside. */
bool slice_is(struct slice slice, const char *word);
bool slice_starts_with(struct slice slice, const char *prefix);
/* Takes what comes before `separator` off the front of `rest`; all of it if there is none. */
struct slice slice_cut(struct slice *rest, const char *separator);
/* Without one final line end. */
struct slice slice_chomp(struct slice slice);
/* Without white space at either end. */
struct slice slice_trim(struct slice slice);
/* Continues a 64-bit FNV-1a hash from SLICE_HASH_START. State files hold its results. */
uint64_t slice_hash(uint64_t hash, struct slice slice);
