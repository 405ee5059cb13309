/*
 * jansson does the parsing. A pass before it enforces the limits, so that no oversized document is
 * ever built. That pass also quotes numbers whose spelling jansson would change, and repairs
 * invalid strings.
 */
#include "api/body/json_reader.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/scalar.h"

/* A rough bound on memory: "{}," is three bytes to send, and hundreds to hold. */
enum {
    VALUE_COST = 80,
    CONTAINER_COST = 240,
    MAX_COST = 48 * 1024 * 1024,
    MAX_BACKUP_COST = 1024 * 1024 * 1024,
    EXACT_DIGITS = 15,
    ESCAPE_LENGTH = sizeof "\\u0000" - 1,
};

#define IS_HIGH_SURROGATE(unit) (((unit) & ~0x3FFL) == 0xD800)
#define IS_LOW_SURROGATE(unit)  (((unit) & ~0x3FFL) == 0xDC00)

struct scan {
    struct slice text;
    enum json_manner manner;
    size_t at;
    int depth;
    size_t cost;
    struct buffer out;
};

json_t *json_reader_number(struct slice text)
{
    char written[SCALAR_TEXT_SIZE], space[SCALAR_TEXT_SIZE];
    if (text.length == 0 || text.length >= sizeof written)
        return NULL;
    size_t digits = 0;
    for (size_t i = 0; i < text.length; i++)
        digits += isdigit((unsigned char)text.data[i]) != 0;
    /* With more digits than a double holds, it would change when saved, or in a browser. */
    if (digits > EXACT_DIGITS)
        return NULL;

    snprintf(written, sizeof written, "%.*s", (int)text.length, text.data);
    json_t *number = strpbrk(written, ".eE") ? json_real(strtod(written, NULL))
                                             : json_integer(strtoll(written, NULL, 10));
    const char *printed = scalar_text(number, space);
    if (printed && strlen(printed) == text.length && strcmp(printed, written) == 0)
        return number;
    json_decref(number);
    return NULL;
}

static bool is_at(struct slice text, size_t at, const char *set)
{
    return at < text.length && text.data[at] && strchr(set, text.data[at]);
}

static size_t skip(struct slice text, size_t at, const char *set)
{
    while (is_at(text, at, set))
        at++;
    return at;
}

/* Moves past one digit or more. */
static bool skip_digits(struct slice text, size_t *at)
{
    size_t start = *at;
    *at = skip(text, start, "0123456789");
    return *at > start;
}

static bool is_number(struct slice word)
{
    size_t at = is_at(word, 0, "-");
    if (is_at(word, at, "0"))
        at++;
    else if (!skip_digits(word, &at))
        return false;
    if (is_at(word, at, ".")) {
        at++;
        if (!skip_digits(word, &at))
            return false;
    }
    if (is_at(word, at, "eE")) {
        at += 1 + is_at(word, at + 1, "+-");
        if (!skip_digits(word, &at))
            return false;
    }
    return at == word.length;
}

static bool needs_quotes(const struct scan *scan, struct slice word)
{
    if (!is_number(word))
        return false;
    /* In quotes, it would pass for a key. */
    if (is_at(scan->text, skip(scan->text, scan->at + word.length, " \t\r\n"), ":"))
        return false;
    json_t *number = json_reader_number(word);
    json_decref(number);
    return !number;
}

static size_t token_end(struct slice text, size_t at)
{
    if (is_at(text, at, "-0123456789"))
        return skip(text, at, "-+.eE0123456789");
    if (text.data[at++] != '"')
        return at;
    while (at < text.length && text.data[at] != '"')
        at += text.data[at] == '\\' ? 2 : 1;
    return at < text.length ? at + 1 : text.length;
}

