/* Internal declarations for the files that turn a document into a struct config. */
#pragma once

#include "daemon/config/document.h"
#include "daemon/config/keys.h"

struct config_memory {
    struct document document;
    void **blocks;
    size_t block_count;
};

struct config_loader {
    struct config *config;
    const char *path; /* of the file, or NULL */
    struct problem *problem;
};

/* Hands a block from malloc to the configuration, and returns it. */
void *config_keep(struct config *config, void *block);

/* Fills the key's member of `values`. A NULL entry stands for the key's preset. */
bool key_assign(const struct config_loader *loader, const struct config_key *key,
                const struct config_entry *entry, void *values);
/* Whether the key's member is the same in both. */
bool key_agrees(const struct config_key *key, const void *values, const void *others);
/* Refuses a key that is neither in `keys` nor in `options`, which may be NULL. */
bool section_check_keys(const struct section *section, const struct config_key *keys,
                        const struct field *options, struct problem *problem);

/* Fills in the signs and the links. */
bool config_read_signs(const struct config_loader *loader);
/* Checks [mqtt], and fills in what follows from it. The signs come first. */
bool config_read_mqtt(const struct config_loader *loader);
