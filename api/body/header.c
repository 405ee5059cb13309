/* Parses a header's value: its first word, its parameters and its encoded words. */
#include "api/body/header.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "api/body/encoding.h"
#include "api/body/percent.h"
#include "daemon/base/base64.h"
#include "daemon/base/memory.h"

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

/* `word` is what stands between "=?" and "?=": a charset, B or Q, and the text. */
static void decode_word(struct slice word, struct buffer *out)
{
    struct header_word charset = header_subject(slice_cut(&word, "?"));
    bool is_base64 = slice_is(slice_cut(&word, "?"), "B");
    char *text = must_format("%.*s", (int)word.length, word.data);
    struct buffer bytes = {0};
    if (is_base64) {
        base64_decode(text, &bytes);
    } else {
        /* Q is percent-encoding with '=' for '%', and '_' for a space. */
        for (char *at = text; (at = strpbrk(at, "=_")); at++)
            *at = *at == '=' ? '%' : ' ';
        percent_decode(slice_of_text(text), false, &bytes);
    }
    encoding_guess(slice_of(&bytes), charset.text, out, NULL);
    buffer_finish(&bytes);
    free(text);
}

void header_decode(const char *value, struct buffer *out)
{
    for (bool after_word = false; *value; after_word = true) {
        const char *start = strstr(value, "=?");
        const char *method = start ? strchr(start + 2, '?') : NULL;
        const char *end = method && strnlen(method, 3) == 3 ? strstr(method + 3, "?=") : NULL;
        struct slice plain = {value, end ? (size_t)(start - value) : strlen(value)};
        /* A space between two words is no part of the text. */
        if (!end || !after_word || slice_trim(plain).length > 0)
            encoding_guess(plain, "", out, NULL);
        if (!end)
            return;
        decode_word((struct slice){start + 2, (size_t)(end - start) - 2}, out);
        value = end + 2;
    }
}

bool media_type_is_json(const char *type)
{
    const char *suffix = strrchr(type, '+');
    return strcmp(type, "application/json") == 0 || strcmp(type, "text/json") == 0 ||
           (suffix && strcmp(suffix, "+json") == 0);
}
