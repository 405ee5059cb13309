/* Parses the content of a page, message or queue step: its text, spans and options. */
#include "daemon/content/content_internal.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/content/span_reading.h"
#include "daemon/content/split.h"

/* The fields as they were read. */
struct content_input {
    struct style style;
    json_t *text, *lines, *message, *title, *effect, *columns;
    int align, valign, overflow, heading, step_ms;
};

const char *const valign_names[] = {"top", "middle", "bottom", NULL};
const char *const overflow_names[] = {"page", "scroll", "clip", NULL};

const struct field content_fields[] = {
    {FIELD(struct content_input, text, FIELD_TEXT)},
    {FIELD(struct content_input, lines, FIELD_JSON)},
    {FIELD(struct content_input, message, FIELD_TEXT)},
    {FIELD(struct content_input, title, FIELD_TEXT)},
    {0},
};

const struct field content_option_fields[] = {
    STYLE_FIELDS,
    {FIELD(struct content_input, align, FIELD_CHOICE), .choices = align_names},
    {FIELD(struct content_input, valign, FIELD_CHOICE), .choices = valign_names},
    {FIELD(struct content_input, overflow, FIELD_CHOICE), .choices = overflow_names},
    {FIELD(struct content_input, columns, FIELD_JSON)},
    {FIELD(struct content_input, heading, FIELD_INT), 0, CONTENT_MAX_HEADING},
    {FIELD(struct content_input, effect, FIELD_TEXT)},
    {FIELD(struct content_input, step_ms, FIELD_INT), EFFECT_MIN_STEP_MS, EFFECT_MAX_STEP_MS},
    {0},
};

bool content_is_in(const json_t *object)
{
    return fields_is_given(object, "text") || fields_is_given(object, "lines") ||
           fields_is_given(object, "message") || fields_is_given(object, "title");
}

struct span *content_add_span(struct content *content, const char *path, struct problem *problem)
{
    size_t count = content->span_count;
    if (count == CONTENT_MAX_SPANS) {
        problem_in_field(problem, path,
                         "is past the limit of %d lines and spans: split them over several pages",
                         CONTENT_MAX_SPANS);
        problem->kind = PROBLEM_TOO_LARGE;
        return NULL;
    }
    bool full = (count & (count - 1)) == 0; /* the room doubles, so it ends at powers of two */
    if (full)
        content->spans = must_resize(content->spans, 2 * count, sizeof(struct span));
    return &content->spans[content->span_count++];
}

const struct span *content_line_end(const struct content *content, const struct span *first)
{
    if (content->span_count == 0 || first == content->spans + content->span_count)
        return NULL;
    const struct span *end = first + 1;
    while (end < content->spans + content->span_count && !end->starts_line)
        end++;
    return end;
}

static void note_uses(struct content *content, const struct span *span)
{
    const char *names[] = {span->kind == SPAN_GLYPH ? NULL : span->name, span->min.name,
                           span->max.name};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i])
            json_object_set_new(content->value_uses, names[i], json_null());
    }
    if (span->kind == SPAN_CHART)
        json_object_set_new(content->chart_uses, span->name, json_null());
    content->shows_time |=
        span->kind == SPAN_CLOCK || span->kind == SPAN_COUNTDOWN || span->kind == SPAN_SINCE;
    content->keeps_rows |= span_is_tall(span);
}

static bool add_span(struct content *content, json_t *source, bool starts_line, const char *path,
                     struct reader *reader)
{
    struct span *span = content_add_span(content, path, reader->problem);
    if (!span || !span_read(span, source, path, reader))
        return false;
    span->starts_line = starts_line;
    note_uses(content, span);
    return true;
}

static bool add_line(struct content *content, json_t *line, const char *path, struct reader *reader)
{
    if (json_array_size(line) == 0)
        return add_span(content, json_is_array(line) ? json_null() : line, true, path, reader);
    for (size_t i = 0; i < json_array_size(line); i++) {
        if (!add_span(content, json_array_get(line, i), i == 0, field_path_index(path, i).text,
                      reader))
            return false;
    }
    return true;
}

