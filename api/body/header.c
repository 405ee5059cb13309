/* Picks apart a header's value. */
#include "api/body/header.h"

#include <ctype.h>
#include <string.h>

/* Takes a word off the front, up to one of `ends` outside quotes, which it leaves there. */
static struct header_word next_word(struct slice *rest, const char *ends)
{
    struct header_word word = {0};
    size_t length = 0, at = 0;
    for (bool quoted = false; at < rest->length; at++) {
        char ch = rest->data[at];
        if (!quoted && strchr(ends, ch))
            break;
        if (ch == '"') {
            quoted = !quoted;
            continue;
        }
        if (quoted && ch == '\\' && at + 1 < rest->length)
            ch = rest->data[++at];
        if ((quoted || !isspace((unsigned char)ch)) && length + 1 < sizeof word.text)
            word.text[length++] = ch;
    }
    *rest = slice_from(*rest, at);
    return word;
}

struct header_word header_subject(struct slice value)
{
    struct header_word word = next_word(&value, ";");
    for (char *at = word.text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return word;
}

struct header_word header_parameter(struct slice value, const char *name)
{
    next_word(&value, ";");
    while (value.length > 0) {
        value = slice_from(value, 1);
        struct header_word key = next_word(&value, "=;");
        if (!slice_starts_with(value, "="))
            continue;
        value = slice_from(value, 1);
        struct header_word word = next_word(&value, ";");
        if (strcasecmp(key.text, name) == 0)
            return word;
    }
    return (struct header_word){0};
}

bool media_type_is_json(const char *type)
{
    const char *suffix = strrchr(type, '+');
    return strcmp(type, "application/json") == 0 || strcmp(type, "text/json") == 0 ||
           (suffix && strcmp(suffix, "+json") == 0);
}
