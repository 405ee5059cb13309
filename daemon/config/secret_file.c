/* Reads a file that holds a secret. */
#include "daemon/config/secret_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/memory.h"

enum {
    FILE_LIMIT = 256 * 1024
};

bool secret_file_refuse(const char *setting, const char *path, int error, struct problem *problem)
{
    if (access(path, F_OK) == 0)
        return problem_set(problem, PROBLEM_INVALID, "Could not read %s, %s: %s", setting, path,
                           strerror(error));

    const char *slash = strrchr(path, '/');
    char *folder = must_format("%.*s", slash ? (int)(slash - path) : 0, path);
    bool exists = access(folder, F_OK) == 0;
    problem_set(problem, PROBLEM_INVALID,
                "Could not read %s%s%s: %s. It must name a file; the name is left out here, in "
                "case it is a secret",
                setting, exists ? ", in " : "", exists ? folder : "", strerror(error));
    free(folder);
    return false;
}

bool secret_file_read(const char *setting, const char *path, struct buffer *out,
                      struct problem *problem)
{
    /* Without O_NONBLOCK, a named pipe would stop the loop. */
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    ssize_t count = fd < 0 ? -1 : 1;
    while (count > 0 && out->length <= FILE_LIMIT) {
        char chunk[1024];
        count = read(fd, chunk, sizeof chunk);
        buffer_add(out, chunk, count > 0 ? (size_t)count : 0);
    }
    int error = count < 0 ? errno : EFBIG;
    if (fd >= 0)
        close(fd);
    return count == 0 || secret_file_refuse(setting, path, error, problem);
}