/* Anything but a list is one line. */
static bool add_lines(struct content *content, json_t *lines, const char *path,
                      struct reader *reader)
{
    if (!json_is_array(lines))
        return add_line(content, lines, path, reader);
    for (size_t i = 0; i < json_array_size(lines); i++) {
        if (!add_line(content, json_array_get(lines, i), field_path_index(path, i).text, reader))
            return false;
    }
    return true;
}

static bool read_body(struct content *content, const struct content_input *input, const char *path,
                      struct reader *reader)
{
    const struct {
        const char *name;
        json_t *source;
    } bodies[] = {{"text", input->text}, {"message", input->message}, {"lines", input->lines}};

    const char *chosen = NULL;
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        if (!bodies[i].source)
            continue;
        struct field_path field = field_path_key(path, bodies[i].name);
        if (chosen) {
            return problem_in_field(reader->problem, field.text,
                                    "cannot be given with \"%s\": keep one of the two", chosen);
        }
        chosen = bodies[i].name;
        if (!add_lines(content, bodies[i].source, field.text, reader))
            return false;
    }
    return chosen || input->title ||
           problem_in_field(reader->problem, field_path_key(path, "text").text,
                            "is missing: give \"text\" or \"lines\" to show");
}

/* A line without a tab is in no column. */
static void apply_styles(struct content *content, const struct style *style)
{
    struct span *span = content->spans;
    for (const struct span *end; (end = content_line_end(content, span));) {
        for (bool has_cells = end[-1].column > 0; span < end; span++) {
            if (has_cells)
                span->style = style_over(&span->style, &content->columns[span->column].style);
            span->style = style_over(&span->style, style);
        }
    }
}

static bool read_spans(struct content *content, const struct content_input *input, const char *path,
                       struct reader *reader)
{
    if (json_string_length(input->title) > 0 &&
        !add_line(content, input->title, field_path_key(path, "title").text, reader))
        return false;
    if (!read_body(content, input, path, reader))
        return false;
    if (content->keeps_rows &&
        !content_split_text(content, field_path_key(path, input->lines ? "lines" : "text").text,
                            reader))
        return false;
    apply_styles(content, &input->style);
    return true;
}

static bool read_effect(struct content *content, const struct content_input *input, json_t *object,
                        const char *path, struct reader *reader)
{
    if (!effect_read(input->effect, EFFECT_TRANSFER, input->step_ms, path, &content->effect,
                     reader->warnings, reader->problem))
        return false;
    if (input->effect)
        json_object_set_new(object, "effect", json_string(content->effect.effect->name));
    if (input->step_ms) {
        content->step_ms = content->effect.step_ms;
        json_object_set_new(object, "step_ms", json_integer(content->step_ms));
    }
    return true;
}

static bool read_content(struct content *content, json_t *object, const char *path,
                         const struct field_target *more, struct reader *reader)
{
    struct content_input input = {.style = STYLE_UNSET};
    struct field_target options = {content_option_fields, &input, more};
    if (!reader_read_fields(reader, object, path,
                            &(struct field_target){content_fields, &input, &options}))
        return false;
    style_resolve(&input.style, object, path, reader);
    content->align = input.align;
    content->valign = input.valign;
    content->overflow = input.overflow;
    content->heading = input.heading;
    content->keeps_rows = input.columns || input.heading;
    if (input.columns) {
        content->columns = must_alloc(COLUMNS_MAX * sizeof(struct column));
        if (!columns_read(content->columns, object, path, reader))
            return false;
    }
    return read_spans(content, &input, path, reader) &&
           read_effect(content, &input, object, path, reader);
}

