/*
 * --identify: tries an unknown sign at each likely baud rate that is safe, and gives the
 * configuration keys for it. A `call` is the bytes that are sent at one rate.
 */
#pragma once

#include "daemon/base/clock.h"
#include "daemon/drivers/identify/guard.h"

enum {
    IDENTIFY_NO_SUCH_RATE = 0,
    IDENTIFY_PORT_FAILED = -1,
};

/* The port and the owner. Its calls wait, since nothing else is running. */
struct identify_line {
    /* Returns the rate that the port really has, or one of the two above, having said why. */
    int (*open)(struct identify_line *line, int baud);
    /* Sends, and adds what comes until `wait` after the last byte. False if the port has failed. */
    bool (*exchange)(struct identify_line *line, const struct buffer *out, usec wait,
                     struct buffer *reply);
    void (*say)(struct identify_line *line, const char *text);

    int baud;   /* the configured rate, which is tried too */
    bool fixed; /* there is no other, as behind a serial server */
    bool wakes; /* once it is open: DTR is toggling, so the sign may only now be starting */
};

/* One family's part. */
struct identifier {
    const char *driver;
    const int *rates; /* in the order to try them, ending in 0 */
    const struct bystander *bystanders;
    /* Adds all that is sent while the rate is not known. */
    void (*call)(int baud, struct buffer *out);
    usec wait;      /* after a call */
    usec wake_time; /* how long to go on calling, if the line wakes the sign */

    /*
     * For a family that answers. If the reply to a call proves the rate, it asks the sign the
     * rest, has it show what it is, and adds its keys.
     */
    bool (*follow_up)(struct identify_line *line, int baud, const struct buffer *reply,
                      struct buffer *keys);
    const char *silence; /* what to check if it answers at no rate */
    /* For one that does not: its keys, with how to read their values off the sign. */
    void (*add_keys)(int baud, struct buffer *keys);
};

extern const struct identifier edf_identifier, qedd9008_identifier, walldisplay_identifier,
    edc_identifier;
/* The two firmwares run on the same panels, so an owner may well name the wrong one. */
extern const struct bystander qedd9008_bystanders[];
const char *edf_harm(const struct buffer *heard);
const char *quicc_idm_harm(const struct buffer *heard);

/* NULL for a driver that has none. */
const struct identifier *identifier_find(const char *driver);
/* Adds the sign's lines of a configuration to `keys`. If it cannot, it has said why. */
bool identify(const struct identifier *family, struct identify_line *line, struct buffer *keys);
