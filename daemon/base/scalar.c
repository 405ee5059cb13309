/* Parses and formats single values: numbers, booleans, durations and names. */
#include "daemon/base/scalar.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/base/memory.h"

static const char *skip_spaces(const char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    return text;
}

bool parse_number(const char *text, double *number)
{
    char *end;
    double value = strtod(text, &end);
    if (end == text || *skip_spaces(end) || !isfinite(value))
        return false;
    *number = value;
    return true;
}

bool parse_bool(const char *text, bool *truth)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    int index;
    if (!parse_choice(text, words, &index))
        return false;
    *truth = index % 2;
    return true;
}

/* Reads the unit at *text and moves past it. 0 if it is not one. */
static usec read_unit(const char **text)
{
    static const struct {
        const char *name;
        usec length;
    } units[] = {
        {"ms", MILLISECOND}, {"s", SECOND}, {"sec", SECOND}, {"second", SECOND},
        {"seconds", SECOND}, {"m", MINUTE}, {"min", MINUTE}, {"minute", MINUTE},
        {"minutes", MINUTE}, {"h", HOUR},   {"hour", HOUR},  {"hours", HOUR},
        {"d", DAY},          {"day", DAY},  {"days", DAY},
    };
    const char *start = *text;
    while (isalpha((unsigned char)**text))
        ++*text;
    size_t length = (size_t)(*text - start);
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strlen(units[i].name) == length && strncasecmp(units[i].name, start, length) == 0)
            return units[i].length;
    }
    return 0;
}

/* In microseconds; NAN if the text is not a run of numbers with units. */
static double sum_parts(const char *text)
{
    double total = 0;
    do {
        char *end;
        double amount = strtod(text, &end);
        if (end == text || amount < 0)
            return NAN;
        text = skip_spaces(end);
        usec unit = read_unit(&text);
        if (!unit)
            return NAN;
        total += amount * (double)unit;
    } while (*skip_spaces(text));
    return total;
}

bool parse_duration(const char *text, usec *duration)
{
    double seconds;
    double total = parse_number(text, &seconds) ? seconds * SECOND : sum_parts(text);
    if (!(total >= 0 && total < 1e18))
        return false;
    *duration = llround(total);
    return true;
}

static int fold(char letter)
{
    return letter == '_' || letter == ' ' ? '-' : tolower((unsigned char)letter);
}

bool parse_choice(const char *text, const char *const choices[], int *index)
{
    text = skip_spaces(text);
    for (int i = 0; choices[i]; i++) {
        size_t at = 0;
        while (choices[i][at] && fold(text[at]) == fold(choices[i][at]))
            at++;
        if (!choices[i][at] && !*skip_spaces(text + at)) {
            *index = i;
            return true;
        }
    }
    return false;
}

/* The fewest digits that read back as the same number. JSON's 5.0 keeps its fraction. */
static void format_real(double number, char space[SCALAR_TEXT_SIZE])
{
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(space, SCALAR_TEXT_SIZE, "%.*g", digits, number);
        if (strtod(space, NULL) == number)
            break;
    }
    if (!strpbrk(space, ".e"))
        snprintf(space, SCALAR_TEXT_SIZE, "%.1f", number);
}

const char *scalar_text(const json_t *value, char space[SCALAR_TEXT_SIZE])
{
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    if (json_is_integer(value))
        snprintf(space, SCALAR_TEXT_SIZE, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        format_real(json_real_value(value), space);
    else
        return json_string_value(value);
    return space;
}

json_t *scalar_number(double number)
{
    bool whole = number == floor(number) && fabs(number) < 1e15;
    return whole ? json_integer((json_int_t)number) : json_real(number);
}

json_t *scalar_seconds(usec duration)
{
    return scalar_number((double)duration / SECOND);
}

/* The bytes in the character at `text`, or 0 if it is a control character or not UTF-8. */
static size_t printable_length(const char *text)
{
    utf8proc_int32_t ch;
    utf8proc_ssize_t length =
        utf8proc_iterate((const uint8_t *)text, (utf8proc_ssize_t)strnlen(text, 4), &ch);
    return length <= 0 || utf8proc_category(ch) == UTF8PROC_CATEGORY_CC ? 0 : (size_t)length;
}

bool name_is_valid(const char *name)
{
    size_t characters = 0;
    for (size_t length; *name; name += length, characters++) {
        length = printable_length(name);
        if (length == 0 || *name == '/')
            return false;
    }
    return characters > 0 && characters <= NAME_MAX_LENGTH;
}

char *name_compose(const char *name)
{
    char *composed = (char *)utf8proc_NFC((const uint8_t *)name);
    return composed ? composed : must_strdup(name);
}

void text_make_printable(char *text)
{
    while (*text) {
        size_t length = printable_length(text);
        if (length == 0)
            *text++ = '?';
        text += length;
    }
}

const char *plural(double count)
{
    return count == 1 ? "" : "s";
}
