/* The pty that stands in for a serial port, and the symbolic link to it. */
#include "firmware/sim/port.h"

#include <asm/termbits.h> /* for termios2, and so not <termios.h> */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "firmware/sim/log.h"

void sim_port_init(struct sim_port *port, const char *link, int baud)
{
    *port = (struct sim_port){link, baud, .master = -1, .slave = -1, .closings = -1};
}

/* Raw and at the sign's rate, so that a host which sets nothing (`printf > PATH`) is understood. */
static bool make_raw(const struct sim_port *port)
{
    struct termios2 settings = {
        .c_cflag = CS8 | CREAD | CLOCAL | BOTHER,
        .c_cc[VMIN] = 1,
        .c_ispeed = port->baud,
        .c_ospeed = port->baud,
    };
    return ioctl(port->slave, TCSETS2, &settings) == 0;
}

static bool open_pty(struct sim_port *port)
{
    port->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->master < 0 || grantpt(port->master) < 0 || unlockpt(port->master) < 0 ||
        ptsname_r(port->master, port->name, sizeof port->name) != 0)
        return false;
    port->slave = open(port->name, O_RDWR | O_NOCTTY | O_CLOEXEC);
    return port->slave >= 0 && make_raw(port);
}

static void watch_closings(struct sim_port *port)
{
    port->closings = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (port->closings < 0 || inotify_add_watch(port->closings, port->name, IN_CLOSE) < 0)
        sim_log("Could not watch %s: %s. A host that is killed may leave it locked", port->name,
                strerror(errno));
}

/* A link that an earlier run left behind is replaced. Anything else is not ours to remove. */
static bool make_link(const struct sim_port *port)
{
    struct stat status;
    if (lstat(port->link, &status) == 0 && S_ISLNK(status.st_mode))
        unlink(port->link);
    return symlink(port->name, port->link) == 0;
}

bool sim_port_plug(struct sim_port *port)
{
    if (port->master >= 0)
        return true;
    if (!open_pty(port)) {
        sim_log("Could not open a pty: %s", strerror(errno));
        sim_port_unplug(port);
        return false;
    }
    watch_closings(port);
    if (port->link && !make_link(port)) {
        sim_log("Could not make the link %s: %s", port->link, strerror(errno));
        sim_port_unplug(port);
        return false;
    }
    return true;
}

static void close_if_open(int fd)
{
    if (fd >= 0)
        close(fd);
}

void sim_port_unplug(struct sim_port *port)
{
    char target[sizeof port->name] = "";
    if (port->link && readlink(port->link, target, sizeof target - 1) > 0 &&
        strcmp(target, port->name) == 0)
        unlink(port->link);
    close_if_open(port->closings);
    close_if_open(port->slave);
    close_if_open(port->master);
    sim_port_init(port, port->link, port->baud);
}

const char *sim_port_path(const struct sim_port *port)
{
    return port->link ? port->link : port->name;
}

int sim_port_host_baud(const struct sim_port *port)
{
    struct termios2 settings;
    return ioctl(port->slave, TCGETS2, &settings) == 0 ? (int)settings.c_ospeed : 0;
}

void sim_port_host_left(struct sim_port *port)
{
    char events[16 * sizeof(struct inotify_event)];
    while (read(port->closings, events, sizeof events) > 0)
        continue;
    /* A real port forgets TIOCEXCL at its last close, which never comes while we hold the pty. */
    ioctl(port->slave, TIOCNXCL);
}
