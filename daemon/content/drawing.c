/* A glyph's dots in their text form, with rows such as ".###.". */
#include "daemon/content/drawing.h"

#include <string.h>
#include <utf8proc.h>

#include "daemon/base/fields.h"
#include "daemon/base/scalar.h"
#include "daemon/content/art.h"
#include "daemon/content/reader.h"

static const char ink[] = "#*@+XxOo1█■●";
static const char blanks[] = ". _-0·░□○";

static bool is_among(const char *set, const char *bytes, size_t length)
{
    return memmem(set, strlen(set), bytes, length) != NULL;
}

static bool is_padding(char byte)
{
    return byte == ' ' || byte == '\t';
}

static bool read_text_row(const json_t *source, const char *path, uint8_t *row,
                          struct problem *problem)
{
    const char *at = json_string_value(source), *end = at + json_string_length(source);
    int width = 0;
    /* A space is a dark dot, unless the row has too many dots without it. */
    size_t count = text_characters(source);
    for (; count > CELL_WIDTH && is_padding(end[-1]); count--)
        end--;
    for (; count > CELL_WIDTH && is_padding(*at); count--)
        at++;
    for (utf8proc_ssize_t length; at < end; at += length, width++) {
        utf8proc_int32_t ch;
        length = utf8proc_iterate((const uint8_t *)at, end - at, &ch);
        if (length < 1 || !(is_among(ink, at, length) || is_among(blanks, at, length))) {
            return problem_in_field(problem, path,
                                    "has \"%.*s\" in it: draw with \"#\" for a lit dot and \".\" "
                                    "for a dark one",
                                    length < 1 ? 1 : (int)length, at);
        }
        *row = (uint8_t)(*row << 1 | is_among(ink, at, length));
    }
    return width == CELL_WIDTH ||
           problem_in_field(problem, path, "must be %d dots wide, as in \".###.\", and is %d",
                            CELL_WIDTH, width);
}

/* "14" is a number. "0110" is a drawing that lacks a dot, and so is refused as one. */
static bool is_drawn(const json_t *source)
{
    const char *text = json_string_value(source);
    double number;
    if (!text || json_string_length(source) == CELL_WIDTH || !parse_number(text, &number))
        return text != NULL;
    return strcspn(text + strspn(text, " "), " ") > strlen("31");
}

static bool read_row(const json_t *source, const char *path, uint8_t *row, struct problem *problem)
{
    if (is_drawn(source))
        return read_text_row(source, path, row, problem);
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(source, space);
    double bits;
    if (!text || !parse_number(text, &bits) || bits < 0 || bits > FULL_ROW || bits != (int)bits) {
        return problem_in_field(problem, path,
                                "must be a string such as \".###.\", or a number from 0 to %d",
                                FULL_ROW);
    }
    *row = (uint8_t)bits;
    return true;
}

/* Blank lines are left out, which takes care of CRLF. Exactly five spaces are a dark row. */
static json_t *split_rows(const json_t *text)
{
    json_t *rows = json_array();
    const char *at = json_string_value(text), *end = at + json_string_length(text);
    while (at < end) {
        size_t length = strcspn(at, "\r\n,|/");
        if (length == CELL_WIDTH || strspn(at, " \t") < length)
            json_array_append_new(rows, json_stringn_nocheck(at, length));
        at += length + 1;
    }
    return rows;
}

static int read_list(const json_t *rows, const char *path, uint8_t dots[CELL_MAX_HEIGHT],
                     struct problem *problem)
{
    size_t height = json_array_size(rows);
    if (height < ART_HEIGHT || height > CELL_MAX_HEIGHT) {
        problem_in_field(problem, path, "must be %d or %d rows such as \".###.\", and has %zu",
                         ART_HEIGHT, CELL_MAX_HEIGHT, height);
        return 0;
    }
    memset(dots, 0, CELL_MAX_HEIGHT);
    for (size_t i = 0; i < height; i++) {
        if (!read_row(json_array_get(rows, i), field_path_index(path, i).text, &dots[i], problem))
            return 0;
    }
    return (int)height;
}

int drawing_read(const json_t *rows, const char *path, uint8_t dots[CELL_MAX_HEIGHT],
                 struct problem *problem)
{
    if (!json_is_string(rows))
        return read_list(rows, path, dots, problem);
    json_t *list = split_rows(rows);
    int height = read_list(list, path, dots, problem);
    json_decref(list);
    return height;
}
