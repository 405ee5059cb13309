/* Glyphs: named shapes that fill one cell. */
#include "daemon/content/glyphs.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/content/art.h"
#include "daemon/content/drawing.h"

enum {
    DEFAULT_FALLBACK = '*'
};

struct owned {
    char *name;
    struct glyph glyph;
    int height;
};

struct glyphs {
    struct owned *items; /* by name */
    size_t count;
};

struct body {
    json_t *rows, *alternate_rows, *fallback;
};

const struct field glyph_fields[] = {
    {FIELD(struct body, rows, FIELD_JSON), .required = true},
    {FIELD(struct body, alternate_rows, FIELD_JSON)},
    {FIELD(struct body, fallback, FIELD_TEXT)},
    {0},
};

/* Each is a character of art/symbols.txt, or two for a glyph that moves. */
static const struct built_in {
    char name[20];
    uint32_t ch, other_ch;
} built_ins[] = {
    {"arrow-down", U'↓'},
    {"arrow-down-left", U'↙'},
    {"arrow-down-right", U'↘'},
    {"arrow-left", U'←'},
    {"arrow-right", U'→'},
    {"arrow-up", U'↑'},
    {"arrow-up-left", U'↖'},
    {"arrow-up-right", U'↗'},
    {"bar-1", U'▎'},
    {"bar-2", U'▍'},
    {"bar-3", U'▋'},
    {"bar-4", U'▊'},
    {"bar-5", U'█'},
    {"battery-empty", U'🪫'},
    {"battery-full", U'🔋'},
    {"bell", U'🔔'},
    {"block", U'█'},
    {"bolt", U'⚡'},
    {"check", U'✓'},
    {"circle", U'○'},
    {"clock", U'🕒'},
    {"cloud", U'☁'},
    {"cross", U'✗'},
    {"degree", U'°'},
    {"dot", U'●'},
    {"drop", U'💧'},
    {"fire", U'🔥'},
    {"frown", U'☹'},
    {"heart", U'♥'},
    {"heartbeat", U'♥', U'♡'},
    {"home", U'⌂'},
    {"hourglass", U'⌛'},
    {"info", U'ℹ'},
    {"level-1", U'▁'},
    {"level-2", U'▂'},
    {"level-3", U'▃'},
    {"level-4", U'▄'},
    {"level-5", U'▅'},
    {"level-6", U'▆'},
    {"level-7", U'█'},
    {"lock", U'🔒'},
    {"mail", U'✉'},
    {"moon", U'☾'},
    {"note", U'♪'},
    {"pause", U'⏸'},
    {"person", U'👤'},
    {"phone", U'☎'},
    {"play", U'▶'},
    {"rain", U'🌧'},
    {"signal", U'📶'},
    {"smile", U'☺'},
    {"snow", U'❄'},
    {"spinner", U'✚', U'×'},
    {"star", U'★'},
    {"stop", U'⏹'},
    {"sun", U'☀'},
    {"thermometer", U'🌡'},
    {"tick", U'✓'},
    {"triangle-down", U'▼'},
    {"triangle-left", U'◀'},
    {"triangle-right", U'▶'},
    {"triangle-up", U'▲'},
    {"underline", U'▁'},
    {"unlock", U'🔓'},
    {"warning", U'⚠'},
};

struct glyphs *glyphs_create(void)
{
    return must_alloc(sizeof(struct glyphs));
}

void glyphs_destroy(struct glyphs *glyphs)
{
    if (!glyphs)
        return;
    for (size_t i = 0; i < glyphs->count; i++)
        free(glyphs->items[i].name);
    free(glyphs->items);
    free(glyphs);
}

static int compare_owned(const void *name, const void *owned)
{
    return strcmp(name, ((const struct owned *)owned)->name);
}

static struct owned *find_owned(const struct glyphs *glyphs, const char *name)
{
    if (glyphs->count == 0)
        return NULL;
    return bsearch(name, glyphs->items, glyphs->count, sizeof(struct owned), compare_owned);
}

static void copy_symbol(uint8_t dots[CELL_MAX_HEIGHT], uint32_t ch)
{
    const uint8_t *art = art_find(&art_symbols, ch);
    assert(art);
    memcpy(dots, art, CELL_MAX_HEIGHT);
}

static bool find_built_in(const char *name, struct glyph *glyph)
{
    for (size_t i = 0; i < COUNT_OF(built_ins); i++) {
        const struct built_in *entry = &built_ins[i];
        if (strcmp(entry->name, name) != 0)
            continue;
        *glyph = (struct glyph){entry->ch, .has_two_frames = entry->other_ch, .built_in = true};
        copy_symbol(glyph->dots, entry->ch);
        if (entry->other_ch)
            copy_symbol(glyph->other_dots, entry->other_ch);
        return true;
    }
    return false;
}

bool glyphs_find(const struct glyphs *glyphs, const char *name, struct glyph *glyph)
{
    const struct owned *owned = find_owned(glyphs, name);
    if (!owned)
        return find_built_in(name, glyph);
    *glyph = owned->glyph;
    return true;
}

const char *glyphs_suggest(const struct glyphs *glyphs, struct suggestion *suggestion)
{
    for (size_t i = 0; i < glyphs->count; i++)
        suggestion_offer(suggestion, glyphs->items[i].name);
    for (size_t i = 0; i < COUNT_OF(built_ins); i++)
        suggestion_offer(suggestion, built_ins[i].name);
    return suggestion_text(suggestion, "/v1/glyphs lists the glyphs");
}

