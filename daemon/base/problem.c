/* Builds the error message for a refused request or configuration. */
#include "daemon/base/problem.h"

#include <stdarg.h>
#include <stdio.h>

#include "daemon/base/scalar.h"

bool problem_set(struct problem *problem, enum problem_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->detail, sizeof problem->detail, format, arguments);
    va_end(arguments);
    text_make_printable(problem->detail);
    problem->kind = kind;
    problem->field[0] = 0;
    return false;
}

bool problem_in_field(struct problem *problem, const char *field, const char *format, ...)
{
    char complaint[sizeof problem->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);

    problem_set(problem, PROBLEM_INVALID, "\"%.90s\" %s", field, complaint);
    snprintf(problem->field, sizeof problem->field, "%s", field);
    text_make_printable(problem->field);
    return false;
}
