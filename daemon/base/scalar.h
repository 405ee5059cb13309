/*
 * Single values as people write them, in requests and in the configuration alike. The parsers
 * ignore letter case and surrounding spaces, and leave the result alone when they return false.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "daemon/base/clock.h"

enum {
    SCALAR_TEXT_SIZE = 32,
    NAME_MAX_LENGTH = 64,
};

/* Flags for json_dumps under which 0.1 prints as 0.1. */
#define JSON_TIDY (JSON_COMPACT | JSON_REAL_PRECISION(15))

/* Finite, in decimal or as 0x21. */
bool parse_number(const char *text, double *number);
/* true, yes, on, 1; false, no, off, 0. */
bool parse_bool(const char *text, bool *truth);
/* Seconds, or parts with units: "250ms", "90s", "5m", "1h30m", "2d". */
bool parse_duration(const char *text, usec *duration);
/* An index into a list that ends in NULL. '_' and ' ' stand for '-'. */
bool parse_choice(const char *text, const char *const choices[], int *index);

/* A string, number or boolean as text, which may be put in `space`. NULL for anything else. */
const char *scalar_text(const json_t *value, char space[SCALAR_TEXT_SIZE]);
/* A number that prints without a fraction when it has none. */
json_t *scalar_number(double number);
json_t *scalar_seconds(usec duration);
/* The ending of a noun after this number: "" or "s". */
const char *plural(double count);

/* Whether this can name a page, value or glyph: printable UTF-8 with no '/', and not too long. */
bool name_is_valid(const char *name);
/*
 * A new copy in the form in which names are kept (NFC). Some systems write an accent apart from its
 * letter, and it must be the same name. What is not UTF-8 is copied as it is.
 */
char *name_compose(const char *name);
/* Replaces control characters, and bytes that are not UTF-8, with '?'. */
void text_make_printable(char *text);
