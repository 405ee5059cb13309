/* Reads one part of a line. */
#include "daemon/content/span.h"

#include <string.h>

#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/content/values.h"

/* A span, and those of its fields that are not kept as they were read. */
struct span_input {
    struct span span;
    json_t *thresholds;
    json_t *subject; /* of a bar or a countdown */
};

#define NAMED(key, member, kind)                                                                   \
    .name = (key), .type = (kind), .offset = offsetof(struct span_input, member)

const char *const align_names[] = {"left", "center", "right", NULL};
static const char *const precision_names[] = {"seconds", "minutes", "hours", "days", NULL};

const struct field span_fields[] = {
    STYLE_FIELDS,
    {FIELD(struct span, width, FIELD_INT), 1, SPAN_MAX_WIDTH},
    {FIELD(struct span, align, FIELD_CHOICE), .choices = align_names},
    {0},
};

static const struct field text_fields[] = {{FIELD(struct span, text, FIELD_TEXT)}, {0}};
static const struct field glyph_span_fields[] = {{NAMED("glyph", span.name, FIELD_NAME)}, {0}};
static const struct field clock_fields[] = {{NAMED("clock", span.text, FIELD_TEXT)}, {0}};

static const struct field value_span_fields[] = {
    {NAMED("value", span.name, FIELD_NAME)},
    {FIELD(struct span, decimals, FIELD_INT), 0, SPAN_MAX_DECIMALS},
    {FIELD(struct span, missing, FIELD_TEXT)},
    {FIELD(struct span, stale, FIELD_TEXT)},
    {FIELD(struct span, ttl, FIELD_DURATION), VALUE_MIN_TTL, VALUE_MAX_TTL},
    {FIELD(struct span_input, thresholds, FIELD_JSON)},
    {0},
};

static const struct field bar_fields[] = {
    {NAMED("bar", subject, FIELD_JSON)},
    {FIELD(struct span, min, FIELD_NUMBER), -1e15, 1e15},
    {FIELD(struct span, max, FIELD_NUMBER), -1e15, 1e15},
    {FIELD(struct span, missing, FIELD_TEXT)},
    {FIELD(struct span, stale, FIELD_TEXT)},
    {FIELD(struct span, ttl, FIELD_DURATION), VALUE_MIN_TTL, VALUE_MAX_TTL},
    {FIELD(struct span_input, thresholds, FIELD_JSON)},
    {0},
};

static const struct field countdown_fields[] = {
    {NAMED("countdown", subject, FIELD_TEXT)},
    {FIELD(struct span, precision, FIELD_CHOICE), .choices = precision_names},
    {FIELD(struct span, done, FIELD_TEXT)},
    {FIELD(struct span_input, thresholds, FIELD_JSON)},
    {0},
};

const struct field *const span_kind_fields[SPAN_KIND_COUNT] = {
    [SPAN_TEXT] = text_fields,   [SPAN_VALUE] = value_span_fields,
    [SPAN_BAR] = bar_fields,     [SPAN_GLYPH] = glyph_span_fields,
    [SPAN_CLOCK] = clock_fields, [SPAN_COUNTDOWN] = countdown_fields,
};

static const char *kind_name(enum span_kind kind)
{
    return span_kind_fields[kind][0].name;
}

static bool has_zero_byte(const json_t *text)
{
    return json_is_string(text) && strlen(json_string_value(text)) != json_string_length(text);
}

static bool resolve_bar(struct span_input *input, const char *path, struct reader *reader)
{
    struct problem *problem = reader->problem;
    struct span *span = &input->span;
    if (span->max <= span->min) {
        return problem_in_field(problem, field_path_key(path, "max").text,
                                "must be more than \"min\", which is %.15g", span->min);
    }
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(input->subject, space);
    double number;
    if (text && (parse_number(text, &number) || parse_percentage(text, &number))) {
        span->fixed = input->subject;
        json_array_append(reader->strings, input->subject);
        return true;
    }
    if (!json_is_string(input->subject) || has_zero_byte(input->subject) || !name_is_valid(text)) {
        return problem_in_field(problem, field_path_key(path, "bar").text,
                                "must be a number, a percentage or the name of a value");
    }
    span->name = text;
    return true;
}

