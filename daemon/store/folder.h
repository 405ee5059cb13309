/*
 * The state folder and its files. Every call blocks, and one thread at a time may use a folder.
 * A call that returns false has set the problem.
 */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/problem.h"

#define STATE_FILE "state.json"

struct folder {
    char *path;
    int fd;         /* holds the lock; -1 until the folder has been opened */
    bool taken;     /* another daemon held the lock, so the folder is that daemon's for good */
    bool must_keep; /* the state file has data that was not loaded: rename it, never replace it */
    char moved[48]; /* the name that it was last moved to; the caller empties this */
};

void folder_init(struct folder *folder, const char *path);
void folder_finish(struct folder *folder);

/* Creates it if it is missing, and locks it. It sets `must_keep` if a state file is there. */
bool folder_open(struct folder *folder, struct problem *problem);
bool folder_check_writable(const struct folder *folder, struct problem *problem);

/* Adds the state file of an open folder to `contents`. Gives 0 or an errno value. */
int folder_read(const struct folder *folder, struct buffer *contents);
/* If `must_keep` is set, renames the state file to an unused name. */
bool folder_set_aside(struct folder *folder, struct problem *problem);
/* Durable on return. Whenever the power fails, the file holds either the old or the new. */
bool folder_write(struct folder *folder, const struct buffer *contents, struct problem *problem);
