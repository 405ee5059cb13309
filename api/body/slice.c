/* A borrowed run of bytes. */
#include "api/body/slice.h"

#include <ctype.h>
#include <string.h>

struct slice slice_of_text(const char *text)
{
    return text ? (struct slice){text, strlen(text)} : (struct slice){"", 0};
}

bool slice_is(struct slice slice, const char *word)
{
    return slice.length == strlen(word) && strncasecmp(slice.data, word, slice.length) == 0;
}

bool slice_starts_with(struct slice slice, const char *prefix)
{
    size_t length = strlen(prefix);
    return slice.length >= length && memcmp(slice.data, prefix, length) == 0;
}

struct slice slice_cut(struct slice *rest, const char *separator)
{
    const char *found = memmem(rest->data, rest->length, separator, strlen(separator));
    struct slice head = {rest->data, found ? (size_t)(found - rest->data) : rest->length};
    *rest = slice_from(*rest, head.length + (found ? strlen(separator) : 0));
    return head;
}

struct slice slice_chomp(struct slice slice)
{
    if (slice.length > 0 && slice.data[slice.length - 1] == '\n')
        slice.length--;
    if (slice.length > 0 && slice.data[slice.length - 1] == '\r')
        slice.length--;
    return slice;
}

struct slice slice_trim(struct slice slice)
{
    while (slice.length > 0 && isspace((unsigned char)slice.data[0]))
        slice = slice_from(slice, 1);
    while (slice.length > 0 && isspace((unsigned char)slice.data[slice.length - 1]))
        slice.length--;
    return slice;
}

uint64_t slice_hash(uint64_t hash, struct slice slice)
{
    for (size_t i = 0; i < slice.length; i++)
        hash = (hash ^ (uint8_t)slice.data[i]) * UINT64_C(0x100000001B3);
    return hash;
}
