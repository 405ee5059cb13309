/* The configuration as it was written, with headings, keys and values put in one spelling. */
#include "daemon/config/document.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/config/keys.h"

enum {
    MAX_SECTIONS = 512,
    MAX_ENTRIES = 64,
    MAX_SIGN_NAME = 32,
};

bool refuse_at(struct problem *problem, const char *origin, const char *format, ...)
{
    char complaint[sizeof problem->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    return problem_set(problem, PROBLEM_INVALID, "%s: %s", origin, complaint);
}

static char *trim(char *text)
{
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        text[--length] = 0;
    return text;
}

static void lower(char *text)
{
    for (; *text; text++)
        *text = (char)tolower((unsigned char)*text);
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static void cut_comment(char *text)
{
    for (char *at = text; *at; at++) {
        if (isblank((unsigned char)at[0]) && (at[1] == '#' || at[1] == ';')) {
            *at = 0;
            return;
        }
    }
}

/* Ends the text at the quote that has nothing but a comment after it. */
static bool cut_at_closing(char *text, const char *quote, bool has_comments)
{
    for (char *at = strstr(text, quote); at; at = strstr(at + 1, quote)) {
        const char *rest = at + strlen(quote);
        rest += strspn(rest, " \t");
        if (!*rest || (has_comments && (*rest == '#' || *rest == ';'))) {
            *at = 0;
            return true;
        }
    }
    return false;
}

char *value_unwrap(char *text, bool has_comments)
{
    /* Word processors and web pages curl the quotes. */
    static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};
    char *start = text + strspn(text, " \t");
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        if (!starts_with(start, quotes[i][0]))
            continue;
        char *inside = start + strlen(quotes[i][0]);
        if (cut_at_closing(inside, quotes[i][1], has_comments))
            return inside;
        /* Otherwise it may be a list of quoted items. */
        if (!strstr(inside, quotes[i][1]))
            return NULL;
    }
    if (has_comments)
        cut_comment(text);
    return trim(text);
}

static const char *find_kind(const char *word, const char *origin, struct problem *problem)
{
    struct suggestion nearest = {.word = word};
    suggestion_offer(&nearest, SIGN_SECTION);
    suggestion_offer(&nearest, FOLLOW_SECTION);
    for (const struct config_section *known = config_sections; known->name; known++)
        suggestion_offer(&nearest, known->name);
    if (!nearest.closest)
        refuse_at(problem, origin, "[%.40s] is not a known section: %s", word,
                  suggestion_text(&nearest, NULL));
    else if (strcmp(word, nearest.closest) != 0)
        refuse_at(problem, origin, "[%.40s] is not a known section: did you mean [%s]?", word,
                  nearest.closest);
    else
        return nearest.closest;
    return NULL;
}

static bool is_printable(const char *text)
{
    char *printable = must_strdup(text);
    text_make_printable(printable);
    bool same = strcmp(printable, text) == 0;
    free(printable);
    return same;
}

/* A sign's name goes into URLs and MQTT topics. */
static bool check_name(const char *kind, const char *name, const char *origin,
                       struct problem *problem)
{
    if (strcmp(kind, FOLLOW_SECTION) == 0)
        return true;
    if (strcmp(kind, SIGN_SECTION) != 0)
        return !*name || refuse_at(problem, origin, "[%s] takes no name", kind);
    if (!is_printable(name))
        return refuse_at(problem, origin,
                         "the sign's name is not printable UTF-8: save the file as UTF-8");
    if (!name_is_valid(name) || strlen(name) > MAX_SIGN_NAME || strpbrk(name, "+#?%") ||
        name[0] == '.')
        return refuse_at(problem, origin,
                         "a sign's name must be at most %d bytes, with none of "
                         "/ + # ? %% and no dot first",
                         MAX_SIGN_NAME);
    return true;
}

static struct section *find_or_add(struct document *document, const char *kind, const char *name,
                                   const char *origin, struct problem *problem)
{
    for (size_t i = 0; i < document->section_count; i++) {
        struct section *section = &document->sections[i];
        if (strcmp(section->kind, kind) == 0 && strcmp(section->name, name) == 0)
            return section;
    }
    if (document->section_count == MAX_SECTIONS) {
        refuse_at(problem, origin, "there are more than %d sections", MAX_SECTIONS);
        return NULL;
    }
    document->sections =
        must_resize(document->sections, document->section_count + 1, sizeof *document->sections);
    struct section *section = &document->sections[document->section_count++];
    *section = (struct section){kind, must_strdup(name), must_strdup(origin)};
    return section;
}

