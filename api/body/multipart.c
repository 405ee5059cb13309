/* multipart/form-data (RFC 7578). libmicrohttpd's reader needs a connection, which MQTT lacks. */
#include <stdio.h>
#include <string.h>

#include "api/body/form.h"
#include "api/body/header.h"

struct part {
    struct header_word name, charset;
    struct slice content;
};

static bool refuse(const struct form *form, const char *why)
{
    return problem_set(form->problem, PROBLEM_INVALID,
                       "The multipart form is broken: %s. Build it with a tool, as in curl -F "
                       "text=Hello",
                       why);
}

static struct part split_part(struct slice bytes)
{
    struct part part = {0};
    for (struct slice line; (line = slice_chomp(slice_cut(&bytes, "\n"))).length > 0;) {
        struct header_word header = header_subject(slice_cut(&line, ":"));
        if (strcmp(header.text, "content-disposition") == 0)
            part.name = header_parameter(line, "name");
        else if (strcmp(header.text, "content-type") == 0)
            part.charset = header_parameter(line, "charset");
    }
    part.content = bytes;
    return part;
}

static bool read_part(const struct form *form, struct slice bytes)
{
    struct part part = split_part(bytes);
    /* A camera or a chat bot may attach a picture. */
    if (form->shape->sniffed && (!part.name.text[0] || memchr(bytes.data, 0, bytes.length)))
        return true;
    if (!part.name.text[0])
        return refuse(form, "a part has no name");

    struct slice given = {part.name.text, strlen(part.name.text)};
    const char *charset = part.charset.text[0] ? part.charset.text : form->charset;
    struct buffer name = {0}, text = {0};
    bool ok = form_decode(form, given, "", &name) &&
              form_decode(form, part.content, charset, &text) &&
              form_add(form, slice_of(&name), slice_chomp(slice_of(&text)));
    buffer_finish(&name);
    buffer_finish(&text);
    return ok;
}

bool form_read_multipart(const struct form *form, struct slice bytes, const char *boundary)
{
    if (!*boundary)
        return refuse(form, "the Content-Type gives no boundary");
    char delimiter[sizeof(struct header_word) + sizeof "\r\n--"];
    snprintf(delimiter, sizeof delimiter, "\r\n--%s", boundary);

    /* The first delimiter needs no line end before it, and shows which line ends are in use. */
    slice_cut(&bytes, delimiter + 2);
    const char *between = slice_starts_with(bytes, "\n") ? delimiter + 1 : delimiter;
    while (!slice_starts_with(bytes, "--")) {
        slice_cut(&bytes, "\n");
        struct slice part = slice_cut(&bytes, between);
        if (bytes.length == 0)
            return refuse(form, "it ends before its closing boundary");
        if (!read_part(form, part))
            return false;
    }
    return true;
}
