/* Parses a span, which is one part of a line. */
#include "daemon/content/span.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/content/reading.h"
#include "daemon/content/values.h"

#define LARGEST 1e15

/* A span, and those of its fields that are not kept as they were read. */
struct span_input {
    struct span span;
    json_t *subject; /* of a bar, a countdown or `since` */
    json_t *thresholds, *missing, *stale, *empty, *min, *max, *zone, *locale;
};

#define NAMED(key, member, kind)                                                                   \
    .name = (key), .type = (kind), .offset = offsetof(struct span_input, member)

const char *const align_names[] = {"left", "center", "right", NULL};
const char *const span_overflow_names[] = {"clip", "scroll", NULL};
static const char *const precision_names[] = {"seconds", "minutes", "hours", "days", NULL};
static const char *const size_names[] = {"normal", "big", NULL};
static const char *const format_names[] = {"duration", "bytes", "binary-bytes", NULL};

const struct field span_fields[] = {
    STYLE_FIELDS,
    {FIELD(struct span, width, FIELD_INT), 1, SPAN_MAX_WIDTH},
    {FIELD(struct span, align, FIELD_CHOICE), .choices = align_names},
    {FIELD(struct span, overflow, FIELD_CHOICE), .choices = span_overflow_names},
    {0},
};

/* clang-format off */
#define SIZE_FIELDS                                                                                \
    {FIELD(struct span, size, FIELD_CHOICE), .choices = size_names},                               \
    {FIELD(struct span, height, FIELD_INT), 2, SPAN_MAX_HEIGHT}
#define LIVE_VALUE_FIELDS                                                                          \
    {FIELD(struct span_input, missing, FIELD_JSON)},                                               \
    {FIELD(struct span_input, stale, FIELD_JSON)},                                                 \
    {FIELD(struct span, ttl, FIELD_DURATION), VALUE_MIN_TTL, VALUE_MAX_TTL},                       \
    {FIELD(struct span_input, thresholds, FIELD_JSON)}
#define RANGE_FIELDS                                                                               \
    {FIELD(struct span_input, min, FIELD_JSON)},                                                   \
    {FIELD(struct span_input, max, FIELD_JSON)},                                                   \
    {FIELD(struct span, scale, FIELD_NUMBER), -LARGEST, LARGEST}
/* clang-format on */

static const struct field text_fields[] = {
    {FIELD(struct span, text, FIELD_TEXT)}, SIZE_FIELDS, {0}};
static const struct field glyph_span_fields[] = {{NAMED("glyph", span.name, FIELD_NAME)}, {0}};

static const struct field value_span_fields[] = {
    {NAMED("value", span.name, FIELD_NAME)},
    {FIELD(struct span, decimals, FIELD_INT), 0, SPAN_MAX_DECIMALS},
    {FIELD(struct span, scale, FIELD_NUMBER), -LARGEST, LARGEST},
    {FIELD(struct span, unit, FIELD_TEXT)},
    {FIELD(struct span, format, FIELD_CHOICE), .choices = format_names},
    {FIELD(struct span, precision, FIELD_CHOICE), .choices = precision_names},
    SIZE_FIELDS,
    LIVE_VALUE_FIELDS,
    {0},
};

static const struct field bar_fields[] = {
    {NAMED("bar", subject, FIELD_JSON)},
    {FIELD(struct span_input, empty, FIELD_JSON)},
    RANGE_FIELDS,
    LIVE_VALUE_FIELDS,
    {0},
};

static const struct field chart_fields[] = {
    {NAMED("chart", span.name, FIELD_NAME)},
    {FIELD(struct span, height, FIELD_INT), 1, SPAN_MAX_HEIGHT},
    RANGE_FIELDS,
    LIVE_VALUE_FIELDS,
    {0},
};

static const struct field clock_fields[] = {
    {NAMED("clock", span.text, FIELD_TEXT)},
    {FIELD(struct span_input, zone, FIELD_TEXT)},
    {FIELD(struct span_input, locale, FIELD_TEXT)},
    SIZE_FIELDS,
    {0},
};

