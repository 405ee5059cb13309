/*
 * Finds which of a few names occur in many lists. A full sign's contents name values 800,000 times,
 * which is too many to look up. Hashes that were worked out beforehand rule out nearly all of them.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

struct name_list {
    size_t count;
    const char **names;
    uint16_t *hashes;
};

/* Of an object's keys, which it borrows. */
struct name_list name_list_of(json_t *object);
void name_list_finish(struct name_list *list);

struct name_sieve;

/* It looks for an object's keys, which must not change while it lives. */
struct name_sieve *name_sieve_create(json_t *wanted);
void name_sieve_destroy(struct name_sieve *sieve);

bool name_sieve_finds_any(const struct name_sieve *sieve, const struct name_list *list);
/* Adds the wanted names in the list to the keys of `found`, and stops looking for them. */
void name_sieve_collect(struct name_sieve *sieve, const struct name_list *list, json_t *found);
