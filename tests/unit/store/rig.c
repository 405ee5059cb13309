/* A store in a temporary folder. */
#include "tests/unit/store/rig.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "daemon/base/memory.h"

struct disk disk;

static bool disk_allows(char call)
{
    size_t length = strlen(disk.calls);
    if (length + 1 < sizeof disk.calls) {
        disk.calls[length] = call;
        disk.calls[length + 1] = 0;
    }
    errno = disk.error;
    return disk.failing != call;
}

/* These two take the place of the C library's. */
int fsync(int fd)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return -1;
    return disk_allows(S_ISDIR(status.st_mode) ? 'D' : 'F') ? 0 : -1;
}

int renameat(int oldfd, const char *old, int newfd, const char *new)
{
    return disk_allows('R') ? (int)syscall(SYS_renameat2, oldfd, old, newfd, new, 0) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

void remove_tree(const char *path)
{
    assert_int_equal(nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

int rig_create(void **state)
{
    struct rig *rig = must_alloc(sizeof *rig);
    *state = rig;
    disk = (struct disk){0};
    snprintf(rig->top, sizeof rig->top, "/tmp/ledsignd-store-XXXXXX");
    assert_non_null(mkdtemp(rig->top));
    snprintf(rig->folder, sizeof rig->folder, "%s/state", rig->top);
    return uv_loop_init(&rig->loop);
}

int rig_destroy(void **state)
{
    struct rig *rig = *state;
    rig_close(rig);
    int busy = uv_loop_close(&rig->loop);
    remove_tree(rig->top);
    json_decref(rig->state);
    free(rig);
    return busy;
}

static json_t *snapshot(void *rig, struct chores *rest)
{
    (void)rest;
    return json_deep_copy(((struct rig *)rig)->state);
}

json_t *rig_open(struct rig *rig)
{
    rig->store = store_open(&rig->loop, rig->folder, snapshot, rig);
    json_decref(rig->state);
    rig->state = store_load(rig->store);
    return rig->state;
}

void rig_close(struct rig *rig)
{
    store_close(rig->store);
    rig->store = NULL;
    /* The store must not look at its owner's state again. */
    rig_set(rig, "too late");
    uv_run(&rig->loop, UV_RUN_DEFAULT);
}

void rig_set(struct rig *rig, const char *word)
{
    json_decref(rig->state);
    rig->state = json_pack("{s:s}", "word", word);
}

static void on_done(struct store_waiter *waiter, const struct problem *problem)
{
    struct answer *answer = CONTAINER_OF(waiter, struct answer, waiter);
    answer->calls++;
    answer->saved = !problem;
    if (problem)
        answer->problem = *problem;
}

void rig_flush(struct rig *rig, struct answer *answer)
{
    *answer = (struct answer){.waiter.done = on_done};
    store_flush(rig->store, &answer->waiter);
    assert_int_equal(answer->calls, 0);
}

void rig_await(struct rig *rig, const struct answer *answer)
{
    while (!answer->calls && uv_run(&rig->loop, UV_RUN_ONCE))
        continue;
    assert_int_equal(answer->calls, 1);
}

bool rig_save(struct rig *rig, const char *word)
{
    struct answer answer;
    rig_set(rig, word);
    rig_flush(rig, &answer);
    rig_await(rig, &answer);
    rig->problem = answer.problem;
    return answer.saved;
}

static FILE *open_file(const struct rig *rig, const char *name, const char *mode)
{
    char path[160];
    snprintf(path, sizeof path, "%s/%s", rig->folder, name);
    return fopen(path, mode);
}

void rig_put_file(const struct rig *rig, const char *name, const char *text)
{
    mkdir(rig->folder, 0700);
    FILE *file = open_file(rig, name, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

void assert_file(const struct rig *rig, const char *name, const char *text)
{
    FILE *file = open_file(rig, name, "r");
    assert_int_equal(file != NULL, text != NULL);
    if (!file)
        return;
    char found[256] = {0};
    assert_true(fread(found, 1, sizeof found - 1, file) < sizeof found - 1);
    fclose(file);
    assert_string_equal(found, text);
}

void assert_saved_word(const struct rig *rig, const char *word)
{
    char text[128];
    snprintf(text, sizeof text, "{\n  \"format\": 2,\n  \"word\": \"%s\"\n}\n", word);
    assert_file(rig, "state.json", text);
}

void assert_status(const struct rig *rig, const char *key, const char *text)
{
    json_t *status = store_describe(rig->store);
    char found[1024] = {0};
    json_dumpb(json_object_get(status, key), found, sizeof found - 1,
               JSON_COMPACT | JSON_ENCODE_ANY);
    json_decref(status);
    if (!strstr(found, text))
        fail_msg("\"%s\" is %s, which lacks %s", key, found, text);
}
