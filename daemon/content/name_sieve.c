/* Counts the wanted names by hash, so that only a name with a wanted hash is looked up. */
#include "daemon/content/name_sieve.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/memory.h"

enum {
    HASH_BITS = 15,
    COUNTLESS = UINT8_MAX, /* a count that gets here stays here */
};

struct name_sieve {
    json_t *wanted;
    uint8_t counts[1 << HASH_BITS];
};

static uint16_t hash_of(const char *name)
{
    uint32_t hash = 0;
    for (; *name; name++)
        hash = (hash + (uint8_t)*name) * UINT32_C(0x9E3779B1); /* 2^32 over the golden ratio */
    return (uint16_t)(hash >> (32 - HASH_BITS));
}

struct name_list name_list_of(json_t *object)
{
    struct name_list list = {0};
    if (json_object_size(object) == 0)
        return list;
    list.names = must_resize(NULL, json_object_size(object), sizeof *list.names);
    list.hashes = must_resize(NULL, json_object_size(object), sizeof *list.hashes);
    const char *name;
    json_t *unused;
    json_object_foreach (object, name, unused) {
        list.names[list.count] = name;
        list.hashes[list.count++] = hash_of(name);
    }
    return list;
}

void name_list_finish(struct name_list *list)
{
    free(list->names);
    free(list->hashes);
}

struct name_sieve *name_sieve_create(json_t *wanted)
{
    struct name_sieve *sieve = must_alloc(sizeof *sieve);
    sieve->wanted = wanted;
    const char *name;
    json_t *unused;
    json_object_foreach (wanted, name, unused) {
        uint8_t *count = &sieve->counts[hash_of(name)];
        *count += *count < COUNTLESS;
    }
    return sieve;
}

void name_sieve_destroy(struct name_sieve *sieve)
{
    free(sieve);
}

static bool is_wanted(const struct name_sieve *sieve, const struct name_list *list, size_t index)
{
    return sieve->counts[list->hashes[index]] && json_object_get(sieve->wanted, list->names[index]);
}

bool name_sieve_finds_any(const struct name_sieve *sieve, const struct name_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        if (is_wanted(sieve, list, i))
            return true;
    }
    return false;
}

void name_sieve_collect(struct name_sieve *sieve, const struct name_list *list, json_t *found)
{
    for (size_t i = 0; i < list->count; i++) {
        if (!is_wanted(sieve, list, i) || json_object_get(found, list->names[i]))
            continue;
        json_object_set_new(found, list->names[i], json_null());
        uint8_t *count = &sieve->counts[list->hashes[i]];
        assert(*count > 0);
        *count -= *count < COUNTLESS;
    }
}
