/* Reads one part of a line. */
#include "daemon/content/span.h"

#include <string.h>

#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/content/values.h"

/* A span, and those of its fields that are not kept as they were read. */
struct draft {
    struct span span;
    json_t *thresholds;
    json_t *subject; /* of a bar or a countdown */
};

#define NAMED(key, member, kind)                                                                   \
    .name = (key), .type = (kind), .offset = offsetof(struct draft, member)

const char *const align_names[] = {"left", "center", "right", NULL};
static const char *const precision_names[] = {"seconds", "minutes", "hours", "days", NULL};

const struct field span_fields[] = {
    STYLE_FIELDS,
    {FIELD(struct span, width, FIELD_INT), 1, SPAN_MAX_WIDTH},
    {FIELD(struct span, align, FIELD_CHOICE), .choices = align_names},
    {0},
};

static const struct field text_fields[] = {{FIELD(struct span, text, FIELD_TEXT)}, {0}};
static const struct field shape_fields[] = {{NAMED("glyph", span.name, FIELD_NAME)}, {0}};
static const struct field clock_fields[] = {{NAMED("clock", span.text, FIELD_TEXT)}, {0}};

static const struct field figure_fields[] = {
    {NAMED("value", span.name, FIELD_NAME)},
    {FIELD(struct span, decimals, FIELD_INT), 0, SPAN_MAX_DECIMALS},
    {FIELD(struct span, missing, FIELD_TEXT)},
    {FIELD(struct span, stale, FIELD_TEXT)},
    {FIELD(struct span, ttl, FIELD_DURATION), VALUE_MIN_TTL, VALUE_MAX_TTL},
    {FIELD(struct draft, thresholds, FIELD_JSON)},
    {0},
};

static const struct field bar_fields[] = {
    {NAMED("bar", subject, FIELD_JSON)},
    {FIELD(struct span, min, FIELD_NUMBER), -1e15, 1e15},
    {FIELD(struct span, max, FIELD_NUMBER), -1e15, 1e15},
    {FIELD(struct span, missing, FIELD_TEXT)},
    {FIELD(struct span, stale, FIELD_TEXT)},
    {FIELD(struct span, ttl, FIELD_DURATION), VALUE_MIN_TTL, VALUE_MAX_TTL},
    {FIELD(struct draft, thresholds, FIELD_JSON)},
    {0},
};

static const struct field countdown_fields[] = {
    {NAMED("countdown", subject, FIELD_TEXT)},
    {FIELD(struct span, precision, FIELD_CHOICE), .choices = precision_names},
    {FIELD(struct span, done, FIELD_TEXT)},
    {FIELD(struct draft, thresholds, FIELD_JSON)},
    {0},
};

const struct field *const span_kind_fields[SPAN_KIND_COUNT] = {
    [SPAN_TEXT] = text_fields,   [SPAN_VALUE] = figure_fields, [SPAN_BAR] = bar_fields,
    [SPAN_GLYPH] = shape_fields, [SPAN_CLOCK] = clock_fields,  [SPAN_COUNTDOWN] = countdown_fields,
};

static const char *kind_name(enum span_kind kind)
{
    return span_kind_fields[kind][0].name;
}

static bool has_zero_byte(const json_t *text)
{
    return json_is_string(text) && strlen(json_string_value(text)) != json_string_length(text);
}

static bool settle_bar(struct draft *draft, const char *path, struct reader *reader)
{
    struct problem *problem = reader->problem;
    struct span *span = &draft->span;
    if (span->max <= span->min) {
        return problem_in_field(problem, field_path_key(path, "max").text,
                                "must be more than \"min\", which is %.15g", span->min);
    }
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(draft->subject, space);
    double number;
    if (text && (parse_number(text, &number) || parse_percentage(text, &number))) {
        span->fixed = draft->subject;
        json_array_append(reader->kept, draft->subject);
        return true;
    }
    if (!json_is_string(draft->subject) || has_zero_byte(draft->subject) || !name_is_valid(text)) {
        return problem_in_field(problem, field_path_key(path, "bar").text,
                                "must be a number, a percentage or the name of a value");
    }
    span->name = text;
    return true;
}

static bool settle_clock(struct span *span, const char *path, struct reader *reader)
{
    struct problem *problem = reader->problem;
    struct field_path field = field_path_key(path, "clock");
    if (has_zero_byte(span->text))
        return problem_in_field(problem, field.text, "must not contain a zero byte");
    if (!strchr(json_string_value(span->text), '%'))
        warnings_add(reader->warnings, "\"%s\" has no code of strftime, as in \"%%H:%%M\"",
                     field.text);
    return clock_format_check(json_string_value(span->text), field.text, &span->tick, problem);
}

