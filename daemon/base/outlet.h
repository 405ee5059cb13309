/* Writes to standard output or error without blocking, even on a full pipe or after Ctrl-S. */
#pragma once

#include <stdbool.h>

#include "daemon/base/buffer.h"

/* Set `fd`, and zero the rest. Its O_NONBLOCK is left alone, as other programs share that flag. */
struct outlet {
    int fd;
    struct buffer unsent; /* the end of a text that was begun, and what follows it */
    size_t queued;        /* how much has been put behind that text */
};

/*
 * Never waits, and returns false if the text is dropped. A text that is begun is kept until it is
 * finished, and a few short ones may wait behind it.
 */
bool outlet_write(struct outlet *outlet, const char *text);
/* Writes what it can of what is kept, and returns whether that was all. */
bool outlet_flush(struct outlet *outlet);
