/* The one reader of numbers in values, as sensors, shells and spreadsheets write them. */
#include "daemon/content/reading.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/scalar.h"

#define DIGITS "0123456789"
#define SPACES " ", "\u00A0", "\u202F", "\u2009"

enum {
    GROUP_DIGITS = 3,
    ADDRESS_GROUPS = 4, /* "192.168.100.200" is no number */
    MAX_GROUPS = 12,
};

/* Home Assistant, openHAB, JSON, Python, C, RRDtool and spreadsheets, among others. */
static const char *const no_reading_words[] = {
    "",        "-",        "--",    "---",   "?",         "unavailable", "unknown", "undefined",
    "undef",   "none",     "nil",   "null",  "nan",       "-nan",        "inf",     "+inf",
    "-inf",    "infinity", "n/a",   "na",    "u",         "no data",     "missing", "#n/a",
    "#div/0!", "#value!",  "#num!", "#ref!", "-infinity", NULL,
};
static const char *const booleans[] = {"false", "true", NULL};

static const char *const blanks[] = {SPACES, "\t", "\r", "\n", "\uFEFF", NULL};
static const char *const minus_signs[] = {"-", "−", "–", NULL};
static const char *const currencies[] = {"$", "€", "£", "¥", "₹", "₽", "₩", NULL};
/* The first two can also be the decimal mark. */
static const char *const separators[] = {".", ",", "'", "’", SPACES, NULL};

enum {
    NO_MATCH = -1,
    POINT,
    COMMA,
};

/* Moves past the one of these that the text starts with, and returns its index. */
static int skip_one_of(const char **text, const char *const options[])
{
    for (int i = 0; options[i]; i++) {
        if (strncmp(*text, options[i], strlen(options[i])) == 0) {
            *text += strlen(options[i]);
            return i;
        }
    }
    return NO_MATCH;
}

static const char *skip_blanks(const char *text)
{
    while (skip_one_of(&text, blanks) != NO_MATCH)
        continue;
    return text;
}

/* "1,234.5" is three groups of digits, each but the first with the separator before it. */
struct groups {
    struct {
        int separator;
        const char *digits;
        size_t length; /* 0 only for the first, as in ".5" */
    } items[MAX_GROUPS];
    size_t count;
};

static struct groups scan_groups(const char **text)
{
    struct groups groups = {{{NO_MATCH, *text, strspn(*text, DIGITS)}}, 1};
    *text += groups.items[0].length;
    for (; groups.count < MAX_GROUPS; groups.count++) {
        const char *digits = *text;
        int separator = skip_one_of(&digits, separators);
        size_t length = strspn(digits, DIGITS);
        if (separator == NO_MATCH || length == 0)
            break;
        groups.items[groups.count].separator = separator;
        groups.items[groups.count].digits = digits;
        groups.items[groups.count].length = length;
        *text = digits + length;
    }
    return groups;
}

/* Whether the first `count` groups are thousands, as in "1,234,567" or India's "12,34,567". */
static bool are_thousands(const struct groups *groups, size_t count)
{
    size_t first = groups->items[0].length;
    if (first == 0 || first > GROUP_DIGITS || groups->items[0].digits[0] == '0')
        return false;
    for (size_t i = 1; i < count; i++) {
        int separator = groups->items[i].separator;
        bool is_lakh = separator == COMMA && groups->items[i].length == 2 && i + 1 < count;
        if (separator != groups->items[1].separator ||
            (groups->items[i].length != GROUP_DIGITS && !is_lakh))
            return false;
    }
    return true;
}

/* The last separator is the decimal mark if it is a point or a comma, and the only one of its kind.
 */
static bool has_fraction(const struct groups *groups)
{
    int last = groups->items[groups->count - 1].separator;
    return (last == POINT || last == COMMA) &&
           (groups->count == 2 || groups->items[1].separator != last);
}

/* Adds the digits to `plain` as strtod reads them. */
static enum reading_kind scan_digits(const char **text, struct buffer *plain, char *decimal_mark)
{
    struct groups groups = scan_groups(text);
    size_t whole = groups.count - has_fraction(&groups);
    if (whole > 1 ? !are_thousands(&groups, whole)
                  : groups.count == whole && !groups.items[0].length)
        return READING_TEXT;

    if (groups.count == ADDRESS_GROUPS && whole == groups.count &&
        groups.items[1].separator == POINT)
        return READING_TEXT;

