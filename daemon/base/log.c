/* The log. */
#include "daemon/base/log.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/scalar.h"

static int level = LOG_INFO;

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

void log_line(int priority, const char *format, ...)
{
    if (priority > level)
        return;

    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text_make_printable(line);

    if (writes_to_journal())
        fprintf(stderr, "<%d>%s\n", priority, line);
    else
        fprintf(stderr, "%s\n", line);
}
