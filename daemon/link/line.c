/* Sets a serial port's baud rate, DTR and exclusive use, through ioctl. */
#include "daemon/link/line.h"

#include <asm/termbits.h>
#include <linux/serial.h>
#include <sys/ioctl.h>

/* An FTDI otherwise holds replies for 16 ms. Most other adapters refuse, and need nothing. */
static void ask_for_low_latency(int fd)
{
    struct serial_struct serial;
    if (ioctl(fd, TIOCGSERIAL, &serial) != 0)
        return;
    serial.flags |= ASYNC_LOW_LATENCY;
    ioctl(fd, TIOCSSERIAL, &serial);
}

int line_set_up(int fd, int baud)
{
    struct termios2 settings;
    if (ioctl(fd, TCGETS2, &settings) != 0)
        return -1;
    ask_for_low_latency(fd);

    /* A break is what an unpowered RS-422 line looks like, and is no reply. */
    settings.c_iflag = IGNBRK;
    settings.c_oflag = 0;
    settings.c_lflag = 0;
    settings.c_cflag = CS8 | CREAD | CLOCAL | HUPCL | BOTHER;
    settings.c_ispeed = settings.c_ospeed = (speed_t)baud;
    /* With this, an empty port reads EAGAIN, and 0 means a hang-up. */
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;

    /* An adapter that cannot do the rate takes another without complaint. */
    if (ioctl(fd, TCSETS2, &settings) != 0 || ioctl(fd, TCGETS2, &settings) != 0)
        return -1;
    return (int)settings.c_ospeed;
}

void line_flush(int fd)
{
    ioctl(fd, TCFLSH, TCIOFLUSH);
}

bool line_is_exclusive(int fd)
{
    int exclusive = 0;
    return ioctl(fd, TIOCGEXCL, &exclusive) == 0 && exclusive;
}

void line_set_exclusive(int fd, bool exclusive)
{
    ioctl(fd, exclusive ? TIOCEXCL : TIOCNXCL);
}

bool line_set_dtr(int fd, bool high)
{
    int lines = TIOCM_DTR;
    return ioctl(fd, high ? TIOCMBIS : TIOCMBIC, &lines) == 0;
}
