/* Decides whether a body is JSON, a form or text, and parses it accordingly. */
#include "api/body/body.h"

#include <ctype.h>
#include <string.h>

#include "api/body/form.h"
#include "api/body/header.h"
#include "api/body/json_reader.h"
#include "api/body/lookalike.h"
#include "api/body/sniff.h"
#include "daemon/base/scalar.h"

enum body_form {
    BODY_JSON,
    BODY_TEXT,
    BODY_URLENCODED,
    BODY_MULTIPART,
    BODY_UNSAID, /* a type that tools send whatever the body is */
    BODY_UNSUPPORTED,
};

struct reading {
    const struct body_shape *shape;
    struct slice content_type, bytes;
    struct header_word charset;
    json_t *warnings;
    struct problem *problem;
};

const struct field *shape_find(const struct body_shape *shape, const char *name)
{
    const struct field *field = NULL;
    for (size_t i = 0; !field && i < SHAPE_MAX_TABLES && shape->tables[i]; i++)
        field = fields_find(shape->tables[i], name);
    return field;
}

static enum body_form declared_form(struct slice content_type)
{
    struct header_word type = header_subject(content_type);
    if (media_type_is_json(type.text))
        return BODY_JSON;
    if (strncmp(type.text, "text/", strlen("text/")) == 0)
        return BODY_TEXT;
    if (strcmp(type.text, "multipart/form-data") == 0)
        return BODY_MULTIPART;
    if (!type.text[0] || strcmp(type.text, "application/x-www-form-urlencoded") == 0 ||
        strcmp(type.text, "application/octet-stream") == 0)
        return BODY_UNSAID;
    return BODY_UNSUPPORTED;
}

static bool looks_like_json(struct slice text, const struct body_shape *shape)
{
    text = slice_trim(text);
    bool brace = slice_starts_with(text, "{");
    /* Where there is no text to mistake it for, "{}" and lists count too. */
    if (!shape->text_field)
        return brace || slice_starts_with(text, "[");
    return brace && slice_starts_with(slice_trim(slice_from(text, 1)), "\"");
}

static bool looks_like_form(struct slice text, const struct body_shape *shape)
{
    const char *equals = memchr(text.data, '=', text.length);
    if (!equals)
        return false;
    /* Where there is no text to mistake it for, a misspelt first field gets its proper error. */
    if (!shape->text_field)
        return true;

    char name[NAME_MAX_LENGTH + 1] = "";
    size_t length = (size_t)(equals - text.data);
    if (length < sizeof name)
        memcpy(name, text.data, length);
    struct form_survey survey = form_survey(slice_chomp(text), shape);
    return (strlen(name) == length && shape_find(shape, name)) ||
           (survey.names_field && survey.is_plainly_form);
}

static json_t *refuse_bare(const struct reading *r, const char *what)
{
    const struct field *first = r->shape->tables[0];
    if (!first && !r->shape->open) {
        problem_set(r->problem, PROBLEM_INVALID, "This request takes no body: leave it out");
        return NULL;
    }
    problem_set(r->problem, PROBLEM_INVALID,
                "The body is %s, but this request takes named fields: send an object such as "
                "{\"%s\": ...} as application/json",
                what, first ? first->name : "name");
    return NULL;
}

/* Makes an object of a body that is not one, and takes over the reference. */
static json_t *wrap(const struct reading *r, json_t *value, const char *what)
{
    const char *field = json_is_array(value) ? r->shape->list_field : r->shape->text_field;
    if (field && !json_is_null(value))
        return json_pack("{so}", field, value);
    json_decref(value);
    return refuse_bare(r, what);
}

static void extend_detail(struct problem *problem, const char *sentence)
{
    struct problem first = *problem;
    problem_set(problem, first.kind, "%s. %s", first.detail, sentence);
}

