/*
 * Tells JSON, forms and text apart by their first bytes. What starts as JSON, XML or a form is
 * never taken for text, even if it is broken: it may hold a password.
 */
#include "api/body/sniff.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "api/body/form.h"
#include "api/body/header.h"
#include "api/body/json_reader.h"
#include "api/body/percent.h"
#include "daemon/base/memory.h"

/* Slack, Discord and Uptime Kuma can put their JSON in one field of a form. */
static const char *const json_fields[] = {"payload", "payload_json", "data"};

static json_t *unreadable(const char *why)
{
    return json_pack("{ss}", "unreadable", why);
}

static json_t *parse_json(struct slice text)
{
    struct problem ignored;
    return json_reader_parse(text, READ_LENIENTLY, &ignored);
}

/* Takes over the reference. A list stands for its first item. */
static json_t *from_json(json_t *document)
{
    json_t *first = json_is_array(document) ? json_array_get(document, 0) : document;
    json_t *result = json_is_object(first)   ? json_pack("{sO}", "fields", first)
                     : json_is_string(first) ? json_pack("{sO}", "text", first)
                                             : unreadable("is JSON with no object in it");
    json_decref(document);
    return result;
}

/* Takes over the reference. */
static json_t *from_form(json_t *fields)
{
    for (size_t i = 0; i < COUNT_OF(json_fields); i++) {
        const char *field = json_string_value(json_object_get(fields, json_fields[i]));
        json_t *inner = field ? parse_json(slice_of_text(field)) : NULL;
        if (json_is_object(inner))
            json_object_update(fields, inner);
        json_decref(inner);
    }
    return json_pack("{so}", "fields", fields);
}

/* "[ok] done" and "{braces}" are text. */
static bool starts_as_json(struct slice text)
{
    struct slice inside = text.length > 0 ? slice_trim(slice_from(text, 1)) : text;
    if (slice_starts_with(text, "["))
        return inside.length > 0 && strchr("{\"]", inside.data[0]);
    return slice_starts_with(text, "{") &&
           (slice_starts_with(inside, "}") || slice_starts_with(inside, "\"") ||
            memchr(inside.data, ':', inside.length));
}

static json_t *read_json(struct slice text)
{
    struct problem problem;
    json_t *document = json_reader_parse(text, READ_LENIENTLY, &problem);
    if (document)
        return from_json(document);
    return json_pack("{ss++}", "unreadable", "cannot be read (", problem.detail, ")");
}

/* JSON that is bare, quoted, URL-encoded as a whole, or after "payload=" with no encoding. Or NULL.
 */
static json_t *find_json(struct slice text)
{
    /* Windows's command prompt passes single quotes on. */
    if (text.length > 2 && text.data[0] == '\'' && text.data[text.length - 1] == '\'')
        text = (struct slice){text.data + 1, text.length - 2};
    if (starts_as_json(text))
        return read_json(text);
    if (slice_starts_with(text, "%7B") || slice_starts_with(text, "%7b")) {
        struct buffer bytes = {0}, decoded = {0};
        percent_decode(slice_cut(&text, "="), true, &bytes);
        encoding_guess(slice_of(&bytes), "", &decoded, NULL);
        json_t *result = read_json(slice_of(&decoded));
        buffer_finish(&bytes);
        buffer_finish(&decoded);
        return result;
    }
    bool in_payload = slice_starts_with(text, "payload={");
    if (in_payload)
        slice_cut(&text, "=");
    json_t *document = in_payload || slice_starts_with(text, "\"") ? parse_json(text) : NULL;
    struct slice encoded_twice = slice_of_text(json_string_value(document));
    if (!starts_as_json(encoded_twice))
        return document ? from_json(document) : NULL;
    json_t *result = read_json(encoded_twice);
    json_decref(document);
    return result;
}

static bool is_xml(struct slice text)
{
    return text.length > 2 && text.data[0] == '<' &&
           (strchr("?!", text.data[1]) ||
            (isalpha((unsigned char)text.data[1]) && text.data[text.length - 1] == '>'));
}

/* Text may have tabs, line ends, a bell, and the escape that starts a colour code. */
static bool is_binary(struct slice text)
{
    for (size_t i = 0; i < text.length; i++) {
        uint8_t byte = (uint8_t)text.data[i];
        if (byte < ' ' && !isspace(byte) && byte != '\033' && byte != '\a')
            return true;
    }
    return false;
}

static json_t *read_text(struct form *form, struct slice text)
{
    /* Firmware may send its string's final 0. */
    while (text.length > 0 && text.data[text.length - 1] == 0)
        text.length--;
    text = slice_trim(text);
    json_t *json = find_json(text);
    if (json)
        return json;
    if (is_binary(text))
        return unreadable("is not text");
    if (is_xml(text))
        return unreadable("is XML");

    struct form_survey survey = form_survey(text, form->shape);
    if (!survey.names_field && !survey.is_plainly_form && !slice_starts_with(text, "payload={"))
        return json_pack("{so}", "text", encoding_text(text));
    form->object = json_object();
    form_read_urlencoded(form, text);
    return from_form(form->object);
}

/* A multipart form opens with two hyphens and its boundary, but for a preamble. Otherwise NULL. */
static json_t *read_multipart(struct form *form, struct slice bytes, struct slice content_type)
{
    struct header_word boundary = header_parameter(content_type, "boundary");
    char delimiter[sizeof boundary.text + sizeof "\n--"];
    snprintf(delimiter, sizeof delimiter, "\n--%s", boundary.text);
    struct slice rest = slice_trim(bytes), line = slice_trim(slice_cut(&rest, "\n"));
    if (slice_starts_with(line, "--") && slice_is(slice_cut(&rest, "-"), "content"))
        snprintf(boundary.text, sizeof boundary.text, "%.*s", (int)line.length - 2, line.data + 2);
    else if (!boundary.text[0] || !memmem(bytes.data, bytes.length, delimiter, strlen(delimiter)))
        return NULL;
    form->object = json_object();
    form_read_multipart(form, bytes, boundary.text); /* a broken one keeps its whole parts */
    return from_form(form->object);
}

json_t *body_sniff(const struct request *request, const struct body_shape *shape, json_t *warnings)
{
    struct slice bytes = {request->body_length ? (const char *)request->body : "",
                          request->body_length};
    struct problem ignored;
    struct form form = {shape, "", NULL, NULL, &ignored};
    struct slice content_type = slice_of_text(request->content_type);
    json_t *result = read_multipart(&form, bytes, content_type);
    if (result)
        return result;

    struct header_word charset = header_parameter(content_type, "charset");
    struct buffer text = {0};
    encoding_guess(bytes, charset.text, &text, warnings);
    /* In a form, the charset is that of its escapes too. Guessing finds UTF-8 by itself. */
    if (strncasecmp(charset.text, "utf", strlen("utf")) != 0)
        form.charset = charset.text;
    result = read_text(&form, slice_of(&text));
    buffer_finish(&text);
    return result;
}
