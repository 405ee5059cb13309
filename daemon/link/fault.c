/* Turns a serial port's errors into a cause, an explanation and advice for the owner. */
#include "daemon/link/fault.h"

#include <errno.h>
#include <grp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/scalar.h"

/* A UART reads the tenth bit wrongly at about 5%, and both ends have a share of that. */
#define RATE_TOLERANCE 0.03

bool fault_set(struct fault *fault, const char *cause, const char *advice, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->reason, sizeof fault->reason, format, arguments);
    va_end(arguments);
    snprintf(fault->advice, sizeof fault->advice, "%s", advice ? advice : "");
    text_make_printable(fault->reason);
    text_make_printable(fault->advice);
    fault->cause = cause;
    return false;
}

bool fault_equal(const struct fault *a, const struct fault *b)
{
    return a->cause && b->cause && strcmp(a->cause, b->cause) == 0 &&
           strcmp(a->reason, b->reason) == 0;
}

static bool explain_refusal(struct fault *fault, const char *device)
{
    const mode_t shared = S_IRGRP | S_IWGRP;
    struct stat status;
    const struct group *group = NULL;
    /* group_member looks at the supplementary groups only. */
    if (stat(device, &status) == 0 && (status.st_mode & shared) == shared &&
        status.st_gid != getegid() && !group_member(status.st_gid))
        group = getgrgid(status.st_gid);

    if (!group)
        return fault_set(fault, "no-permission",
                         "Check its owner and mode with ls -lL; a udev rule can set them",
                         "No permission for %s: it is not open to the dialout group", device);
    char advice[sizeof fault->advice];
    snprintf(advice, sizeof advice, "Add the user with \"sudo adduser USER %s\", and log in again",
             group->gr_name);
    return fault_set(fault, "no-permission", advice,
                     "No permission for %s: the daemon's user is not in the %s group", device,
                     group->gr_name);
}

bool fault_from_errno(struct fault *fault, const char *device, int error)
{
    switch (error) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
    case ENOTDIR:
        return fault_set(fault, "no-device",
                         strchr(device, ':') && !strchr(device, '/')
                             ? "For a server on the network, write tcp://HOST:PORT"
                             : "Plug the adapter in, or look for its name in /dev/serial/by-id",
                         "There is no such device as %s", device);
    case EACCES:
        return explain_refusal(fault, device);
    case EPERM:
        return fault_set(
            fault, "no-permission",
            "Add the device to DeviceAllow= in the service's unit, or to the container",
            "No permission for %s: the daemon's sandbox does not allow this device", device);
    case EBUSY:
    case EWOULDBLOCK:
        return fault_set(fault, "busy",
                         "Stop that program (another ledsignd, a terminal, ModemManager); "
                         "fuser -v names it",
                         "%s is held by another program", device);
    case ENOTTY:
    case EISDIR:
        return fault_set(fault, "not-a-port", "Set sign.device to a port such as /dev/ttyUSB0",
                         "%s is not a serial port", device);
    default:
        return fault_set(fault, "port-error", "Replug the adapter, and see what dmesg says",
                         "Could not use %s: %s", device, strerror(error));
    }
}

bool fault_check_rate(struct fault *fault, const char *device, int asked, int given)
{
    if (abs(given - asked) <= asked * RATE_TOLERANCE)
        return true;
    return fault_set(fault, "wrong-rate",
                     "Use an FTDI, CH340 or CP2102N adapter, or the Pi's own UART",
                     "The adapter at %s cannot do %d baud: it chose %d", device, asked, given);
}
