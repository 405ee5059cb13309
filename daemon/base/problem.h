/* The error for a refused request or configuration, with a message for the user. */
#pragma once

#include <stdbool.h>

/* Numbered as HTTP numbers them, which every sender understands. */
enum problem_kind {
    PROBLEM_INVALID = 400,
    PROBLEM_UNAUTHORIZED = 401,
    PROBLEM_FORBIDDEN = 403,
    PROBLEM_NOT_FOUND = 404,
    PROBLEM_WRONG_METHOD = 405,
    PROBLEM_CONFLICT = 409,
    PROBLEM_TOO_LARGE = 413,
    PROBLEM_WRONG_MEDIA = 415,
    PROBLEM_FULL = 429,
    PROBLEM_NO_ANSWER = 502,
    PROBLEM_UNAVAILABLE = 503,
    PROBLEM_TIMED_OUT = 504,
    PROBLEM_NOT_SAVED = 507,
};

/* Both strings are valid UTF-8 on one line, whatever was formatted into them. */
struct problem {
    enum problem_kind kind;
    char field[96]; /* such as "lines[0][2].color"; empty if no one field is at fault */
    char detail[512];
};

/* Both return false, so that a refusal is one statement: `return problem_set(...)`. */
bool problem_set(struct problem *problem, enum problem_kind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* PROBLEM_INVALID, with a detail of the form `"field" <what format says>`. */
bool problem_in_field(struct problem *problem, const char *field, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
