/*
 * Preloaded into the daemon, this makes a pty behave like a USB serial adapter.
 *
 * ADAPTER_BAUD  the only rate that it can do
 * ADAPTER_LOG   a file that gets H or L as DTR is set high or low, and F for low latency
 */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static int note(char letter)
{
    const char *path = getenv("ADAPTER_LOG");
    int fd = path ? open(path, O_WRONLY | O_APPEND | O_CLOEXEC) : -1;
    if (fd < 0)
        return -1;
    ssize_t written = write(fd, &letter, 1);
    close(fd);
    return written == 1 ? 0 : -1;
}

static int set_line(int fd, struct termios2 settings)
{
    const char *only = getenv("ADAPTER_BAUD");
    if (only)
        settings.c_ispeed = settings.c_ospeed = (speed_t)strtoul(only, NULL, 10);
    return (int)syscall(SYS_ioctl, fd, TCSETS2, &settings);
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    switch (request) {
    case TCSETS2:
        return set_line(fd, *(struct termios2 *)argument);
    case TIOCMBIS:
    case TIOCMBIC:
        return *(int *)argument & TIOCM_DTR ? note(request == TIOCMBIS ? 'H' : 'L') : 0;
    case TIOCGSERIAL:
        *(struct serial_struct *)argument = (struct serial_struct){0};
        return 0;
    case TIOCSSERIAL:
        return ((struct serial_struct *)argument)->flags & ASYNC_LOW_LATENCY ? note('F') : 0;
    default:
        return (int)syscall(SYS_ioctl, fd, request, argument);
    }
}