struct section *document_open_section(struct document *document, const char *heading,
                                      const char *origin, struct problem *problem)
{
    char *copy = name_compose(heading);
    lower(copy);
    char *word = trim(copy);
    char *rest = word + strcspn(word, " \t.:");
    if (*rest)
        *rest++ = 0;

    const char *kind = find_kind(word, origin, problem);
    const char *name = value_unwrap(rest, false);
    if (kind && name && !*name && strcmp(kind, SIGN_SECTION) == 0)
        name = document->default_sign ? document->default_sign : DEFAULT_SIGN;

    struct section *section = NULL;
    if (kind && name && check_name(kind, name, origin, problem))
        section = find_or_add(document, kind, name, origin, problem);
    else if (kind && !name)
        refuse_at(problem, origin, "the name's quote is never closed");
    free(copy);
    return section;
}

void document_choose_default_sign(struct document *document)
{
    for (size_t i = 0; i < document->section_count; i++) {
        const struct section *section = &document->sections[i];
        if (strcmp(section->kind, SIGN_SECTION) == 0 &&
            (!document->default_sign || strcmp(section->name, DEFAULT_SIGN) == 0))
            document->default_sign = section->name;
    }
}

static char *standard_key(const char *written)
{
    char *copy = must_strdup(written);
    const char *bare = value_unwrap(copy, false);
    char *key = must_strdup(bare ? bare : written);
    free(copy);
    lower(key);
    for (char *gap = key; (gap = strpbrk(gap, "- "));)
        *gap = '_';
    return key;
}

static struct config_entry *find_entry(const struct section *section, const char *key)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        if (strcmp(section->entries[i].key, key) == 0)
            return &section->entries[i];
    }
    return NULL;
}

const struct config_entry *section_find(const struct section *section, const char *key)
{
    const struct config_entry *entry = find_entry(section, key);
    return entry && *entry->value ? entry : NULL;
}

static void entry_finish(struct config_entry *entry)
{
    free(entry->key);
    free(entry->value);
    free(entry->origin);
}

static bool check_entry(const struct section *section, const struct config_entry *entry,
                        const struct config_entry *earlier, struct problem *problem)
{
    if (!is_printable(entry->value))
        return refuse_at(problem, entry->origin,
                         "the value of \"%.40s\" is not printable UTF-8: save the file as UTF-8",
                         entry->key);
    if (earlier && entry->from_file && strcmp(earlier->value, entry->value) != 0)
        return refuse_at(problem, entry->origin, "\"%.40s\" is already set at %s: remove one",
                         entry->key, earlier->origin);
    if (!earlier && section->entry_count == MAX_ENTRIES)
        return refuse_at(problem, entry->origin, "the section has more than %d keys", MAX_ENTRIES);
    return true;
}

bool section_set(struct section *section, const char *key, const char *value, const char *origin,
                 bool from_file, struct problem *problem)
{
    struct config_entry entry = {standard_key(key), must_strdup(value), must_strdup(origin),
                                 from_file};
    for (char *tab = entry.value; (tab = strchr(tab, '\t'));)
        *tab = ' ';

    struct config_entry *slot = find_entry(section, entry.key);
    if (!check_entry(section, &entry, slot, problem)) {
        entry_finish(&entry);
        return false;
    }
    if (slot) {
        entry_finish(slot);
    } else {
        section->entries = must_resize(section->entries, section->entry_count + 1, sizeof entry);
        slot = &section->entries[section->entry_count++];
    }
    *slot = entry;
    return true;
}

static bool assign(struct document *document, char *assignment, const char *flag,
                   struct problem *problem)
{
    char *equals = strchr(assignment, '=');
    char *dot = equals ? memrchr(assignment, '.', equals - assignment) : NULL;
    if (!dot)
        return refuse_at(problem, flag,
                         "expected SECTION.KEY=VALUE, as in sign.baud=9600, not \"%.*s\"",
                         (int)strcspn(assignment, "="), assignment);
    *dot = *equals = 0;
    const char *value = value_unwrap(equals + 1, false);
    if (!value)
        return refuse_at(problem, flag, "the value's quote is never closed");
    struct section *section = document_open_section(document, assignment, flag, problem);
    return section && section_set(section, dot + 1, value, flag, false, problem);
}

bool document_override(struct document *document, const struct config_override *override,
                       struct problem *problem)
{
    char *copy = must_strdup(override->assignment);
    bool done = assign(document, copy, override->flag, problem);
    free(copy);
    return done;
}

void document_finish(struct document *document)
{
    for (size_t i = 0; i < document->section_count; i++) {
        struct section *section = &document->sections[i];
        for (size_t j = 0; j < section->entry_count; j++)
            entry_finish(&section->entries[j]);
        free(section->entries);
        free(section->name);
        free(section->origin);
    }
    free(document->sections);
    *document = (struct document){0};
}
