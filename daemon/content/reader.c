/* The state of one content_read, shared by the readers of its spans, styles and thresholds. */
#include "daemon/content/reader.h"

#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/content/content.h"

static const struct synonyms {
    const char *field;
    const char *standard;
    const char *others[5];
} synonyms[] = {
    {"color", "yellow", {"amber"}},
    {"color", "reverse-yellow", {"reverse-amber"}},
    {"flash_color", "yellow", {"amber"}},
    {"flash_color", "reverse-yellow", {"reverse-amber"}},
    {"blink", "true", {"yes", "on", "1"}},
    {"blink", "false", {"no", "off", "0", "none"}},
    {"align", "center", {"centre", "middle", "centered", "centred"}},
    {"valign", "middle", {"centre", "center", "centered", "centred"}},
    {"overflow", "page", {"pages", "wrap"}},
    {"overflow", "scroll", {"ticker", "marquee"}},
    {"overflow", "clip", {"cut", "truncate"}},
    {"heading", "1", {"true", "yes", "on"}},
    {"heading", "0", {"false", "no", "off"}},
    {"size", "big", {"large"}},
};

const char *reader_standard_word(const char *field, const char *word)
{
    int index;
    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        if (strcmp(synonyms[i].field, field) == 0 && parse_choice(word, synonyms[i].others, &index))
            return synonyms[i].standard;
    }
    return word;
}

static void respell(json_t *object)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        char space[SCALAR_TEXT_SIZE];
        const char *word = scalar_text(json_object_iter_value(at), space);
        const char *standard = word ? reader_standard_word(json_object_iter_key(at), word) : NULL;
        if (standard != word)
            json_object_iter_set_new(object, at, json_string(standard));
    }
}

bool reader_read_fields(struct reader *reader, json_t *object, const char *path,
                        const struct field_target *target)
{
    respell(object);
    if (!fields_read(object, path, target, reader->problem))
        return false;

    const char *key;
    json_t *member;
    void *next;
    json_object_foreach_safe (object, next, key, member) {
        if (json_is_string(member))
            json_array_append(reader->strings, member);
        else if (json_is_null(member))
            json_object_del(object, key); /* it was left out, and is read back so */
    }
    return true;
}

void reader_note_glyph(struct reader *reader, const char *name, const char *path, const char *key)
{
    if (!json_object_get(reader->glyph_uses, name))
        json_object_set_new(reader->glyph_uses, name, json_string(field_path_key(path, key).text));
}

size_t text_characters(const json_t *text)
{
    const char *bytes = json_string_value(text);
    size_t length = json_string_length(text), count = 0;
    for (size_t i = 0; i < length; i++)
        count += ((unsigned char)bytes[i] & 0xC0) != 0x80;
    return count;
}

bool reader_count_text(struct reader *reader, const json_t *text, const char *path)
{
    reader->characters += text_characters(text);
    if (reader->characters <= CONTENT_MAX_CHARACTERS)
        return true;
    problem_in_field(reader->problem, path,
                     "takes the text past the limit of %d characters: shorten it, or split it "
                     "over several pages",
                     CONTENT_MAX_CHARACTERS);
    reader->problem->kind = PROBLEM_TOO_LARGE;
    return false;
}
