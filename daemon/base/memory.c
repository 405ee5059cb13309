/* Allocation that does not fail. */
#include "daemon/base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"

static void *or_abort(void *memory)
{
    if (!memory) {
        log_error("Out of memory");
        abort();
    }
    return memory;
}

void *must_alloc(size_t size)
{
    return or_abort(calloc(1, size ? size : 1));
}

void *must_resize(void *array, size_t count, size_t size)
{
    return or_abort(reallocarray(array, count ? count : 1, size));
}

char *must_strdup(const char *text)
{
    return or_abort(strdup(text));
}

char *must_format(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return or_abort(length < 0 ? NULL : text);
}
