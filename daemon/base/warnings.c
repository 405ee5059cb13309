/* Collects the warnings of a request. */
#include "daemon/base/warnings.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/scalar.h"

enum {
    MAX_WARNINGS = 64
};

void warnings_add(json_t *warnings, const char *format, ...)
{
    if (!warnings || json_array_size(warnings) > MAX_WARNINGS)
        return;

    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_make_printable(text);

    size_t index;
    json_t *earlier;
    json_array_foreach (warnings, index, earlier) {
        if (strcmp(json_string_value(earlier), text) == 0)
            return;
    }
    json_array_append_new(warnings,
                          json_string(index < MAX_WARNINGS ? text : "More warnings are left out"));
}
