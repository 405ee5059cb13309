/* Writes a length of time as a countdown shows it. */
#include "daemon/layout/duration.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    /* Hours or days stand in for a finer unit only if they are right to one part in this. */
    LEAST_ACCURACY = 10
};

usec precision_unit(enum precision precision)
{
    static const usec units[] = {SECOND, MINUTE, HOUR, DAY};
    return units[precision];
}

usec duration_round(usec duration, enum precision precision, enum rounding rounding)
{
    usec unit = precision_unit(precision);
    return (duration + (rounding == ROUND_UP ? unit - 1 : 0)) / unit * unit;
}

static size_t write_usual(char text[DURATION_TEXT_SIZE], usec time, enum precision precision)
{
    int days = (int)(time / DAY), hours = (int)(time % DAY / HOUR);
    int minutes = (int)(time % HOUR / MINUTE), seconds = (int)(time % MINUTE / SECOND);
    if (precision == PRECISION_DAYS)
        return (size_t)snprintf(text, DURATION_TEXT_SIZE, "%dd", days);

    int length = days ? snprintf(text, DURATION_TEXT_SIZE, "%dd ", days) : 0;
    char *rest = text + length;
    size_t size = DURATION_TEXT_SIZE - (size_t)length;
    if (precision == PRECISION_HOURS)
        length += snprintf(rest, size, "%dh", hours);
    else if (precision == PRECISION_MINUTES && time < HOUR)
        length += snprintf(rest, size, "%dm", minutes);
    else if (precision == PRECISION_MINUTES)
        length += snprintf(rest, size, "%dh %02dm", hours, minutes);
    else if (time < HOUR)
        length += snprintf(rest, size, "%02d:%02d", minutes, seconds);
    else
        length += snprintf(rest, size, "%0*d:%02d:%02d", days ? 2 : 1, hours, minutes, seconds);
    return (size_t)length;
}

/* "4:59" for "04:59", and "1h01" for "1h 01m". SIZE_MAX if there is no such form. */
static size_t write_tight(char text[DURATION_TEXT_SIZE], usec time, enum precision precision)
{
    int minutes = (int)(time % HOUR / MINUTE);
    if (precision == PRECISION_SECONDS && time < HOUR)
        return (size_t)snprintf(text, DURATION_TEXT_SIZE, "%d:%02d", minutes,
                                (int)(time % MINUTE / SECOND));
    if (precision == PRECISION_MINUTES && time >= HOUR && time < DAY)
        return (size_t)snprintf(text, DURATION_TEXT_SIZE, "%dh%02d", (int)(time / HOUR), minutes);
    return SIZE_MAX;
}

/* "90s" or "61m". SIZE_MAX if that has too many digits to be taken in at a glance. */
static size_t write_one_unit(char text[DURATION_TEXT_SIZE], usec time, enum precision precision)
{
    long long count = time / precision_unit(precision);
    if (count > 99 && precision == PRECISION_SECONDS)
        return SIZE_MAX;
    return count > 999
               ? SIZE_MAX
               : (size_t)snprintf(text, DURATION_TEXT_SIZE, "%lld%c", count, "smhd"[precision]);
}

static bool write_shortened(char text[DURATION_TEXT_SIZE], usec time, enum precision precision,
                            size_t room)
{
    return write_usual(text, time, precision) <= room ||
           write_tight(text, time, precision) <= room ||
           write_one_unit(text, time, precision) <= room;
}

enum duration_fit duration_format(char text[DURATION_TEXT_SIZE], usec duration,
                                  enum precision precision, enum rounding rounding, size_t room)
{
    assert(duration >= 0);
    usec time = duration_round(duration, precision, rounding);
    if (write_usual(text, time, precision) <= room)
        return DURATION_WHOLE;
    if (write_shortened(text, time, precision, room))
        return DURATION_SHORTENED;

    for (enum precision coarser = precision + 1; coarser <= PRECISION_DAYS; coarser++) {
        usec unit = precision_unit(coarser);
        usec rounded = coarser == PRECISION_MINUTES
                           ? duration_round(time, coarser, rounding)
                           : duration_round(time + unit / 2, coarser, ROUND_DOWN);
        bool is_true = coarser == PRECISION_MINUTES
                           ? time >= MINUTE
                           : llabs(rounded - time) <= time / LEAST_ACCURACY;
        if (is_true && write_shortened(text, rounded, coarser, room))
            return DURATION_SHORTENED;
    }
    return DURATION_TOO_WIDE;
}