/* The UTF-16 unit in the \uXXXX that `text` starts with, or -1. */
static long escaped_unit(struct slice text)
{
    if (!slice_starts_with(text, "\\u") || text.length < ESCAPE_LENGTH)
        return -1;
    char digits[] = {text.data[2], text.data[3], text.data[4], text.data[5], 0};
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

/* Copies the escape or control character that `text` starts with, and returns its length. */
static size_t copy_mended_escape(struct slice text, struct buffer *out)
{
    long unit = escaped_unit(text);
    size_t length = unit < 0 ? 2 : ESCAPE_LENGTH;
    if (unit < 0 && !(is_at(text, 0, "\\") && is_at(text, 1, "\"\\/bfnrt"))) {
        buffer_printf(out, "\\u%04x", text.data[0] ? text.data[0] : ' ');
        return 1;
    }
    if (IS_HIGH_SURROGATE(unit) && IS_LOW_SURROGATE(escaped_unit(slice_from(text, length))))
        length += ESCAPE_LENGTH;
    else if (IS_HIGH_SURROGATE(unit) || IS_LOW_SURROGATE(unit))
        text.data = "\\ufffd";
    else if (unit == 0) /* jansson takes none in a name */
        text.data = "\\u0020";
    buffer_add(out, text.data, length);
    return length;
}

/* The copy is never shorter than the original. */
static void copy_mended_string(struct slice text, struct buffer *out)
{
    while (text.length > 0) {
        size_t plain = 0;
        while (plain < text.length && text.data[plain] != '\\' && (uint8_t)text.data[plain] >= ' ')
            plain++;
        buffer_add(out, text.data, plain);
        text = slice_from(text, plain);
        if (text.length > 0)
            text = slice_from(text, copy_mended_escape(text, out));
    }
}

static void copy_token(struct scan *scan)
{
    struct slice token = {scan->text.data + scan->at, token_end(scan->text, scan->at) - scan->at};
    if (is_at(token, 0, "[{")) {
        scan->depth++;
        scan->cost += CONTAINER_COST;
    } else if (is_at(token, 0, "]}")) {
        scan->depth--;
    } else if (is_at(token, 0, ",:")) {
        scan->cost += VALUE_COST;
    }

    if (scan->manner == READ_LENIENTLY && is_at(token, 0, "\""))
        copy_mended_string(token, &scan->out);
    else if (needs_quotes(scan, token))
        buffer_printf(&scan->out, "\"%.*s\"", (int)token.length, token.data);
    else
        buffer_add(&scan->out, token.data, token.length);
    scan->at += token.length;
}

/* Where in the text the copy had got to `position` bytes. */
static size_t original_position(struct slice text, enum json_manner manner, size_t position)
{
    struct scan scan = {text, manner};
    while (scan.at < text.length && scan.out.length < position)
        copy_token(&scan);
    size_t added = scan.out.length - scan.at;
    buffer_finish(&scan.out);
    return position > added ? position - added : 0;
}

/* `end` is just past the character at fault. */
static void refuse_at(struct slice text, size_t end, const char *why, struct problem *problem)
{
    int line = 1, column = 0;
    for (size_t i = 0; i < end && i < text.length; i++) {
        if (i > 0 && text.data[i - 1] == '\n') {
            line++;
            column = 0;
        }
        column += ((uint8_t)text.data[i] & 0xC0) != 0x80;
    }
    problem_set(problem, PROBLEM_INVALID, "The JSON is not valid at line %d, column %d: %s", line,
                column ? column : 1, why);
}

static bool copy_within_limits(struct scan *scan, struct problem *problem)
{
    while (scan->at < scan->text.length) {
        copy_token(scan);
        if (scan->depth > JSON_MAX_DEPTH) {
            char why[64];
            snprintf(why, sizeof why, "it is nested too deep; the depth limit is %d",
                     JSON_MAX_DEPTH);
            refuse_at(scan->text, scan->at, why, problem);
            return false;
        }
        if (scan->cost > (scan->manner == READ_BACKUP ? MAX_BACKUP_COST : MAX_COST)) {
            return problem_set(problem, PROBLEM_TOO_LARGE,
                               "The JSON holds too many values: send it in smaller parts");
        }
    }
    return true;
}

/* A shell script easily pastes a tab or a line break into a string, and jansson names only a code.
 */
static const char *explain(const json_error_t *error)
{
    if (strstr(error->text, "control character 0x9 ") == error->text)
        return "write a tab in a string as \\t";
    if (strstr(error->text, "unexpected newline") == error->text)
        return "close the string, or write its line break as \\n";
    return error->text;
}

json_t *json_reader_parse(struct slice text, enum json_manner manner, struct problem *problem)
{
    struct scan scan = {text, manner};
    json_t *document = NULL;
    if (copy_within_limits(&scan, problem)) {
        size_t flags = JSON_DECODE_ANY | JSON_ALLOW_NUL |
                       (manner == READ_LENIENTLY ? 0 : JSON_REJECT_DUPLICATES);
        json_error_t error;
        document = json_loadb(buffer_text(&scan.out), scan.out.length, flags, &error);
        if (!document)
            refuse_at(text, original_position(text, manner, (size_t)error.position),
                      explain(&error), problem);
    }
    buffer_finish(&scan.out);
    return document;
}