static const struct field countdown_fields[] = {
    {NAMED("countdown", subject, FIELD_JSON)},
    {FIELD(struct span, precision, FIELD_CHOICE), .choices = precision_names},
    {FIELD(struct span, done, FIELD_TEXT)},
    SIZE_FIELDS,
    LIVE_VALUE_FIELDS,
    {0},
};

static const struct field since_fields[] = {
    {NAMED("since", subject, FIELD_JSON)},
    {FIELD(struct span, precision, FIELD_CHOICE), .choices = precision_names},
    SIZE_FIELDS,
    LIVE_VALUE_FIELDS,
    {0},
};

const struct field *const span_kind_fields[SPAN_KIND_COUNT] = {
    [SPAN_TEXT] = text_fields,   [SPAN_VALUE] = value_span_fields,
    [SPAN_BAR] = bar_fields,     [SPAN_GLYPH] = glyph_span_fields,
    [SPAN_CLOCK] = clock_fields, [SPAN_COUNTDOWN] = countdown_fields,
    [SPAN_CHART] = chart_fields, [SPAN_SINCE] = since_fields,
};

static const char *kind_name(enum span_kind kind)
{
    return span_kind_fields[kind][0].name;
}

static bool has_zero_byte(const json_t *text)
{
    return json_is_string(text) && strlen(json_string_value(text)) != json_string_length(text);
}

/* Reads {"value": "name"}, which stands where a fixed number or instant could. */
static bool read_reference(json_t *object, const char **name, const char *path,
                           struct reader *reader)
{
    static const struct field fields[] = {{"value", FIELD_NAME, .required = true}, {0}};
    return reader_read_fields(reader, object, path, &(struct field_target){fields, (void *)name});
}

static bool is_name(const json_t *scalar)
{
    return json_is_string(scalar) && !has_zero_byte(scalar) &&
           name_is_valid(json_string_value(scalar));
}

/* A number, or a value by its name. */
static bool read_range_end(struct range_end *end, json_t *object, const char *key,
                           const char *parent, struct reader *reader)
{
    struct field_path path = field_path_key(parent, key);
    json_t *source = json_object_get(object, key);
    if (!source || json_is_object(source))
        return !source || read_reference(source, &end->name, path.text, reader);

    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(source, space);
    if (text && parse_number(text, &end->number) && fabs(end->number) <= LARGEST)
        return json_object_set_new(object, key, scalar_number(end->number)) == 0;
    if (!text || !is_name(source) || strchr("0123456789+-.", *text)) {
        return problem_in_field(reader->problem, path.text,
                                "must be a number from %.15g to %.15g, or the name of a value",
                                -LARGEST, LARGEST);
    }
    end->name = text;
    return true;
}

static bool resolve_range(struct span *span, json_t *object, const char *path,
                          struct reader *reader)
{
    if (!read_range_end(&span->min, object, "min", path, reader) ||
        !read_range_end(&span->max, object, "max", path, reader))
        return false;
    if (!span->min.name && !span->max.name && span->max.number <= span->min.number) {
        return problem_in_field(reader->problem, field_path_key(path, "max").text,
                                "must be more than \"min\", which is %.15g", span->min.number);
    }
    return true;
}

static bool is_fixed_number(const json_t *subject)
{
    if (!json_is_string(subject))
        return json_is_number(subject);
    struct reading reading = reading_of(subject);
    return reading.kind == READING_AMBIGUOUS ||
           (reading.kind == READING_NUMBER && !reading.is_boolean && !reading.currency.length &&
            (reading_has_unit(&reading, "") || reading_has_unit(&reading, "%")));
}

static bool resolve_bar(struct span_input *input, json_t *object, const char *path,
                        struct reader *reader)
{
    struct span *span = &input->span;
    span->min.number = 0;
    span->max.number = 1;
    if (is_fixed_number(input->subject)) {
        span->fixed = input->subject;
        json_array_append(reader->strings, input->subject);
    } else if (is_name(input->subject)) {
        span->name = json_string_value(input->subject);
    } else {
        return problem_in_field(reader->problem, field_path_key(path, "bar").text,
                                "must be a number, a percentage or the name of a value");
    }
    if (span->empty.text && text_characters(span->empty.text) != 1) {
        return problem_in_field(
            reader->problem, field_path_key(path, "empty").text,
            "must be true, to draw a line in the empty part, or one character to draw there");
    }
    return resolve_range(span, object, path, reader);
}

