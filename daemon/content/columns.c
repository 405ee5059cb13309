/* Reads the `columns` of a table. */
#include "daemon/content/columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/content/span.h"

/* A column, and the field that is not kept as it was read. */
struct column_input {
    struct column column;
    json_t *width;
};

static const char *const width_names[] = {"auto", "fill", NULL};

static const struct field column_fields[] = {
    {FIELD(struct column_input, width, FIELD_TEXT)},
    {FIELD(struct column, align, FIELD_CHOICE), .choices = align_names},
    {FIELD(struct column, overflow, FIELD_CHOICE), .choices = span_overflow_names},
    STYLE_FIELDS,
    {0},
};

/* The field that a word of "7:right:red" is a value of, or NULL. */
static const char *field_of_word(const char *word)
{
    static const struct {
        const char *field;
        const char *const *words;
    } kinds[] = {{"width", width_names},
                 {"align", align_names},
                 {"overflow", span_overflow_names},
                 {"color", color_names}};

    int index;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (parse_choice(reader_standard_word(kinds[i].field, word), kinds[i].words, &index))
            return kinds[i].field;
    }
    return parse_number(word, &(double){0}) ? "width" : NULL;
}

/* Turns 7, or "7:right:red", into an object. NULL if it is refused. */
static json_t *expand_entry(const char *text, const char *path, struct problem *problem)
{
    json_t *object = json_object();
    char *words = must_strdup(text), *rest = words;
    for (const char *word; object && (word = strsep(&rest, ": "));) {
        const char *field = field_of_word(word);
        if (field) {
            json_object_set_new(object, field, json_string(word));
        } else if (*word) {
            problem_in_field(
                problem, path,
                "has the unknown word \"%.40s\": use a width (7, auto, fill), an alignment, "
                "clip or scroll, and a colour, as in \"7:right:red\"",
                word);
            json_decref(object);
            object = NULL;
        }
    }
    free(words);
    return object;
}

static bool read_width(struct column_input *input, json_t *object, const char *path,
                       struct problem *problem)
{
    const char *text = json_string_value(input->width);
    int index;
    double cells;
    if (!text)
        return true;
    if (parse_choice(text, width_names, &index)) {
        input->column.width = index == 0 ? COLUMN_AUTO : COLUMN_FILL;
        json_object_set_new(object, "width", json_string(width_names[index]));
    } else if (parse_number(text, &cells) && cells >= 1 && cells <= SPAN_MAX_WIDTH &&
               cells == floor(cells)) {
        input->column.width = (int)cells;
        json_object_set_new(object, "width", json_integer(input->column.width));
    } else {
        return problem_in_field(
            problem, field_path_key(path, "width").text,
            "must be \"auto\", \"fill\" or a whole number from 1 to %d, not \"%.40s\"",
            SPAN_MAX_WIDTH, text);
    }
    return true;
}

static bool read_column(struct column *column, json_t *list, size_t index, const char *path,
                        struct reader *reader)
{
    char space[SCALAR_TEXT_SIZE];
    json_t *entry = json_array_get(list, index);
    const char *text = json_is_null(entry) ? "" : scalar_text(entry, space);
    if (text) {
        entry = expand_entry(text, path, reader->problem);
        if (!entry)
            return false;
        json_array_set_new(list, index, entry);
    }
    struct column_input input = {*column};
    if (!reader_read_fields(reader, entry, path, &(struct field_target){column_fields, &input}) ||
        !read_width(&input, entry, path, reader->problem))
        return false;
    style_resolve(&input.column.style, entry, path, reader);
    *column = input.column;
    return true;
}

static json_t *split_at_commas(const char *text)
{
    json_t *list = json_array();
    do {
        size_t length = strcspn(text, ",");
        json_array_append_new(list, json_stringn(text, length));
        text += length;
    } while (*text++);
    return list;
}

bool columns_read(struct column columns[COLUMNS_MAX], json_t *object, const char *path,
                  struct reader *reader)
{
    for (size_t i = 0; i < COLUMNS_MAX; i++)
        columns[i] = (struct column){STYLE_UNSET, COLUMN_AUTO, UNSET, UNSET};

    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(json_object_get(object, "columns"), space);
    if (text && parse_choice(text, (const char *const[]){"auto", "true", "", NULL}, &(int){0}))
        return json_object_set_new(object, "columns", json_string("auto")) == 0;
    if (text)
        json_object_set_new(object, "columns", split_at_commas(text));

    json_t *list = json_object_get(object, "columns");
    struct field_path field = field_path_key(path, "columns");
    if (!json_is_array(list) || json_array_size(list) > COLUMNS_MAX) {
        return problem_in_field(reader->problem, field.text,
                                "must be \"auto\", or a list of up to %d, such as "
                                "[5, \"fill\", {\"width\": 7, \"align\": \"right\"}]",
                                COLUMNS_MAX);
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!read_column(&columns[i], list, i, field_path_index(field.text, i).text, reader))
            return false;
    }
    return true;
}