    for (size_t i = 0; i < groups.count; i++) {
        buffer_add_text(plain, i == whole ? "." : "");
        buffer_add(plain, groups.items[i].digits, groups.items[i].length);
    }
    bool has_comma = whole < groups.count && groups.items[whole].separator == COMMA;
    *decimal_mark = has_comma ? ',' : '.';
    return has_comma && groups.count == 2 && are_thousands(&groups, 2) ? READING_AMBIGUOUS
                                                                       : READING_NUMBER;
}

static void scan_exponent(const char **text, struct buffer *plain)
{
    if (**text != 'e' && **text != 'E')
        return;
    size_t length = 1 + ((*text)[1] == '+' || (*text)[1] == '-');
    size_t digits = strspn(*text + length, DIGITS);
    if (digits > 0) {
        buffer_add(plain, *text, length + digits);
        *text += length + digits;
    }
}

/* With more digits after it, as in "12:05" or "3 of 4", the number at the front is not the value.
 */
static bool is_unit(struct affix unit)
{
    bool is_apart = skip_blanks(unit.text) != unit.text;
    for (int i = 0; i < unit.length; i++) {
        char ch = unit.text[i];
        bool is_power =
            is_apart && (ch == '2' || ch == '3') && isalpha((unsigned char)unit.text[i - 1]);
        if (isdigit((unsigned char)ch) && !is_power) /* but "12 m3" is a number */
            return false;
    }
    return true;
}

static void scan_sign(const char **text, struct buffer *plain, struct reading *reading)
{
    if (plain->length > 0 || reading->has_plus)
        return;
    if (skip_one_of(text, minus_signs) != NO_MATCH)
        buffer_add_byte(plain, '-');
    else if ((reading->has_plus = **text == '+'))
        ++*text;
}

/* `end` is where the text's trailing blanks or closing quote begin. */
static struct reading read_number(const char *text, const char *end)
{
    struct reading reading = {0};
    struct buffer plain = {0};
    scan_sign(&text, &plain, &reading);
    const char *currency = text;
    if (skip_one_of(&text, currencies) != NO_MATCH)
        text = skip_blanks(text);
    reading.currency = (struct affix){currency, (int)(text - currency)};
    scan_sign(&text, &plain, &reading);

    reading.kind = scan_digits(&text, &plain, &reading.decimal_mark);
    scan_exponent(&text, &plain);
    reading.number = strtod(buffer_text(&plain), NULL);
    buffer_finish(&plain);
    text += *text == '.' && text + 1 == end; /* "5." is 5 */
    reading.unit = (struct affix){text, text < end ? (int)(end - text) : 0};

    if (!isfinite(reading.number) || !is_unit(reading.unit))
        reading.kind = READING_TEXT;
    return reading.kind == READING_NUMBER ? reading : (struct reading){reading.kind, NAN};
}

static struct reading bare_number(double number, bool is_boolean)
{
    return (struct reading){READING_NUMBER, number, {""}, {""}, '.', .is_boolean = is_boolean};
}

static struct reading read_text(const char *text)
{
    int index;
    double number;
    text = skip_blanks(text);
    if (parse_choice(text, no_reading_words, &index))
        return (struct reading){READING_NONE, NAN};
    if (parse_choice(text, booleans, &index))
        return bare_number(index, true);
    if (strncasecmp(text, "0x", 2) == 0 && parse_number(text, &number))
        return bare_number(number, false);

    const char *end = text;
    while (*skip_blanks(end))
        end = skip_blanks(end) + 1;
    bool is_quoted = end - text > 2 && *text == '"' && end[-1] == '"'; /* from jq, or a CSV file */
    return read_number(text + is_quoted, end - is_quoted);
}

struct reading reading_of(const json_t *scalar)
{
    const char *text = json_string_value(scalar);
    if (!text)
        return bare_number(json_is_true(scalar) ? 1 : json_number_value(scalar),
                           json_is_boolean(scalar));
    return strlen(text) == json_string_length(scalar) ? read_text(text)
                                                      : (struct reading){READING_TEXT, NAN};
}

bool reading_has_unit(const struct reading *reading, const char *unit)
{
    if (reading->unit.length == 0)
        return !*unit;
    const char *text = skip_blanks(reading->unit.text);
    size_t length = (size_t)(reading->unit.text + reading->unit.length - text);
    return length == strlen(unit) && memcmp(text, unit, length) == 0;
}