static bool resolve_clock(struct span_input *input, const char *path, struct reader *reader)
{
    struct span *span = &input->span;
    struct problem *problem = reader->problem;
    struct field_path field = field_path_key(path, "clock");
    const char *zone = json_string_value(input->zone), *locale = json_string_value(input->locale);
    if (zone &&
        (has_zero_byte(input->zone) || !(span->zone = zone_set_load(reader->zones, zone)))) {
        return problem_in_field(problem, field_path_key(path, "zone").text,
                                "cannot be \"%.64s\": use a name such as \"Asia/Tokyo\", as "
                                "`timedatectl list-zones` spells it",
                                zone);
    }
    if (locale && (has_zero_byte(input->locale) || !(span->locale = clock_locale_load(locale)))) {
        return problem_in_field(
            problem, field_path_key(path, "locale").text,
            "cannot be \"%.64s\": use a UTF-8 locale that `locale -a` lists on the "
            "daemon's machine, such as \"de_DE\"",
            locale);
    }
    if (has_zero_byte(span->text))
        return problem_in_field(problem, field.text, "must not contain a zero byte");
    if (!strchr(json_string_value(span->text), '%'))
        warnings_add(
            reader->warnings,
            "\"%s\" has no strftime code, so it shows no time: use a format such as \"%%H:%%M\"",
            field.text);
    return clock_format_check(json_string_value(span->text), zone != NULL, field.text, &span->tick,
                              problem);
}

/* The instant is rewritten in UTC, to mean the same at any later time. */
bool span_set_time(struct span *span, struct moment written)
{
    struct deadline end;
    if (!deadline_parse(span->time_text, written, span->kind == SPAN_SINCE, &end))
        return false;
    span->end = end;
    char standard[DEADLINE_TEXT_SIZE];
    deadline_format(&end, standard);
    json_object_set_new(span->time_object, kind_name(span->kind), json_string(standard));
    return true;
}

/* A countdown, or `since`. */
static bool resolve_timer(struct span_input *input, json_t *object, const char *path,
                          struct reader *reader)
{
    struct span *span = &input->span;
    struct field_path field = field_path_key(path, kind_name(span->kind));
    if (json_is_object(input->subject))
        return read_reference(input->subject, &span->name, field.text, reader);

    char space[SCALAR_TEXT_SIZE];
    const char *given = scalar_text(input->subject, space);
    const char *text = span->time_text = must_strdup(given ? given : "[...]");
    span->time_object = json_incref(object);
    if (has_zero_byte(input->subject) || !span_set_time(span, reader->now)) {
        return problem_in_field(
            reader->problem, field.text,
            "must be " DEADLINE_FORMS ", or {\"value\": \"name\"}, not \"%.40s\"", text);
    }
    deadline_warn_if_unclear(text, field.text, reader->warnings);
    if (span->kind == SPAN_SINCE && span->end.wall > reader->now.wall)
        warnings_add(reader->warnings,
                     "\"%s\" is a time that is still to come: the span shows zero until then",
                     field.text);
    return true;
}

static bool resolve(struct span_input *input, json_t *object, const char *path,
                    struct reader *reader)
{
    switch (input->span.kind) {
    case SPAN_BAR:
        return resolve_bar(input, object, path, reader);
    case SPAN_CHART:
        return resolve_range(&input->span, object, path, reader);
    case SPAN_GLYPH:
        reader_note_glyph(reader, input->span.name, path, "glyph");
        return true;
    case SPAN_CLOCK:
        return resolve_clock(input, path, reader);
    case SPAN_COUNTDOWN:
    case SPAN_SINCE:
        return resolve_timer(input, object, path, reader);
    default:
        return true;
    }
}

