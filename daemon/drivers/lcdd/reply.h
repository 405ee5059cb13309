/* Splits what LCDd sends into lines, and classifies each line. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    LCDD_MAX_LINE = 160
};

enum lcdd_reply_kind {
    LCDD_CONNECT, /* the answer to `hello` */
    LCDD_NOOP,    /* the answer to `noop` */
    LCDD_ERROR,   /* "huh?", and why */
    LCDD_LISTEN,  /* our screen is on the display */
    LCDD_IGNORE,  /* it no longer is */
    LCDD_KEY,
    LCDD_OTHER, /* "success", or something that LCDd would not say */
};

struct lcdd_reply {
    enum lcdd_reply_kind kind;
    /* Printable ASCII, good until the next byte: what follows the keyword, or else the line. */
    const char *text;
    int columns, rows; /* of LCDD_CONNECT; each is 1 or more */
};

/* A zeroed one is ready. */
struct lcdd_reader {
    char line[LCDD_MAX_LINE + 1];
    size_t length;
    bool overlong; /* the line's start has been reported, and its rest is passed over */
};

/* True if the byte ends a line that is not empty, or makes one too long. */
bool lcdd_read_byte(struct lcdd_reader *reader, uint8_t byte, struct lcdd_reply *reply);
