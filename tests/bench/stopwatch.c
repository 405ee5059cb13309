/*
 * Preloaded into the daemon, this times each turn of its loop: from one epoll_wait of libuv's to
 * the next. The longest is kept in the file that STOPWATCH_FILE names, which the reader may zero.
 */
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* In nanoseconds. */
struct times {
    int64_t cpu, elapsed;
};

static struct times *longest, turn_began;
static int loop_fd = -1;

static int64_t read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static struct times read_clocks(void)
{
    return (struct times){read_clock(CLOCK_THREAD_CPUTIME_ID), read_clock(CLOCK_MONOTONIC)};
}

/* libuv makes its epoll instance first, and libmicrohttpd its own later. */
int epoll_create1(int flags)
{
    int fd = (int)syscall(SYS_epoll_create1, flags);
    if (loop_fd >= 0)
        return fd;
    loop_fd = fd;
    const char *path = getenv("STOPWATCH_FILE");
    int file = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    longest = mmap(NULL, sizeof *longest, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (longest == MAP_FAILED)
        abort();
    close(file);
    return fd;
}

static void end_turn(void)
{
    struct times now = read_clocks();
    if (now.cpu - turn_began.cpu > longest->cpu)
        longest->cpu = now.cpu - turn_began.cpu;
    if (now.elapsed - turn_began.elapsed > longest->elapsed)
        longest->elapsed = now.elapsed - turn_began.elapsed;
}

int epoll_pwait(int epfd, struct epoll_event *events, int maxevents, int timeout,
                const sigset_t *ss)
{
    if (epfd == loop_fd && turn_began.elapsed)
        end_turn();
    int ready = (int)syscall(SYS_epoll_pwait, epfd, events, maxevents, timeout, ss, _NSIG / 8);
    if (epfd == loop_fd)
        turn_began = read_clocks();
    return ready;
}

int epoll_wait(int epfd, struct epoll_event *events, int maxevents, int timeout)
{
    return epoll_pwait(epfd, events, maxevents, timeout, NULL);
}
