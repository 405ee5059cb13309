/* A store in a temporary folder, on a disk whose syncs and renames can be watched and made to fail.
 */
#pragma once

#include "daemon/store/store.h"
#include "tests/unit/unit.h"

struct disk {
    char calls[64]; /* in order: F for a file's sync, R for a rename, D for a folder's sync */
    char failing;   /* the call, by the same letter, that fails */
    int error;
};

/* The C library's calls carry no context, so there is one disk. */
extern struct disk disk;

struct rig {
    uv_loop_t loop;
    char top[64];
    char folder[96];
    struct store *store;
    json_t *state; /* what a snapshot gives */
    struct problem problem;
};

struct answer {
    struct store_waiter waiter;
    int calls;
    bool saved;
    struct problem problem;
};

/* Defines a test with a `rig`, whose folder does not exist yet and whose store is not open. */
#define RIG_TEST(name)                                                                             \
    static void name##_body(struct rig *rig);                                                      \
    static void name(void **state)                                                                 \
    {                                                                                              \
        name##_body(*state);                                                                       \
    }                                                                                              \
    static void name##_body(struct rig *rig)

#define rig_unit_test(name) cmocka_unit_test_setup_teardown(name, rig_create, rig_destroy)

int rig_create(void **state);
/* Fails if the store left anything on the loop. */
int rig_destroy(void **state);

/* Opens the store and loads it. The result, which may be NULL, lasts until the next rig_set. */
json_t *rig_open(struct rig *rig);
void rig_close(struct rig *rig);
/* Makes the state {"word": word}, without telling the store. */
void rig_set(struct rig *rig, const char *word);
/* Sets the word, flushes, and runs the loop until the answer. Leaves any problem in the rig. */
bool rig_save(struct rig *rig, const char *word);

void rig_flush(struct rig *rig, struct answer *answer);
void rig_await(struct rig *rig, const struct answer *answer);

void rig_put_file(const struct rig *rig, const char *name, const char *text);
/* A `text` of NULL asserts that there is no such file. */
void assert_file(const struct rig *rig, const char *name, const char *text);
void assert_saved_word(const struct rig *rig, const char *word);
/* Asserts that the member of store_describe, as compact JSON, holds this text. */
void assert_status(const struct rig *rig, const char *key, const char *text);
void remove_tree(const char *path);
