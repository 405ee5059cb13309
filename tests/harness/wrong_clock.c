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

int clock_gettime(clockid_t clock, struct timespec *time)
{
    int result = (int)syscall(SYS_clock_gettime, clock, time);
    const char *path = clock == CLOCK_REALTIME ? getenv("WRONG_CLOCK") : NULL;
    struct stat file;
    if (result == 0 && path && stat(path, &file) == 0)
        time->tv_sec -= file.st_size;
    return result;
}