struct content *content_read(json_t *object, const char *path, const struct field_target *more,
                             struct moment now, json_t *warnings, struct problem *problem)
{
    struct content *content = must_alloc(sizeof *content);
    content->written_at = now.mono;
    content->strings = json_array();
    content->glyph_uses = json_object();
    content->value_uses = json_object();
    content->chart_uses = json_object();
    struct reader reader = {now,
                            content->strings,
                            content->glyph_uses,
                            &content->zones,
                            .warnings = warnings,
                            .problem = problem};
    if (!read_content(content, object, path, more, &reader)) {
        content_destroy(content);
        return NULL;
    }
    assert(content->span_count == 0 || content->spans[0].starts_line);
    assert(content->effect.effect);
    content->glyph_list = name_list_of(content->glyph_uses);
    content->value_list = name_list_of(content->value_uses);
    content->chart_list = name_list_of(content->chart_uses);
    return content;
}

void content_destroy(struct content *content)
{
    if (!content)
        return;
    for (size_t i = 0; i < content->span_count; i++)
        span_finish(&content->spans[i]);
    free(content->spans);
    json_decref(content->strings);
    json_decref(content->glyph_uses);
    json_decref(content->value_uses);
    json_decref(content->chart_uses);
    name_list_finish(&content->glyph_list);
    name_list_finish(&content->value_list);
    name_list_finish(&content->chart_list);
    zone_set_finish(&content->zones);
    free(content->columns);
    free(content);
}

/* A new tree with `new` in place of `old`, which shares all else. NULL if `old` is not in it. */
static json_t *copy_replacing(json_t *tree, const json_t *old, json_t *new)
{
    if (tree == old)
        return json_incref(new);
    json_t *child, *changed, *copy = NULL;
    const char *key;
    size_t index;
    json_object_foreach (tree, key, child) {
        if (!copy && (changed = copy_replacing(child, old, new)))
            json_object_set_new(copy = json_copy(tree), key, changed);
    }
    json_array_foreach (tree, index, child) {
        if (!copy && (changed = copy_replacing(child, old, new)))
            json_array_set_new(copy = json_copy(tree), index, changed);
    }
    return copy;
}

void content_follow_clock(struct content *content, json_t **source, struct moment now)
{
    if (!content)
        return;
    struct moment written = {content->written_at, content->written_at + (now.wall - now.mono)};
    for (size_t i = 0; i < content->span_count; i++) {
        struct span *span = &content->spans[i];
        json_t *old = span->time_object;
        if (!old)
            continue;
        span->time_object = json_copy(old);
        span_set_time(span, written);
        json_t *corrected = source ? copy_replacing(*source, old, span->time_object) : NULL;
        if (corrected) {
            json_decref(*source);
            *source = corrected;
        }
        json_decref(old);
    }
}

void content_keep_times(struct content *content, const struct content *original)
{
    content->written_at = original->written_at;
    const struct span *from = original->spans;
    for (size_t i = 0; i < content->span_count; i++) {
        struct span *span = &content->spans[i];
        if (!span->time_object)
            continue;
        while (!from->time_object)
            from++;
        assert(from < original->spans + original->span_count && from->kind == span->kind);
        free(span->time_text);
        span->time_text = must_strdup(from->time_text);
        span->end = from++->end;
    }
}

const struct effect_call *content_effect(const struct content *content)
{
    return &content->effect;
}

int content_step_ms(const struct content *content)
{
    return content->step_ms;
}

bool content_is_live(const struct content *content)
{
    return content->shows_time || json_object_size(content->value_uses) > 0;
}

static bool share_a_key(json_t *a, json_t *b)
{
    json_t *few = json_object_size(a) < json_object_size(b) ? a : b;
    const char *key;
    json_t *member;
    json_object_foreach (few, key, member) {
        if (json_object_get(few == a ? b : a, key))
            return true;
    }
    return false;
}

bool content_uses_values(const struct content *content, json_t *names)
{
    return share_a_key(content->value_uses, names);
}

const struct name_list *content_glyphs(const struct content *content)
{
    return &content->glyph_list;
}

const struct name_list *content_values(const struct content *content)
{
    return &content->value_list;
}

const struct name_list *content_charted(const struct content *content)
{
    return &content->chart_list;
}

size_t content_check_values(const struct content *content, json_t *changes, struct moment now,
                            json_t *warnings)
{
    for (size_t i = 0; i < content->span_count; i++)
        span_check_values(&content->spans[i], changes, now, warnings);
    return content->span_count;
}