/* An accent or a variation selector may come apart from its character. */
static bool read_fallback(const json_t *text, uint32_t *ch, struct problem *problem)
{
    enum {
        MAX_DECOMPOSED = 4
    };
    utf8proc_int32_t chars[MAX_DECOMPOSED] = {DEFAULT_FALLBACK};
    utf8proc_ssize_t count = 1;
    if (text) {
        utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_IGNORE;
        count = utf8proc_decompose((const uint8_t *)json_string_value(text),
                                   (utf8proc_ssize_t)json_string_length(text), chars,
                                   MAX_DECOMPOSED, options);
        if (count > 0 && count <= MAX_DECOMPOSED)
            count = utf8proc_normalize_utf32(chars, count, options);
    }
    if (count != 1 || utf8proc_category(chars[0]) == UTF8PROC_CATEGORY_CC)
        return problem_in_field(problem, "fallback", "must be one printable character");
    *ch = (uint32_t)chars[0];
    return true;
}

static bool read_owned(json_t *object, struct owned *owned, struct problem *problem)
{
    struct body body = {0};
    if (!fields_read(object, "", &(struct field_target){glyph_fields, &body}, problem))
        return false;
    struct glyph *glyph = &owned->glyph;
    owned->height = drawing_read(body.rows, "rows", glyph->dots, problem);
    if (!owned->height)
        return false;
    if (body.alternate_rows) {
        int height =
            drawing_read(body.alternate_rows, "alternate_rows", glyph->other_dots, problem);
        if (!height)
            return false;
        glyph->has_two_frames = true;
        owned->height = height > owned->height ? height : owned->height;
    }
    return read_fallback(body.fallback, &glyph->ch, problem);
}

static struct owned *insert(struct glyphs *glyphs, const char *name)
{
    glyphs->items = must_resize(glyphs->items, glyphs->count + 1, sizeof(struct owned));
    size_t at = glyphs->count++;
    for (; at > 0 && strcmp(glyphs->items[at - 1].name, name) > 0; at--)
        glyphs->items[at] = glyphs->items[at - 1];
    glyphs->items[at].name = must_strdup(name);
    return &glyphs->items[at];
}

bool glyphs_put(struct glyphs *glyphs, const char *name, json_t *body, bool dry_run,
                json_t *warnings __attribute__((unused)), struct problem *problem)
{
    if (!name_is_valid(name)) {
        return problem_set(problem, PROBLEM_INVALID,
                           "A glyph's name must be 1 to %d printable characters, with no \"/\"",
                           NAME_MAX_LENGTH);
    }
    struct owned draft = {0};
    if (!read_owned(body, &draft, problem))
        return false;
    struct owned *owned = find_owned(glyphs, name);
    if (!owned && glyphs->count == GLYPHS_MAX) {
        return problem_set(problem, PROBLEM_FULL, "There is room for %d glyphs: delete one first",
                           GLYPHS_MAX);
    }
    if (dry_run)
        return true;
    if (!owned)
        owned = insert(glyphs, name);
    owned->glyph = draft.glyph;
    owned->height = draft.height;
    return true;
}

bool glyphs_remove(struct glyphs *glyphs, const char *name, bool dry_run, struct problem *problem)
{
    struct owned *owned = find_owned(glyphs, name);
    if (!owned && find_built_in(name, &(struct glyph){0})) {
        return problem_set(problem, PROBLEM_CONFLICT,
                           "The glyph \"%s\" is built in and cannot be deleted: to replace it, PUT "
                           "your own with the same name",
                           name);
    }
    if (!owned) {
        return problem_set(problem, PROBLEM_NOT_FOUND, "There is no glyph \"%.64s\": %s", name,
                           glyphs_suggest(glyphs, &(struct suggestion){.word = name}));
    }
    if (dry_run)
        return true;
    free(owned->name);
    const struct owned *last = &glyphs->items[--glyphs->count];
    memmove(owned, owned + 1, (size_t)(last - owned) * sizeof(*owned));
    return true;
}

static json_t *describe_body(const struct glyph *glyph, int height)
{
    uint8_t fallback[4];
    size_t length = (size_t)utf8proc_encode_char((utf8proc_int32_t)glyph->ch, fallback);
    json_t *second = glyph->has_two_frames ? dots_describe(glyph->other_dots, height) : NULL;
    return json_pack("{so so* ss%}", "rows", dots_describe(glyph->dots, height), "alternate_rows",
                     second, "fallback", (const char *)fallback, length);
}

json_t *glyphs_describe(const struct glyphs *glyphs, const char *name)
{
    struct glyph glyph;
    if (!glyphs_find(glyphs, name, &glyph))
        return NULL;
    const struct owned *owned = find_owned(glyphs, name);
    json_t *description = json_pack("{ss sb}", "name", name, "built_in", glyph.built_in);
    json_object_update_new(description, describe_body(&glyph, owned ? owned->height : ART_HEIGHT));
    return description;
}

json_t *glyphs_list(const struct glyphs *glyphs)
{
    json_t *list = json_array();
    for (size_t i = 0; i < glyphs->count; i++)
        json_array_append_new(list, glyphs_describe(glyphs, glyphs->items[i].name));
    for (size_t i = 0; i < COUNT_OF(built_ins); i++) {
        if (!find_owned(glyphs, built_ins[i].name))
            json_array_append_new(list, glyphs_describe(glyphs, built_ins[i].name));
    }
    return list;
}

json_t *glyphs_save(const struct glyphs *glyphs)
{
    json_t *saved = json_object();
    for (size_t i = 0; i < glyphs->count; i++) {
        const struct owned *owned = &glyphs->items[i];
        json_object_set_new(saved, owned->name, describe_body(&owned->glyph, owned->height));
    }
    return saved;
}