static json_t *read_json(const struct reading *r, struct slice text)
{
    enum json_manner manner = r->shape->foreign ? READ_LENIENTLY
                              : r->shape->limit ? READ_BACKUP
                                                : READ_STRICTLY;
    json_t *document = json_reader_parse(text, manner, r->problem);
    if (!document && r->shape->foreign && r->problem->kind == PROBLEM_INVALID)
        extend_detail(r->problem, "Expected the tool's own webhook body, as JSON");
    if (!document || json_is_object(document) || r->shape->foreign)
        return document;
    return wrap(r, document, json_is_array(document) ? "a list" : "a single value");
}

static json_t *read_form(const struct reading *r, enum body_form kind, struct slice text)
{
    struct form form = {r->shape, r->charset.text, json_object(), r->warnings, r->problem};
    bool ok;
    if (kind == BODY_MULTIPART) {
        struct header_word boundary = header_parameter(r->content_type, "boundary");
        ok = form_read_multipart(&form, r->bytes, boundary.text);
    } else if (isgraph((unsigned char)r->bytes.data[0]) &&
               !memchr(r->bytes.data, 0, r->bytes.length)) {
        /* The charset holds for what the escapes stand for too, so they are undone first. */
        ok = form_read_urlencoded(&form, slice_chomp(r->bytes));
    } else {
        /* It has a byte-order mark or wide characters, and only the decoded text can be split. */
        form.charset = "";
        ok = form_read_urlencoded(&form, slice_chomp(text));
    }
    if (ok)
        return form.object;
    json_decref(form.object);
    return NULL;
}

static json_t *read_decoded(const struct reading *r, enum body_form form, struct slice text)
{
    if (form == BODY_JSON || r->shape->foreign || r->shape->limit ||
        (form == BODY_UNSAID && looks_like_json(text, r->shape)))
        return read_json(r, text);
    if (form == BODY_UNSAID && looks_like_form(text, r->shape))
        return read_form(r, BODY_URLENCODED, text);
    if (form == BODY_UNSAID && r->shape->text_field)
        lookalike_warn(text, r->shape, r->warnings);
    else if (r->shape->text_field)
        lookalike_warn_of_label(text, r->shape, r->warnings);
    return wrap(r, form_scalar(r->shape, slice_chomp(text)), "plain text");
}

json_t *body_read(const struct request *request, const struct body_shape *shape, json_t *warnings,
                  struct problem *problem)
{
    if (shape->sniffed)
        return body_sniff(request, shape, warnings);
    if (request->body_length == 0)
        return json_object();

    struct slice type = slice_of_text(request->content_type);
    struct reading reading = {
        .shape = shape,
        .content_type = type,
        .bytes = {(const char *)request->body, request->body_length},
        .charset = header_parameter(type, "charset"),
        .warnings = warnings,
        .problem = problem,
    };
    enum body_form form = declared_form(type);
    if (form == BODY_MULTIPART)
        return read_form(&reading, form, reading.bytes);
    if (form == BODY_UNSUPPORTED) {
        problem_set(problem, PROBLEM_WRONG_MEDIA,
                    "A body of type \"%s\" cannot be read: send application/json, text/plain or "
                    "a form",
                    header_subject(type).text);
        return NULL;
    }

    struct buffer text = {0};
    json_t *body = NULL;
    size_t warning_count = json_array_size(warnings);
    if (encoding_decode(reading.bytes, reading.charset.text, &text, warnings, problem))
        body = read_decoded(&reading, form, slice_of(&text));
    /* A wrong guess at the encoding can be what broke it: Shift JIS hides backslashes. */
    const char *guess = json_string_value(json_array_get(warnings, warning_count));
    if (!body && guess)
        extend_detail(problem, guess);
    buffer_finish(&text);
    return body;
}

json_t *query_read(const char *query, const struct body_shape *shape, json_t *warnings,
                   struct problem *problem)
{
    struct form form = {shape, "", json_object(), warnings, problem};
    if (!query || form_read_urlencoded(&form, (struct slice){query, strlen(query)}))
        return form.object;
    json_decref(form.object);
    return NULL;
}

bool body_is_empty_text(const struct request *request)
{
    return request->body_length == 0 && request->content_type &&
           declared_form(slice_of_text(request->content_type)) != BODY_JSON;
}