static bool settle_countdown(struct draft *draft, json_t *object, const char *path,
                             struct reader *reader)
{
    const char *text = json_string_value(draft->subject);
    if (has_zero_byte(draft->subject) || !deadline_parse(text, reader->now, &draft->span.end)) {
        return problem_in_field(reader->problem, field_path_key(path, "countdown").text,
                                "must be a duration of up to ten years (\"5m\"), a time of day "
                                "(\"17:30\") or a date (\"2030-01-31T17:30\"), not \"%.40s\"",
                                text);
    }
    char standard[DEADLINE_TEXT_SIZE];
    deadline_format(&draft->span.end, standard);
    json_object_set_new(object, "countdown", json_string(standard));
    return true;
}

static bool settle(struct draft *draft, json_t *object, const char *path, struct reader *reader)
{
    switch (draft->span.kind) {
    case SPAN_BAR:
        return settle_bar(draft, path, reader);
    case SPAN_GLYPH:
        reader_note_glyph(reader, draft->span.name, path, "glyph");
        return true;
    case SPAN_CLOCK:
        return settle_clock(&draft->span, path, reader);
    case SPAN_COUNTDOWN:
        return settle_countdown(draft, object, path, reader);
    default:
        return true;
    }
}

/* A misspelt kind is the likeliest cause, and reading with every table names it. */
static bool refuse_no_kind(json_t *object, const char *path, struct reader *reader)
{
    struct draft scratch = {0};
    struct field_target targets[SPAN_KIND_COUNT + 1] = {{span_fields, &scratch}};
    for (int kind = 0; kind < SPAN_KIND_COUNT; kind++)
        targets[kind + 1] = (struct field_target){span_kind_fields[kind], &scratch, &targets[kind]};
    return reader_fields(reader, object, path, &targets[SPAN_KIND_COUNT]) &&
           problem_in_field(reader->problem, path,
                            "needs one of \"text\", \"value\", \"bar\", \"glyph\", \"clock\" and "
                            "\"countdown\"");
}

static bool find_kind(struct span *span, json_t *object, const char *path, struct reader *reader)
{
    bool found = false;
    for (int kind = 0; kind < SPAN_KIND_COUNT; kind++) {
        const json_t *member = json_object_get(object, kind_name(kind));
        if (!member || json_is_null(member))
            continue;
        if (found) {
            return problem_in_field(reader->problem, path,
                                    "has both \"%s\" and \"%s\": give each a span of its own",
                                    kind_name(span->kind), kind_name(kind));
        }
        span->kind = kind;
        found = true;
    }
    return found || refuse_no_kind(object, path, reader);
}

/* Says which kind of span a field belongs to, where the nearest name would only mislead. */
static bool check_strays(json_t *object, enum span_kind kind, const char *path,
                         struct problem *problem)
{
    const char *key;
    json_t *member;
    json_object_foreach (object, key, member) {
        if (fields_find(span_kind_fields[kind], key))
            continue;
        for (int other = 0; other < SPAN_KIND_COUNT; other++) {
            if (fields_find(span_kind_fields[other], key)) {
                return problem_in_field(problem, field_path_key(path, key).text,
                                        "is for a \"%s\" span, and this is a \"%s\": leave it out",
                                        kind_name(other), kind_name(kind));
            }
        }
    }
    return true;
}

static bool read_object(struct draft *draft, json_t *object, const char *path,
                        struct reader *reader)
{
    struct span *span = &draft->span;
    if (json_is_true(json_object_get(object, "clock")))
        json_object_set_new(object, "clock", json_string("%H:%M"));
    if (json_is_number(json_object_get(object, "value")))
        warnings_add(reader->warnings,
                     "\"%s\" names a value of /v1/values: to show a fixed number, use \"text\"",
                     field_path_key(path, "value").text);
    if (!find_kind(span, object, path, reader) ||
        !check_strays(object, span->kind, path, reader->problem))
        return false;

    const struct field_target common = {span_fields, draft};
    const struct field_target own = {span_kind_fields[span->kind], draft, &common};
    if (!reader_fields(reader, object, path, &own))
        return false;
    style_settle(&span->style, object, path, reader);
    return settle(draft, object, path, reader) &&
           thresholds_read(&span->thresholds, draft->thresholds,
                           field_path_key(path, "thresholds").text, reader);
}

static bool read_scalar(struct span *span, json_t *source, const char *path, struct reader *reader)
{
    if (json_is_array(source))
        return problem_in_field(reader->problem, path, "must be text or a span, not a list");
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(source, space);
    if (text) {
        span->text = json_is_string(source) ? json_incref(source) : json_string(text);
        json_array_append_new(reader->kept, span->text);
    }
    return true;
}

bool span_read(struct span *span, json_t *source, const char *path, struct reader *reader)
{
    struct draft draft = {{.style = STYLE_UNSET, .align = UNSET, .decimals = UNSET, .max = 1}};
    bool read = json_is_object(source) ? read_object(&draft, source, path, reader)
                                       : read_scalar(&draft.span, source, path, reader);
    *span = draft.span;
    return read && reader_count(reader, span->text, path) &&
           reader_count(reader, span->missing, path) && reader_count(reader, span->stale, path) &&
           reader_count(reader, span->done, path);
}

void span_finish(struct span *span)
{
    thresholds_finish(&span->thresholds);
}
