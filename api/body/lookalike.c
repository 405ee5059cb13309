/*
 * Recognises JSON and forms that were damaged on the way. Windows shells strip JSON's quotes, word
 * processors make them curly, and chat programs wrap it in backticks.
 */
#include "api/body/lookalike.h"

#include <stdio.h>
#include <string.h>

#include "api/body/form.h"
#include "api/body/json_reader.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"

#define SPACES     " \t\r\n"
#define QUOTES     "\"'\\‘’“”"
#define NAME_BYTES "abcdefghijklmnopqrstuvwxyz_"

static struct slice skip(struct slice text, const char *bytes)
{
    while (text.length > 0 && text.data[0] && strchr(bytes, text.data[0]))
        text = slice_from(text, 1);
    return text;
}

/* Whether `opener` is anywhere followed by a field's name and `joiner`, with any `filler` between.
 */
static bool names_field(struct slice text, const struct body_shape *shape, const char *opener,
                        const char *filler, const char *joiner)
{
    for (slice_cut(&text, opener); text.length > 0; slice_cut(&text, opener)) {
        struct slice start = skip(text, filler), end = skip(start, NAME_BYTES);
        char name[NAME_MAX_LENGTH + 1];
        snprintf(name, sizeof name, "%.*s", (int)(start.length - end.length), start.data);
        if (shape_find(shape, name) && slice_starts_with(skip(end, filler), joiner))
            return true;
    }
    return false;
}

static bool is_list(struct slice text)
{
    text = skip(text, SPACES);
    return slice_starts_with(text, "[") && slice_starts_with(skip(text, "[{" SPACES), "\"");
}

/* A list of one plain item, such as "[3]", is more likely text. */
static bool is_json(struct slice text)
{
    if (slice_starts_with(text, "%7B%22")) /* URL-encoded as a whole */
        return true;
    struct problem ignored;
    json_t *document = json_reader_parse(text, READ_LENIENTLY, &ignored);
    bool structured = json_is_object(document) || json_array_size(document) > 1 ||
                      json_is_object(json_array_get(document, 0));
    json_decref(document);
    return structured;
}

static bool is_form(struct slice text, const struct body_shape *shape)
{
    return form_survey(slice_chomp(text), shape).is_plainly_form;
}

void lookalike_warn_of_label(struct slice text, const struct body_shape *shape, json_t *warnings)
{
    bool json = is_json(text);
    if (json || is_form(text, shape))
        warnings_add(warnings,
                     "The body looks like %s, but its Content-Type says that it is text. Correct "
                     "the Content-Type, or send the body to /v1/hooks/notify",
                     json ? "JSON" : "a form");
}

void lookalike_warn(struct slice text, const struct body_shape *shape, json_t *warnings)
{
    if (is_list(text) || is_json(text) || names_field(text, shape, "{", SPACES QUOTES, ":")) {
        warnings_add(warnings, "The body looks like JSON but was read as text, as it does not "
                               "start with {\". Send JSON as application/json, with its double "
                               "quotes kept from the shell, and text as text/plain");
    } else if (is_form(text, shape) || names_field(text, shape, "&", "", "=") ||
               slice_starts_with(text, "payload={")) {
        warnings_add(warnings, "The body looks like a form but was read as text, as it does not "
                               "start with a field's name. Check that name, send text as "
                               "text/plain, or use /v1/hooks/notify");
    }
}
