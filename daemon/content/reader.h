/* The state of one content_read, shared by the readers of its spans, styles and thresholds. */
#pragma once

#include "daemon/base/clock.h"
#include "daemon/base/fields.h"
#include "daemon/content/zone.h"

struct reader {
    struct moment now;
    json_t *strings;    /* a list that holds on to every string that the content points into */
    json_t *glyph_uses; /* an object of names, each with the path of its first use */
    struct zone_set *zones;
    size_t characters;
    json_t *warnings;
    struct problem *problem;
};

/* Our spelling of a field's value ("yellow" for "amber"), or else the word itself. */
const char *reader_standard_word(const char *field, const char *word);
/* As fields_read, but it knows other spellings ("amber"), and its strings outlive the object. */
bool reader_read_fields(struct reader *reader, json_t *object, const char *path,
                        const struct field_target *target);
/* Counts a string, which may be NULL, against the limit on all the text. */
bool reader_count_text(struct reader *reader, const json_t *text, const char *path);
/* Records where a glyph is first named, so that an unknown one can be refused with its path. */
void reader_note_glyph(struct reader *reader, const char *name, const char *path, const char *key);

/* The code points in a JSON string; 0 for anything else. */
size_t text_characters(const json_t *text);
