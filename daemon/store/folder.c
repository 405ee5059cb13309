/* Locks the state folder, and reads, replaces and renames the state file. */
#include "daemon/store/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/memory.h"

#define NEW_FILE   STATE_FILE ".new"
#define ASIDE_FILE "state.set-aside-%u.json"

static const char *cure_for(int error)
{
    switch (error) {
    case ENOSPC:
    case EDQUOT:
        return "; the disk is full, so free some space";
    case EROFS:
        return "; remount the disk for writing, or choose another folder with --state-dir";
    case EACCES:
    case EPERM:
        return "; give the folder to the daemon's user, or choose another with --state-dir";
    default:
        return "";
    }
}

static bool could_not(const struct folder *folder, const char *action, int error,
                      struct problem *problem)
{
    char reason[96];
    return problem_set(problem, PROBLEM_NOT_SAVED, "Could not %s %.250s: %s%s", action,
                       folder->path, strerror_r(error, reason, sizeof reason), cure_for(error));
}

void folder_init(struct folder *folder, const char *path)
{
    *folder = (struct folder){.path = must_strdup(path), .fd = -1};
}

static void folder_close(struct folder *folder)
{
    if (folder->fd >= 0)
        close(folder->fd);
    folder->fd = -1;
}

void folder_finish(struct folder *folder)
{
    folder_close(folder);
    free(folder->path);
}

/* A new folder outlives a power cut only once the folder above it has been synced. */
static void sync_parent(const char *path)
{
    char *parent = must_format("%s/..", path);
    int fd = open(parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    free(parent);
    if (fd < 0)
        return;
    fsync(fd);
    close(fd);
}

/* Like mkdir -p. Gives 0 or an errno value. */
static int make_folders(const char *path)
{
    char *part = must_strdup(path);
    int error = 0;
    for (size_t end = 0; path[end] && !error;) {
        end += strspn(path + end, "/");
        end += strcspn(path + end, "/");
        part[end] = 0;
        if (mkdir(part, 0700) == 0)
            sync_parent(part);
        else if (errno != EEXIST)
            error = errno;
        part[end] = path[end];
    }
    free(part);
    return error;
}

static bool is_missing(const struct folder *folder, const char *name)
{
    struct stat status;
    return fstatat(folder->fd, name, &status, AT_SYMLINK_NOFOLLOW) != 0 && errno == ENOENT;
}

/* False once the folder has been deleted, moved, or hidden by a mount. */
static bool is_open(const struct folder *folder)
{
    struct stat ours;
    struct stat named;
    return folder->fd >= 0 && fstat(folder->fd, &ours) == 0 && stat(folder->path, &named) == 0 &&
           ours.st_dev == named.st_dev && ours.st_ino == named.st_ino;
}

static bool refuse_taken(const struct folder *folder, struct problem *problem)
{
    return problem_set(problem, PROBLEM_NOT_SAVED,
                       "Could not save in %.250s: another ledsignd keeps its state there; "
                       "start this one with a --state-dir of its own",
                       folder->path);
}

bool folder_open(struct folder *folder, struct problem *problem)
{
    /* Trying the lock again would steal the folder while its owner restarts. */
    if (folder->taken)
        return refuse_taken(folder, problem);
    if (is_open(folder))
        return true;

    folder_close(folder);
    int error = make_folders(folder->path);
    if (error)
        return could_not(folder, "create", error, problem);
    folder->fd = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder->fd < 0)
        return could_not(folder, "open", errno, problem);

    /* Any other error means a file system without locks, where saving is still worth having. */
    if (flock(folder->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        folder_close(folder);
        folder->taken = true;
        return refuse_taken(folder, problem);
    }
    folder->must_keep = !is_missing(folder, STATE_FILE);
    return true;
}

bool folder_check_writable(const struct folder *folder, struct problem *problem)
{
    return faccessat(folder->fd, ".", W_OK, 0) == 0 || could_not(folder, "save in", errno, problem);
}

int folder_read(const struct folder *folder, struct buffer *contents)
{
    int fd = openat(folder->fd, STATE_FILE, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return errno;
    uint8_t block[4096];
    ssize_t count;
    while ((count = TEMP_FAILURE_RETRY(read(fd, block, sizeof block))) > 0)
        buffer_add(contents, block, count);
    int error = count < 0 ? errno : 0;
    close(fd);
    return error;
}

bool folder_set_aside(struct folder *folder, struct problem *problem)
{
    if (!folder->must_keep)
        return true;

    /* The lock keeps the name free between looking and renaming. */
    char name[sizeof folder->moved];
    struct stat status;
    unsigned number = 0;
    do
        snprintf(name, sizeof name, ASIDE_FILE, ++number);
    while (fstatat(folder->fd, name, &status, AT_SYMLINK_NOFOLLOW) == 0);

    if (errno == ENOENT && renameat(folder->fd, STATE_FILE, folder->fd, name) == 0)
        memcpy(folder->moved, name, sizeof name);
    else if (errno != ENOENT)
        return could_not(folder, "set aside " STATE_FILE " in", errno, problem);
    folder->must_keep = false;
    return true;
}

static int write_and_sync(int fd, const struct buffer *contents)
{
    for (size_t done = 0; done < contents->length;) {
        ssize_t count =
            TEMP_FAILURE_RETRY(write(fd, contents->data + done, contents->length - done));
        if (count < 0)
            return errno;
        done += count;
    }
    return fsync(fd) == 0 ? 0 : errno;
}

/* Gives 0 or an errno value. */
static int write_new_file(const struct folder *folder, const struct buffer *contents)
{
    /* One that a crash left behind may belong to another user. */
    unlinkat(folder->fd, NEW_FILE, 0);
    int fd = openat(folder->fd, NEW_FILE, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
    if (fd < 0)
        return errno;
    int error = write_and_sync(fd, contents);
    return close(fd) == 0 || error ? error : errno;
}

/* The old file stays where it is until the new one is safely on the disk. */
static bool replace_file(struct folder *folder, const struct buffer *contents,
                         struct problem *problem)
{
    int error = write_new_file(folder, contents);
    if (error)
        return could_not(folder, "save in", error, problem);
    if (!folder_set_aside(folder, problem))
        return false;
    return renameat(folder->fd, NEW_FILE, folder->fd, STATE_FILE) == 0 ||
           could_not(folder, "save in", errno, problem);
}

bool folder_write(struct folder *folder, const struct buffer *contents, struct problem *problem)
{
    if (!folder_open(folder, problem))
        return false;
    if (!replace_file(folder, contents, problem)) {
        unlinkat(folder->fd, NEW_FILE, 0);
        return false;
    }
    /* EINVAL is from a file system that cannot sync a folder, and has no need to. */
    return fsync(folder->fd) == 0 || errno == EINVAL ||
           could_not(folder, "save in", errno, problem);
}