static bool resolve_clock(struct span *span, const char *path, struct reader *reader)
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

static bool resolve_countdown(struct span_input *input, json_t *object, const char *path,
                              struct reader *reader)
{
    const char *text = json_string_value(input->subject);
    if (has_zero_byte(input->subject) || !deadline_parse(text, reader->now, &input->span.end)) {
        return problem_in_field(reader->problem, field_path_key(path, "countdown").text,
                                "must be a duration of up to ten years (\"5m\"), a time of day "
                                "(\"17:30\") or a date (\"2030-01-31T17:30\"), not \"%.40s\"",
                                text);
    }
    char standard[DEADLINE_TEXT_SIZE];
    deadline_format(&input->span.end, standard);
    json_object_set_new(object, "countdown", json_string(standard));
    return true;
}

static bool resolve(struct span_input *input, json_t *object, const char *path,
                    struct reader *reader)
{
    switch (input->span.kind) {
    case SPAN_BAR:
        return resolve_bar(input, path, reader);
    case SPAN_GLYPH:
        reader_note_glyph(reader, input->span.name, path, "glyph");
        return true;
    case SPAN_CLOCK:
        return resolve_clock(&input->span, path, reader);
    case SPAN_COUNTDOWN:
        return resolve_countdown(input, object, path, reader);
    default:
        return true;
    }
}

/* A misspelt kind is the likeliest cause, and reading with every table names it. */
static bool refuse_no_kind(json_t *object, const char *path, struct reader *reader)
{
    struct span_input scratch = {0};
    struct field_target targets[SPAN_KIND_COUNT + 1] = {{span_fields, &scratch}};
    for (int kind = 0; kind < SPAN_KIND_COUNT; kind++)
        targets[kind + 1] = (struct field_target){span_kind_fields[kind], &scratch, &targets[kind]};
    return reader_read_fields(reader, object, path, &targets[SPAN_KIND_COUNT]) &&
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

/* For "max" on a clock, says that it is for a bar, which helps more than a list of fields. */
static bool check_fields_suit_kind(json_t *object, enum span_kind kind, const char *path,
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

static bool read_object(struct span_input *input, json_t *object, const char *path,
                        struct reader *reader)
{
    struct span *span = &input->span;
    if (json_is_true(json_object_get(object, "clock")))
        json_object_set_new(object, "clock", json_string("%H:%M"));
    if (json_is_number(json_object_get(object, "value")))
        warnings_add(reader->warnings,
                     "\"%s\" names a value of /v1/values: to show a fixed number, use \"text\"",
                     field_path_key(path, "value").text);
    if (!find_kind(span, object, path, reader) ||
        !check_fields_suit_kind(object, span->kind, path, reader->problem))
        return false;

    const struct field_target common = {span_fields, input};
    const struct field_target own = {span_kind_fields[span->kind], input, &common};
    if (!reader_read_fields(reader, object, path, &own))
        return false;
    style_resolve(&span->style, object, path, reader);
    return resolve(input, object, path, reader) &&
           thresholds_read(&span->thresholds, input->thresholds,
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
        json_array_append_new(reader->strings, span->text);
    }
    return true;
}

bool span_read(struct span *span, json_t *source, const char *path, struct reader *reader)
{
    struct span_input input = {{.style = STYLE_UNSET, .align = UNSET, .decimals = UNSET, .max = 1}};
    bool read = json_is_object(source) ? read_object(&input, source, path, reader)
                                       : read_scalar(&input.span, source, path, reader);
    *span = input.span;
    return read && reader_count_text(reader, span->text, path) &&
           reader_count_text(reader, span->missing, path) &&
           reader_count_text(reader, span->stale, path) &&
           reader_count_text(reader, span->done, path);
}

void span_finish(struct span *span)
{
    thresholds_finish(&span->thresholds);
}
