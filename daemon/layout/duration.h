/* Writes a length of time as a countdown shows it: "04:59", "1d 02:30:00", "2h 30m". */
#pragma once

#include "daemon/content/span.h"

enum {
    DURATION_TEXT_SIZE = 32
};

enum rounding {
    ROUND_DOWN, /* for time that has passed */
    ROUND_UP,   /* for time left, so that zero shows only when the time has come */
};

usec precision_unit(enum precision precision);
usec duration_round(usec duration, enum precision precision, enum rounding rounding);

enum duration_fit {
    DURATION_WHOLE,
    DURATION_SHORTENED,
    DURATION_TOO_WIDE, /* no form that is still true fits, and `text` is undefined */
};

/* `duration` is not negative. */
enum duration_fit duration_format(char text[DURATION_TEXT_SIZE], usec duration,
                                  enum precision precision, enum rounding rounding, size_t room);
