/* The log. It never waits for its reader: a line that cannot be taken is dropped and counted. */
#include "daemon/base/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/outlet.h"
#include "daemon/base/scalar.h"

enum {
    MAX_LINE = 1024
};

static int level = LOG_INFO;
static struct outlet standard_error = {STDERR_FILENO};
static uint64_t dropped, dropped_reported;

int log_set_level(int priority)
{
    int before = level;
    level = priority;
    return before;
}

/* JOURNAL_STREAM is inherited by children whose output goes elsewhere, so it must be compared. */
static bool writes_to_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat ours;
    if (!stream || fstat(STDERR_FILENO, &ours) != 0)
        return false;
    char identity[48];
    snprintf(identity, sizeof identity, "%ju:%ju", (uintmax_t)ours.st_dev, (uintmax_t)ours.st_ino);
    return strcmp(stream, identity) == 0;
}

static bool write_line(int priority, const char *line)
{
    char text[sizeof "<7>\n" + MAX_LINE];
    if (writes_to_journal())
        snprintf(text, sizeof text, "<%d>%s\n", priority, line);
    else
        snprintf(text, sizeof text, "%s\n", line);
    return outlet_write(&standard_error, text);
}

/* False if the reader is still not taking lines. */
static bool report_dropped(void)
{
    if (dropped == dropped_reported)
        return true;
    char line[96];
    snprintf(line, sizeof line, "Lines dropped because the log was not being read: %" PRIu64,
             dropped - dropped_reported);
    if (!write_line(LOG_WARNING, line))
        return false;
    dropped_reported = dropped;
    return true;
}

struct outlet *log_outlet(void)
{
    return &standard_error;
}

uint64_t log_dropped_lines(void)
{
    return dropped;
}

void log_line(int priority, const char *format, ...)
{
    if (priority > level)
        return;

    char line[MAX_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text_make_printable(line);

    if (!report_dropped() || !write_line(priority, line))
        dropped++;
}
