/* Reads an INI file into a document. It accepts UTF-8 and UTF-16, with any line endings. */
#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/base/memory.h"
#include "daemon/config/document.h"

enum {
    MAX_FILE_SIZE = 1024 * 1024,
    BYTE_ORDER_MARK = 0xFEFF,
    ZERO_WIDTH_SPACE = 0x200B,
    DOS_END_OF_FILE = 0x1A,
};

struct reader {
    struct document *document;
    struct section *section;
    struct problem *problem;
    char *origin;
    char *line;
};

/* Without a mark, UTF-16 shows by the zero half of its first character. NULL for UTF-8. */
static const char *wide_encoding(const uint8_t *bytes, size_t length)
{
    if (length < 2)
        return NULL;
    if (length >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4)))
        return "UTF-32";
    if (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2))
        return "UTF-16";
    if (!bytes[0] != !bytes[1])
        return bytes[0] ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

static bool decode(const uint8_t *bytes, size_t length, struct buffer *text)
{
    const char *encoding = wide_encoding(bytes, length);
    if (!encoding) {
        buffer_add(text, bytes, length);
        return true;
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t room = 2 * length;
    char *in = (char *)bytes, *start = must_alloc(room), *out = start;
    bool whole = iconv(converter, &in, &length, &out, &room) != (size_t)-1;
    buffer_add(text, start, out - start);
    free(start);
    iconv_close(converter);
    return whole;
}

/* Text pasted from a web page brings spaces that are not ASCII's, and marks that do not show. */
static char *tidy_line(const char *start, size_t length)
{
    struct buffer line = {0};
    for (size_t at = 0, step; at < length; at += step) {
        utf8proc_int32_t ch;
        utf8proc_ssize_t size =
            utf8proc_iterate((const uint8_t *)start + at, (utf8proc_ssize_t)(length - at), &ch);
        step = size > 0 ? (size_t)size : 1;
        if (ch == BYTE_ORDER_MARK || ch == ZERO_WIDTH_SPACE || ch == DOS_END_OF_FILE)
            continue;
        if (ch == '\t' || ch == '\f' || ch == '\v' ||
            (size > 0 && utf8proc_category(ch) == UTF8PROC_CATEGORY_ZS))
            buffer_add_text(&line, line.length ? " " : "");
        else
            buffer_add(&line, start + at, step);
    }
    char *text = must_strdup(buffer_text(&line));
    buffer_finish(&line);
    return text;
}

/* "key = value" or "key: value". */
static bool read_key(struct reader *reader)
{
    char *key = reader->line, *separator = key + strcspn(key, "=:");
    if (!*separator)
        return refuse_at(reader->problem, reader->origin,
                         "expected \"key = value\", a [section], or a comment that starts with #");
    *separator = 0;
    for (char *end = separator; end > key && end[-1] == ' ';)
        *--end = 0;
    if (!reader->section)
        return refuse_at(
            reader->problem, reader->origin,
            "\"%.40s\" comes before any section: put a heading such as [sign] above it", key);
    const char *value = value_unwrap(separator + 1, true);
    if (!value)
        return refuse_at(reader->problem, reader->origin, "the value's quote is never closed");
    return section_set(reader->section, key, value, reader->origin, true, reader->problem);
}

static bool is_blank_or_comment(const char *text)
{
    text += strspn(text, " ");
    return !*text || *text == '#' || *text == ';';
}

static bool read_heading(struct reader *reader)
{
    char *end = strchr(reader->line, ']');
    if (!end)
        return refuse_at(reader->problem, reader->origin, "the heading has no closing ]");
    if (!is_blank_or_comment(end + 1))
        return refuse_at(reader->problem, reader->origin, "a heading needs a line to itself");
    *end = 0;
    reader->section =
        document_open_section(reader->document, reader->line + 1, reader->origin, reader->problem);
    return reader->section != NULL;
}

static bool read_line(struct reader *reader)
{
    if (is_blank_or_comment(reader->line))
        return true;
    return reader->line[0] == '[' ? read_heading(reader) : read_key(reader);
}

/* A line ends with LF after any number of CRs, or else with one CR. */
static const char *after_line_end(const char *end)
{
    size_t returns = strspn(end, "\r");
    return end[returns] == '\n' ? end + returns + 1 : end + (returns > 0);
}

static bool read_lines(struct document *document, const char *path, const char *text,
                       struct problem *problem)
{
    struct reader reader = {.document = document, .problem = problem};
    bool good = true;
    for (int number = 1; good && *text; number++) {
        size_t length = strcspn(text, "\r\n");
        reader.line = tidy_line(text, length);
        reader.origin = must_format("%s:%d", path, number);
        good = read_line(&reader);
        free(reader.line);
        free(reader.origin);
        text = after_line_end(text + length);
    }
    return good;
}

bool document_read(struct document *document, const char *path, const void *bytes, size_t length,
                   struct problem *problem)
{
    if (length > MAX_FILE_SIZE)
        return refuse_at(problem, path, "a configuration file cannot be larger than 1 MiB");

    struct buffer text = {0};
    bool good = decode(bytes, length, &text) && strlen(buffer_text(&text)) == text.length;
    if (good)
        good = read_lines(document, path, buffer_text(&text), problem);
    else
        refuse_at(problem, path, "this is not a text file: save it as UTF-8");
    buffer_finish(&text);
    return good;
}

bool document_read_file(struct document *document, const char *path, struct problem *problem)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return problem_set(problem, PROBLEM_INVALID, "Could not read %s: %s", path,
                           strerror(errno));

    struct buffer bytes = {0};
    char block[4096];
    size_t count;
    while (bytes.length <= MAX_FILE_SIZE && (count = fread(block, 1, sizeof block, file)) > 0)
        buffer_add(&bytes, block, count);

    bool good = ferror(file) ? problem_set(problem, PROBLEM_INVALID, "Could not read %s: %s", path,
                                           strerror(errno))
                             : document_read(document, path, bytes.data, bytes.length, problem);
    fclose(file);
    buffer_finish(&bytes);
    return good;
}
