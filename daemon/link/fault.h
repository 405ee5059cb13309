/* Why a link is down: a machine-readable cause, an explanation, and advice for the owner. */
#pragma once

#include <stdbool.h>

#define FAULT_DISCONNECTED "disconnected" /* the cause when a server closes the connection */

struct fault {
    const char *cause; /* one kebab-case word that lasts for good */
    char reason[256];
    char advice[256];
};

/* Returns false, so that giving up is one statement. */
bool fault_set(struct fault *fault, const char *cause, const char *advice, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
bool fault_equal(const struct fault *a, const struct fault *b);

/* Puts an errno from opening, locking or setting up a serial port into words. Returns false. */
bool fault_from_errno(struct fault *fault, const char *device, int error);
/* Whether the rate that the adapter chose is near enough to the one it was asked for. */
bool fault_check_rate(struct fault *fault, const char *device, int asked, int given);
