/*
 * Preloaded into the daemon, this gives it a wall clock that a test can step.
 *
 * WRONG_CLOCK  a file whose size, in seconds, is how far the clock is behind
 */
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
    int result = (int)syscall(SYS_clock_gettime, clock_id, tp);
    const char *path = clock_id == CLOCK_REALTIME ? getenv("WRONG_CLOCK") : NULL;
    struct stat file;
    if (result == 0 && path && stat(path, &file) == 0)
        tp->tv_sec -= file.st_size;
    return result;
}
