/*
 * Preloaded into the ARM daemon by ./dev test-arm. qemu-user 7.2 refuses the two ioctls that set a
 * rate such as 12500 baud, so a native program makes them instead, on the same port and with the
 * daemon's own bytes. struct termios2 is the same on ARM and x86.
 */
/* As in the daemon, since on armhf these make ioctl() a call to __ioctl_time64(). */
#define _FILE_OFFSET_BITS 64
#define _TIME_BITS        64

#include <asm/termbits.h>
#include <errno.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* The port is its standard input, and its standard output is a file that holds the argument. */
#define NATIVE_IOCTL                                                                               \
    "import fcntl, os, sys\n"                                                                      \
    "os.pwrite(1, fcntl.ioctl(0, int(sys.argv[1]), os.pread(1, 1024, 0)), 0)"

static bool run_natively(int fd, unsigned long request, int argument_file)
{
    char number[24];
    snprintf(number, sizeof number, "%lu", request);
    const char *words[] = {"/usr/bin/python3", "-ISc", NATIVE_IOCTL, number, NULL};
    char *no_environment[] = {NULL};

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, fd, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, argument_file, STDOUT_FILENO);
    pid_t child;
    int error = posix_spawn(&child, words[0], &files, NULL, (char *const *)words, no_environment);
    posix_spawn_file_actions_destroy(&files);

    int status;
    return !error && waitpid(child, &status, 0) == child && status == 0;
}

static int forward(int fd, unsigned long request, struct termios2 *settings)
{
    const ssize_t size = sizeof *settings;
    int file = memfd_create("termios2", MFD_CLOEXEC);
    bool done = pwrite(file, settings, size, 0) == size && run_natively(fd, request, file) &&
                pread(file, settings, size, 0) == size;
    close(file);
    if (done)
        return 0;
    errno = EIO;
    return -1;
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == TCGETS2 || request == TCSETS2)
        return forward(fd, request, argument);
    return (int)syscall(SYS_ioctl, fd, request, argument);
}