/* Text, or an object with a style and perhaps text. */
static bool read_placeholder(struct placeholder *placeholder, json_t *object, const char *key,
                             const char *parent, struct reader *reader)
{
    static const struct field fields[] = {
        {FIELD(struct placeholder, text, FIELD_TEXT)}, STYLE_FIELDS, {0}};
    json_t *source = json_object_get(object, key);
    *placeholder = (struct placeholder){STYLE_UNSET, .is_given = source != NULL};
    if (!source)
        return true;

    struct field_path path = field_path_key(parent, key);
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(source, space);
    if (text) {
        placeholder->text = json_is_string(source) ? json_incref(source) : json_string(text);
        json_array_append_new(reader->strings, placeholder->text);
        json_object_set(object, key, placeholder->text);
    } else if (json_is_array(source)) {
        return problem_in_field(
            reader->problem, path.text,
            "must be text, or an object such as {\"text\": \"--\", \"color\": \"red\"}");
    } else if (reader_read_fields(reader, source, path.text,
                                  &(struct field_target){fields, placeholder})) {
        style_resolve(&placeholder->style, source, path.text, reader);
    } else {
        return false;
    }
    return reader_count_text(reader, placeholder->text, parent);
}

static bool read_placeholders(struct span_input *input, json_t *object, const char *path,
                              struct reader *reader)
{
    struct span *span = &input->span;
    if (json_is_boolean(input->empty))
        span->empty = (struct placeholder){STYLE_UNSET, .is_given = json_is_true(input->empty)};
    else if (!read_placeholder(&span->empty, object, "empty", path, reader))
        return false;
    return read_placeholder(&span->missing, object, "missing", path, reader) &&
           read_placeholder(&span->stale, object, "stale", path, reader);
}

/* A field that would do nothing is more likely a mistake than meant. */
static bool check_combinations(const struct span *span, const json_t *object, const char *path,
                               struct problem *problem)
{
    if (span->height && !span_is_tall(span) && span->kind != SPAN_CHART)
        return problem_in_field(problem, field_path_key(path, "height").text,
                                "needs \"size\": \"big\"");
    if (span->kind == SPAN_VALUE && span->format != FORMAT_DURATION &&
        json_object_get(object, "precision"))
        return problem_in_field(
            problem, field_path_key(path, "precision").text,
            "needs \"format\": \"duration\". To round a number, use \"decimals\"");
    if (has_zero_byte(span->unit))
        return problem_in_field(problem, field_path_key(path, "unit").text,
                                "must not contain a zero byte");
    return true;
}

/* A misspelt kind is the likeliest cause, and reading with every table names it. */
static bool refuse_no_kind(json_t *object, const char *path, struct reader *reader)
{
    struct span_input scratch = {0};
    struct field_target targets[SPAN_KIND_COUNT + 1] = {{span_fields, &scratch}};
    for (int kind = 0; kind < SPAN_KIND_COUNT; kind++)
        targets[kind + 1] = (struct field_target){span_kind_fields[kind], &scratch, &targets[kind]};
    return reader_read_fields(reader, object, path, &targets[SPAN_KIND_COUNT]) &&
           problem_in_field(
               reader->problem, path,
               "needs one of \"text\", \"value\", \"bar\", \"chart\", \"glyph\", \"clock\", "
               "\"countdown\" and \"since\"");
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
    return check_combinations(span, object, path, reader->problem) &&
           read_placeholders(input, object, path, reader) && resolve(input, object, path, reader) &&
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
    struct span_input input = {{.style = STYLE_UNSET,
                                .align = UNSET,
                                .decimals = UNSET,
                                .format = UNSET,
                                .scale = NAN,
                                .min = {NAN},
                                .max = {NAN}}};
    bool read = json_is_object(source) ? read_object(&input, source, path, reader)
                                       : read_scalar(&input.span, source, path, reader);
    *span = input.span;
    return read && reader_count_text(reader, span->text, path) &&
           reader_count_text(reader, span->unit, path) &&
           reader_count_text(reader, span->done, path);
}

void span_finish(struct span *span)
{
    thresholds_finish(&span->thresholds);
    free(span->time_text);
    json_decref(span->time_object);
    if (span->locale)
        freelocale(span->locale);
}
