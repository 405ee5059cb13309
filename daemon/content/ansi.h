/* The escape sequences of terminals, as they turn up in the output of programs. */
#pragma once

#include <jansson.h>

enum {
    ESCAPE = 0x1B
};

/*
 * Returns the end of the sequence whose ESC is at `at`. One that sets a colour changes `color`, to
 * an enum color or UNSET. One that would have done something to the text is a warning.
 */
const char *ansi_read(const char *at, const char *end, int *color, json_t *warnings);
