/* URL-encoded forms and queries, and the rules for a field of any form. */
#include "api/body/form.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "api/body/json_reader.h"
#include "api/body/percent.h"
#include "daemon/base/scalar.h"

static bool holds_structure(const struct body_shape *shape, const char *name)
{
    const struct field *field = shape_find(shape, name);
    return field && field->type == FIELD_JSON;
}

json_t *form_scalar(const struct body_shape *shape, struct slice text)
{
    if (!shape->numeric)
        return encoding_text(text);
    /* Tools such as wc pad their figures, and Windows's echo leaves a space. */
    text = slice_trim(text);
    json_t *number = json_reader_number(text);
    return number ? number : encoding_text(text);
}

static json_t *read_value(const struct body_shape *shape, const char *name, struct slice text)
{
    bool literal = shape->text_field && strcmp(name, shape->text_field) == 0;
    if (!literal && holds_structure(shape, name) &&
        (slice_starts_with(text, "[") || slice_starts_with(text, "{"))) {
        /* What does not parse may be a line such as "[ok] done". */
        struct problem ignored;
        json_t *structure = json_reader_parse(text, READ_STRICTLY, &ignored);
        if (structure)
            return structure;
    }
    return form_scalar(shape, text);
}

static void add_item(json_t *object, const char *name, json_t *item)
{
    json_t *earlier = json_object_get(object, name);
    if (json_is_array(earlier))
        json_array_append_new(earlier, item);
    else
        json_object_set_new(object, name, json_pack("[Oo]", earlier, item));
}

bool form_add(const struct form *form, struct slice name, struct slice text)
{
    char key[4 * NAME_MAX_LENGTH + 1];
    snprintf(key, sizeof key, "%.*s", (int)name.length, name.data);
    if (name.length == 0 || strlen(key) != name.length) {
        return form->shape->sniffed ||
               problem_set(form->problem, PROBLEM_INVALID,
                           "\"%.40s\" cannot be the name of a field or parameter. To send \"&\" "
                           "in a value, write it as %%26",
                           key);
    }

    if (!json_object_get(form->object, key))
        json_object_set_new(form->object, key, read_value(form->shape, key, text));
    else if (holds_structure(form->shape, key))
        add_item(form->object, key, read_value(form->shape, key, text));
    else if (!form->shape->sniffed)
        return problem_in_field(form->problem, key, "is given twice: give it once");
    return true;
}

bool form_decode(const struct form *form, struct slice bytes, const char *charset,
                 struct buffer *out)
{
    if (!form->shape->sniffed)
        return encoding_decode(bytes, charset, out, form->warnings, form->problem);
    encoding_guess(bytes, charset, out, form->warnings);
    return true;
}

static bool decode(const struct form *form, struct slice encoded, struct buffer *out)
{
    struct buffer bytes = {0};
    percent_decode(encoded, true, &bytes);
    bool ok = form_decode(form, slice_of(&bytes), form->charset, out);
    buffer_finish(&bytes);
    return ok;
}

/* A choice may be one too, as `blink` is. */
static bool is_switch(const struct field *field)
{
    int index;
    return field->type == FIELD_BOOL || field->type == FIELD_SWITCH ||
           (field->type == FIELD_CHOICE && parse_choice("true", field->choices, &index));
}

static bool read_pair(const struct form *form, struct slice pair)
{
    bool bare = !memchr(pair.data, '=', pair.length);
    struct buffer name = {0}, text = {0};
    bool ok = decode(form, slice_cut(&pair, "="), &name) && decode(form, pair, &text);

    /* A switch is on by being named: ?blink. */
    const struct field *field = shape_find(form->shape, buffer_text(&name));
    if (bare && field && is_switch(field))
        buffer_add_text(&text, "true");

    ok = ok && form_add(form, slice_of(&name), slice_of(&text));
    buffer_finish(&name);
    buffer_finish(&text);
    return ok;
}

bool form_read_urlencoded(const struct form *form, struct slice bytes)
{
    while (bytes.length > 0) {
        struct slice pair = slice_cut(&bytes, "&");
        if (pair.length > 0 && !read_pair(form, pair))
            return false;
    }
    return true;
}

/* The name before a pair's '=', or "" if that is not what a program would call a field. */
static void name_of_pair(struct slice pair, char name[NAME_MAX_LENGTH + 1])
{
    size_t length = 0;
    for (; length < pair.length && length < NAME_MAX_LENGTH; length++) {
        char ch = pair.data[length];
        if (!isalnum((unsigned char)ch) && !(ch && strchr("_.-[]%", ch)))
            break;
        name[length] = ch;
    }
    name[length < pair.length && pair.data[length] == '=' ? length : 0] = 0;
}

struct form_survey form_survey(struct slice text, const struct body_shape *shape)
{
    bool names_field = false, only_pairs = true, escaped = false;
    size_t count = 0;
    for (; text.length > 0; count++) {
        struct slice pair = slice_cut(&text, "&");
        char name[NAME_MAX_LENGTH + 1];
        name_of_pair(pair, name);
        if (!*name && count == 0)
            return (struct form_survey){0};
        /* curl -d leaves spaces as they are, but elsewhere they tell of a sentence. */
        bool known = shape_find(shape, name);
        for (size_t i = 0; i < pair.length; i++) {
            only_pairs &= known || !isspace((unsigned char)pair.data[i]);
            escaped |= percent_starts_escape(slice_from(pair, i));
        }
        names_field |= known;
        only_pairs &= *name != 0;
    }
    return (struct form_survey){names_field, only_pairs && (count > 1 || escaped)};
}
